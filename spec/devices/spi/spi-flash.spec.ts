import { MemoryDrive, addDrive, create, gpioInOf, qomType, reset, setIrq } from 'typeqom';
import { M25p80, N25q128, W25q32, W25q64, type SpiFlash } from 'typeqom/devices';
import { checkType, freshSystem, testSpi } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

const KIB = 1024;
const MIB = 1024 * KIB;
const at = (address) => [address >> 16, (address >> 8) & 0xff, address & 0xff];

function setUp(type: new () => SpiFlash = W25q64, drive?) {
  const system = freshSystem();
  if (drive) addDrive(system, 'image', drive);
  const flash = create(type, { drive: drive ? 'image' : '' });
  const spi = testSpi(flash);
  const write = (...bytes) => [[0x06], bytes].forEach((command) => spi.transfer(command));
  const program = (address, ...bytes) => write(0x02, ...at(address), ...bytes);
  const read = (address, count = 1) => spi.transfer([0x03, ...at(address)], count);
  return { ...spi, flash, write, program, read };
}

describe('a SPI flash', () => {
  it.each([M25p80, N25q128, W25q32, W25q64])('%p passes checkType', (type) => {
    expect(() => checkType(type)).not.toThrow();
  });

  it('identifies itself', () => {
    const { transfer } = setUp();
    expect(transfer([0x9f], 3)).toEqual([0xef, 0x40, 0x17]);
    expect(transfer([0x90, 0, 0, 1], 3)).toEqual([0x16, 0xef, 0x16]);
    expect(transfer([0xab, 0, 0, 0], 1)).toEqual([0x16]);
  });

  it('only clears bits, and needs a write enable for each write', () => {
    const { program, read, transfer, log } = setUp();
    program(5, 0x3c);
    program(5, 0x0f);
    transfer([0x02, ...at(5), 0]);
    expect(read(4, 3)).toEqual([0xff, 0x0c, 0xff]);
    expect(log).toEqual([expect.stringContaining('Send 0x06 first')]);
  });

  it('wraps a program within its page, and a read within the chip', () => {
    const { program, read } = setUp(M25p80);
    program(0xff, 1, 2);
    expect(read(0xff, 2)).toEqual([1, 0xff]);
    expect(read(2 * MIB - 1, 2)).toEqual([0xff, 2]);
  });

  it.each([
    [0x20, 4 * KIB],
    [0x52, 32 * KIB],
    [0xd8, 64 * KIB],
  ])('erases with command %d the aligned block of %d bytes', (opcode, size) => {
    const { write, read } = setUp(W25q32, new MemoryDrive(new Uint8Array(4 * MIB)));
    write(opcode, ...at(size + 7));
    expect([...read(size - 1, 2), ...read(2 * size - 1, 2)]).toEqual([0, 0xff, 0xff, 0]);
  });

  it.each([[[0xd8, 0, 0]], [[0xd8, 0, 0, 0, 0]], [[0xc7, 0]], [[0x20, 0, 0, 0]]])(
    'logs and ignores the erase %j, which it does not have in that form',
    (command) => {
      const { program, write, read, log } = setUp(M25p80);
      program(0, 1);
      write(...command);
      expect([read(0), log.length]).toEqual([[1], 1]);
    },
  );

  it.each([
    [M25p80, [0x08], MIB - 128 * KIB, MIB - 128 * KIB - 1],
    [N25q128, [0x60], 8 * MIB - 1, 8 * MIB],
    [W25q64, [0x24], 128 * KIB - 1, 128 * KIB],
    [W25q64, [0x68], 8 * KIB - 1, 8 * KIB],
    [W25q64, [0x24, 0x40], 128 * KIB, 128 * KIB - 1],
  ])('%p with the status %j protects %d but not %d', (type, status, inside, outside) => {
    const { write, program, read } = setUp(type);
    write(0x01, ...status);
    program(inside, 0);
    program(outside, 0);
    write(0xc7);
    expect([...read(inside), ...read(outside)]).toEqual([0xff, 0]);
  });

  it('locks its status register while WP# is low', () => {
    const { flash, write, transfer } = setUp();
    write(0x01, 0x80);
    setIrq(gpioInOf(flash, 'WP#'), false);
    write(0x01, 0);
    expect(transfer([0x05], 1)).toEqual([0x82]);
    setIrq(gpioInOf(flash, 'WP#'), true);
    write(0x01, 0);
    expect(transfer([0x05], 1)).toEqual([0]);
  });

  it('hears only the command that wakes it while it is powered down', () => {
    const { transfer } = setUp();
    transfer([0xb9]);
    expect(transfer([0x9f], 1)).toEqual([0]);
    transfer([0xab]);
    expect(transfer([0x9f], 1)).toEqual([0xef]);
  });

  it('resets itself only if 0x99 directly follows 0x66', () => {
    const { transfer } = setUp();
    for (const opcode of [0x66, 0x06, 0x99]) transfer([opcode]);
    expect(transfer([0x05], 1)).toEqual([2]);
    for (const opcode of [0x66, 0x99]) transfer([opcode]);
    expect(transfer([0x05], 1)).toEqual([0]);
  });

  it('keeps its contents and protection through a reset, but drops an open command', () => {
    const { flash, program, write, read, transfer, select, exchange, deselect } = setUp();
    program(0, 1);
    write(0x01, 0x04);
    transfer([0x06]);
    select();
    exchange([0x02, 0, 0, 0, 0]);
    reset(flash);
    deselect();
    expect([read(0), transfer([0x05], 1)]).toEqual([[1], [0x04]]);
  });

  it('has stored a write in its drive once it is deselected', () => {
    const drive = new MemoryDrive(new Uint8Array(MIB).fill(0x7f));
    setUp(M25p80, drive).program(1, 0x81);
    expect([...drive.read(0, 3)]).toEqual([0x7f, 1, 0x7f]);
  });

  it('shows the guest that its drive refused a write', () => {
    const drive = new MemoryDrive(new Uint8Array(16 * MIB), { readOnly: true });
    const { write, read, transfer, log } = setUp(N25q128, drive);
    write(0x20, 0, 0, 0);
    expect([read(0), transfer([0x70], 1)]).toEqual([[0], [0xa0]]);
    expect(log).toEqual([expect.stringContaining('read-only')]);
    transfer([0x50]);
    expect(transfer([0x70], 1)).toEqual([0x80]);
  });

  it('refuses a drive of another size', () => {
    const drive = new MemoryDrive(new Uint8Array(5));
    expectQomError(() => setUp(M25p80, drive), 'invalid-value', '1048576', 'has 5');
  });

  it('refuses a part that three address bytes cannot cover', () => {
    @qomType('huge-flash')
    class Huge extends W25q64 {
      override readonly size = 32 * MIB;
    }
    expectQomError(() => setUp(Huge), 'invalid-value', '16 MiB');
  });
});
