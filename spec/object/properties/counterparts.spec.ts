import { System, addAlias, addProperty, create, deleteProperty, descendantsOf } from 'typeqom';
import { enumOf, getEnumProperty, listOf, listProperties, nameOf, onTrace } from 'typeqom';
import { formatProperty, registerType, renameKind, setPropertyDescription } from 'typeqom';
import { tryResolveFrom, unparent } from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Other, Part, part, smallTree } from '../fixtures';

const color = enumOf('Color', ['red', 'green']);

function holding(kind, value) {
  const object = create(Other);
  addProperty(object, 'value', { kind, get: () => value });
  return object;
}

describe('the human form', () => {
  it.each([
    ['uint8', 72, '72 (0x48)'],
    ['int64', -1n, '-1 (0xffffffffffffffff)'],
    ['size', 1536, '1536 (1.5 KiB)'],
    ['bool', true, 'true'],
    ['number', 2, '2'],
    ['str', 'a b', '"a b"'],
    [color, 'red', '"red"'],
    [listOf('uint8'), [1, 2, 3, 10], '1-3,10 (0x1-0x3,0xa)'],
    [listOf('uint8'), [], ''],
  ])('of a value suits its kind (%#)', (kind, value, text) => {
    expect(formatProperty(holding(kind, value), 'value')).toBe(text);
  });

  it('of a child is its path in quotes', () => {
    expect(formatProperty(smallTree().a, 'b')).toBe('"/a/b"');
  });
});

describe('getEnumProperty', () => {
  it.each([color, renameKind(color, 'Hue')])('reads a property of the enum (%#)', (kind) => {
    expect(getEnumProperty(holding(kind, 'red'), 'value', color)).toBe('red');
  });

  it.each(['str', enumOf('Wine', ['red'])])('refuses any other kind (%#)', (kind) => {
    const step = () => getEnumProperty(holding(kind, 'red'), 'value', color);
    expectQomError(step, 'wrong-type', 'not the enum Color');
  });
});

describe('setPropertyDescription', () => {
  const described = (object, name) =>
    listProperties(object).find((each) => each.name === name).description;

  it('describes the property of one object, and later aliases of it', () => {
    const { a, c } = smallTree();
    setPropertyDescription(a, 'tag', 'A label');
    addAlias(c, 'label', a, 'tag');
    expect([described(a, 'tag'), described(c, 'label')]).toEqual(['A label', 'A label']);
    expect(described(c, 'tag')).toBeUndefined();
  });

  it('does not outlast the property', () => {
    const { a } = smallTree();
    setPropertyDescription(a, 'b', 'A child');
    expect(described(a, 'b')).toBe('A child');
    deleteProperty(a, 'b');
    expectQomError(() => setPropertyDescription(a, 'b', ''), 'unknown-property');
    part('b', a);
    expect(described(a, 'b')).toBeUndefined();
  });
});

describe("create's option text", () => {
  it('parses values and paths, after props', () => {
    const { system, b } = smallTree();
    const made = create(Part, { wrapAt: 2 }, { system, text: { wrapAt: '0x10', next: '/a/b' } });
    expect(made.wrapAt).toBe(16);
    expect(made.next).toBe(b);
  });

  it.each([
    ['x', 'invalid-value'],
    [1, 'invalid-argument'],
  ])('leaves nothing behind when it refuses %p', (value, code) => {
    const { c } = smallTree();
    expectQomError(() => create(Part, {}, { parent: c, text: { 'wrap-at': value } }), code);
    expect([...descendantsOf(c)]).toEqual([]);
  });
});

describe('walking the tree', () => {
  it('visits parents first, and skips what the loop removes', () => {
    const { a, b } = smallTree();
    const [inner, sibling] = [part('inner', b), part('sibling', a)];
    expect([...descendantsOf(a)].map(nameOf)).toEqual(['b', 'inner', 'sibling']);
    const seen = [];
    for (const each of descendantsOf(a)) {
      seen.push(each.tag);
      [inner, sibling, each].forEach(unparent);
    }
    expect(seen).toEqual(['b']);
  });

  it('gives undefined for a step that is missing, empty or of another type', () => {
    const { a, b, c } = smallTree();
    expect(tryResolveFrom(a, 'b', Part)).toBe(b);
    expect(tryResolveFrom(a, '/c')).toBe(c);
    for (const name of ['c', 'next', 'tag']) expect(tryResolveFrom(a, name)).toBeUndefined();
    expect(tryResolveFrom(a, 'b', Other)).toBeUndefined();
  });
});

it.each([
  ['required', { kind: 'int', set() {}, required: true }],
  ['readonly', { kind: 'int', set() {}, readonly: true }],
  ['mutable', { kind: 'int', get: () => 1, mutable: true }],
  ['default', { kind: 'bool', get: () => true, default: false }],
  ['check', { link: 'object', get() {}, check() {} }],
  ['accessor', { kind: 'int', accessor: true }],
  ['max', { kind: renameKind('str', 'word'), max: 3 }],
])('warns once of an option %s that can have no effect', (option, info) => {
  const system = new System();
  const warnings = [];
  onTrace(system, 'warning', ({ message }) => warnings.push(message));
  registerType({ name: `idle-${option}`, properties: [{ name: 'p', ...info }] });
  create(`idle-${option}`, {}, { system });
  create(`idle-${option}`, {}, { system });
  expect(warnings).toEqual([expect.stringContaining(`has the option ${option}, but`)]);
});
