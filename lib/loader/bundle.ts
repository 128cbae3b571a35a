import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { type Code, wrapModule } from './code-cache';
import { stampOf } from './source/files';

/** One CommonJS file in a bundle. */
export interface Member {
  readonly file: string;
  readonly stamp: string;
  /** The line of the bundle on which it starts. */
  readonly line: number;
  /** The files that it names in `require` and `require.resolve`, by specifier. */
  readonly links: Readonly<Record<string, string>>;
}

/** A script whose value is a list of `ModuleFunction`s, one for each member. */
export interface Bundle extends Code {
  readonly members: readonly Member[];
}

const REQUEST = /\brequire(\.resolve)?\(["']([^"']+)["']\)/g;

/** Joins the `roots` and all that they require. A request that this misses is left to Node. */
export function makeBundle(roots: readonly string[]): Bundle {
  const files = new Set(roots);
  const members: Member[] = [];
  let text = '[\n';
  let line = 2;
  for (const file of files) {
    // First, so that an edit during the read shows in the next run.
    const stamp = stampOf(file);
    const source = readFileSync(file, 'utf8');
    const links: Record<string, string> = {};
    for (const [, onlyResolves, specifier = ''] of source.matchAll(REQUEST)) {
      const target = tryResolve(specifier, file);
      if (target === undefined) continue;
      links[specifier] = target;
      if (!onlyResolves && target.endsWith('.js')) files.add(target);
    }
    members.push({ file, stamp, line, links });
    const wrapped = `${wrapModule(toAscii(source))},\n`;
    text += wrapped;
    line += wrapped.match(/\r\n?|\n/g)!.length;
  }
  return { id: crypto.randomUUID(), text: `${text}]`, members };
}

/** One wider character would make V8 store the whole script at two bytes for each. */
function toAscii(source: string): string {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return source.replace(/[\x80-\uffff]/g, escape);
}

function tryResolve(specifier: string, importer: string): string | undefined {
  try {
    return isBuiltin(specifier) ? undefined : createRequire(importer).resolve(specifier);
  } catch {
    // It may be an example in a comment.
    return undefined;
  }
}
