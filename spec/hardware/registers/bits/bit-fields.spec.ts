import { inspect } from 'node:util';
import { bitFields } from 'typeqom';
import { expectQomError } from '../../../support/errors';

const Ctrl = bitFields({
  enable: 0,
  mode: { bits: [5, 4], values: { slow: 0, fast: 3 } },
  top: 31,
});

it('makes single bits booleans and ranges numbers, and keeps the whole unsigned', () => {
  const ctrl = new Ctrl(0x21);
  expect([ctrl.enable, ctrl.mode, ctrl.top]).toEqual([true, 2, false]);
  Object.assign(ctrl, { enable: false, top: true, mode: Ctrl.values.mode.fast });
  expect(ctrl.value).toBe(0x8000_0030);
  ctrl.value = -1;
  expect(ctrl.value).toBe(0xffff_ffff);
  expect(new (bitFields({ all: [31, 0] }))(~0).all).toBe(0xffff_ffff);
});

it('wraps a value that is too wide for its field, as hardware does', () => {
  const ctrl = new Ctrl(0x30);
  ctrl.mode += 2;
  expect(ctrl.value).toBe(0x10);
});

it('uses bigints above 32 bits', () => {
  const wide = new (bitFields({ valid: 47, address: [43, 4] }, { bits: 48 }))();
  Object.assign(wide, { valid: true, address: -1n });
  expect([wide.valid, wide.address, wide.value]).toEqual([true, 2n ** 40n - 1n, 0x8fff_ffff_fff0n]);
});

it('prints its fields, and compares by value', () => {
  expect(inspect(new Ctrl(0x11))).toBe("{ value: '0x11', enable: true, mode: 1, top: false }");
  expect(new Ctrl(1)).toEqual(new Ctrl(1));
  expect(new Ctrl(1)).not.toEqual(new Ctrl(0));
});

it('lets fields overlap only if one is shared', () => {
  expectQomError(() => bitFields({ a: [3, 0], b: 3 }), 'register-overlap', "'a' and 'b'", 'bit 3');
  expect(new (bitFields({ a: [3, 0], b: { bits: 3, shared: true } }))(8).b).toBe(true);
});

it.each([
  [() => bitFields({ a: [0, 3] }), 'invalid-argument', '[highest, lowest] of those, not [0, 3]'],
  [() => bitFields({ a: 8 }, { bits: 8 }), 'invalid-argument', 'from 0 to 7'],
  [() => bitFields({ a: { bit: 1 } }), 'invalid-argument', "Did you mean 'bits'?"],
  [() => bitFields({ a: null }), 'invalid-argument', 'not null'],
  [() => bitFields({}, { bits: 65 }), 'out-of-range', 'from 1 to 64'],
  [() => bitFields(), 'invalid-argument', 'takes an object'],
  [() => bitFields({ value: 0 }), 'invalid-name', 'Rename it'],
  [() => bitFields({ a: { bits: 0, values: { two: 2 } } }), 'out-of-range', "'two'"],
  [() => new Ctrl(2 ** 32), 'out-of-range', '32 bits, not 0x100000000'],
])('refuses %s', (step, code, text) => void expectQomError(step, code, text));
