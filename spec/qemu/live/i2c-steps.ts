import fc from 'fast-check';
import { hex, mix, oneOf, qmp, upTo } from './steps';

const BASE = 0x4002_a000;
const [SCL, SDA] = [1, 2];

const drive = (wire: number, level: number) => `writel ${hex(BASE + (level ? 0 : 4))} ${wire}`;
const pulse = (bit: number) => [
  drive(SDA, bit),
  drive(SCL, 1),
  `readl ${hex(BASE)}`,
  drive(SCL, 0),
];
const bitsOf = (byte: number) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (byte >> bit) & 1);
/** A controller that reads sends all ones, and then answers in the ninth bit. */
const frame = (byte: number, ninth = 1) => [...bitsOf(byte), ninth].flatMap(pulse);
const START = [drive(SDA, 1), drive(SCL, 1), drive(SDA, 0), drive(SCL, 0)];
const STOP = [drive(SDA, 0), drive(SCL, 1), drive(SDA, 1)];

/** Writes `bytes` to a chip, then reads from it after a repeated start. */
export const i2cTransfer = (address: number, bytes: number[], readCount: number) => [
  ...START,
  ...[address << 1, ...bytes].flatMap((byte) => frame(byte)),
  ...(readCount > 0 ? [...START, ...frame((address << 1) | 1)] : []),
  ...Array.from({ length: readCount }, (_, i) => frame(0xff, Number(i === readCount - 1))).flat(),
  ...STOP,
];

const transfer = fc
  .tuple(
    oneOf(0x48, 0x48, 0x60, 0x60, 0x33, 0),
    fc.oneof(upTo(3), upTo(0x1f)),
    fc.array(upTo(0xff), { maxLength: 3 }),
    upTo(3),
  )
  .map(([address, pointer, bytes, count]) => i2cTransfer(address, [pointer, ...bytes], count));
const heat = upTo(255_999).map((value) =>
  qmp('qom-set', { path: 'temp0', property: 'temperature', value: value - 128_000 }),
);
const led = upTo(15).map((index) => qmp('qom-get', { path: 'leds0', property: `led${index}` }));

export const i2cSteps = mix([20, transfer], [4, heat], [4, led], [1, oneOf(qmp('system_reset'))]);
