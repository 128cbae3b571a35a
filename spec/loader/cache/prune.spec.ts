import { existsSync, mkdirSync, readdirSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pruneIfDue } from '../../../lib/loader/cache/prune';
import { Project } from '../../cli/project';
import { load } from '../load';

const DAY = 24;
const MARKER = 'typeqom-last-pruned';
const DRAFT = '.0a1b2c3d-0a1b-0a1b-0a1b-0a1b2c3d4e5f';
const entry = (digit: number) => `entry-${String(digit).repeat(32)}`;

function age(file: string, hours: number) {
  const then = new Date(Date.now() - hours * 3_600_000);
  utimesSync(file, then, then);
}

/** A folder of files, each with its age in hours and its text. */
function folderOf(files: Record<string, [hours: number, text?: string]>) {
  const project = new Project({});
  for (const [name, [hours, text = '']] of Object.entries(files)) {
    project.write({ [name]: text });
    age(join(project.folder, name), hours);
  }
  return project.folder;
}

function prune(folder: string) {
  pruneIfDue(folder);
  return readdirSync(folder).filter((name) => name !== MARKER);
}

describe('pruning the cache', () => {
  it('deletes entries and drafts that have not been used for 30 days', () => {
    const folder = folderOf({
      [entry(1)]: [29 * DAY],
      [entry(2)]: [31 * DAY],
      [entry(3) + DRAFT]: [31 * DAY],
    });
    expect(prune(folder)).toEqual([entry(1)]);
  });

  it('keeps the most recently used 128 MiB', () => {
    const folder = folderOf({ [entry(1)]: [0], [entry(2)]: [0], [entry(3)]: [0] });
    [2, 3, 1].forEach((hours, index) => {
      truncateSync(join(folder, entry(index + 1)), 50 * 2 ** 20);
      age(join(folder, entry(index + 1)), hours);
    });
    expect(prune(folder)).toEqual([entry(1), entry(3)]);
  });

  it("deletes the old entries of release 0.1.0, and none of the user's files", () => {
    const folder = folderOf({
      '1a2b3c4d-5e6f': [31 * DAY, '["v8 /board.ts",36,2,900]\n'],
      '1a2b3c4d-7a8b': [DAY, '["code /board.ts",80,900]\n'],
      '2024-01': [99 * DAY, 'notes'],
      'entry-list': [99 * DAY],
    });
    mkdirSync(join(folder, entry(1)));
    age(join(folder, entry(1)), 99 * DAY);
    expect(prune(folder)).toEqual(['1a2b3c4d-7a8b', '2024-01', entry(1), 'entry-list']);
  });

  it.each([
    [0.5, [entry(1)]],
    [2, []],
    [-2, []],
  ])('waits for an hour after the last time (%d hours ago)', (hours, left) => {
    expect(prune(folderOf({ [MARKER]: [hours], [entry(1)]: [31 * DAY] }))).toEqual(left);
  });

  it('does not fail when another process has deleted the folder', () => {
    const folder = join(folderOf({}), 'gone');
    pruneIfDue(folder);
    expect(existsSync(folder)).toBe(false);
  });

  it('follows a write, and spares an old entry that has been read since', async () => {
    const project = new Project({ 'used.ts': '', 'unused.ts': '', 'new.ts': '' });
    await load(project, 'used.ts', 'unused.ts');
    const before = readdirSync(project.cache);
    for (const name of before) age(join(project.cache, name), 31 * DAY);
    await load(project, 'used.ts', 'new.ts');
    expect(before.filter((name) => !existsSync(join(project.cache, name)))).toHaveLength(1);
    expect((await load(project, 'used.ts')).compiled).toBe(false);
  });
});
