import fc from 'fast-check';
import { QomError, resetMachine, systemOf, unmapRegion } from 'typeqom';
import { traceGuestLog } from 'typeqom/testing';
import { RAM, RAM_BYTES, startBoard } from './board';
import { elfImage, HEX_END, hexRecord, rawImage, words } from './files';

const ELF = elfImage(
  [
    { address: 0, bytes: words(RAM, 9, 0xbf00_bf00, 0xbf00_bf00) },
    { address: 0x100, runsAt: RAM, bytes: words(7), size: 0x10_0000 },
    { address: RAM + 8, size: 8 },
  ],
  { main: [9, 4, 2], $t: [8, 0, 0], bare: [0x21, 0, 2], last: [0x41, 2, 2], count: [RAM, 4, 1] },
);
const HEX =
  hexRecord(0, 4, 5, 6) +
  hexRecord(0, 0, 1, 2, 3, 4) +
  hexRecord(2, 0, 0x10, 0) +
  hexRecord(0, 1, 7) +
  hexRecord(4, 0, 0x20, 0) +
  hexRecord(0, 2, 8) +
  hexRecord(5, 0, 0, 0, 1, 1) +
  HEX_END;
const patched = (offset: number, ...bytes: number[]) =>
  Buffer.from(ELF).fill(Buffer.from(bytes), offset, offset + bytes.length);

it('loads ELF at its physical addresses, and again at each reset', () => {
  const { machine, space, cpu, firmware } = startBoard();
  expect(firmware.loadImage(ELF)).toBe(9);
  expect(cpu.start).toHaveBeenCalledTimes(1);
  for (const address of [0x100, RAM, RAM + 8, RAM + 16]) space.load(address, words(1));
  resetMachine(machine);
  expect([4, 0x100, RAM, RAM + 8, RAM + 16].map((at) => space.read32(at))).toEqual([9, 7, 1, 0, 1]);
});

it("knows ELF's symbols", () => {
  const { firmware } = startBoard();
  firmware.loadImage(ELF);
  const names = [6, 8, 10, 12, 0x3e, 0x40, 0x42, RAM].map((at) => firmware.functionAt(at) ?? '');
  expect(names).toEqual(['', 'main', 'main', '', 'bare', 'last', '', '']);
  expect(['main', 'count', '$t'].map((it) => firmware.addressOf(it))).toEqual([8, RAM, undefined]);
});

it.each([
  ['plain', Buffer.from(HEX)],
  ['with CRLF and Ctrl-Z', Buffer.from(`${HEX.replaceAll('\n', '\r\n')}\x1a`)],
  ['with CR', Buffer.from(HEX.replaceAll('\n', '\r'))],
  ['in lower case, with spaces', Buffer.from(`\n ${HEX.toLowerCase().replaceAll('\n', ' \n\n')}`)],
  ['with a byte order mark', Buffer.from(`\ufeff${HEX.trim()}`)],
  ['in UTF-16', Buffer.from(`\ufeff${HEX}`, 'utf16le')],
])('loads Intel HEX %s', (_, file) => {
  const { space, firmware } = startBoard();
  expect(firmware.loadImage(file)).toBe(0x101);
  expect([...space.read(0, 7)]).toEqual([1, 2, 3, 4, 5, 6, 0]);
  expect([space.read8(0x1_0001), space.read8(RAM + 2)]).toEqual([7, 8]);
});

it('loads anything as raw where it is told to', () => {
  const { space, firmware } = startBoard();
  firmware.loadImage(Buffer.from('text'), { address: RAM });
  firmware.loadImage(ELF, { address: RAM + 4, raw: true });
  expect(Buffer.from(space.read(RAM, 8)).toString()).toBe('text\x7fELF');
});

it.each<[string | Buffer, RegExp]>([
  ['', /empty/],
  ['int main() {}\n', /text, not a program/],
  ['S00600004844521B\n', /S-records/],
  ['UF2\n\0\0\0\0', /UF2/],
  [words(1), /too few for a vector table/],
  [patched(18, 243), /for RISC-V, not for 32-bit Arm/],
  [patched(18, 0, 40).fill(2, 5, 6), /big-endian/],
  [patched(16, 1), /object file/],
  [patched(52, 3), /for Linux/],
  [patched(44, 0), /nothing to load/],
  [ELF.subarray(0, 20), /ends after 20 bytes, and needs 52 for its header/],
  [ELF.subarray(0, -1), /damaged: it ends after/],
  [HEX.replace('0506', '0507'), /Line 1 .* checksum/],
  [HEX.replace('0304', '03'), /Line 2 .* has 16 digits, and needs 18/],
  [HEX.replace('0304', '03O4'), /Line 2 .* "O"/],
  [`Title\n${HEX}`, /Line 1 .* colon/],
  [HEX + HEX, /Line 9 .* follows the end record/],
  [HEX.replace(HEX_END, ''), /cut short/],
  [hexRecord(0, 5, 1) + HEX, /gives 0x00000005 twice/],
  [hexRecord(6, 0) + HEX, /record type 6/],
  [rawImage(Buffer.alloc(0x2_0000)), /run 8 bytes past the end of memory at 0x00020000/],
  [
    elfImage([
      { address: 0, bytes: words(1) },
      { address: 0x0800_0000, bytes: words(1) },
    ]),
    /4 bytes at 0x08000000 are not in RAM or ROM.* 0x00000000-0x0001ffff, 0x20000000-0x203fffff/,
  ],
  [elfImage([{ address: RAM, bytes: words(1), size: RAM_BYTES + 1 }]), /does not fit/],
  [elfImage([{ address: 0x4000_0000, bytes: words(1) }]), /not in RAM or ROM/],
])('refuses bad image %# with the cause, and changes nothing', (file, cause) => {
  const { space, cpu, firmware } = startBoard();
  expect(() => firmware.loadImage(Buffer.from(file))).toThrow(cause);
  expect([space.read32(0), firmware.hasImage, cpu.start.mock.calls]).toEqual([0, false, []]);
});

it('refuses an image that overlaps another', () => {
  const { firmware } = startBoard();
  firmware.loadImage(ELF, { name: 'boot.elf' });
  expect(() => firmware.loadImage(words(1), { address: 12 })).toThrow('boot.elf at 0x0000000c');
});

it('logs, and does not throw, if the memory has gone by the next reset', () => {
  const { machine, firmware } = startBoard();
  const log = traceGuestLog(systemOf(machine));
  firmware.loadImage(ELF);
  unmapRegion(machine.rom);
  resetMachine(machine);
  expect(log).toEqual([expect.stringContaining('not loaded again')]);
});

it('loads or refuses any corrupted file', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const property = fc.property(fc.constantFrom(ELF, Buffer.from(HEX)), edits, (good, changes) => {
    const file = Buffer.from(good);
    for (const [at, byte] of changes) file[at % file.length] = byte;
    try {
      startBoard().firmware.loadImage(file);
    } catch (error) {
      expect(error).toBeInstanceOf(QomError);
    }
  });
  fc.assert(property, { seed: 17, numRuns: 300 });
});
