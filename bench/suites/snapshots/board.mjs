// The MPS2 board with 1 MiB of RAM in use goes to a file, and from there into a second board.
import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import { checkout, scratch } from '../../harness/commands.mjs';
import { compare } from '../../harness/measure.mjs';
import { launch, ours, qemu } from '../qemu/programs.mjs';

const require = createRequire(import.meta.url);
const { addressSpaceOf, loadSnapshot, saveSnapshot, startMachine } = require('typeqom');

const RAM = 0x2000_0000;
const FILE = join(scratch, 'board.snapshot');
const IMAGE = Buffer.alloc(2 ** 20).map((_, at) => Math.imul(at + 1, 0x9e37_79b1) >>> 24);

function expectImage(bytes) {
  if (!IMAGE.equals(bytes)) throw new Error('The restored RAM differs from the saved RAM.');
}

async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function loadSample() {
  const [{ text }] = buildSync({
    entryPoints: [join(checkout, 'samples/mps2/index.ts')],
    tsconfigRaw: {},
    bundle: true,
    packages: 'external',
    format: 'cjs',
    target: 'es2022',
    write: false,
  }).outputFiles;
  compileFunction(text, ['module', 'require'])({}, require);
}

async function throughTheApi() {
  const [source, target] = [0, 1].map(() => startMachine('mps2-an385-machine'));
  addressSpaceOf(source).write(RAM, IMAGE);
  const elapsed = await millisecondsOf(() => {
    writeFileSync(FILE, saveSnapshot(source));
    loadSnapshot(target, readFileSync(FILE));
  });
  expectImage(addressSpaceOf(target).read(RAM, IMAGE.length));
  return elapsed;
}

/** Starts a program, and has it connect to us for QMP and for qtest. */
async function connect(command) {
  const folder = mkdtempSync(join(scratch, 's'));
  const paths = ['qmp', 'qtest'].map((name) => join(folder, name));
  const servers = paths.map((path) => createServer().listen(path));
  const options = ['-qmp', `unix:${paths[0]}`, '-qtest', `unix:${paths[1]}`, '-qtest-log', 'none'];
  const program = launch([...command, ...options]);
  const [qmp, qtest] = await Promise.all(
    servers.map(async (server) => {
      const [socket] = await program
        .orExit(once(server, 'connection'))
        .finally(() => server.close());
      const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
      return { socket, next: async () => (await program.orExit(lines.next())).value };
    }),
  );

  let hasMigrated = false;
  async function nextMessage() {
    const message = JSON.parse(await qmp.next());
    if (message.error || message.data?.status === 'failed')
      throw new Error(JSON.stringify(message));
    hasMigrated ||= message.data?.status === 'completed';
    return message;
  }
  async function run(execute, args) {
    qmp.socket.write(JSON.stringify({ execute, arguments: args }));
    for (;;) {
      const message = await nextMessage();
      if ('return' in message) return message.return;
    }
  }
  await run('qmp_capabilities');
  return {
    run,
    stop: program.stop,
    qtest: (request) => (qtest.socket.write(`${request}\n`), qtest.next()),
    async migrated() {
      while (!hasMigrated) await nextMessage();
    },
  };
}

const fillRam = ({ qtest }) => qtest(`b64write ${RAM} ${IMAGE.length} ${IMAGE.toString('base64')}`);
const checkRam = async ({ qtest }) =>
  expectImage(Buffer.from((await qtest(`b64read ${RAM} ${IMAGE.length}`)).slice(3), 'base64'));

/** Both processes start before the clock does. QEMU 7.2 has no `file:`, so it goes through `cat`. */
async function throughQemu() {
  const source = await connect(qemu);
  const target = await connect([...qemu, '-incoming', 'defer']);
  try {
    for (const { run } of [source, target]) {
      await run('migrate-set-capabilities', {
        capabilities: [{ capability: 'events', state: true }],
      });
      await run('migrate-set-parameters', { 'max-bandwidth': 2 ** 40 });
    }
    await fillRam(source);
    const elapsed = await millisecondsOf(async () => {
      await source.run('migrate', { uri: `exec:cat > '${FILE}'` });
      await source.migrated();
      await target.run('migrate-incoming', { uri: `exec:cat '${FILE}'` });
      await target.migrated();
    });
    await checkRam(target);
    return elapsed;
  } finally {
    await Promise.all([source.stop(), target.stop()]);
  }
}

/** The first save and the first load of a process, whose code the engine has not yet compiled. */
async function throughTheMonitor() {
  const board = await connect(ours);
  try {
    const hmp = async (line) => board.run('human-monitor-command', { 'command-line': line });
    await fillRam(board);
    const saving = await millisecondsOf(() => board.run('migrate', { uri: `file:${FILE}` }));
    await hmp('savevm filled');
    await board.qtest(`memset ${RAM} ${IMAGE.length} 0`);
    const loading = await millisecondsOf(() => hmp('loadvm filled'));
    await checkRam(board);
    return saving + loading;
  } finally {
    await board.stop();
  }
}

export async function measureBoard() {
  loadSample();
  const row = { peer: qemu && throughQemu, peerName: 'QEMU', unit: 'ms', atMost: 1 };
  await compare({ ...row, row: 'mps2 with 1 MiB to a file and back', ours: throughTheApi });
  await compare({
    ...row,
    row: "a new process's first migrate and loadvm",
    ours: throughTheMonitor,
    rounds: 5,
    warmUp: 1,
    atMost: undefined,
  });
}
