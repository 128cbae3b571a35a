// The SVD importer turns a vendor's CMSIS-SVD file, which lists a chip's registers, into TypeScript
// classes. It works in four steps: xml/ parses the file, read/ makes a `Chip` of it, plan/ chooses
// the names, and render/ writes the text. QEMU has no counterpart: its devices are written by hand.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { checkOptions, show } from '../base/arguments';
import { QomError } from '../base/error';
import { writeOutput } from '../codegen/output/write-output';
import type { Problem } from '../codegen/project/problem';
import type { OnRename } from './plan/identifiers';
import { PERIPHERALS_FOLDER, planChip } from './plan/plan-chip';
import { countRegisters } from './read/members';
import { readChip } from './read/read-chip';
import { renderMachine } from './render/machine';
import { renderPeripheral } from './render/peripheral';
import { renderBase, renderInterrupts } from './render/support';

/** The options of `importSvd`. */
export interface ImportSvdOptions {
  /** The folder to write to. */
  readonly out: string;
  /** The names of the peripherals to keep, in which `*` stands for any text. The default is all. */
  readonly only?: readonly string[];
  /** Writes nothing: `changed` then lists the files that are stale. */
  readonly check?: boolean;
}

/** What `importSvd` found and did. */
export interface ImportSvdResult {
  /** What was untidy in the file, and what was done about it, by line. */
  readonly warnings: readonly Problem[];
  /** The output folder, as an absolute path. */
  readonly outDir: string;
  /** The files that were written or removed, as absolute paths. */
  readonly changed: readonly string[];
  /** `registers` counts each item of an array, in each peripheral. */
  readonly counts: Readonly<Record<'peripherals' | 'classes' | 'registers', number>>;
}

/**
 * Writes a class for each type of peripheral in a CMSIS-SVD file, and a machine that maps them all.
 *
 * ```ts
 * const { warnings } = importSvd('chip.svd', { out: 'src/chip', only: ['UART*'] });
 * ```
 */
export function importSvd(file: string, options: ImportSvdOptions): ImportSvdResult {
  checkArguments(file, options);
  const { only, check } = options;
  const outDir = resolve(options.out);
  const { chip, warnings: untidy } = readChip(file, { only });
  // Several classes can derive from one element, so the key keeps a warning from being repeated.
  const renames = new Map<string, Problem>();
  const onRename: OnRename = ({ name, line }, identifier) => {
    const message = `${show(name)} is ${identifier} in the code, as its own identifier is taken.`;
    const problem = { file: resolve(file), line, column: 1, code: 'svd-renamed', message };
    renames.set(`${line} ${message}`, problem);
  };
  const plan = planChip(chip, isInEsPackage(outDir) ? '.js' : '', onRename);
  const files = new Map([
    ['index.ts', renderMachine(plan)],
    ['interrupts.ts', renderInterrupts(plan)],
    ['peripheral.ts', renderBase(plan)],
    ...plan.classes.map((each) => [`${each.module}.ts`, renderPeripheral(each, plan)] as const),
  ]);
  const prune = (name: string): boolean => dirname(name) === PERIPHERALS_FOLDER;
  return {
    warnings: [...untidy, ...renames.values()].sort((a, b) => a.line - b.line),
    outDir,
    changed: writeOutput(outDir, files, { check, prune }),
    counts: {
      peripherals: plan.instances.length,
      classes: plan.classes.length,
      registers: countRegisters(chip.peripherals.flatMap(({ type }) => type.members)),
    },
  };
}

function checkArguments(file: string, options: ImportSvdOptions): void {
  const { out, only = [] } = options ?? {};
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
  if (!isText(file) || !isText(out) || !Array.isArray(only) || !only.every(isText)) {
    throw new QomError(
      'invalid-argument',
      "importSvd takes a file, a folder and perhaps names: importSvd('chip.svd', { out: 'chip', " +
        "only: ['UART0'] }).",
    );
  }
  checkOptions(options, ['out', 'only', 'check'], 'importSvd');
}

/** In an ES package, relative imports must end in `.js`. Elsewhere jest would not resolve that. */
function isInEsPackage(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  return dirname(folder) !== folder && isInEsPackage(dirname(folder));
}
