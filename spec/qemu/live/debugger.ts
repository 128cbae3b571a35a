import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Project } from '../../cli/project';
import { Peer, start } from '../../cli/running';

const PROMPT = /^([^]*?)\(gdb\) /;
const debuggers: ReturnType<typeof spawn>[] = [];
afterEach(() => debuggers.splice(0).forEach((child) => child.kill('SIGKILL')));

/** Starts `typeqom run` stopped, on a free port, and connects the real GDB to it. */
export async function debug(project: Project, args: string, image: string) {
  const emulator = start(project, `${args} -S -gdb tcp::0`);
  const [, port] = await emulator.stderr.take(/listening on tcp:127\.0\.0\.1:(\d+)\n/);
  const settings = ['confirm off', 'width 0', 'height 0'].flatMap((it) => ['-ex', `set ${it}`]);
  // The shell joins GDB's errors to its output, in order.
  const command = ['-c', 'exec gdb-multiarch "$@" 2>&1', 'sh', '-q', '-nx', ...settings, image];
  const child = spawn('sh', command, { cwd: project.folder });
  debuggers.push(child);
  const terminal = new Peer(child.stdout, child.stdin);
  const output = async () => (await terminal.take(PROMPT))[1];
  /** Runs commands in turn, and returns the output of the last. */
  async function gdb(...lines: string[]) {
    let last = '';
    for (const line of lines) {
      terminal.send(`${line}\n`);
      last = await output();
    }
    return last;
  }
  /** Continues, and presses Ctrl-C once the firmware has printed a text. */
  async function interruptAfter(pattern: RegExp) {
    terminal.send('continue\n');
    await emulator.stderr.take(pattern);
    child.kill('SIGINT');
    return output();
  }
  await once(child, 'spawn');
  await output();
  await gdb(`target remote 127.0.0.1:${port}`);
  return { emulator, gdb, interruptAfter };
}
