import { join } from 'node:path';
import { inspect } from 'node:util';
import { QomError } from '../../base/error';
import { ownBuild } from '../../loader/source/own-build';

/** Where the library's frames point: at its build or, through source maps, at its sources. */
const ownFolders = [ownBuild, join(ownBuild, '../lib/'), join(ownBuild, '../decorators/')];
/** TypeScript writes these helpers into the user's module, but they are not the user's code. */
const compilerHelper = /^at (?:\w+\.)?__(?:esDecorate|runInitializers|decorate|metadata)\b/;

export function headline(error: unknown): string {
  if (error instanceof QomError) return error.message;
  return error instanceof Error ? `${error.name}: ${error.message}` : `Uncaught ${inspect(error)}`;
}

/** Describes an error for the user: its message, its causes, and the stack frames of their code. */
export function explainError(error: unknown): string {
  let message = headline(error);
  let frames: string[] = [];
  const causes = new Set([error]);
  for (const each of causes) {
    if (!(each instanceof Error)) continue;
    if (!message.includes(each.message)) message += `\nCaused by ${headline(each)}`;
    const own = userFrames(each);
    if (own.length > 0) frames = own;
    causes.add(each.cause);
  }
  // A reset or a clean-up goes on after a throw, and lists the later errors on the first.
  const { suppressed } = Object(error) as { suppressed?: unknown };
  const later = Array.isArray(suppressed) ? suppressed.map((it) => `Then: ${headline(it)}`) : [];
  return [message, ...frames.slice(0, 10).map((frame) => `    ${frame}`), ...later].join('\n');
}

function userFrames({ stack = '', message }: Error): string[] {
  return stack
    .replace(message, '')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => /^at .*:\d+:\d+\)?$/.test(line) && !/[ (]node:/.test(line))
    .filter((frame) => !ownFolders.some((folder) => frame.includes(folder)))
    .filter((frame) => !compilerHelper.test(frame))
    .filter((frame) => !/[/\\]node_modules[/\\](commander|reflect-metadata)[/\\]/.test(frame));
}
