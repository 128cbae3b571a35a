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

describe('derivedFrom', () => {
  it('follows dotted paths, forwards and through what is inherited', () => {
    const { peripherals, said } = read(
      device(
        {},
        peripheral(
          'A',
          {},
          register('COPY', 4, { derivedFrom: 'C.G.R', resetValue: 2 }),
          cluster('H', 8, { derivedFrom: 'B.G' }),
        ),
        peripheral(
          'B',
          {},
          cluster('G', 0, {}, register('R', 0, { size: 16, resetValue: 1 }, field('F', '[3:0]'))),
        ),
        peripheral('C', { derivedFrom: 'B' }),
      ),
    );
    expect(peripherals[0].type.members).toMatchObject([
      { name: 'COPY', offset: 4, bits: 16, resetValue: 2n, fields: [{ name: 'F' }] },
      { name: 'H', offset: 8, members: [{ name: 'R' }] },
    ]);
    expect(said).toEqual([]);
  });

  it.each(['Mode', 'A.Mode', 'R.A.Mode', 'P.R.A.Mode', 'R.A'])(
    'finds an enumeration as %s',
    (derivedFrom) => {
      const copy = (name, bits) => field(name, bits, {}, values({ name: 'Mode', derivedFrom }));
      const { members, said } = readMembers(
        register('R', 0, {}, field('A', '[0:0]', {}, values({ name: 'Mode' }, { ON: 1 }))),
        register('S', 4, {}, copy('B', '[0:0]'), copy('C', '[1:1]')),
      );
      expect([list(members[1].fields[1].values, 'name'), said]).toEqual([['ON'], []]);
    },
  );

  it('moves a field and keeps its width', () => {
    const { fields } = readFields(
      field('A', '[2:0]'),
      field('B', undefined, { derivedFrom: 'A', bitOffset: 8 }),
    );
    expect(fields[1]).toMatchObject({ lsb: 8, msb: 10 });
  });

  it('makes one register of an array when its name is plain', () => {
    const { members } = readMembers(
      register('R[%s]', 0, { dim: 2 }),
      register('S', 8, { derivedFrom: 'R[%s]' }),
    );
    expect(list(members, 'name', 'count')).toEqual(['R 2', 'S ']);
  });

  it('lets own members displace inherited ones by name or by place', () => {
    const { peripherals } = read(
      device(
        {},
        peripheral(
          'A',
          {},
          register('X', 0, {}, field('F', '[3:0]'), field('G', '[4:4]')),
          register('Y', 4),
          register('Z', 8),
        ),
        peripheral(
          'B',
          { derivedFrom: 'A' },
          register('Y', 12),
          register('W', 8, { derivedFrom: 'X' }, field('H', '[1:1]')),
        ),
      ),
    );
    const { members } = peripherals[1].type;
    expect(list(members, 'name', 'offset')).toEqual(['X 0', 'Y 12', 'W 8']);
    expect(list(members[2].fields, 'name')).toEqual(['G', 'H']);
  });

  it("gives a peripheral its base's address block, but not its interrupts", () => {
    const parts = [
      element('addressBlock', { offset: 16, size: 48 }),
      element('interrupt', { name: 'I', value: 3 }),
    ];
    const { peripherals } = read(
      device({}, peripheral('A', {}, ...parts), peripheral('B', { derivedFrom: 'A' })),
    );
    expect(peripherals).toMatchObject([
      { size: 64, interrupts: [{ name: 'I', value: 3 }] },
      { size: 64, interrupts: [] },
    ]);
  });
});
