// Finds the user's line in a call stack, for a type that is registered or an error that is thrown.
import { isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { QomError } from '../../../base/error';
import { ownBuild } from '../../../loader/source/own-build';
import { originOf } from '../../../loader/stack-traces';
import type { Problem, SourceLocation } from '../../project/problem';

const moduleRunner = join(ownBuild, 'lib', 'loader', 'source-module.js');
/** TypeScript writes these helpers into the user's module, but they are not the user's code. */
const compilerHelper = /^__(?:esDecorate|runInitializers|decorate|metadata)$/;
const decoratorLibrary = /[/\\]node_modules[/\\](?:reflect-metadata|tslib)[/\\]/;

const stacks = new WeakMap<object, NodeJS.CallSite[]>();

/** Keeps the frames of every error in this thread, since their text is ambiguous to parse. */
export function recordStacks(): void {
  Error.stackTraceLimit = 200;
  Error.prepareStackTrace = (error, frames): string => {
    stacks.set(error, frames);
    return [Error.prototype.toString.call(error), ...frames].join('\n    at ');
  };
}

/** The calls outside TypeQOM that led to `error`, innermost first, up to the module's top level. */
export function callersOf(error: Error): SourceLocation[] {
  // Reading the stack is what records it.
  const frames = (error.stack !== undefined && stacks.get(error)) || [];
  const locations: SourceLocation[] = [];
  for (const frame of frames) {
    const name = frame.getFileName() ?? '';
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (locations.length > 0 && (file === moduleRunner || file.startsWith('node:internal/modules')))
      break;
    if (!isAbsolute(file) || file.startsWith(ownBuild) || decoratorLibrary.test(file)) continue;
    if (!compilerHelper.test(frame.getFunctionName() ?? ''))
      locations.push(locationOf(frame, file));
  }
  return locations;
}

function locationOf(frame: NodeJS.CallSite, file: string): SourceLocation {
  const line = frame.getLineNumber() ?? 1;
  const column = frame.getColumnNumber() ?? 1;
  if (packageOf(file) !== undefined && !file.endsWith('ts')) return { file, line, column };
  return originOf(frame) ?? { file, line: 1, column: 1 };
}

/** The name of the installed package that holds `file`. */
export function packageOf(file: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(sep, '/'))?.[1];
}

/** Turns what was thrown into a problem at the user's line in its stack, or else at `fallback`. */
export function problemFromError(
  error: unknown,
  fallback: SourceLocation,
  activity: string,
): Problem {
  const location = error instanceof Error ? callersOf(error).find(isInUserCode) : undefined;
  if (!(error instanceof QomError)) {
    const thrown = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
    const message =
      `${activity} threw ${thrown.replace(/\.$/, '')}. Generating runs each module's top level ` +
      "and each type's constructor, so mend this code or move it out of them.";
    return { ...(location ?? fallback), code: 'load-failed', message };
  }
  // The loader's messages start with `file:line:column`, which is more exact than the stack.
  const [, file, line, column, rest] = /^(.+?\.\w+):(\d+):(\d+): (.*)$/s.exec(error.message) ?? [];
  const { code, message } = error;
  return file === undefined || rest === undefined
    ? { ...(location ?? fallback), code, message }
    : { file: resolve(file), line: Number(line), column: Number(column), code, message: rest };
}

export function isInUserCode({ file }: SourceLocation): boolean {
  return packageOf(file) === undefined;
}
