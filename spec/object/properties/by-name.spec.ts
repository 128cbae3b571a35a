import {
  Device,
  QomObject,
  create,
  getProperty,
  link,
  listProperties,
  parseProperty,
  printProperty,
  property,
  realize,
  registerType,
  setProperty,
  unrealize,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Part, oneOff, part, smallTree } from '../fixtures';

describe('properties by name', () => {
  it('get, set, parse and print the field', () => {
    const a = part('a');
    setProperty(a, 'wrap-at', 7);
    expect([a.wrapAt, getProperty(a, 'wrap-at')]).toEqual([7, 7]);
    parseProperty(a, 'wrap-at', '0x10');
    expect([a.wrapAt, printProperty(a, 'wrap-at')]).toEqual([16, '16']);
  });

  it("are listed with the root's first and children last", () => {
    const listed = listProperties(smallTree().a).map((each) => Object.values(each).join(' '));
    expect(listed).toEqual([
      'type string value true false',
      'tag str value true true',
      'wrap-at uint8 value true true',
      'next link<part> link true true',
      'peer link<part> link true true',
      'b child<part> child true false',
    ]);
  });

  it('include a read-only type', () => {
    expect(getProperty(part('a'), 'type')).toBe('part');
    expectQomError(
      () => setProperty(part('a'), 'type', 'x'),
      'not-writable',
      "'type'",
      'read-only',
    );
  });

  it('read an unset string as empty', () => {
    expect(getProperty(Object.assign(part('a'), { tag: undefined }), 'tag')).toBe('');
  });

  it.each(['__proto__', 'constructor', 'toString', 'on', '', undefined, 7])(
    'do not include %p',
    (name) => {
      const { b } = smallTree();
      for (const use of [getProperty, setProperty, parseProperty, printProperty]) {
        expectQomError(
          () => use(b, name, '1'),
          'unknown-property',
          "Type 'part'",
          'at /a/b',
          'listProperties()',
        );
      }
    },
  );

  it('suggest the QOM name for a member name', () => {
    expectQomError(() => getProperty(part('a'), 'wrapAt'), 'unknown-property', "mean 'wrap-at'?");
  });

  it.each([
    [setProperty, 256, 'out-of-range', "Property 'wrap-at' of /a/b (part) is of type uint8"],
    [setProperty, '2', 'invalid-value', 'is of type uint8'],
    [parseProperty, 'many', 'invalid-value', "'many'"],
    [parseProperty, '256', 'out-of-range', '255'],
    [parseProperty, 2, 'invalid-argument', 'parseProperty takes a value as text'],
  ])('keep their value when %p refuses %p', (use, value, code, text) => {
    const { b } = smallTree();
    expectQomError(() => use(b, 'wrap-at', value), code, text);
    expect(b.wrapAt).toBe(1);
  });
});

describe('realize', () => {
  @oneOff()
  class Chip extends Device {
    @property('uint8') field = 0;
    @property('uint8') accessor checked = 0;
    @property('uint8', { mutable: true }) accessor live = 0;
    @property('uint8', { readonly: true }) accessor status = 0;
    @property('uint64') wide = 0n;
    @link(Part) wire;
    stored = 0;
    @property('uint8') get pair() {
      return this.stored;
    }
    set pair(value) {
      this.stored = value;
    }
  }

  it.each([
    ['a field', (chip) => setProperty(chip, 'field', 1)],
    ['a parsed field', (chip) => parseProperty(chip, 'field', '1')],
    ['an accessor', (chip) => (chip.checked = 1)],
    ['a link', (chip) => setProperty(chip, 'wire', part('a'))],
  ])('locks %s until unrealize', (_, write) => {
    const chip = create(Chip);
    realize(chip);
    expectQomError(() => write(chip), 'locked-property', 'after realize', '{ mutable: true }');
    unrealize(chip);
    expect(() => write(chip)).not.toThrow();
  });

  it('locks no mutable property, get/set pair or raw assignment', () => {
    const chip = create(Chip);
    realize(chip);
    chip.field = chip.live = 1;
    setProperty(chip, 'pair', 1);
    expect([chip.field, chip.live, chip.pair]).toEqual([1, 1, 1]);
  });

  it.each([
    [{ field: 300 }, 'out-of-range', "'field'"],
    [{ wide: 1 }, 'invalid-value', 'expected 1n, not 1'],
    [{ wire: 'text' }, 'wrong-type', "'wire'"],
  ])('checks what was assigned to a plain field (%#)', (fields, code, text) => {
    expectQomError(() => realize(Object.assign(create(Chip), fields)), code, text);
  });

  it('is not needed for an accessor to check each assignment', () => {
    const chip = create(Chip);
    expectQomError(() => (chip.checked = 300), 'out-of-range', "'checked'");
    chip.status = 2;
    expectQomError(() => setProperty(chip, 'status', 3), 'not-writable', "'status'");
    expect([chip.checked, chip.status]).toEqual([0, 2]);
  });
});

describe('a required property', () => {
  it('is due at realize on a device', () => {
    @oneOff()
    class Needy extends Device {
      @link(Part, { required: true }) clock;
    }
    const needy = create(Needy);
    expectQomError(() => realize(needy), 'required-property', "'clock'", 'set it before realize');
    needy.clock = part('clock');
    expect(() => realize(needy)).not.toThrow();
  });

  it('is due at the end of create on anything else', () => {
    @oneOff()
    class Needy extends QomObject {
      @property('uint8', { required: true }) size;
    }
    expectQomError(() => create(Needy), 'required-property', "'size'", 'Give it in create().');
    expect(create(Needy, { size: 0 }).size).toBe(0);
  });
});

describe('a member', () => {
  it.each([
    [
      'a field over an accessor',
      (Base) =>
        class Sub extends Base {
          level = 1;
        },
      'Sub.level hides the accessor',
    ],
    [
      'a getter over an accessor',
      (Base) =>
        class Sub extends Base {
          get level() {
            return 1;
          }
        },
      'assign this.level in the constructor',
    ],
    [
      'a field over a hook',
      (Base) =>
        class Sub extends Base {
          finalize = () => 1;
        },
      'A field of Sub hides the hook finalize()',
    ],
  ])('may not be %s', (title, extend, text) => {
    @oneOff()
    class Base extends QomObject {
      @property('uint8') accessor level = 0;
    }
    const name = title.replaceAll(' ', '-');
    registerType({ name, class: extend(Base) });
    expectQomError(() => create(name), 'hidden-member', text);
  });

  it('may not be a property over a method', () => {
    class Clash extends QomObject {
      start() {}
    }
    registerType({ name: 'clash', class: Clash, properties: [{ name: 'start', kind: 'bool' }] });
    expectQomError(() => create(Clash), 'hidden-member', 'Clash.start hides the method start()');
  });
});
