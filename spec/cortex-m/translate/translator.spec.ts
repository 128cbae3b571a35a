import { Interpreter } from '../../../lib/cortex-m/engine/interpreter';
import { operations, type Operation } from '../../../lib/cortex-m/ir/operations';
import { constant, double } from '../../../lib/cortex-m/translate/assembler';
import { encodeModule } from '../../../lib/cortex-m/translate/binary';
import { OPERATIONS, takesDoubles } from '../../../lib/cortex-m/translate/operations';
import { Word } from '../../../lib/cortex-m/state/words';
import { Random } from '../differential/random';
import { branch, call, randomProgram } from './programs';
import { CODE, RAM, observe, startRig } from './rig';

const WebAssembly = Reflect.get(globalThis, 'WebAssembly');
const { Module } = WebAssembly;
const [ADDS_R0_1, SUBS_R0_1, BX_LR, PUSH_LR, POP_PC] = [0x3001, 0x3801, 0x4770, 0xb500, 0xbd00];

let compile: jest.SpyInstance;
beforeEach(() => {
  compile = jest.spyOn(WebAssembly, 'Module').mockImplementation((bytes) => new Module(bytes));
});
afterEach(() => jest.restoreAllMocks());

it.each([1, 4, 20])(
  "gives the interpreter's results, cycles and interrupt points, with a threshold of %i",
  (threshold) => {
    for (let seed = 100 * threshold; seed < 100 * threshold + 3; seed++) {
      const program = randomProgram(new Random(seed));
      expect(observe(program, threshold, seed)).toEqual(observe(program, Infinity, seed));
    }
    // A module that is refused would only leave its code to the interpreter.
    expect(new Set(compile.mock.results.map(({ type }) => type))).toEqual(new Set(['return']));
    expect(compile.mock.calls.length).toBeGreaterThan(6);
  },
);

it.each([
  'divSigned',
  'divUnsigned',
  'mulHighSigned',
  'mulHighUnsigned',
  'f64ToSigned',
  'f64ToUnsigned',
])('gives the meaning of %s at its edges, where WebAssembly might trap', (name) => {
  const operation = name as Operation;
  const words = [0, 1, -1, 2, -2, 2 ** 31 - 1, -(2 ** 31)];
  const values = takesDoubles(operation) ? [...words, NaN, Infinity, -0.5, 2 ** 32] : words;
  const literal = takesDoubles(operation) ? double : constant;
  const pairs = values.flatMap((a) => values.map((b) => [a, b]));
  const definitions = pairs.map(([a, b], index) => {
    const code = OPERATIONS[operation](literal(a), literal(b), []);
    return { name: `${index}`, parameters: 0, locals: [], code };
  });
  const host = { memory: new WebAssembly.Memory({ initial: 0 }) };
  const { exports } = new WebAssembly.Instance(new Module(encodeModule([], definitions)), { host });
  expect(pairs.map((_, index) => exports[index]())).toEqual(
    pairs.map(([a, b]) => operations[operation](a, b, 0)),
  );
});

describe('hot code stays out of the interpreter', () => {
  const LOOPS: Record<string, number[]> = {
    'a loop': [ADDS_R0_1, branch(-2)],
    'a call': [...call(6), branch(-4), PUSH_LR, ADDS_R0_1, POP_PC],
    // adr r1, 1f; adds r1, #1; blx r1; b .-6; 1: bx lr
    'a call through a pointer': [0xa101, 0x3101, 0x4788, branch(-6), BX_LR],
    'accesses to a device': [0x6830, 0x6871, branch(-4)],
    'an unaligned load': [0x2101, 0x5878, branch(-4)],
    'a PUSH across two pages': [0xb4ff, 0xbcff, branch(-4)],
    'a helper': [0xf3ef, 0x8010, branch(-4)],
  };

  it.each(Object.keys(LOOPS))('with %s', (name) => {
    const { engine, words } = startRig(LOOPS[name], 4);
    engine.run(3000);
    const interpret = jest.spyOn(Interpreter.prototype, 'run');
    expect([engine.run(3000), words[Word.Pc] >>> 8]).toEqual([3000, CODE >>> 8]);
    expect(interpret.mock.calls.length).toBeLessThan(10);
  });
});

it("returns from calls that are nested deeper than the host's stack could be", () => {
  // bl down; b .; down: push {lr}; subs r0, #1; beq 1f; bl down; 1: adds r1, #1; pop {pc}
  const down = [PUSH_LR, SUBS_R0_1, 0xd001, ...call(-6), 0x3101, POP_PC];
  const { engine, words } = startRig([...call(6), branch(0), ...down], 4);
  const depth = 100_000;
  words.set([depth, 0]);
  words[Word.Sp] = RAM + 4 * depth;
  engine.run(10 * depth);
  expect([words[0], words[1], words[Word.Pc]]).toEqual([0, depth, CODE + 4]);
});

it.each([
  ['additions', [ADDS_R0_1]],
  ['branches that are taken', [0xd100, BX_LR]],
  ['branches that join', [0xd1ff]],
  ['IT blocks, each inside the last', [0xbf18]],
])('translates a long run of %s', (_, unit) => {
  const program = [
    ADDS_R0_1,
    ...Array(900 / unit.length)
      .fill(unit)
      .flat(),
  ];
  const { engine, events } = startRig([...program, 0xbf00, branch(-1804)], 2);
  expect([engine.run(5000), events]).toEqual([5000, []]);
  expect(new Set(compile.mock.results.map(({ type }) => type))).toEqual(new Set(['return']));
});

it('drops the callers of a function that is rewritten', () => {
  // The function is too long to be inlined, and lies in another page.
  const { engine, words, load } = startRig([...call(0x800), branch(-4)], 4);
  load([...Array(97).fill(ADDS_R0_1), BX_LR], CODE + 0x800);
  words[0] = 0;
  engine.run(100 * 100);
  load([SUBS_R0_1], CODE + 0x800);
  engine.run(100 * 100);
  expect(words[0]).toBe(100 * 97 + 100 * 95);
});

it('translates code ever more seldom if it is rewritten for ever', () => {
  const { engine, words, load } = startRig([ADDS_R0_1, branch(-2)], 4);
  words[0] = 0;
  for (let turn = 0; turn < 1000; turn++) {
    load([turn % 2 ? SUBS_R0_1 : ADDS_R0_1 + 1]);
    engine.run(200);
  }
  expect(words[0]).toBe(500 * 100);
  expect(compile.mock.calls.length).toBeLessThan(20);
});

it('behaves alike, and asks only once, where a page forbids WebAssembly', () => {
  compile.mockImplementation(() => {
    throw new WebAssembly.CompileError('Refused by the Content Security Policy');
  });
  const program = randomProgram(new Random(1));
  expect(observe(program, 1, 1)).toEqual(observe(program, Infinity, 1));
  expect(compile).toHaveBeenCalledTimes(1);
});
