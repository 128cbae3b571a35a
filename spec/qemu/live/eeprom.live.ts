// `npm run test:qemu`. The steps leave out only what docs/hardware/storage.md lists.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Project } from '../../cli/project';
import { launch, typeqom } from '../session';
import { i2cTransfer } from './i2c-steps';
import { mix, oneOf, qmp, upTo } from './steps';

const seed = Number(process.env.SEED ?? 1);
const QEMU = [process.env.QEMU ?? 'qemu-system-arm'];
const BOARD = '-M mps2-an385 -S -display none -nic none -nodefaults'.split(' ');
const ADDRESS = 0x50;
const SIZE = 512;
const IMAGE = Uint8Array.from({ length: SIZE }, (_, index) => index * 7 + (index >> 8));

const offset = fc
  .oneof(upTo(8), upTo(0xffff), oneOf(SIZE - 2, SIZE - 1))
  .map((value) => [value >> 8, value & 0xff]);
const transfer = (bytes: fc.Arbitrary<number[]>) =>
  fc.tuple(bytes, upTo(3)).map(([sent, count]) => i2cTransfer(ADDRESS, sent, count));
const write = transfer(
  fc.tuple(offset, fc.array(upTo(0xff), { maxLength: 4 })).map((it) => it.flat()),
);
const readOn = transfer(fc.constant([]));
const halfOffset = offset.map((bytes) => [
  ...i2cTransfer(ADDRESS, bytes.slice(1), 2),
  ...i2cTransfer(ADDRESS, bytes, 1),
]);

async function converse(command: string[], drive: string | undefined, props: string) {
  const file = join(new Project({ 'rom.img': IMAGE }).folder, 'rom.img');
  const device = `at24c-eeprom,id=rom,bus=i2c,address=${ADDRESS},rom-size=${SIZE}${props}`;
  const board = await launch(command, [
    ...BOARD,
    ...(drive === undefined
      ? ['-device', device]
      : ['-drive', `file=${file},format=raw,if=none,id=d${drive}`, '-device', `${device},drive=d`]),
  ]);
  const get = (property: string) => qmp('qom-get', { path: 'rom', property });
  const other = drive === undefined ? get('address') : qmp('system_reset');
  const kinds = mix([12, write], [4, readOn], [1, halfOffset], [1, oneOf(other)]);
  const replies = [];
  for (const step of [
    ...['drive', 'rom-size', 'writable'].map(get),
    ...fc.sample(kinds, { seed, numRuns: 40 }).flat(),
  ]) {
    if (typeof step === 'string') replies.push(await board.qtest.ask(step));
    // QEMU may reset after its reply, but does so before it answers again.
    else replies.push(await board.qmp.ask(step), await board.qmp.ask(qmp('query-name')));
  }
  await board.stop();
  return { replies, image: [...readFileSync(file)] };
}

describe(`with SEED=${seed}, at24c-eeprom answers and leaves its file as QEMU's does`, () => {
  it.each([
    ['on a file', '', '', true],
    ['on a snapshot', ',snapshot=on', '', false],
    ['when it is not writable', '', ',writable=off', false],
    ['without a drive', undefined, '', false],
  ])('%s', async (_, drive, props, changesFile) => {
    const [ours, qemus] = await Promise.all(
      [typeqom('mps2'), QEMU].map((command) => converse(command, drive, props)),
    );
    expect(ours).toEqual(qemus);
    expect(ours!.image.some((byte, index) => byte !== IMAGE[index])).toBe(changesFile);
  });
});
