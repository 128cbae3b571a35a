// What the checks know of TypeQOM itself: its decorators, its base classes and its files.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type ts from 'typescript';
import { Bus, Device } from '../../device/device';
import { Machine } from '../../hardware/machine/machine';
import { QomObject } from '../../object/core/qom-object';
import { ownTypeOf, type Type } from '../../type/core/type';

/** What a decorator makes of the class or member that it is on. */
export type Role =
  | 'type'
  | 'interface'
  | 'hook'
  | 'value'
  | 'link'
  | 'child'
  | 'alias'
  | 'register'
  | 'port'
  | 'clock';

/** Each of the library's decorators, by its exported name. A new one needs only a row here. */
export const DECORATOR_ROLES: ReadonlyMap<string, Role> = new Map([
  ['qomType', 'type'],
  ['qomInterface', 'interface'],
  ['hook', 'hook'],
  ['resetPhase', 'hook'],
  ['property', 'value'],
  ['link', 'link'],
  ['child', 'child'],
  ['alias', 'alias'],
  ['register', 'register'],
  ['registerGroup', 'register'],
  ['onRead', 'hook'],
  ['onWrite', 'hook'],
  ['beforeWrite', 'hook'],
  ['gpioIn', 'hook'],
  ['gpioOut', 'port'],
  ['serial', 'port'],
  ['clockIn', 'clock'],
  ['clockOut', 'clock'],
  ['onClock', 'hook'],
]);

/** The base classes by name. They have no decorators, so checks read their registered types. */
export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map(
  [QomObject, Device, Bus, Machine].map((base) => [base.name, ownTypeOf(base)!]),
);

const libraryFiles = new WeakMap<ts.SourceFile, boolean>();

/** Whether a declaration is TypeQOM's own, in its source or in any installed copy. */
export function isInLibrary(declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  let isOurs = libraryFiles.get(file);
  if (isOurs === undefined) {
    const folder = /^(.*)\/(?:decorators|lib)\//.exec(file.fileName)?.[1];
    isOurs = folder !== undefined && isTypeQom(folder.replace(/\/dist$/, ''));
    libraryFiles.set(file, isOurs);
  }
  return isOurs;
}

function isTypeQom(folder: string): boolean {
  const file = join(folder, 'package.json');
  // The file is matched and not parsed, since that of another package may be malformed.
  return existsSync(file) && /"name"\s*:\s*"typeqom"/.test(readFileSync(file, 'utf8'));
}
