import { create, enumOf, getProperty, listOf, parseProperty, printProperty } from 'typeqom';
import { registerType, setProperty, structOf, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

const custom = {
  color: enumOf('Color', ['red', 'green']),
  bytes: listOf('int8'),
  sizes: listOf('size'),
  wides: listOf('uint64'),
  words: listOf('str'),
  grid: listOf(listOf('uint8')),
  window: structOf('Window', { base: 'uint64', size: 'size' }),
  tagged: structOf('Tagged', { tag: 'str', pins: listOf('uint8') }),
  percent: {
    name: 'percent',
    check(value) {
      if (value > 100) throw new RangeError('expected at most 100%');
      return value;
    },
    parse: (text) => parseInt(text),
    print: (value) => `${value}%`,
  },
};
const limits = [
  ['int8', -128, 127],
  ['int16', -32768, 32767],
  ['int32', -2147483648, 2147483647],
  ['uint8', 0, 255],
  ['uint16', 0, 65535],
  ['uint32', 0, 4294967295],
  ['int64', -9223372036854775808n, 9223372036854775807n],
  ['uint64', 0n, 18446744073709551615n],
  ['int', -9007199254740991, 9007199254740991],
  ['size', 0, 9007199254740991],
];
const builtIn = ['bool', 'str', 'number', ...limits.map(([name]) => name)];
registerType({
  name: 'sampler',
  properties: [...builtIn, ...Object.keys(custom)].map((name) => ({
    name,
    kind: custom[name] ?? name,
  })),
});

let sampler;
beforeEach(() => {
  sampler = create('sampler');
});

describe('setting a value', () => {
  it.each(limits)('of %s works from %s to %s, and no further', (name, min, max) => {
    for (const limit of [min, max]) {
      setProperty(sampler, name, limit);
      parseProperty(sampler, name, printProperty(sampler, name));
      expect(getProperty(sampler, name)).toBe(limit);
    }
    for (const beyond of [BigInt(min) - 1n, BigInt(max) + 1n]) {
      const step = () => setProperty(sampler, name, beyond);
      expectQomError(step, 'out-of-range', `'${name}'`, `from ${min} to ${max}, not ${beyond}.`);
    }
    expect(getProperty(sampler, name)).toBe(max);
  });

  it.each([
    ['uint8', 5n, 5],
    ['uint64', 5, 5n],
    ['int8', -0, 0],
  ])('of %s turns %p into %p', (name, given, stored) => {
    setProperty(sampler, name, given);
    expect(getProperty(sampler, name)).toBe(stored);
  });

  it.each([
    ['bool', 1, 'expected true or false, not 1'],
    ['str', null, 'expected a string, not null'],
    ['uint8', '1', "to 255, not '1'"],
    ['uint8', 1.5, 'to 255, not 1.5'],
    ['int64', NaN, 'not NaN'],
    ['uint64', 2 ** 53, 'a number this large is not exact'],
    ['number', Infinity, 'a finite number'],
    ['color', 'gren', "one of red, green, not 'gren'. Did you mean 'green'?"],
    ['color', Object.create(null), 'one of red, green, not an object'],
    ['bytes', '1', 'expected an array'],
    ['grid', [[1], [2, 'x']], 'item 1: item 1: expected an integer'],
    ['window', [], 'an object with base, size, not an array'],
    ['window', { base: 0 }, "member 'size': expected an integer"],
    ['window', { base: 0, szie: 1 }, "Window has no member 'szie'. Did you mean 'size'?"],
  ])('of %s refuses %p', (name, value, text) => {
    expectQomError(() => setProperty(sampler, name, value), 'invalid-value', `'${name}'`, text);
    expect(sampler[name]).toBeUndefined();
  });

  it('copies a list or struct', () => {
    const given = { tag: 'a', pins: [1] };
    setProperty(sampler, 'tagged', given);
    given.pins.push(999);
    expect(sampler.tagged).toEqual({ tag: 'a', pins: [1] });
  });
});

describe('text', () => {
  it.each([
    ...['on', 'yes', 'true', 'y'].map((text) => ['bool', text, true]),
    ...['off', 'no', 'false', 'n'].map((text) => ['bool', text, false]),
    ...['72', '0x48', '0X48', '0110', '+72'].map((text) => ['uint8', text, 72]),
    ['int8', '-0x10', -16],
    ['uint64', '-1', 2n ** 64n - 1n],
    ['size', '1.5G', 1.5 * 2 ** 30],
    ['size', '1.3k', 1331],
    ['size', '2m', 2 ** 21],
    ['size', '1T', 2 ** 40],
    ['size', '1P', 2 ** 50],
    ['size', '100B', 100],
    ['size', '0x1000', 4096],
    ['size', '010', 10],
    ...['.5k', '+512', ' 512', '512.', '+0x200', ' +.5K'].map((text) => ['size', text, 512]),
    ['size', '0x10M', 2 ** 24],
    ['size', '0x1b', 27],
    ['uint8', '-18446744073709551615', 1],
    ...['1, 2-3', '1- 3', ' +1-+3', '1-3,'].map((text) => ['bytes', text, [1, 2, 3]]),
    ['words', 'a,', ['a', '']],
    ['number', '-2.5e3', -2500],
    ['bytes', '1,-2--1,5-7', [1, -2, -1, 5, 6, 7]],
    ['bytes', '[1,"0x10"]', [1, 16]],
    ['sizes', '1K-1025,010-011', [1024, 1025, 10, 11]],
    ['words', 'a-b,1-3', ['a-b', '1-3']],
    ['window', 'size=4K,base=0x10', { base: 16n, size: 4096 }],
    ['window', '{"base":1,"size":"1K"}', { base: 1n, size: 1024 }],
  ])('for %s may be %j', (name, text, value) => {
    parseProperty(sampler, name, text);
    expect(getProperty(sampler, name)).toEqual(value);
  });

  it.each([
    ...['1', 'ON', ''].map((text) => ['bool', text, "'on' or 'off'"]),
    ...['1k', '08', '', '1.0', '0x', '1 '].map((text) => ['uint8', text, 'an integer such as']),
    ...['1.5', '1KiB', '1e3', '-1', '', '1Q', '.k', '1k ', '0x1.8k', '0x'].map((text) => [
      'size',
      text,
      'a size such as',
    ]),
    ...['', 'NaN', '0x10'].map((text) => ['number', text, 'a number such as']),
    ['color', 'RED', "Did you mean 'red'?"],
    ['bytes', '1,x', 'item 1: expected an integer'],
    ['bytes', '3-1', 'a rising range'],
    ...[',', '1,,2', '1 -3', '1, '].map((text) => ['bytes', text, 'expected an integer']),
    ['bytes', '[1', 'JSON'],
    ['wides', '0-65536', 'at most 65536 integers'],
    ['wides', '[18446744073709551615]', 'not exact'],
    ['window', 'base', 'expected member=value'],
    ['window', 'base=x,size=1', "member 'base': expected an integer"],
    ['window', '__proto__=1', "no member '__proto__'"],
  ])('for %s may not be %j', (name, text, reason) => {
    expectQomError(() => parseProperty(sampler, name, text), 'invalid-value', reason);
    expect(sampler[name]).toBeUndefined();
  });

  it.each([
    ['uint8', '256'],
    ['uint8', '-1'],
    ['uint64', '-18446744073709551616'],
    ['size', '16E'],
    ['bytes', '1,126-128'],
    ['percent', '101%'],
  ])('for %s is out of range at %s', (name, text) => {
    expectQomError(() => parseProperty(sampler, name, text), 'out-of-range', `'${name}'`);
  });

  it.each([
    ['bool', true, 'true'],
    ['str', ' a,b ', ' a,b '],
    ['size', 4096, '4096'],
    ['number', 1e21, '1e+21'],
    ['color', 'red', 'red'],
    ['percent', 50, '50%'],
    ['bytes', [], ''],
    ['bytes', [-1, 2], '-1,2'],
    ['words', [''], '[""]'],
    ['words', ['a,b', '[c'], '["a,b","[c"]'],
    ['grid', [[1, 2], []], '["1,2",""]'],
    ['window', { base: 2n ** 63n, size: 1 }, 'base=9223372036854775808,size=1'],
    ['tagged', { tag: 'a=b', pins: [] }, 'tag=a=b,pins='],
    ['tagged', { tag: '', pins: [1, 2] }, '{"tag":"","pins":"1,2"}'],
  ])('that %s prints for %p is read back', (name, value, text) => {
    expect(printProperty(create('sampler', { [name]: value }), name)).toBe(text);
    parseProperty(sampler, name, text);
    expect(getProperty(sampler, name)).toEqual(value);
  });
});

describe('a kind', () => {
  it('gives its name to the property', () => {
    const types = Object.fromEntries(typeInfo('sampler').properties.map((p) => [p.name, p.type]));
    expect(types).toMatchObject({ str: 'str', color: 'Color', bytes: 'list', window: 'Window' });
  });

  it.each([
    [() => enumOf('E', []), "enumOf('E') needs"],
    [() => enumOf('E', ['a', 'a']), 'different strings'],
    [() => enumOf('E', [1]), 'different strings'],
    [() => enumOf(['a']), 'needs a name'],
    [() => listOf('string'), "'string' is not a property kind"],
    [() => listOf(), 'Expected a property kind, not undefined'],
    [() => structOf('S'), "structOf('S') needs"],
    [() => structOf('S', ['uint8']), "each member's kind"],
    [() => structOf('S', { a: 'unit8' }), "Did you mean 'uint8'?"],
  ])('must be well formed (%#)', (step, text) => {
    expectQomError(step, 'invalid-argument', text);
  });
});
