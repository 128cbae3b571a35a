import {
  cluster,
  device,
  element,
  field,
  list,
  peripheral,
  read,
  readFields,
  readMembers,
  register,
  values,
} from './svd-text';
import { expectQomError } from '../support/errors';

describe('numbers', () => {
  it.each([
    ['42', 42n],
    ['010', 10n],
    ['+0X2a', 42n],
    ['#101', 5n],
    ['0b101', 5n],
    ['#1x1', 5n],
    ['4k', 4096n],
    ['0x2M', 2n ** 21n],
    [' 0x1234_5678 ', 0x12345678n],
    ['0x1234 5678', 0x12345678n],
    ['0xFFUL', 255n],
    ['0xFFFFFFFFFFFFFFFF', 2n ** 64n - 1n],
  ])('reads %s', (resetValue, expected) => {
    const { members, said } = readMembers(register('R', 0, { size: 64, resetValue }));
    expect([members[0].resetValue, said]).toEqual([expected, []]);
  });
});

describe('registers', () => {
  it('have 32 bits, reset to 0 and take writes unless told otherwise', () => {
    const { members } = readMembers(register('R', 4, { size: '', description: ' a\n  b\\nc ' }));
    expect(members).toEqual([
      {
        kind: 'register',
        name: 'R',
        description: 'a b c',
        line: 3,
        offset: 4,
        bits: 32,
        resetValue: 0n,
        access: ['read-write'],
        fields: [],
      },
    ]);
  });

  it('inherit each setting from the nearest element that has it', () => {
    const inner = cluster(
      'C',
      0,
      { access: 'read-only' },
      register('A', 0),
      register('B', 2, { size: 8 }),
    );
    const { peripherals, said } = read(
      device({ size: 64, resetValue: 0x1234 }, peripheral('P', { size: 16 }, inner)),
    );
    expect(list(peripherals[0].type.members[0].members, 'bits', 'resetValue', 'access')).toEqual([
      '16 4660 read-only',
      '8 52 read-only',
    ]);
    expect(said).toEqual([]);
  });

  it('keep the bits of a reset value that resetMask calls undefined', () => {
    const { members } = readMembers(register('R', 0, { resetValue: 0xff, resetMask: 0x0f }));
    expect(members[0].resetValue).toBe(0xffn);
  });

  it.each([
    [{ access: 'writeOnce' }, ['write-only', 'write-once']],
    [{ access: 'read-writeOnce' }, ['write-once']],
    [{ modifiedWriteValues: 'zeroToToggle' }, ['write-0-to-toggle']],
    [{ modifiedWriteValues: 'modify', readAction: 'modifyExternal' }, ['read-write']],
    [
      { access: 'read-only', modifiedWriteValues: 'set', readAction: 'clear' },
      ['read-only', 'clear-on-read'],
    ],
    [
      { access: 'write-only', modifiedWriteValues: 'oneToSet', readAction: 'set' },
      ['write-only', 'write-1-to-set'],
    ],
  ])('turn %j into words that agree', (settings, words) => {
    expect(readMembers(register('R', 0, settings)).members[0].access).toEqual(words);
  });
});

describe('fields', () => {
  it('are placed in any of three ways', () => {
    const { fields } = readFields(
      field('A', '[3:1]'),
      field('B', undefined, { lsb: 4, msb: 6 }),
      field('C', undefined, { bitOffset: 7, bitWidth: 2 }),
      field('D', undefined, { bitOffset: 9 }),
    );
    expect(list(fields, 'msb', 'lsb')).toEqual(['3 1', '6 4', '8 7', '9 9']);
  });

  it("take their register's access, unless they say how they are written", () => {
    const flags = [field('A', '[0:0]'), field('B', '[1:1]', { modifiedWriteValues: 'oneToClear' })];
    const { members } = readMembers(register('R', 0, { access: 'read-only' }, ...flags));
    expect(list(members[0].fields, 'access')).toEqual(['read-only', 'write-1-to-clear']);
  });

  it('join the enumerations for reading and writing, less the default', () => {
    const other = element('enumeratedValue', { name: 'OTHER', isDefault: true });
    const { fields, said } = readFields(
      field(
        'F',
        '[1:0]',
        {},
        values({ usage: 'read' }, { OFF: 0, ON: '#1x' }),
        values({ usage: 'write' }, { OFF: 0, ON: 1 }),
        element('enumeratedValues', {}, other),
      ),
    );
    expect([list(fields[0].values, 'name', 'value'), said]).toEqual([
      ['OFF 0', 'ON 2', 'ON_2 1'],
      [],
    ]);
  });
});

