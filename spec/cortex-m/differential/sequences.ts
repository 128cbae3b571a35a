// Random programs that stay within their own code and the scratch memory, and that always end.
import { Word } from '../../../lib/cortex-m/state/words';
import { SCRATCH } from './image';
import { draw, opcodesIn, until, type InstructionSet } from './instructions';
import { halfwords, type Random } from './random';

const NOP = 0xbf00;
const binary = (value: number, width: number) => value.toString(2).padStart(width, '0');
const movs = (d: number, value: number) => 0x2000 | (d << 8) | value;
const adds = (d: number, value: number) => 0x3000 | (d << 8) | value;
const lsls = (d: number, count: number) => (count << 6) | (d << 3) | d;

/** Sets a low register to an address in the scratch memory. */
const point = (d: number, offset: number) => [
  ...[movs(d, SCRATCH >>> 24), lsls(d, 16), adds(d, (SCRATCH >> 8) & 0xff), lsls(d, 8)],
  adds(d, offset),
];

/** Accesses with small offsets. N is the base and M the index. T is a register below SP. */
const NARROW_ACCESSES = [
  '0101 00- M N ---',
  '0101 01- M N ---',
  '0101 1-- M N ---',
  '011-- ----- N ---',
  '1000- ----- N ---',
  '1001- --- 0000----',
  '01001 --- 00000000',
  '1100- N --------',
];
const WIDE_ACCESSES = [
  '11111 000 1 0-- 0N T 000000------',
  '11111 000 1 10- 0N T 000000------',
  '11111 001 1 0-1 0N T 000000------',
  '11111 000 0 0-- 0N T 1--- 00------',
  '11111 000 0 10- 0N T 11-- 00------',
  '11111 001 0 0-1 0N T 1--1 00------',
  '11111 000 0 0-- 0N T 000000 -- 0M',
  '11111 000 0 10- 0N T 000000 -- 0M',
  '11111 001 0 0-1 0N T 000000 -- 0M',
  '11101 00 01 0-- 0N 0-0-------------',
  '11101 00 10 0-- 0N 0-0-------------',
  '11101 00 1-1-- 0N T T 0000----',
  '11101 00 0-11- 0N T T 0000----',
];

export class Sequences {
  private readonly v7: boolean;

  constructor(
    private readonly set: InstructionSet,
    private readonly random: Random,
  ) {
    this.v7 = set.features.v7;
  }

  program() {
    const { random } = this;
    return this.several(1 + random.below(8), () =>
      random.oneIn(12) ? this.loop() : random.oneIn(16) ? this.special() : this.part(),
    );
  }

  private several(count: number, make: () => number[]) {
    return Array.from({ length: count }, make).flat();
  }

  private part(): number[] {
    const everywhere = [this.compute, this.compute, this.compute, this.access, this.skip];
    const others = this.v7 ? [this.itBlock, this.itBlock, this.exclusive, this.table] : [];
    return this.random.pick([...everywhere, this.stack, this.call, ...others]).call(this);
  }

  /** Fills a pattern, in which T stands for any register below SP. */
  private fill(pattern: string) {
    const { random } = this;
    return halfwords(random.instruction(pattern.replace(/T/g, () => binary(random.below(13), 4))));
  }

  /** One instruction that changes only flags, and registers other than SP and PC. */
  private compute() {
    const { set, random } = this;
    const isPlain = (opcode: number) => {
      const statements = set.statementsOf(opcode);
      const isWild = statements.some(
        (it) =>
          ['load', 'store', 'branch'].includes(it.kind) ||
          (it.kind === 'set' && (it.word === Word.Sp || it.word > Word.Ge)),
      );
      return !isWild && statements.some((it) => it.kind === 'set');
    };
    return halfwords(until(() => draw(random, random.pick(set.rows)), isPlain));
  }

  /** Sets up a base and an index, and gives them with an access that uses them. */
  private prepareAccess(patterns?: string[]) {
    const { random } = this;
    const n = random.below(8);
    const m = (n + 1 + random.below(7)) % 8;
    const step = random.oneIn(this.v7 ? 4 : 16) ? 1 : 4;
    const setUp = [movs(m, random.below(4) * step), ...point(n, 0x40 + random.below(8) * step)];
    const access = (pattern: string) =>
      this.fill(pattern.replace('N', binary(n, 3)).replace('M', binary(m, 3)));
    patterns ??= this.v7 ? [...NARROW_ACCESSES, ...WIDE_ACCESSES] : NARROW_ACCESSES;
    return { setUp, n, access, any: access(random.pick(patterns)) };
  }

  private access() {
    const { setUp, any } = this.prepareAccess();
    return [...setUp, ...any];
  }

