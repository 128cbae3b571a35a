import { formatProblem } from '../../codegen/project/problem';
import { importSvd } from '../../svd/import-svd';
import { usageError } from '../options/values';
import { counted, printLines } from '../output/text';
import { formatFolder, reportUnwritten } from './output-status';

export interface CommandOptions {
  readonly out: string;
  readonly only?: readonly string[];
  readonly check?: boolean;
}

/** `typeqom svd`: writes a chip's peripherals and machine from its SVD file. */
export function svdCommand(file: string, { out, only: lists, check }: CommandOptions): void {
  const only = lists?.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (out === '') throw usageError('--out needs a folder.');
  if (only?.includes('')) throw usageError('--only needs names with commas between: UART0,TIMER*');
  const { warnings, changed, outDir, counts } = importSvd(file, { out, only, check });
  printLines(
    warnings.map((each) => formatProblem({ ...each, message: `warning: ${each.message}` })),
    process.stderr,
  );
  if (check || changed.length === 0) return reportUnwritten(outDir, changed);
  printLines([
    `Updated ${counted(changed.length, 'file')} in ${formatFolder(outDir)}: ` +
      `${counted(counts.peripherals, 'peripheral')} of ${counted(counts.classes, 'type')}, with ` +
      `${counted(counts.registers, 'register')}.`,
  ]);
}
