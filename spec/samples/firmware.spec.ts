import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addressSpaceOf, advanceTime, nextDeadline, resetMachine } from 'typeqom';
import { traceGuestLog } from 'typeqom/testing';
import { boot } from '../../samples/firmware';
import { Project, checkout, outputOf } from '../cli/project';

const MS = 1_000_000;
const BANNER = 'Hello from board 0x41043850.\r\n';
const image = readFileSync(join(checkout, 'samples/firmware/firmware.bin'));

function run(image: Uint8Array, nanoseconds: number) {
  const booted = boot(image);
  const log = traceGuestLog(booted.system);
  advanceTime(booted.system, nanoseconds);
  return { ...booted, log, bus: addressSpaceOf(booted.system) };
}

describe('the sample firmware', () => {
  it('counts timer interrupts, echoes a line and ends, as npm run sample:firmware', async () => {
    const demo = new Project({}).node(join(checkout, 'scripts/start.mjs'), 'firmware');
    expect((await outputOf(demo)).split('\r\n')).toEqual([
      BANNER.trimEnd(),
      ...[1, 2, 3, 4, 5, 6, 7, 8].map((tick) => `Timer interrupt ${tick}`),
      'Type, and I will shout it back.',
      'REAL FIRMWARE',
      'Resetting.',
      '',
    ]);
  });

  it('is interrupted each quarter of a second, and shows it on the LEDs', () => {
    const { system, board, terminal, log } = run(image, 750 * MS);
    expect(terminal.readText()).toBe(`${BANNER}Timer interrupt 1\r\nTimer interrupt 2\r\n`);
    advanceTime(system, MS);
    expect(terminal.readText()).toBe('Timer interrupt 3\r\n');
    expect(board.scc.leds.map(({ lit }) => Number(lit))).toEqual([1, 1, 1, 0, 0, 0, 0, 0]);
    expect(board.fpgaio.leds.map(({ lit }) => lit)).toEqual([true, true]);
    expect(log).toEqual([]);
  });

  it('runs no instruction between interrupts', () => {
    expect(nextDeadline(run(image, MS).system)).toBeGreaterThan(250 * MS);
  });

  it('wakes for input, and starts again when it has reset the board', () => {
    const { system, terminal } = run(image, 2100 * MS);
    terminal.read();
    terminal.send('né\x04');
    advanceTime(system, 251 * MS);
    expect(terminal.readText()).toBe(`NéResetting.\r\n${BANNER}Timer interrupt 1\r\n`);
  });

  it('starts again when the host resets the board in the middle of a handler', () => {
    const { system, board, terminal } = run(image, MS);
    advanceTime(system, nextDeadline(system)! - BigInt(MS));
    expect(board.timer0.irq.level).toBe(true);
    terminal.read();
    resetMachine(board);
    advanceTime(system, 251 * MS);
    expect(terminal.readText()).toBe(`${BANNER}Timer interrupt 1\r\n`);
  });
});

describe("the board's CPU", () => {
  const [WFI, LOOP_BACK] = [0xbf30, 0xe7fd];
  const STACK_TOP = 0x2000_1000;
  const COUNTER = 0x2000_0000;
  // movs r0, #1; lsls r0, #29; ldr r1, [r0]; adds r1, #1; str r1, [r0]; bx lr
  const COUNT_AND_RETURN = [0x2001, 0x0740, 0x6801, 0x3101, 0x6001, 0x4770];

  /** An image that runs `main`, and adds one to COUNTER at each `exception`. */
  function imageOf(main: number[], exception = 3) {
    const image = Buffer.alloc(0x200);
    image.writeUInt32LE(STACK_TOP, 0);
    image.writeUInt32LE(0x101, 4);
    image.writeUInt32LE(0x181, 4 * exception);
    main.forEach((code, index) => image.writeUInt16LE(code, 0x100 + 2 * index));
    COUNT_AND_RETURN.forEach((code, index) => image.writeUInt16LE(code, 0x180 + 2 * index));
    return image;
  }

  it("takes each exception of the board's SysTick", () => {
    const { system, bus } = run(imageOf([WFI, LOOP_BACK], 15), MS);
    bus.write32(0xe000_e014, 25_000 - 1);
    bus.write32(0xe000_e010, 0b111);
    advanceTime(system, 3.5 * MS);
    expect(bus.read32(COUNTER)).toBe(3);
  });

  it("takes the watchdog's NMI once, though the line stays high", () => {
    const { system, bus } = run(imageOf([WFI, LOOP_BACK], 2), MS);
    bus.write32(0x4000_8000, 25_000);
    bus.write32(0x4000_8008, 1);
    advanceTime(system, 5 * MS);
    expect(bus.read32(COUNTER)).toBe(1);
  });

  it('wakes for an interrupt that PRIMASK masks, and does not take it', () => {
    const [CPSID, SPIN] = [0xb672, 0xe7fe];
    const { system, board, bus } = run(imageOf([CPSID, WFI, SPIN], 16 + 8), MS);
    bus.write32(0xe000_e100, 1 << 8);
    bus.write32(0x4000_0008, 25);
    bus.write32(0x4000_0000, 0b1001);
    expect(board.armv7m.cpu.state).toBe('asleep');
    advanceTime(system, 2000);
    expect(board.armv7m.cpu.state).toBe('awake');
    expect(bus.read32(COUNTER)).toBe(0);
  });
});
