import { resolve, sep } from 'node:path';
import { inspect } from 'node:util';
import { QomError } from '../type/error';
import { escapeLines } from './text';

const ownBuild = resolve(__dirname, '..', '..') + sep;
/** TypeScript writes these helpers into the user's module, but they are not the user's code. */
const compilerHelper = /^at (?:\w+\.)?__(?:esDecorate|runInitializers|decorate|metadata)\b/;

/** Tells the user what went wrong, and ends the process even if their timers are pending. */
export function fail(error: unknown): void {
  const report = process.env.TYPEQOM_DEBUG ? inspect(error) : describeFailure(error);
  process.exitCode = 1;
  // Writes to a pipe can be asynchronous, so wait for both streams.
  process.stdout.write('', () =>
    process.stderr.write(`typeqom: ${escapeLines(report)}\n`, () => process.exit()),
  );
}

/** Ends the process once its output is out, or when it is clear that nobody is reading. */
export function exit(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(() => process.exit(), 1000);
}

export function onOutputError(error: NodeJS.ErrnoException): void {
  // The reader, such as `head`, has seen enough.
  if (error.code === 'EPIPE') process.exit();
  fail(error);
}

export function inform(message: string): void {
  process.stderr.write(`typeqom: ${escapeLines(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}

export function headline(error: unknown): string {
  if (error instanceof QomError) return error.message;
  return error instanceof Error ? `${error.name}: ${error.message}` : `Uncaught ${inspect(error)}`;
}

/** The message, any causes that it does not already quote, and where in the user's code it began. */
export function describeFailure(error: unknown): string {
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
    .filter((frame) => !frame.includes(ownBuild) && !compilerHelper.test(frame))
    .filter((frame) => !/[/\\]node_modules[/\\](commander|reflect-metadata)[/\\]/.test(frame));
}
