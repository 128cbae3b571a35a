import { isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { ownBuild } from '../../../loader/source/own-build';
import { originOf } from '../../../loader/stack-traces';
import { QomError } from '../../../base/error';
import type { Site } from '../messages';
import type { Problem } from '../../project/problem';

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

/** The calls outside this library that led to `error`, innermost first, within one module's run. */
export function callersOf(error: Error): Site[] {
  // Reading the stack is what records it.
  const frames = (error.stack !== undefined && stacks.get(error)) || [];
  const sites: Site[] = [];
  for (const frame of frames) {
    const name = frame.getFileName() ?? '';
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (sites.length > 0 && (file === moduleRunner || file.startsWith('node:internal/modules')))
      break;
    if (!isAbsolute(file) || file.startsWith(ownBuild) || decoratorLibrary.test(file)) continue;
    if (!compilerHelper.test(frame.getFunctionName() ?? '')) sites.push(siteOf(frame, file));
  }
  return sites;
}

function siteOf(frame: NodeJS.CallSite, file: string): Site {
  const line = frame.getLineNumber() ?? 1;
  const column = frame.getColumnNumber() ?? 1;
  if (packageOf(file) !== undefined && !file.endsWith('ts')) return { file, line, column };
  return originOf(frame) ?? { file, line: 1, column: 1 };
}

/** The name of the installed package that holds `file`. */
export function packageOf(file: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll(sep, '/'))?.[1];
}

/** What was thrown, placed in the user's code if it shows a place there, or else at `fallback`. */
export function problemOf(error: unknown, fallback: Site, activity: string): Problem {
  const site = error instanceof Error ? callersOf(error).find(isUsers) : undefined;
  if (!(error instanceof QomError)) {
    const thrown = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
    const message =
      `${activity} threw ${thrown.replace(/\.$/, '')}. Generating runs each module's top level ` +
      "and each type's constructor, so mend this code or move it out of them.";
    return { ...(site ?? fallback), code: 'load-failed', message };
  }
  // The loader starts its messages with the place.
  const [, file, line, column, rest] = /^(.+?\.\w+):(\d+):(\d+): (.*)$/s.exec(error.message) ?? [];
  const { code, message } = error;
  return file === undefined || rest === undefined
    ? { ...(site ?? fallback), code, message }
    : { file: resolve(file), line: Number(line), column: Number(column), code, message: rest };
}

export function isUsers({ file }: Site): boolean {
  return packageOf(file) === undefined;
}
