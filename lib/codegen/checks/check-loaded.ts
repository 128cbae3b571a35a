// Finds the mistakes that show only when the source is read beside the types that it registered.
// A compiled package's declarations have no decorators, so only the run tells its hooks and
// properties. These are warnings: the code at fault may never run.
import ts from 'typescript';
import { kebabCase } from '../../base/names';
import type { LoadedType } from '../manifest/assemble';
import type { ManifestType } from '../manifest/format';
import type { Project } from '../project/open-project';
import { byPosition, problemAt, type Problem } from '../project/problem';
import { Classes, decoratorWith, lineageOf, type Member, type SourceClass } from './classes';
import { Expressions, visitAll, writtenName } from './expressions';
import { checkOverride } from './hooks';
import { isInLibrary } from './library';
import { mayRegister, readRegistrations } from './registration';

/** The functions that take `props`, each with the position of the class, which comes just before. */
const FACTORIES: ReadonlyMap<string | undefined, number> = new Map([
  ['create', 0],
  ['startMachine', 0],
  ['addBus', 1],
  ['addDevice', 1],
  ['addObject', 1],
]);

/** Gives the warnings for a project that has no problems, sorted by position. */
export function checkLoaded(
  project: Pick<Project, 'program' | 'sourceFiles'>,
  loaded: readonly LoadedType[],
): Problem[] {
  const classes = new Classes(new Expressions(project.program.getTypeChecker()));
  const definitions: (ts.ClassLikeDeclaration | ts.CallExpression)[] = [];
  const calls: ts.CallExpression[] = [];
  for (const file of project.sourceFiles) {
    if (file.isDeclarationFile) continue;
    visitAll(file, (node) => {
      if (ts.isClassLike(node) || mayRegister(node)) definitions.push(node);
      if (ts.isCallExpression(node) && node.arguments.length > 1) calls.push(node);
    });
  }
  readRegistrations(definitions, classes);
  const checks = new LoadedChecks(classes, loaded);
  return [
    ...definitions.flatMap((node) => checks.overridesOf(classes.read(node))),
    ...calls.flatMap((call) => checks.propsOf(call)),
  ].sort(byPosition);
}

class LoadedChecks {
  private readonly byName = new Map<string, ManifestType>();
  /** A name that several classes have stands for none of them. */
  private readonly byClassName = new Map<string, ManifestType | undefined>();

  constructor(
    private readonly classes: Classes,
    loaded: readonly LoadedType[],
  ) {
    for (const { type, className } of loaded) {
      this.byName.set(type.name, type);
      this.byClassName.set(className, this.byClassName.has(className) ? undefined : type);
    }
  }

  /** Reports overrides that break the chain of a hook that a package or a mixin declares. */
  overridesOf(owner: SourceClass | undefined): Problem[] {
    const type = lineageOf(owner)
      .map((each) => this.typeOf(each))
      .find((found) => found !== undefined);
    if (!owner || !type) return [];
    return owner.members.flatMap((member) => {
      const hook = type.hooks.find(({ method }) => method === member.name);
      // The decorator may be what makes the method a hook, and then there is no chain above it.
      const startsHere = hook?.declaredBy === type.name && decoratorWith(member, 'hook');
      const above = hook && !startsHere ? this.overriddenBy(owner, member) : undefined;
      return (above && checkOverride(owner, member, above, this.classes.expressions)) || [];
    });
  }

  /** Reports each key of a factory's `props` that is a field of the class, but no property. */
  propsOf(call: ts.CallExpression): Problem[] {
    const { expressions } = this.classes;
    const literals = call.arguments.map((argument) => expressions.resolve(argument));
    if (!literals.some(ts.isObjectLiteralExpression)) return [];
    const position = FACTORIES.get(expressions.libraryFunction(call.expression));
    const [subject, props] = position === undefined ? [] : literals.slice(position);
    if (!subject || !props || !ts.isObjectLiteralExpression(props)) return [];
    const owner = this.classes.namedBy(subject);
    const type = owner && this.typeOf(owner);
    if (!type) return [];
    const instance = this.classes.instanceType(owner);
    return props.properties.flatMap((entry) => {
      const key = writtenName(entry);
      const field = key === undefined ? undefined : instance.getProperty(key);
      if (key === undefined || !field) return [];
      // A serial port stands for a property, but the manifest does not say which field holds it.
      const held = expressions.checker.getTypeOfSymbol(field);
      if (this.classes.ofType(held)?.name === 'SerialPort') return [];
      const names = [key, kebabCase(key)];
      if (type.properties.some(({ name, member }) => member === key || names.includes(name))) {
        return [];
      }
      const message =
        `${owner.name}.${key} is a field but no property, so this call would throw. Give the ` +
        'field @property, or assign it afterwards.';
      return problemAt(entry, 'unknown-property', message);
    });
  }

  private typeOf(owner: SourceClass): ManifestType | undefined {
    const use = decoratorWith(owner, 'type');
    const name = this.classes.expressions.text(use?.subject);
    if (name !== undefined) return this.byName.get(name);
    const mayBeType = use ?? owner.node.getSourceFile().isDeclarationFile;
    return mayBeType ? this.byClassName.get(owner.name) : undefined;
  }

  /** The name of the user's class whose method `super` reaches, if there is one. */
  private overriddenBy(owner: SourceClass, { name }: Member): string | undefined {
    const method = this.classes
      .instanceType(owner)
      .getBaseTypes()?.[0]
      ?.getProperty(name)
      ?.declarations?.find((declaration) => !isInLibrary(declaration));
    if (!method || ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Abstract)
      return undefined;
    // A compiled mixin is declared as an object type, which has no name.
    return this.classes.read(method.parent)?.name ?? 'Mixin';
  }
}