describe('dim', () => {
  it.each([
    ['R[%s]', undefined, ['R 0 2 8']],
    ['R', undefined, ['R 0 2 8']],
    ['R%s', undefined, ['R0 0  ', 'R1 8  ']],
    ['R[%s]', '1-2', ['R1 0  ', 'R2 8  ']],
    ['R%s_X', 'C-D', ['RC_X 0  ', 'RD_X 8  ']],
    ['%s', 'TX, $&amp;', ['TX 0  ', '$& 8  ']],
  ])('names and places the items of form %#', (name, dimIndex, expected) => {
    const { members, said } = readMembers(register(name, 0, { dim: 2, dimIncrement: 8, dimIndex }));
    expect([list(members, 'name', 'offset', 'count', 'stride'), said]).toEqual([expected, []]);
  });

  it('repeats fields and peripherals', () => {
    const pins = register(
      'R',
      0,
      {},
      field('PIN%s', '[1:0]', { dim: 2, dimIncrement: 4, description: 'Pin %s' }),
    );
    const { peripherals } = read(
      device({}, peripheral('T[%s]', { dim: 2, dimIncrement: 256 }, pins)),
    );
    expect(list(peripherals, 'name', 'base')).toEqual(['T0 4096', 'T1 4352']);
    expect(list(peripherals[1].type.members[0].fields, 'name', 'lsb', 'description')).toEqual([
      'PIN0 0 Pin 0',
      'PIN1 4 Pin 1',
    ]);
  });

  it('keeps as an array a cluster whose registers start beyond its increment', () => {
    const { members } = readMembers(
      cluster('CH[%s]', 0, { dim: 2, dimIncrement: 8 }, register('A', 0xc20), register('B', 0xc24)),
    );
    expect(list(members, 'name', 'count', 'stride')).toEqual(['CH 2 8']);
  });

  it('makes a list of clusters that interleave, with one layout', () => {
    const { members, said } = readMembers(
      cluster('CH[%s]', 0, { dim: 2, dimIncrement: 4 }, register('A', 0), register('B', 8)),
    );
    expect([list(members, 'name', 'offset', 'typeName'), said]).toEqual([
      ['CH0 0 CH', 'CH1 4 CH'],
      [],
    ]);
    expect(members[0].members).toBe(members[1].members);
  });
});

describe('types', () => {
  const typeNames = (options, ...all) =>
    read(device({}, ...all), options).peripherals.map(({ type }) => type.name);
  const withReset = (name, resetValue) =>
    peripheral(name, {}, register('R', 0, { resetValue, description: name }));

  it('are shared by peripherals of one layout, and named after them', () => {
    const all = [withReset('GPIOA', 0), withReset('GPIOB', 0), withReset('GPIOC', 1)];
    const { peripherals } = read(device({}, ...all));
    expect(peripherals[0].type).toBe(peripherals[1].type);
    expect(typeNames({}, ...all)).toEqual(['GPIO', 'GPIO', 'GPIOC']);
  });

  it('never have the same name, whichever are chosen', () => {
    const all = [1, 2, 3, 4].map((n) => withReset(`TIM${n}`, n % 2));
    expect(typeNames({}, ...all)).toEqual(['TIM1', 'TIM2', 'TIM1', 'TIM2']);
    expect(typeNames({ only: ['TIM3'] }, ...all)).toEqual(['TIM1']);
  });

  it('differ when a derived peripheral changes a default', () => {
    const { peripherals } = read(
      device(
        {},
        peripheral('A', {}, register('R', 0)),
        peripheral('B', { derivedFrom: 'A', size: 8 }),
      ),
    );
    expect(peripherals.map(({ type }) => type.members[0].bits)).toEqual([32, 8]);
  });
});

describe('only', () => {
  const text = device(
    {},
    peripheral('UART0', {}),
    peripheral('UART1', {}),
    peripheral('ADC', {}, register('', 0)),
  );

  it('keeps the peripherals that match, and their warnings alone', () => {
    const { peripherals, said } = read(text, { only: ['uart*'] });
    expect([list(peripherals, 'name'), said]).toEqual([['UART0', 'UART1'], []]);
    expect(read(text, { only: ['A?C'] }).said).toHaveLength(1);
  });

  it('refuses a name that matches none', () => {
    expectQomError(() => read(text, { only: ['URAT0'] }), 'bad-usage', "Did you mean 'UART0'?");
  });
});
