import { generate, type GenerateResult } from '../../codegen/generate';
import { formatProblem } from '../../codegen/project/problem';
import { watch } from '../../codegen/watch';
import { formatLocation } from '../../loader/source/location';
import { explainError } from '../output/error-text';
import { inform } from '../output/report';
import { counted, escapeLines, printLines } from '../output/text';
import { reportUnwritten } from './output-status';

export interface CommandOptions {
  readonly project?: string;
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

/** `typeqom generate`: checks the project's types and writes its output, once or on each change. */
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
      onError: (error) => inform(explainError(error)),
    });
  } else {
    const result = await generate({ project, out, entries, check });
    report(result, check);
    if (result.problems.length > 0) process.exitCode = 1;
  }
}

function report(
  { problems, warnings = [], changed, outDir }: GenerateResult,
  isCheck: boolean,
): void {
  printLines(
    warnings.map((each) => formatProblem({ ...each, message: `warning: ${each.message}` })),
    process.stderr,
  );
  if (problems.length > 0) {
    process.stderr.write(problems.map((each) => `${escapeLines(formatProblem(each))}\n`).join(''));
    inform(`${counted(problems.length, 'problem')}. Nothing was written.`);
  } else if (isCheck || changed.length === 0) reportUnwritten(outDir, changed);
  else printLines(changed.map((file) => `Wrote ${formatLocation(file)}`));
}
