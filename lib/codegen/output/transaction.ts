import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';

/** A file's new text, or its removal. */
export interface Change {
  readonly file: string;
  readonly text?: string | Uint8Array;
}

/**
 * Makes all of the changes, or throws and makes none. Every text is on the disk before the first
 * file is replaced, and each replacement is a rename, so that no reader sees half a file.
 */
export function applyChanges(changes: readonly Change[]): void {
  const undo: (() => void)[] = [];
  const scratch: string[] = [];
  const scratchBeside = (file: string): string => {
    const path = join(dirname(file), `.typeqom-${randomUUID()}.tmp`);
    scratch.push(path);
    return path;
  };
  const removeScratch = (): void => scratch.forEach((path) => fs.rmSync(path, { force: true }));
  const newFolders: string[] = [];
  const makeFolder = (folder: string): void => {
    if (fs.existsSync(folder)) return;
    makeFolder(dirname(folder));
    fs.mkdirSync(folder, { recursive: true });
    newFolders.unshift(folder);
  };

  /** Writes the backup and the new text beside a file, and returns the step that swaps them in. */
  const stage = ({ file, text }: Change): (() => void) => {
    makeFolder(dirname(file));
    const backup = fs.existsSync(file) ? scratchBeside(file) : undefined;
    if (backup) fs.copyFileSync(file, backup, fs.constants.COPYFILE_EXCL);
    const staged = scratchBeside(file);
    if (text !== undefined) fs.writeFileSync(staged, text, { flag: 'wx' });
    return () => {
      if (text === undefined) fs.rmSync(file);
      else fs.renameSync(staged, file);
      undo.unshift(() => (backup ? fs.renameSync(backup, file) : fs.rmSync(file)));
    };
  };

  try {
    for (const commit of changes.map(stage)) commit();
  } catch (error) {
    for (const step of undo) step();
    removeScratch();
    for (const folder of newFolders) fs.rmdirSync(folder);
    throw error;
  }
  removeScratch();
}
