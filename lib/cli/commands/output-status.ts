import { formatLocation } from '../../loader/source/location';
import { inform } from '../output/report';
import { printLines } from '../output/text';

export function formatFolder(folder: string): string {
  return formatLocation(folder) || 'this folder';
}

/** For a run that wrote nothing: says that the output is up to date, or fails with what is stale. */
export function reportUnwritten(outDir: string, stale: readonly string[]): void {
  if (stale.length === 0)
    return printLines([`The output in ${formatFolder(outDir)} is up to date.`]);
  const lines = stale.map((file) => `${formatLocation(file)} is missing or out of date.`);
  printLines(lines, process.stderr);
  inform('Run the same command without --check, and commit the result.');
  process.exitCode = 1;
}
