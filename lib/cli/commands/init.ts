import { execSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { QomError, messageOf } from '../../base/error';
import { applyChanges } from '../../codegen/output/transaction';
import { usageError } from '../options/values';
import { printLines } from '../output/text';
import { formatFolder } from './output-status';

/** What `init` needs from TypeQOM's own package.json. */
interface Manifest {
  readonly version: string;
  readonly files: readonly string[];
  readonly dependencies: Readonly<Record<string, string>>;
  readonly devDependencies: Readonly<Record<string, string>>;
}

const TEST_TOOLS = ['@types/jest', '@types/node', 'jest', 'ts-jest', 'typescript'];

const ownFolder = dirname(require.resolve('typeqom/package.json'));
const own = JSON.parse(fs.readFileSync(join(ownFolder, 'package.json'), 'utf8')) as Manifest;

/**
 * `typeqom init`: writes a first project, from the package's `template` folder. TypeQOM is not on
 * the public registry, so the project gets a tarball of the running copy and depends on that.
 */
export function init(folder: string): void {
  if (folder === '') throw usageError('init needs a folder. Write . for this one.');
  const tarball = `vendor/typeqom-${own.version}.tgz`;
  const files = new Map<string, string | Uint8Array>();
  const template = join(ownFolder, 'template');
  for (const name of fs.readdirSync(template))
    files.set(name, fs.readFileSync(join(template, name)));
  files.set('package.json', projectManifest(tarball));
  files.set(tarball, packOwnCopy());
  writeProject(folder, files);
  printLines([
    `Wrote ${[...files.keys()].join(', ')}.`,
    `Next, in ${formatFolder(folder)}:`,
    '  npm install',
    '  npm test      # runs the spec',
    '  npm start     # runs the board, with a monitor; try: info device-registers timer',
  ]);
}

function projectManifest(tarball: string): string {
  const versions = { ...own.devDependencies, ...own.dependencies };
  const manifest = {
    private: true,
    scripts: {
      start: 'typeqom run board.ts -monitor stdio -d guest_errors,unimp',
      test: 'tsc && jest',
    },
    jest: { preset: 'ts-jest' },
    dependencies: { typeqom: `file:${tarball}` },
    devDependencies: Object.fromEntries(TEST_TOOLS.map((name) => [name, versions[name]])),
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}

/** Packs a copy with no scripts, because npm 10 runs `prepare` even under `--ignore-scripts`. */
function packOwnCopy(): Uint8Array {
  const copy = fs.mkdtempSync(join(tmpdir(), 'typeqom-init-'));
  try {
    const folders = own.files.map((pattern) => pattern.split('/')[0]);
    for (const name of fs.readdirSync(ownFolder)) {
      if (!folders.includes(name) && !/\.ts$|^README|^LICENSE/.test(name)) continue;
      fs.cpSync(join(ownFolder, name), join(copy, name), { recursive: true });
    }
    const manifest = JSON.stringify({ ...own, scripts: undefined }, undefined, 2);
    fs.writeFileSync(join(copy, 'package.json'), manifest);
    // Under npx, these variables hold settings that are meant for the caller's project.
    const env = Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'));
    execSync(
      'npm pack --offline --no-update-notifier --loglevel error --cache cache --pack-destination .',
      {
        cwd: copy,
        env: Object.fromEntries(env),
        stdio: 'pipe',
      },
    );
    return fs.readFileSync(join(copy, `typeqom-${own.version}.tgz`));
  } catch (cause) {
    const problem = `Cannot pack TypeQOM for the project, so nothing was written. Check that npm runs.`;
    throw new QomError('unwritable-file', `${problem}\n${messageOf(cause).trim()}`, { cause });
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

/** Writes all of the files, or none. It adds a `.gitignore` unless the folder has one. */
function writeProject(folder: string, files: Map<string, string | Uint8Array>): void {
  // Unlike `existsSync`, this sees a symbolic link that leads nowhere.
  const exists = (name: string): boolean =>
    fs.lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
  try {
    const taken = [...files.keys()].filter(exists);
    if (taken.length > 0) {
      throw new QomError(
        'foreign-file',
        `Nothing was written, because ${formatFolder(folder)} already has ${taken.join(', ')}. ` +
          'Choose another folder.',
      );
    }
    if (!exists('.gitignore')) files.set('.gitignore', 'node_modules/\n');
    applyChanges([...files].map(([name, text]) => ({ file: join(folder, name), text })));
  } catch (cause) {
    if (cause instanceof QomError) throw cause;
    throw new QomError(
      'unwritable-file',
      `Cannot write to ${formatFolder(folder)}: ${messageOf(cause)}. Choose a folder that you can write to.`,
      { cause },
    );
  }
}
