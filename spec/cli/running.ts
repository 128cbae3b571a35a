import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { bin } from './project';
import type { Project } from './project';

const children: ChildProcess[] = [];
const sockets: Socket[] = [];
afterEach(() => {
  for (const child of children.splice(0)) child.kill('SIGKILL');
  for (const socket of sockets.splice(0)) socket.destroy();
});

/** The far end of one of the command's streams. */
export class Peer {
  text = '';
  readonly ended: Promise<void>;
  private readonly input: Readable;
  private readonly output: Writable | undefined;

  constructor(input: Readable, output?: Writable) {
    this.input = input.on('data', (chunk) => (this.text += String(chunk))).on('error', () => {});
    this.output = output;
    this.ended = new Promise((resolve) => input.on('close', resolve));
  }

  send(text: string) {
    this.output!.write(text);
  }

  /** Waits for a match, and consumes all up to its end. */
  async take(pattern: RegExp) {
    let match;
    while (!(match = pattern.exec(this.text))) await once(this.input, 'data');
    this.text = this.text.slice(match.index + match[0].length);
    return match;
  }

  async qmp(execute: string, args?: object) {
    this.send(JSON.stringify({ execute, arguments: args }));
    const [line] = await this.take(/^\{"(return|error)".*\r\n/m);
    const reply = JSON.parse(line) as { return?: unknown };
    return reply.return ?? reply;
  }

  async negotiate() {
    await this.qmp('qmp_capabilities');
    return this;
  }

  async qtest(request: string) {
    this.send(`${request}\n`);
    return (await this.take(/^(.*)\n/))[1];
  }
}

/** Starts `typeqom run`, to be killed at the end of the test. */
export function start(project: Project, args: string) {
  const child = spawn(process.execPath, [bin, 'run', ...args.split(' ')], {
    cwd: project.folder,
    env: project.env,
    // The fourth is a socket, for `fd=3`.
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  children.push(child);
  return {
    child,
    stdio: new Peer(child.stdout, child.stdin),
    stderr: new Peer(child.stderr),
    status: once(child, 'close').then(([code, signal]: unknown[]) => code ?? signal),
  };
}

export function dial(address: { path: string } | { host: string; port: number }) {
  const socket = connect(address);
  sockets.push(socket);
  return new Peer(socket, socket);
}

/** Listens on a socket in the project's folder, for one client. */
export async function listen(project: Project, name: string) {
  const server = createServer().listen(join(project.folder, name)).unref();
  await once(server, 'listening');
  const peer = once(server, 'connection').then((args) => {
    const socket = args[0] as Socket;
    sockets.push(socket);
    server.close();
    return new Peer(socket, socket);
  });
  return { peer };
}
