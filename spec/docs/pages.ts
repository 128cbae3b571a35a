import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { checkout } from '../cli/project';

export interface Page {
  name: string;
  /** Its `ts` and `js` blocks. A first line such as `// board.ts` names one, so others can import it. */
  files: Record<string, string>;
  /** The files marked `ts legacy`, which need experimentalDecorators and emitDecoratorMetadata. */
  legacyOnly: string[];
  /** The files marked `ts live`. They need a cross compiler, as `console live` does, so only a live spec runs them. */
  liveOnly: string[];
  /** Each `$ npx typeqom …` line of its `console` blocks, with any `echo` into it, and the output shown. */
  commands: { args: string[]; input?: string; output: string }[];
}

function readPage(name: string): Page {
  const page: Page = { name, files: {}, legacyOnly: [], liveOnly: [], commands: [] };
  const blocks = readFileSync(join(checkout, name), 'utf8').matchAll(/^```(.*)\n([^]*?)^```$/gm);
  for (const [index, [, info = '', text = '']] of [...blocks].entries()) {
    const [language, mark] = info.split(' ');
    if (language === 'ts' || language === 'js') {
      const file = /^\/\/ ([\w./-]+\.[jt]s)\n/.exec(text)?.[1] ?? `block-${index + 1}.${language}`;
      page.files[file] = text;
      if (mark === 'legacy') page.legacyOnly.push(file);
      if (mark === 'live') page.liveOnly.push(file);
    }
    if (language !== 'console' || mark === 'live') continue;
    for (const [, input, line = '', output = ''] of text.matchAll(
      /^\$ (?:echo '(.*)' \| )?npx typeqom (.*)\n((?:(?!\$ ).*\n)*)/gm,
    )) {
      const args = (line.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^'|'$/g, ''));
      page.commands.push({ args, input, output });
    }
  }
  return page;
}

export const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll(sep, '/')}`),
].map(readPage);

/** Matches the output that a page shows, where a line of `...` stands for any lines. */
export function patternOf(output: string) {
  const lines = output
    .split('\n')
    .slice(0, -1)
    .map((line) =>
      line.trim() === '...' ? '(?:.*\\n)*' : `${line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')} *\\n`,
    );
  return new RegExp(`^${lines.join('')}$`);
}
