import { addressSpaceOf, resetMachine, systemOf, timeOf } from 'typeqom';
import { bootImage } from 'typeqom/testing';
import { Mps2An385 } from '../../samples/mps2';
import { ECHO, elfImage, halves, rawImage, words } from '../cortex-m/images/files';

const ELF = elfImage([{ address: 0, bytes: ECHO }], { echo: [9, 24, 2], status: [36, 4, 1] });

it('runs until a text is printed, and no further', () => {
  const firmware = bootImage(Mps2An385, ELF);
  firmware.send('één two two three');
  expect(firmware.runUntil('two')).toBe('één two');
  expect(firmware.output).toBe('één two');
  expect(firmware.runUntil('two')).toBe(' two');
  expect(timeOf(firmware.machine)).toBeLessThan(100_000n);
});

it('matches a pattern against whole lines, even those printed earlier', () => {
  const firmware = bootImage(Mps2An385, ELF);
  firmware.send('a=12\r\nb=345\n');
  expect(firmware.runUntil(/=(\d+)$/g)[1]).toBe('12');
  firmware.runFor(1_000_000);
  expect(firmware.runUntil(/=(\d+)/)[1]).toBe('345');
});

it("hears the first serial port, and leaves the board's devices to look at", () => {
  // adr r0, block; ldm r0, {r0-r3}; str r1, [r0, #16]; str r2, [r0, #8]; str r3, [r0]; b .
  const code = halves(0xa002, 0xc80f, 0x6101, 0x6082, 0x6003, 0xe7fe);
  const firmware = bootImage(Mps2An385, rawImage(code, words(0x4000_4000, 16, 1, 0x21)));
  firmware.runUntil('!');
  expect(addressSpaceOf(systemOf(firmware.machine)).read32(0x4000_4010)).toBe(16);
});

it('gives the exit status, and starts afresh at a reset', () => {
  const firmware = bootImage(Mps2An385, ELF);
  addressSpaceOf(systemOf(firmware.machine)).write32(firmware.addressOf('status'), 7);
  firmware.endInput();
  expect(firmware.runToExit()).toBe(7);
  expect(() => firmware.runUntil('x')).toThrow('exited with 7, and did not print');
  resetMachine(firmware.machine);
  expect(firmware.runToExit()).toBe(42);
});

it('says where the CPU is and what was printed, at a time-out or a lock-up', () => {
  const firmware = bootImage(Mps2An385, ELF);
  firmware.send('so far');
  expect(() => firmware.runUntil('done', { within: 5_000_000 })).toThrow(
    /within 5000000 ns. The CPU is at 0xa, in echo[^]*so far$/,
  );
  expect(timeOf(firmware.machine)).toBe(5_000_000n);
  expect(() => firmware.addressOf('none')).toThrow('no symbol');
  expect(() => bootImage(Mps2An385, rawImage(halves(0xde00))).runFor(10_000)).toThrow(/lock/i);
});
