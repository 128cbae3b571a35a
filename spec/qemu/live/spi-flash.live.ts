// `npm run test:qemu`. QEMU's flash sits on the flash controller of an Aspeed board, whose user mode
// passes single bytes through. The commands leave out what docs/hardware/spi.md lists as different.
import fc from 'fast-check';
import { create } from 'typeqom';
import { M25p80, N25q128, W25q32, W25q64, type SpiFlash } from 'typeqom/devices';
import { freshSystem, testSpi } from 'typeqom/testing';
import { launch } from '../session';
import { oneOf, upTo } from './steps';

const seed = Number(process.env.SEED ?? 1);
const QEMU = [process.env.QEMU ?? 'qemu-system-arm'];
const ALLOW_WRITES = 'writel 0x1e620000 0x10002';
const SELECT = 'writel 0x1e620010 3';
const DESELECT = 'writel 0x1e620010 7';
const DATA = '0x20000000';

type Command = [bytes: number[], readCount?: number];

function commandsFor({ family, size }: SpiFlash) {
  // Few pages are used, so that reads meet earlier writes. They lie at the edges of blocks.
  const page = oneOf(0, 0xf00, 0x1000, 0x7f00, 0x8000, 0xff00, 0x1_0000, size - 0x100);
  const at = (address) => [address >> 16, (address >> 8) & 0xff, address & 0xff];
  const write = (...bytes): Command[] => [[[0x06]], [[0x05], 1], [bytes], [[0x04]]];
  const reads = family === 'm25p' ? [0x03, 0x0b] : [0x03, 0x0b, 0x3b, 0x6b];
  const erases = {
    m25p: [[0xd8, 0x1_0000]],
    n25q: [
      [0xd8, 0x1_0000],
      [0x20, 0x1000],
    ],
    w25q: [
      [0xd8, 0x1_0000],
      [0x20, 0x1000],
      [0x52, 0x8000],
    ],
  }[family];
  const read = fc
    .tuple(oneOf(...reads), page, oneOf(0, 0xf8))
    .map(([opcode, start, column]): Command[] => [
      [[opcode, ...at(start + column), ...(opcode === 0x03 ? [] : [0])], 16],
    ]);
  const program = fc
    .tuple(page, oneOf(0, 3, 0xf8), fc.array(upTo(0xff), { minLength: 1, maxLength: 8 }))
    .map(([start, column, data]) => write(0x02, ...at(start + column), ...data));
  const erase = fc
    .tuple(oneOf(...erases), page)
    .map(([[opcode, length], start]) => write(opcode, ...at(start - (start % length))));
  const other = oneOf<Command[]>(
    [[[0x9f], 3]],
    [[[0x05], 2]],
    [[[0x02, 0, 0, 0, 0]]],
    [[[0xd8, 0, 0, 0]]],
    write(0xc7),
    [...write(0x01, 0x9c), [[0x05], 1], ...write(0x02, 0, 0, 0, 0), ...write(0x01, 0)],
  );
  return fc.oneof(read, read, read, program, program, program, erase, other);
}

it.each([
  ['m25p80', M25p80],
  ['n25q128', N25q128],
  ['w25q32', W25q32],
  ['w25q64', W25q64],
])(
  `with SEED=${seed}, %s answers as QEMU's does`,
  async (name, type: new () => SpiFlash) => {
    freshSystem();
    const flash = create(type);
    const spi = testSpi(flash);
    const args = `-M palmetto-bmc,fmc-model=${name} -S -display none -nodefaults`.split(' ');
    const { qtest, stop } = await launch(QEMU, args);
    await qtest.ask(ALLOW_WRITES);
    const commands = fc.sample(commandsFor(flash), { seed, numRuns: 300 }).flat();
    for (const [index, [bytes, readCount = 0]] of commands.entries()) {
      const writes = bytes.map((byte) => `writeb ${DATA} ${byte}`);
      const lines = [SELECT, ...writes, ...Array(readCount).fill(`readb ${DATA}`), DESELECT];
      qtest.send(`${lines.join('\n')}\n`);
      const answer: number[] = [];
      for (const line of lines) {
        const [reply] = await qtest.replies();
        if (line.startsWith('readb')) answer.push(Number(reply.split(' ')[1]));
      }
      expect({ index, bytes, answer: spi.transfer(bytes, readCount) }).toEqual({
        index,
        bytes,
        answer,
      });
    }
    await stop();
  },
  60_000,
);