  /** An exclusive pair, which is sometimes broken by CLREX, a store or another address. */
  private exclusive() {
    const { random } = this;
    const { setUp, access } = this.prepareAccess();
    const [load, store] = random.pick([
      ['1110 1000 0101 0N 10-- 1111 00000000', '1110 1000 0100 0N T 1100 0000000-'],
      ['1110 1000 1101 0N 10-- 1111 01001111', '1110 1000 1100 0N T 1111 01001100'],
      ['1110 1000 1101 0N 10-- 1111 01011111', '1110 1000 1100 0N T 1111 01011100'],
    ]);
    const between = random.pick([[], [], [0xf3bf, 0x8f2f], access('01110 00000 N ---')]);
    const stores = this.several(1 + random.below(2), () => access(store));
    return [...setUp, ...access(load), ...between, ...stores];
  }

  /** An IT block, which may start with an access and may end with a branch over an instruction. */
  private itBlock() {
    const { random } = this;
    const length = 1 + random.below(4);
    const body = Array.from({ length }, () => this.compute());
    const before = [];
    if (random.oneIn(3)) {
      const { setUp, any } = this.prepareAccess();
      before.push(...setUp, ...this.compareOnly());
      body[0] = any;
    }
    if (random.oneIn(4)) body[length - 1] = [0xe000, adds(random.below(8), 1)];
    const mask = (random.below(16) | (16 >> length)) & -(16 >> length);
    return [...before, 0xbf00 | (random.below(14) << 4) | mask, ...body.flat()];
  }

  private compareOnly() {
    return this.fill('0100 0010 10 --- ---');
  }

  /** A forward branch, of any kind, over a few instructions. */
  private skip() {
    const { random } = this;
    const body = this.several(1 + random.below(2), () => this.compute());
    const condition = random.below(14);
    const last = body.length - 1;
    const narrow = [
      [0xd000 | (condition << 8) | last],
      [0xe000 | last],
      [0xb100 | (random.below(2) << 11) | (last << 3) | random.below(8)],
    ];
    const wide = [
      [0xf000 | (condition << 6), 0x8000 | body.length],
      [0xf000, 0xb800 | body.length],
    ];
    return [...random.pick([narrow[0], ...narrow, ...(this.v7 ? wide : [])]), ...body];
  }

  /** TBB or TBH, into one of four instructions. */
  private table() {
    const { random } = this;
    const m = random.below(8);
    const jump = random.pick([
      [0xe8df, 0xf000 | m, 0x0302, 0x0504],
      [0xe8df, 0xf010 | m, 4, 5, 6, 7],
    ]);
    return [movs(m, random.below(4)), ...jump, ...this.several(4, () => [adds(m, 16)])];
  }

  /** Moves SP down and up again, around an instruction. */
  private stack() {
    const { random } = this;
    const list = 1 + random.below(255);
    const words = 1 + random.below(8);
    const [down, up] = random.pick([
      [0xb400 | list, 0xbc00 | (((list << 3) | (list >> 5)) & 0xff)],
      [0xb080 | words, 0xb000 | words],
    ]);
    return [down, ...this.compute(), up];
  }

  /** A call of a function that follows it, by BL or BLX, and each way to return. */
  private call() {
    const { random } = this;
    const leaf = [[0x4770], [0x46f7]].map((leave) => [adds(random.below(8), 1), ...leave]);
    const leaves = [[0xbd00], ...(this.v7 ? [[0xf85d, 0xfb04]] : [])];
    const framed = leaves.map((leave) => [0xb500, ...this.compute(), ...leave]);
    const body = random.pick([...leaf, ...framed]);
    const m = random.below(8);
    const blx = [0x4678 | m, adds(m, 5), 0x4780 | (m << 3)];
    return [...random.pick([[0xf000, 0xf801], blx]), 0xe000 | (body.length - 1), ...body];
  }

  /** A loop that counts r7 down. */
  private loop() {
    const keepsCounter = (code: number[]) =>
      opcodesIn(code)
        .flatMap((opcode) => this.set.statementsOf(opcode))
        .every((it) => it.kind !== 'set' || it.word !== 7);
    const body = this.several(1 + this.random.below(3), () =>
      until(() => this.part(), keepsCounter),
    );
    return [
      movs(7, 2 + this.random.below(4)),
      ...body,
      0x3f01,
      0xd100 | ((-body.length - 3) & 0xff),
    ];
  }

  /** Writes a special register other than a stack pointer or CONTROL, and reads any. */
  private special() {
    const { random } = this;
    const writable = [0, 1, 2, 3, 5, 6, 7, 16, 17, 18, 19];
    const sysm = (all: number[]) => binary(random.pick(all), 8);
    const write = random.pick([
      `1111 0011 1000 T 1000 --00 ${sysm(writable)}`,
      '1011 0110 011- 00--',
    ]);
    const read = `1111 0011 1110 1111 1000 T ${sysm([...writable, 8, 9, 20])}`;
    // The fault that ends a case would lock the CPU up while FAULTMASK is set.
    return [...this.fill(write), ...this.fill(read), this.v7 ? 0xb661 : NOP];
  }
}
