import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { bin, checkout } from '../cli/project';

export interface Reply {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- its shape depends on the command
  return?: any;
  error?: { class: string; desc?: string };
  id?: unknown;
}

export const typeqom = (sample: string) => [
  process.execPath,
  bin,
  'run',
  join(checkout, 'samples', sample, 'index.ts'),
];

const running = new Set<ChildProcess>();
afterEach(() => running.forEach((child) => child.kill('SIGKILL')));

class Connection {
  private readonly lines: AsyncIterator<string>;

  constructor(
    private readonly socket: Socket,
    private readonly stderr: () => string,
  ) {
    this.lines = createInterface({ input: socket, crlfDelay: Infinity })[Symbol.asyncIterator]();
  }

  send(data: string | Uint8Array) {
    this.socket.write(data);
  }

  protected async line(): Promise<string> {
    const { done, value } = await this.lines.next();
    if (done) throw new Error(`The connection ended. ${this.stderr()}`);
    return value;
  }
}

class QmpClient extends Connection {
  readonly events: { event: string; data?: unknown }[] = [];

  async message() {
    return JSON.parse(await this.line());
  }

  async reply(): Promise<Reply> {
    for (;;) {
      const { timestamp, ...message } = await this.message();
      if (!timestamp) return message;
      this.events.push(message);
    }
  }

  ask(request: unknown) {
    this.send(JSON.stringify(request));
    return this.reply();
  }

  /** The return value of a command that must succeed. */
  async run(execute: string, args?: object) {
    const reply = await this.ask({ execute, arguments: args });
    if (reply.error) throw new Error(`${execute} ${JSON.stringify(args)}: ${reply.error.desc}`);
    return reply.return;
  }

  hmp(line: string): Promise<string> {
    return this.run('human-monitor-command', { 'command-line': line });
  }
}

class QtestClient extends Connection {
  /** Any IRQ lines, and then the answer. */
  async replies() {
    const replies = [await this.line()];
    while (replies.at(-1)!.startsWith('IRQ')) replies.push(await this.line());
    return replies;
  }

  ask(request: string) {
    this.send(`${request}\n`);
    return this.replies();
  }
}

export type Session = Awaited<ReturnType<typeof launch>>;

/** Starts a program as QEMU's C test programs do: we listen on two sockets, and it connects. */
export async function launch(command: string[], args: string[], { negotiate = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-'));
  const [qtestPath, qmpPath] = [join(folder, 't.sock'), join(folder, 'q.sock')];
  const servers = [qtestPath, qmpPath].map((path) => createServer().listen(path));
  const child = spawn(
    command[0]!,
    [
      ...command.slice(1),
      ...['-qtest', `unix:${qtestPath}`, '-qtest-log', '/dev/null'],
      ...['-chardev', `socket,path=${qmpPath},id=char0`, '-mon', 'chardev=char0,mode=control'],
      ...args,
    ],
    { stdio: ['ignore', 'ignore', 'pipe'] },
  );
  running.add(child);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').finally(() => running.delete(child));

  const sockets = await Promise.race([
    Promise.all(servers.map(async (server) => (await once(server, 'connection'))[0] as Socket)),
    ended.then(() => Promise.reject(new Error(`It ended before it connected. ${stderr}`))),
  ]).finally(() => {
    servers.forEach((server) => server.close());
    rmSync(folder, { recursive: true, force: true });
  });
  const qtest = new QtestClient(sockets[0]!, () => stderr);
  const qmp = new QmpClient(sockets[1]!, () => stderr);
  const greeting = await qmp.message();
  if (negotiate) await qmp.run('qmp_capabilities');

  /** Sends SIGTERM, which must give the exit status 0. */
  async function stop() {
    child.kill('SIGTERM');
    expect(await ended).toEqual([0, null]);
    sockets.forEach((socket) => socket.destroy());
  }
  return { qtest, qmp, greeting, stop };
}
