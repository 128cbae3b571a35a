// Replays the recordings through snapshots: into a fresh machine after each request, or into a new
// process halfway.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  addObject,
  loadSnapshot,
  resolvePath,
  saveSnapshot,
  systemOf,
  type Machine,
} from 'typeqom';
import { Emulator, serveQmp, serveQtest } from 'typeqom/monitor';
import { watchGpioIn } from 'typeqom/testing';
import { Wire } from '../monitor/wire';
import { comparableReply, qmpFiles } from './qmp-cases';
import { comparable, parseQtestCase, qtestFiles, type Exchange } from './qtest-cases';
import { launch, type Session } from './session';

type Start = (args: string[]) => Machine;

const isIrq = (reply: string) => reply.startsWith('IRQ');
const isIntercept = ({ request, replies }: Exchange) =>
  request.startsWith('irq_intercept_in') && replies[0] === 'OK';

type UserObject = { 'qom-type': string; id: string };

/** The objects that these requests have left. As in QEMU, the next machine must be given them too. */
function objectsAfter(cases: (typeof qmpFiles)[number]['cases']) {
  const objects = new Map<string, UserObject>();
  for (const { request } of cases.filter(({ reply }) => !reply.error)) {
    const { execute, arguments: object } = (request ?? {}) as {
      execute: string;
      arguments: UserObject;
    };
    if (execute === 'object-add') objects.set(object.id, object);
    if (execute === 'object-del') objects.delete(object.id);
  }
  return [...objects.values()];
}

function restored(start: Start, args: string[], previous?: Machine, objects: UserObject[] = []) {
  const machine = start(args);
  for (const { 'qom-type': type, id, ...props } of objects) {
    addObject(systemOf(machine), type, props, { id });
  }
  if (previous) loadSnapshot(machine, saveSnapshot(previous));
  return machine;
}

/** A recording of more than `maxRestores` requests is restored that often, at even intervals. */
export function restoresAfterEachRequest(start: Start, maxRestores = Infinity) {
  it.each(qtestFiles)('answers $file with a restore between requests', async ({ text }) => {
    const { args, exchanges } = parseQtestCase(text);
    const interval = Math.max(1, Math.ceil(exchanges.length / maxRestores));
    // A new connection takes every line to be low, so the lines are watched here, across them all.
    const levels: boolean[] = [];
    const changes: string[] = [];
    const watch = ({ request }: Exchange) =>
      watchGpioIn(resolvePath(systemOf(machine!), request.split(' ')[1]!), (level, line) => {
        if (level !== (levels[line] ?? false))
          changes.push(`IRQ ${level ? 'raise' : 'lower'} ${line}`);
        levels[line] = level;
      });
    let machine: Machine | undefined;
    let wire!: Wire;
    let intercept: Exchange | undefined;

    expect(exchanges).not.toHaveLength(0);
    for (const [index, exchange] of exchanges.entries()) {
      if (index % interval === 0) {
        machine = restored(start, args, machine);
        serveQtest(new Emulator(machine, { clock: 'manual' }), (wire = new Wire()));
        if (intercept) {
          await wire.ask(`${intercept.request}\n`);
          watch(intercept);
        }
      }
      const answer = (await wire.ask(`${exchange.request}\n`)).filter((reply) => !isIrq(reply));
      expect({ ...exchange, replies: [...changes.splice(0), ...answer.map(comparable)] }).toEqual({
        ...exchange,
        replies: exchange.replies.map(comparable),
      });
      if (!intercept && isIntercept(exchange)) watch((intercept = exchange));
    }
  });

  it.each(qmpFiles)('answers $file with a restore between requests', async ({ args, cases }) => {
    let machine: Machine | undefined;
    for (const [index, { name, request, raw, reply }] of cases.entries()) {
      machine = restored(start, args, machine, objectsAfter(cases.slice(0, index)));
      const wire = new Wire();
      serveQmp(new Emulator(machine, { clock: 'manual', paused: args.includes('-S') }), wire);
      await wire.ask('{"execute":"qmp_capabilities"}');
      const messages = (await wire.ask(raw ?? JSON.stringify(request))).map((line) =>
        JSON.parse(line),
      );
      const answer = messages.find(({ event }) => !event);
      expect([name, comparableReply(answer)]).toEqual([name, comparableReply(reply)]);
    }
  });
}

/** Migrates to a file, ends the process, and starts another from the file. */
async function move(from: Session, command: string[], args: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-'));
  try {
    const uri = `file:${join(folder, 'moved')}`;
    await from.qmp.run('migrate', { uri });
    expect(await from.qmp.run('query-migrate')).toMatchObject({ status: 'completed' });
    await from.stop();
    return await launch(command, [...args, '-incoming', uri]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * As in QEMU, a new qtest connection takes every line to be low. Of a line that was high at the
 * move, it either reports a raise that is no news, or misses the fall. This drops that one report.
 */
function forgiveFirstReport(wereHigh: Set<string>, answered: string[], expected: string[]) {
  for (const line of wereHigh) {
    const count = (replies: string[]) =>
      replies.filter((it) => isIrq(it) && it.endsWith(` ${line}`)).length;
    const surplus = count(answered) - count(expected);
    const [replies, report] = surplus > 0 ? [answered, 'raise'] : [expected, 'lower'];
    const at = replies.indexOf(`IRQ ${report} ${line}`);
    if (surplus === 0 || at < 0) continue;
    replies.splice(at, 1);
    wereHigh.delete(line);
  }
}

/** Replays the recordings that `files` matches. Each starts two processes. */
export function movesInTheMiddle(command: string[], files = /./) {
  const chosen = <T extends { file: string }>(all: T[]) =>
    all.filter(({ file }) => files.test(file));

  it.each(chosen(qtestFiles))('answers $file with a move to a new process', async ({ text }) => {
    const { args, exchanges } = parseQtestCase(text);
    const middle = exchanges.length >> 1;
    const wereHigh = new Set<string>();
    let session = await launch(command, args);
    for (const [index, { replies, ...exchange }] of exchanges.entries()) {
      if (index === middle) {
        session = await move(session, command, args);
        const done = exchanges.slice(0, middle);
        const intercept = done.find(isIntercept);
        if (intercept) await session.qtest.ask(intercept.request);
        for (const report of done.flatMap((each) => each.replies).filter(isIrq)) {
          const [, change, line] = report.split(' ');
          wereHigh[change === 'raise' ? 'add' : 'delete'](line!);
        }
      }
      const answered = (await session.qtest.ask(exchange.request)).map(comparable);
      const expected = replies.map(comparable);
      forgiveFirstReport(wereHigh, answered, expected);
      expect([exchange, answered]).toEqual([exchange, expected]);
    }
    await session.stop();
  });

  it.each(chosen(qmpFiles))(
    'answers $file with a move to a new process',
    async ({ args, cases }) => {
      let session = await launch(command, args);
      for (const [index, { name, request, raw, reply }] of cases.entries()) {
        if (index === cases.length >> 1) {
          const objects = objectsAfter(cases.slice(0, index)).flatMap((it) => [
            '-object',
            JSON.stringify(it),
          ]);
          session = await move(session, command, [...args, ...objects]);
        }
        session.qmp.send(raw ?? JSON.stringify(request));
        const answer = await session.qmp.reply();
        expect([name, comparableReply(answer)]).toEqual([name, comparableReply(reply)]);
      }
      await session.stop();
    },
  );
}
