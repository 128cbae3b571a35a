// Start-up, and the rates of QMP and qtest, beside qemu-system-arm.
import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { scratch } from '../../harness/commands.mjs';
import { report, takeTurns } from '../../harness/measure.mjs';
import { launch, ours, qemu } from './programs.mjs';

const SAMPLE_MS = 150;

const qmpLine = (execute, args) => `${JSON.stringify({ execute, arguments: args })}\n`;
const DEVICES = ['timer0', 'timer1', 'dualtimer', 'watchdog', 'scc', 'fpgaio', 'armv7m'];
/** Identification registers of the timers, the watchdog and the UARTs: reading changes nothing. */
const ADDRESSES = [0, 1, 2, 4, 5, 6, 7, 8].flatMap((page) =>
  [0xfe0, 0xff0].map((offset) => 0x4000_0000 + page * 0x1000 + offset),
);
const PROTOCOLS = [
  {
    row: 'pipelined qom-get',
    options: (address) => ['-qmp', address],
    opening: { send: qmpLine('qmp_capabilities', {}), lines: 2 },
    requests: [
      ...DEVICES.flatMap((name) =>
        ['realized', 'type'].map((property) => ({ path: `/machine/${name}`, property })),
      ),
      { path: '/machine/scc', property: 'scc-id' },
      { path: '/machine/fpgaio', property: 'prescale-clk' },
    ].map((args) => qmpLine('qom-get', args)),
    success: /^\{"return": /,
    atLeast: 20,
  },
  {
    row: 'pipelined qtest readl',
    options: (address) => ['-qtest', address, '-qtest-log', 'none'],
    requests: ADDRESSES.map((address) => `readl 0x${address.toString(16)}\n`),
    success: /^OK 0x/,
    atLeast: 3,
  },
];

/** A contender that gives the milliseconds from spawning a program to its first output. */
const firstOutput = (command) => async () => {
  const start = performance.now();
  const program = launch(command);
  await program.orExit(once(program.stdout, 'data'));
  const elapsed = performance.now() - start;
  await program.stop();
  return elapsed;
};

async function measureStart() {
  const greeting = (command) => command && firstOutput([...command, '-qmp', 'stdio']);
  const bareNode = firstOutput([process.execPath, '-e', 'console.log()']);
  const contenders = { ours: greeting(ours), peer: greeting(qemu), node: bareNode };
  const { node, ...times } = await takeTurns(contenders, { rounds: 15 });
  const row = { unit: 'ms', peerName: 'QEMU', ...times };
  report({ ...row, row: 'start of mps2 to the QMP greeting' });
  report({ ...row, row: 'start of bare Node, for scale', ours: node });
}

/** Sends `text` in one go, and gives what comes back once it has that many lines. */
function exchange(socket, text, lines) {
  return new Promise((resolve) => {
    const chunks = [];
    socket.on('data', function collect(chunk) {
      chunks.push(chunk);
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines--;
      if (lines > 0) return;
      socket.off('data', collect);
      resolve(chunks);
    });
    socket.write(text);
  });
}

/** Has the program connect to us. Its `sample` gives requests a second, in batches that grow. */
async function connect(command, { options, opening, requests, success }) {
  const path = join(mkdtempSync(join(scratch, 's')), 'socket');
  const server = createServer().listen(path);
  const program = launch([...command, ...options(`unix:${path}`)]);
  const [socket] = await program.orExit(once(server, 'connection'));
  server.close();
  const ask = async (text, lines) => program.orExit(exchange(socket, text, lines));
  if (opening) await ask(opening.send, opening.lines);
  const replies = Buffer.concat(await ask(requests.join(''), requests.length)).toString();
  const failed = replies.split('\n', requests.length).find((line) => !success.test(line));
  if (failed) throw new Error(`${command[0]} replied ${failed}`);

  let repeats = 16;
  async function sample() {
    const count = repeats * requests.length;
    const batch = Buffer.from(requests.join('').repeat(repeats));
    const start = performance.now();
    const chunks = await ask(batch, count);
    const elapsed = performance.now() - start;
    if (Buffer.concat(chunks).toString() !== replies.repeat(repeats)) {
      throw new Error(`The replies of ${command[0]} changed.`);
    }
    repeats = Math.ceil((repeats * SAMPLE_MS) / elapsed);
    return (count * 1000) / elapsed;
  }
  return { sample, replies, stop: program.stop };
}

async function measureRate(protocol) {
  const open = [];
  try {
    for (const command of qemu ? [ours, qemu] : [ours]) open.push(await connect(command, protocol));
    const [own, peer] = open;
    if (peer && peer.replies !== own.replies) {
      throw new Error(`The replies differ from QEMU's.\n${own.replies}\n${peer.replies}`);
    }
    const rates = await takeTurns({ ours: own.sample, peer: peer?.sample }, { warmUp: 4 });
    const { row, atLeast } = protocol;
    report({ row, atLeast, unit: '/s', peerName: 'QEMU', ...rates });
  } finally {
    await Promise.all(open.map(({ stop }) => stop()));
  }
}

await measureStart();
for (const protocol of PROTOCOLS) await measureRate(protocol);
