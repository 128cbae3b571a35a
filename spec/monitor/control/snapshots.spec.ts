import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { addressSpaceOf, advanceTime, loadSnapshot, saveSnapshot, timeOf } from 'typeqom';
import { addQmpCommand, addQmpEvent, runHmp, serveQtest } from 'typeqom/monitor';
import { connect } from '../qmp/client';
import { startRig } from '../rig';
import { Wire } from '../wire';

describe('named snapshots', () => {
  it('take a running machine back, with a pause and no RESET', () => {
    const { emulator, system, events } = startRig();
    addressSpaceOf(system).write32(0, 1);
    expect(runHmp(emulator, 'savevm a')).toBe('');
    addressSpaceOf(system).write32(0, 2);
    advanceTime(system, 5);
    expect(runHmp(emulator, 'loadvm a')).toBe('');
    expect([addressSpaceOf(system).read32(0), timeOf(system)]).toEqual([1, 0n]);
    expect(events).toEqual(['STOP', 'RESUME', 'STOP', 'RESUME']);
  });

  it("are listed in QEMU's columns, replaced by tag, and removed", () => {
    const { emulator, system } = startRig();
    expect(runHmp(emulator, 'info snapshots')).toBe('There is no snapshot available.\r\n');
    advanceTime(system, 61_005_000_000);
    for (const line of ['savevm a', 'savevm b', 'savevm', 'savevm a', 'delvm b', 'delvm c']) {
      expect(runHmp(emulator, line)).toBe('');
    }
    expect(runHmp(emulator, 'info snapshots').split('\r\n').slice(1, -1)).toEqual([
      'ID        TAG               VM SIZE                DATE     VM CLOCK     ICOUNT',
      expect.stringMatching(/^-- {8}vm-\d{14} /),
      expect.stringMatching(/^-- {8}a +[\d.]+ (Ki)?B [\d-]{10} [\d:]{8} 00:01:01.005 {11}$/),
    ]);
    expect(runHmp(emulator, 'loadvm b')).toMatch(/^Error: Snapshot 'b' does not exist/);
    expect(emulator.status).toBe('running');
  });
});

describe('when a load takes time back', () => {
  it('the wall clock goes on from the restored time', async () => {
    const { emulator, machine, system } = startRig({ clock: 'wall' });
    const bytes = saveSnapshot(machine);
    const hour = 3600n * 10n ** 9n;
    advanceTime(system, hour);
    emulator.syncTime();
    loadSnapshot(machine, bytes);
    const restored = timeOf(system);
    await sleep(2);
    emulator.syncTime();
    expect(timeOf(system)).toBeGreaterThan(restored);
    expect(timeOf(system)).toBeLessThan(hour);
  });

  it('an intercept reports only the lines that differ, and goes on', async () => {
    const { emulator, machine } = startRig();
    const wire = new Wire();
    serveQtest(emulator, wire);
    await wire.ask('irq_intercept_out /machine/pins\n');
    const [first, second] = machine.pins.outputs;
    first.raise();
    runHmp(emulator, 'savevm a');
    second.raise();
    await wire.ask();
    runHmp(emulator, 'loadvm a');
    second.raise();
    expect(await wire.ask()).toEqual(['IRQ lower 1', 'IRQ raise 1']);
  });
});

describe('migrate', () => {
  let folder: string;
  beforeEach(() => (folder = fs.mkdtempSync(join(tmpdir(), 'migrate-'))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  async function startClient() {
    const rig = startRig();
    const client = connect(rig.emulator);
    await client.ask('qmp_capabilities');
    return { ...rig, ...client };
  }

  it('writes a snapshot, and stays in postmigrate until cont', async () => {
    const { ask, all, system } = await startClient();
    const uri = `file:${folder}/state`;
    addressSpaceOf(system).write32(0, 7);
    expect(await ask('query-migrate')).toEqual({});
    await ask('migrate-set-capabilities', {
      capabilities: [{ capability: 'events', state: true }],
    });
    const messages = await all('migrate', { uri });
    expect(messages.map((it) => it.data?.status ?? it.event ?? it.return)).toEqual([
      {},
      'setup',
      'active',
      'STOP',
      'completed',
    ]);
    expect(await ask('query-migrate')).toMatchObject({ status: 'completed' });
    expect(await ask('query-status')).toMatchObject({ status: 'postmigrate' });
    expect(await ask('migrate', { uri })).toBe('GenericError');
    await ask('cont');
    expect(await ask('query-status')).toMatchObject({ status: 'running' });

    const fresh = startRig();
    loadSnapshot(fresh.machine, fs.readFileSync(join(folder, 'state')));
    expect(addressSpaceOf(fresh.system).read32(0)).toBe(7);
    expect(fs.readdirSync(folder)).toEqual(['state']);
  });

  it.each([
    ['exec:cat', 'Write file:PATH'],
    ['file:', 'Write file:PATH'],
    ['file:FOLDER/state,offset=1', 'no offset'],
    ['file:FOLDER', 'not a regular file'],
    ['file:FOLDER/missing/state', 'no such file or directory'],
  ])('refuses %s, and leaves the machine running', (uri, cause) => {
    const { emulator } = startRig();
    expect(runHmp(emulator, `migrate ${uri.replace('FOLDER', folder)}`)).toContain(cause);
    expect([emulator.status, fs.readdirSync(folder)]).toEqual(['running', []]);
  });

  it("gives way to a program's own command and event", async () => {
    const { ask } = await startClient();
    const removers = [addQmpCommand('migrate', { run: () => 'mine' }), addQmpEvent('MIGRATION')];
    expect(await ask('migrate')).toBe('mine');
    removers.forEach((remove) => remove());
    expect(await ask('migrate')).toBe('GenericError');
  });
});
