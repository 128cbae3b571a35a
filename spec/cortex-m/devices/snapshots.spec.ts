import { advanceTime, loadSnapshot, resetMachine, saveSnapshot } from 'typeqom';
import { COUNT_LOOPS, INTERRUPTS, LOOPS, MAIN, SYS_TICK, startBare } from './board';

/** Counts its loops, and is interrupted at every 23rd cycle. */
function startBusy(engine = 'auto') {
  const started = startBare({ engine }, COUNT_LOOPS);
  started.bus.write32(SYS_TICK.reload, 22);
  started.bus.write32(SYS_TICK.csr, 0b111);
  return started;
}

it.each([0, 2250, 2300, 2550, 1_000_050])(
  'goes on alike from %i ns, in a machine with no image and another engine',
  (time) => {
    const [first, second] = [startBusy(), startBare({ engine: 'interpreter' })];
    advanceTime(first.board, time);
    loadSnapshot(second.board, saveSnapshot(first.board));
    for (const { board } of [first, second]) advanceTime(board, 230_000);
    expect(second.bus.read32(INTERRUPTS)).toBeGreaterThanOrEqual(99);
    expect(saveSnapshot(second.board)).toEqual(saveSnapshot(first.board));
  },
);

it('forgets translated code that the snapshot replaces', () => {
  const { board, bus } = startBusy('translator');
  const start = saveSnapshot(board);
  advanceTime(board, 100_000);
  const loops = bus.read32(LOOPS);
  bus.write16(MAIN + 6, 0x3102);
  advanceTime(board, 100_000);
  loadSnapshot(board, start);
  advanceTime(board, 100_000);
  expect(bus.read32(LOOPS)).toBe(loops);
});

it('turns the CPU on and off with the snapshot, also for later resets', () => {
  const [on, off] = [startBusy(), startBare()];
  const [whenOn, whenOff] = [saveSnapshot(on.board), saveSnapshot(off.board)];
  loadSnapshot(on.board, whenOff);
  loadSnapshot(off.board, whenOn);
  expect([on.cpu.state, off.cpu.state]).toEqual(['off', 'awake']);
  for (const { board } of [on, off]) resetMachine(board);
  expect([on.cpu.state, off.cpu.state]).toEqual(['awake', 'awake']);
});

it('refuses the snapshot of another core', () => {
  const saved = saveSnapshot(startBare({ 'cpu-type': 'cortex-m4' }).board);
  expect(() => loadSnapshot(startBare().board, saved)).toThrow(/cortex-m4/);
});
