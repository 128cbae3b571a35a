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

describe('encodings', () => {
  const text = (encoding) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n${device({ description: '5 µs' }, peripheral('P', {}))}`;

  it.each([
    ['a byte-order mark', `\uFEFF${text('utf-8')}`],
    ['UTF-16', Buffer.from(`\uFEFF${text('utf-16')}`, 'utf16le')],
    ['unmarked big-endian UTF-16', Buffer.from(text('utf-8'), 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text('ISO-8859-1'), 'latin1')],
    ['Latin-1 that claims to be UTF-8', Buffer.from(text('utf-8'), 'latin1')],
    ['UTF-8 that claims to be Latin-1', text('ISO-8859-1')],
    ['CRLF', text('utf-8').replaceAll('\n', '\r\n')],
    ['CR', text('utf-8').replaceAll('\n', '\r')],
    ['padding at the end', `${text('utf-8')}\n\x1a\0\0`],
  ])('%s changes nothing', (_, content) => {
    const { chip, said } = read(content);
    expect([chip, said]).toEqual([read(text('utf-8')).chip, []]);
    expect(chip.description).toBe('5 µs');
  });

  it('counts leading blank lines', () => {
    expect(read(`\n \n${text('utf-8')}`).chip.line).toBe(4);
  });

  it('lets a stray byte in UTF-8 spoil only itself', () => {
    const bytes = Buffer.from(text('utf-8').replace('5 ', '5~'));
    bytes[bytes.indexOf('~')] = 0xa0;
    expect(read(bytes).chip.description).toBe('5\uFFFDµs');
  });

  it('follows a declared code page', () => {
    const bytes = Buffer.from(text('windows-1251').replace('µ', '\xe6'), 'latin1');
    expect(read(bytes).chip.description).toBe('5 жs');
  });
});

describe('text', () => {
  it.each([
    ['a <b>bold</b> <![CDATA[<move>]]> &amp; &#x41;', 'a bold <move> & A', 0],
    ['Rx & Tx', 'Rx & Tx', 1],
    ['&unknown; &constructor;', '&unknown; &constructor;', 1],
    ['a <= 3', 'a <= 3', 1],
    ['a\x1b[0m\x07b\u2028c', 'a [0m b c', 0],
  ])('reads the description %j', (description, expected, warnings) => {
    const { members, said } = readMembers(register('R', 0, { description }));
    expect([members[0].description, said.length]).toEqual([expected, warnings]);
  });

  it('skips vendor extensions', () => {
    const { members } = readMembers(
      element('vendorExtensions', {}, register('HIDDEN', 0)),
      register('R', 4),
    );
    expect(list(members, 'name')).toEqual(['R']);
  });
});

describe('warnings', () => {
  it('give the file, line, column, code and element', () => {
    const { warnings } = read(
      device({}, peripheral('P', {}, register('R', 0, { access: 'write' }).replace('\n', '\n  '))),
    );
    expect(warnings).toEqual([
      {
        file: expect.stringMatching(/chip\.svd$/),
        line: 3,
        column: 3,
        code: 'svd-access',
        message: "The register P.R has the unknown access 'write'. It is read as 'write-only'.",
      },
    ]);
  });

  it('point at the start of a tag that spans lines', () => {
    const text = register('', 0).replace('<register>', ' <register\n\n>');
    const { warnings } = read(device({}, peripheral('P', {}, text)));
    expect(list(warnings, 'line', 'column')).toEqual(['3 2']);
  });

  it('fold a slip that is repeated', () => {
    const { members, said } = readMembers(
      ...[0, 1, 2, 3, 4].map((n) => register(`R${n}`, n * 4, { access: 'Read-Only' })),
    );
    expect(members[4].access).toEqual(['read-only']);
    expect(said).toEqual([
      expect.stringMatching(/^3: .* Likewise 4 more, at lines 4, 5, 6 and later\.$/),
    ]);
  });
});

describe('registers', () => {
  it.each([
    [{ access: 'read-writeonce' }, { access: ['write-once'] }, "read as 'read-writeOnce'"],
    [{ access: 'constructor' }, { access: ['read-write'] }, 'ignored: use one of read-write'],
    [{ resetValue: '00FF' }, { resetValue: 255n }, 'read as hexadecimal'],
    [{ resetValue: 'n/a' }, { resetValue: 0n }, "'n/a', which is no SVD number"],
    [{ resetValue: '0x1234', size: 8 }, { resetValue: 0x34n }, 'wider than its 8 bits'],
    [{ derivedFrom: 'GONE' }, { bits: 32 }, "derives from 'GONE'"],
    [{ name: 'R%s' }, { name: 'R' }, 'but no dim'],
    [{ name: 'R[%s]', dim: 3, dimIndex: 'A,B' }, { count: 3 }, 'but 2 in its dimIndex'],
    [
      { name: 'R[%s]', dim: 2, dimIncrement: 2, size: 32 },
      { name: 'R0', bits: 32 },
      'items overlap',
    ],
  ])('mends slip %#', (settings, expected, warning) => {
    const { members, said } = readMembers(register('R', 0, settings));
    expect(members[0]).toMatchObject(expected);
    expect(said).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    [{ name: '' }, 'The register in P has no name'],
    [{ addressOffset: '' }, 'no addressOffset'],
    [{ addressOffset: '4G' }, 'over 4 GiB'],
    [{ dim: 0 }, 'dim of 0'],
  ])('leaves out %j', (settings, warning) => {
    expect(readMembers(register('R', 0, settings))).toEqual({
      members: [],
      said: [expect.stringContaining(warning)],
    });
  });

  it('puts the only member of a cluster at its start, if it has no offset', () => {
    const { members, said } = readMembers(cluster('C', 8, {}, register('R', undefined)));
    expect([list(members[0].members, 'name', 'offset'), said.length]).toEqual([['R 0'], 1]);
  });

  it('renames namesakes, and drops exact repeats', () => {
    const { members, said } = readMembers(
      register('R', 0),
      register('R', 4),
      register('R', 0),
      register('R_2', 8),
      register('R', 0, { size: 8, alternateGroup: 'BYTE' }),
    );
    expect(list(members, 'name', 'offset')).toEqual(['R 0', 'R_3 4', 'R_2 8', 'R_BYTE 0']);
    expect(said).toEqual([
      '4: The register P.R has the name of an earlier one. It becomes R_3.',
      '5: The register P.R repeats an earlier one. It is left out.',
    ]);
  });

  it('narrows an array that states no size to its increment', () => {
    const { members, said } = readMembers(register('R[%s]', 0, { dim: 4, dimIncrement: 1 }));
    expect([list(members, 'bits', 'count', 'stride'), said]).toEqual([['8 4 1'], []]);
  });

  it('builds a reset value from those of the fields', () => {
    const fields = [field('A', '[7:4]', { resetValue: 5 }), field('B', '[0:0]', { resetValue: 1 })];
    const { members } = readMembers(
      register('R', 0, {}, ...fields),
      register('S', 4, { resetValue: 2 }, ...fields),
    );
    expect(list(members, 'resetValue')).toEqual(['81', '2']);
  });

  it('splits one of over 64 bits into words', () => {
    const { members } = readMembers(
      register('KEY', 0, { size: 96, resetValue: '0x030000000200000001' }, field('F', '[39:24]')),
    );
    expect(list(members[0].members, 'name', 'offset', 'resetValue')).toEqual([
      'WORD0 0 1',
      'WORD1 4 2',
      'WORD2 8 3',
    ]);
    expect(members[0].members.map(({ fields }) => list(fields, 'msb', 'lsb'))).toEqual([
      ['31 24'],
      ['7 0'],
      [],
    ]);
  });
});

describe('fields', () => {
  it('are made to fit their register', () => {
    const { fields, said } = readFields(
      field('WIDE', '[39:24]'),
      field('OUT', '[33:32]'),
      field('BACK', '[0:3]'),
      field('NONE', undefined, { bitOffset: 4, bitWidth: 0 }),
      field('BAD', '[a:b]'),
    );
    expect(list(fields, 'name', 'msb', 'lsb')).toEqual(['WIDE 31 24', 'BACK 3 0']);
    expect(said.map((line) => line.split(' ', 4).join(' '))).toEqual(
      ['WIDE', 'OUT', 'BACK', 'NONE', 'BAD'].map((name, i) => `${i + 4}: The field P.R.${name}`),
    );
  });

  it('are quietly left out when reserved', () => {
    const { fields, said } = readFields(
      field('RESERVED', '[0:0]'),
      field('Reserved_1', '[40:2]'),
      field('RESERVED_EN', '[1:1]'),
    );
    expect([list(fields, 'name'), said]).toEqual([['RESERVED_EN'], []]);
  });

  it('lose the values that they cannot hold, with one warning', () => {
    const { fields, said } = readFields(field('F', '[0:0]', {}, values({}, { A: 1, B: 2, C: 4 })));
    expect([list(fields[0].values, 'name'), said.length]).toEqual([['A'], 1]);
  });
});

describe('peripherals', () => {
  it('reach to their last register, whatever the address block says', () => {
    const block = element('addressBlock', { offset: 0x1000, size: 4 });
    const { peripherals } = read(
      device({}, peripheral('P', {}, block, register('R', 0x20)), peripheral('EMPTY', {})),
    );
    expect(list(peripherals, 'size')).toEqual(['36', '1']);
  });

  it('have each interrupt once', () => {
    const interrupts = [1, 1, 2, -1, ''].map((value) => element('interrupt', { name: 'I', value }));
    const { peripherals, said } = read(device({}, peripheral('P', {}, ...interrupts)));
    expect([list(peripherals[0].interrupts, 'name', 'value'), said.length]).toEqual([
      ['I 1', 'I_2 2'],
      3,
    ]);
  });

  it('keep byte addresses whatever addressUnitBits says', () => {
    const { peripherals, said } = read(
      device({ addressUnitBits: 32, size: 0 }, peripheral('P', {}, register('R', 4))),
    );
    expect(list(peripherals[0].type.members, 'offset', 'bits')).toEqual(['4 32']);
    expect(said).toEqual([expect.stringContaining('read as bytes')]);
  });
});
