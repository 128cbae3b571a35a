import { type GenerateResult, generate } from '../codegen/generate';
import { formatProblem } from '../codegen/problem';
import { watch } from '../codegen/watch';
import { formatLocation } from '../loader/location';
import { describeFailure } from './report';
import { escapeLines, printLines } from './text';

export interface CommandOptions {
  readonly project?: string;
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

/** `typeqom generate` */
export async function generateCommand(
  entries: readonly string[],
  options: CommandOptions,
): Promise<void> {
  const { project, out, check = false } = options;
  if (options.watch) {
    printLines(['Watching for changes. Press Ctrl-C to stop.']);
    watch({
      project,
      out,
      entries,
      onResult: (result) => report(result, false),
      onError: (error) => printErrors([`typeqom: ${describeFailure(error)}`]),
    });
  } else if (!report(await generate({ project, out, entries, check }), check)) {
    process.exitCode = 1;
  }
}

/** Prints the outcome, and tells whether it is a success. */
function report({ problems, changed, outDir }: GenerateResult, isCheck: boolean): boolean {
  if (problems.length > 0) {
    const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
    printErrors([...problems.map(formatProblem), `typeqom: ${count}. Nothing was written.`]);
    return false;
  }
  const names = changed.map((file) => formatLocation(file));
  if (names.length === 0) {
    printLines([`The output in ${formatLocation(outDir) || 'this folder'} is up to date.`]);
  } else if (isCheck) {
    const advice = 'typeqom: Run the same command without --check, and commit the result.';
    printErrors([...names.map((name) => `${name} is missing or out of date.`), advice]);
    return false;
  } else {
    printLines(names.map((name) => `Wrote ${name}`));
  }
  return true;
}

function printErrors(lines: readonly string[]): void {
  process.stderr.write(lines.map((line) => `${escapeLines(line)}\n`).join(''));
}
