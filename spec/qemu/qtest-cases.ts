import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export interface Exchange {
  /** Where the request stands in its file. */
  line: number;
  request: string;
  replies: string[];
}

/** A conversation with real QEMU, which was started with `args`. */
export interface QtestCase {
  args: string[];
  exchanges: Exchange[];
}

const folder = join(__dirname, 'cases');

export const qtestFiles = readdirSync(folder)
  .filter((file) => file.endsWith('.qtest'))
  .map((file) => ({ file, text: readFileSync(join(folder, file), 'utf8') }));

/** `> ` starts a request, `< ` one of its replies, and `#` a comment. */
export function parseQtestCase(text: string): QtestCase {
  const args = /^# args: (.*)$/m.exec(text)?.[1]?.trim().split(/ +/);
  if (!args) throw new Error('The case has no "# args:" line.');
  const exchanges: Exchange[] = [];
  for (const [index, row] of text.split(/\r?\n/).entries()) {
    const last = exchanges.at(-1);
    if (row.startsWith('> '))
      exchanges.push({ line: index + 1, request: row.slice(2), replies: [] });
    else if (row.startsWith('< ') && last) last.replies.push(row.slice(2));
    else if (row !== '' && !row.startsWith('#')) {
      throw new Error(`Line ${index + 1} is no request, reply or comment: ${row}`);
    }
  }
  return { args, exchanges };
}

/** A failure compares by its first word alone: clients rely on no more. */
export const comparable = (reply: string) => reply.replace(/^(FAIL|ERR) .*/, '$1');
