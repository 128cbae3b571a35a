import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const checkout = resolve(__dirname, '../..');
export const bin = join(checkout, 'dist/lib/cli/bin.js');

export type Files = Record<string, string | Uint8Array | object>;
export interface Outcome {
  status: unknown;
  stdout: string;
  stderr: string;
}

const scratch: string[] = [];
afterAll(() => scratch.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A user's folder, outside the checkout, with a compile cache of its own. */
export class Project {
  readonly folder: string;
  readonly cache: string;
  readonly env: NodeJS.ProcessEnv;

  constructor(files: Files, name = 'my bôard') {
    const parent = realpathSync(mkdtempSync(join(tmpdir(), 'typeqom-')));
    scratch.push(parent);
    this.folder = join(parent, name);
    this.cache = join(parent, 'cache');
    this.env = { ...process.env, TYPEQOM_CACHE_DIR: this.cache, TYPEQOM_DEBUG: '' };
    mkdirSync(this.folder);
    this.write(files);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      const file = join(this.folder, name);
      const isRaw = typeof content === 'string' || ArrayBuffer.isView(content);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, isRaw ? (content as string | Uint8Array) : JSON.stringify(content));
    }
  }

  exec(command: string, ...args: string[]) {
    return new Promise<Outcome>((done) =>
      execFile(command, args, { cwd: this.folder, env: this.env }, (error, stdout, stderr) =>
        done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      ),
    );
  }

  node(...args: string[]) {
    return this.exec(process.execPath, ...args);
  }

  typeqom(...args: string[]) {
    return this.node(bin, ...args);
  }

  /** Runs `typeqom` with `input` as all of its standard input. */
  pipe(input: string, ...args: string[]): Outcome {
    const options = { cwd: this.folder, env: this.env, input, timeout: 100_000 };
    return spawnSync(process.execPath, [bin, ...args], { ...options, encoding: 'utf8' });
  }
}

/** The output of a command that must succeed without complaint. */
export async function outputOf(running: Promise<Outcome>) {
  const { status, stdout, stderr } = await running;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}
