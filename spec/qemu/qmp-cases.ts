import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Reply } from './session';

/** A conversation with real QEMU, which was started with `args`. `raw` is sent as it is. */
interface QmpCase {
  args: string[];
  cases: { name: string; request?: unknown; raw?: string; reply: Reply }[];
}

const folder = join(__dirname, 'cases');

export const qmpFiles = readdirSync(folder)
  .filter((file) => file.endsWith('.json'))
  .map((file) => ({ file, ...(JSON.parse(readFileSync(join(folder, file), 'utf8')) as QmpCase) }));

/** What clients rely on: an error's class, a list as a set, and an HMP error up to its colon. */
export function comparableReply(reply: Reply): Reply {
  if (reply.error) return { ...reply, error: { class: reply.error.class } };
  if (Array.isArray(reply.return)) return { ...reply, return: reply.return.map(textOf).sort() };
  if (typeof reply.return !== 'string') return reply;
  return { ...reply, return: reply.return.replace(/^(Error|unknown command):.*/s, '$1') };
}

function textOf(item: unknown) {
  if (typeof item !== 'object' || item === null) return JSON.stringify(item);
  const keys = Object.keys(item).filter((key) => key !== 'description');
  return JSON.stringify(item, keys.sort());
}
