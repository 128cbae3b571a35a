import { formatProblem } from '../codegen/problem';
import { importSvd } from '../codegen/svd/import-svd';
import { formatLocation } from '../loader/location';
import { usageError } from './arguments';
import { printLines } from './text';

export interface CommandOptions {
  readonly out: string;
  readonly only?: readonly string[];
  readonly check?: boolean;
}

/** `typeqom svd` */
export function svdCommand(file: string, { out, only: lists, check }: CommandOptions): void {
  const only = lists?.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (out === '') throw usageError('--out needs a folder.');
  if (only?.includes('')) throw usageError('--only needs names with commas between: UART0,TIMER*');
  const { warnings, changed, outDir, counts } = importSvd(file, { out, only, check });
  printLines(
    warnings.map((each) => formatProblem({ ...each, message: `warning: ${each.message}` })),
    process.stderr,
  );
  const folder = formatLocation(outDir) || 'this folder';
  if (changed.length === 0) {
    printLines([`The output in ${folder} is up to date.`]);
  } else if (check) {
    const stale = changed.map((name) => `${formatLocation(name)} is missing or out of date.`);
    const advice = 'typeqom: Run the same command without --check, and commit the result.';
    printLines([...stale, advice], process.stderr);
    process.exitCode = 1;
  } else {
    printLines([
      `Updated ${some(changed.length, 'file')} in ${folder}: ` +
        `${some(counts.peripherals, 'peripheral')} of ${some(counts.classes, 'type')}, with ` +
        `${some(counts.registers, 'register')}.`,
    ]);
  }
}

function some(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
