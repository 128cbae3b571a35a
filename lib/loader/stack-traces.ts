import type { Position } from './source/location';

/** A position in the source file that a script was compiled from. */
export interface Origin extends Position {
  readonly file: string;
}

type Locate = (position: Position) => Origin | undefined;

const scripts = new Map<string, Locate>();

/**
 * Has stack traces show where the code of the script `name` came from. Node's own support decodes
 * every source map as it loads, whereas `locate` is not called until a stack needs it.
 */
export function mapStackTraces(name: string, locate: Locate): void {
  if (scripts.size === 0) wrapStackFormatter();
  scripts.set(name, locate);
}

/** Where a frame's code came from, if it is in a mapped script. */
export function originOf(frame: NodeJS.CallSite): Origin | undefined {
  const position = { line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 };
  return scripts.get(frame.getFileName() ?? '')?.(position);
}

function wrapStackFormatter(): void {
  // Early releases of Node 20 leave `prepareStackTrace` undefined.
  const format = (Error.prepareStackTrace as typeof formatPlainly | undefined) ?? formatPlainly;
  Error.prepareStackTrace = (error, frames): unknown => {
    const stack = format(error, frames);
    if (typeof stack !== 'string') return stack;
    const origins = new Map<string, string>();
    for (const frame of frames) {
      const origin = originOf(frame);
      if (!origin) continue;
      const location = `${frame.getFileName()}:${frame.getLineNumber()}:${frame.getColumnNumber()}`;
      const text = String(frame);
      const mapped = text.replace(location, () => `${origin.file}:${origin.line}:${origin.column}`);
      origins.set(text, mapped);
    }
    return stack.replace(/(?<=^ {4}at ).*/gm, (text) => origins.get(text) ?? text);
  };
}

function formatPlainly(error: Error, frames: NodeJS.CallSite[]): unknown {
  return [Error.prototype.toString.call(error), ...frames].join('\n    at ');
}
