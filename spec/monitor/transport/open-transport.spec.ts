import { once } from 'node:events';
import { existsSync, linkSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openTransport, serveQtest, type Transport } from 'typeqom/monitor';
import { startRig } from '../rig';

const opened: Transport[] = [];
let folder, path;
beforeEach(() => (path = join((folder = mkdtempSync(join(tmpdir(), 'typeqom-'))), 's')));
afterEach(async () => {
  await Promise.all(opened.splice(0).map((transport) => transport.close()));
  rmSync(folder, { recursive: true });
});

async function open(endpoint, serve = (stream) => serveQtest(startRig().emulator, stream)) {
  opened.push(await openTransport(endpoint, serve));
  return opened.at(-1)!;
}
const listen = () => open({ kind: 'unix', path, server: true });
const ask = (address) => text(connect(address).end('endianness\n'));
const failure = (code, message) => ({ code, message: expect.stringMatching(message) });

it('binds TCP to loopback unless a host is named', async () => {
  const { endpoint } = await open({ kind: 'tcp', port: 0, server: true });
  expect(endpoint).toMatchObject({ host: '127.0.0.1' });
  expect(await ask(endpoint)).toBe('OK little\n');
});

it('serves others while one client stalls in mid-request, and after it vanishes', async () => {
  const server = await listen();
  const stalled = connect(path);
  stalled.write('readl 0x');
  await server.connected;
  expect(await ask(path)).toBe('OK little\n');
  stalled.destroy();
  expect(await ask(path)).toBe('OK little\n');
});

it('connects as a client', async () => {
  const reply = new Promise((resolve) => {
    const serve = (stream) => resolve(text(stream.end('endianness\n')));
    void open({ kind: 'unix', path, server: true }, serve).then(() => open({ kind: 'unix', path }));
  });
  expect(await reply).toBe('OK little\n');
});

it('closes and removes its socket, though a client does not read', async () => {
  const server = await listen();
  const deaf = connect(path).on('error', () => {});
  deaf.write('read 0 0x400000\n');
  await once(deaf, 'readable');
  await server.close();
  expect(existsSync(path)).toBe(false);
  deaf.destroy();
});

it('replaces an abandoned socket', async () => {
  const first = await open({ kind: 'unix', path: `${path}0`, server: true });
  linkSync(`${path}0`, path);
  await first.close();
  await listen();
  expect(await ask(path)).toBe('OK little\n');
});

it('replaces neither a file nor a socket in use', async () => {
  writeFileSync(path, 'mine');
  await expect(listen()).rejects.toMatchObject(failure('socket-failed', 'in use'));
  expect(readFileSync(path, 'utf8')).toBe('mine');
  rmSync(path);
  await listen();
  await expect(listen()).rejects.toMatchObject(failure('socket-failed', 'in use'));
  expect(await ask(path)).toBe('OK little\n');
});

it('is no client of the server that it finds in its way, on Linux', async () => {
  let clients = 0;
  await open({ kind: 'unix', path, server: true }, (stream) => stream.end(String(++clients)));
  await expect(listen()).rejects.toMatchObject(failure('socket-failed', 'in use'));
  expect(await text(connect(path))).toBe(process.platform === 'linux' ? '1' : '2');
});

it('leaves alone the server that has taken over its path', async () => {
  const first = await listen();
  rmSync(path);
  await listen();
  await first.close();
  expect(readdirSync(folder)).toEqual(['s']);
  expect(await ask(path)).toBe('OK little\n');
});

it('names the socket that it cannot connect to', async () => {
  await expect(open({ kind: 'unix', path })).rejects.toMatchObject(failure('socket-failed', path));
});

it('refuses an endpoint that makes no sense', async () => {
  for (const [endpoint, message] of [
    [{ kind: 'udp' }, 'udp'],
    [{ kind: 'tcp', port: 65536, server: true }, '65535'],
    [{ kind: 'unix', path: path + 's'.repeat(108), server: true }, 'bytes'],
    [{ kind: 'unix', path, sever: true }, 'server'],
  ]) {
    await expect(open(endpoint)).rejects.toMatchObject(failure('invalid-argument', message));
  }
});
