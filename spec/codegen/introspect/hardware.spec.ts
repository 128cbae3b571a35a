import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { renderMarkdown } from '../../../lib/codegen/render/markdown';
import { introspectionOf } from './scratch-project';

const files = {
  'fields.ts': `import { RegisterGroup, bitFields, register } from 'typeqom';
export const Ctrl = bitFields({
  /** Starts it. */
  enable: 0,
  /** Implicit. */
  mode: { bits: [5, 4], access: 'write-once', description: 'A|<b>', values: { slow: 0, fast: 3 } },
});
export class Channel extends RegisterGroup {
  /** One channel's control. */
  @register(4, { name: 'CTRL' }) readonly ctrl = new Ctrl(0x30);
}
`,
  'dma.ts': `import { Clock, Device, Line, SysBusDevice, addGpioIn, clockIn, clockOut, create, gpioIn,
  gpioOut, qomType, register, registerGroup } from 'typeqom';
import { Channel, Ctrl } from './fields';
@qomType('base-dma', { abstract: true })
export abstract class Base extends SysBusDevice {
  /** The bus clock. */
  @clockIn('PCLK') readonly pclk = create(Clock);
  /** High on an error. */
  @gpioOut('sysbus-irq') readonly error = new Line();
  /** Where it reads. */
  @register(0, { bits: 64, reset: false }) source = 0xffff_ffff_ffff_fffen;
}
@qomType('dma')
export class Dma extends Base {
  @clockOut() readonly slowClock = create(Clock);
  @gpioOut('sysbus-irq') readonly done = [new Line(), new Line()];
  /** Asks for a transfer. */
  @gpioIn({ count: 4 }) request(level: boolean) {}
  @register(8) readonly ctrl = new Ctrl(1);
  @register(0xc) get level(): number { throw new Error('Not realized.'); }
  @register(0x10, { mask: 0xff, unimplemented: true }) burst = 0;
  @registerGroup(0x20, Channel, { count: 2, stride: 0x10 }) channels!: Channel[];
}
@qomType('gate')
export class Gate extends Device {
  constructor() { super(); addGpioIn(this, 'in', 3, () => {}); }
}
`,
};

describe.each([{}, { experimentalDecorators: true }])('with the options %j', (compilerOptions) => {
  let result;
  beforeAll(async () => {
    result = await introspectionOf(files, { compilerOptions });
    expect(result.problems).toEqual([]);
  });
  const registerOf = (name) => result.types.dma.registers.find((it) => it.name === name);

  it('lists registers by offset, with inherited ones and each item of a group', () => {
    expect(result.types.dma.registers.map(({ name, offset }) => [name, offset])).toEqual([
      ['source', 0],
      ['ctrl', 8],
      ['level', 0xc],
      ['burst', 0x10],
      ['channels[0].CTRL', 0x24],
      ['channels[1].CTRL', 0x34],
    ]);
    expect(registerOf('burst')).toMatchObject({ mask: 255, unimplemented: true, resetValue: 0 });
  });

  it('keeps a 64-bit reset value exact', () => {
    expect(registerOf('source')).toEqual({
      name: 'source',
      offset: 0,
      bits: 64,
      access: ['read-write'],
      resetValue: '18446744073709551614',
      description: 'Where it reads.',
      declaredBy: 'base-dma',
      member: 'source',
      survivesReset: true,
      fields: [],
    });
  });

  it('gives a computed register no reset value, and bears a getter that throws', () => {
    expect(registerOf('level').access).toEqual(['read-only']);
    expect(registerOf('level')).not.toHaveProperty('resetValue');
  });

  it("finds the comments of fields and of a group's registers in another file", () => {
    const fields = [
      { name: 'enable', highest: 0, lowest: 0, access: ['read-write'], description: 'Starts it.' },
      {
        name: 'mode',
        highest: 5,
        lowest: 4,
        access: ['write-once'],
        description: 'A|<b>',
        values: { slow: 0, fast: 3 },
      },
    ];
    expect(registerOf('ctrl').fields).toEqual(fields);
    expect(registerOf('channels[1].CTRL')).toMatchObject({
      member: 'channels.ctrl',
      description: "One channel's control.",
      fields,
    });
  });

  it('numbers the lines of each member, and joins those that a function adds', () => {
    expect(result.types.dma.lines.map(Object.values)).toEqual([
      ['unnamed-gpio-in', 'in', 0, 4, 'dma', 'request', 'Asks for a transfer.'],
      ['sysbus-irq', 'out', 0, 1, 'base-dma', 'error', 'High on an error.'],
      ['sysbus-irq', 'out', 1, 2, 'dma', 'done'],
    ]);
    expect(result.types.gate.lines).toEqual([{ name: 'in', direction: 'in', first: 0, count: 3 }]);
  });

  it('lists clocks, and leaves out a list that would be empty', () => {
    expect(result.types.dma.clocks.map(Object.values)).toEqual([
      ['PCLK', 'in', 'base-dma', 'pclk', 'The bus clock.'],
      ['slow-clock', 'out', 'dma', 'slowClock'],
    ]);
    expect(result.types.gate).not.toHaveProperty('clocks');
    expect(result.types.gate).not.toHaveProperty('registers');
  });

  it('conforms to the schema, which refuses a reset value in another form', () => {
    const schema = createRequire(__filename)('typeqom/qom-manifest.schema.json');
    const isValid = new Ajv().compile(schema);
    const manifest = { generator: 'typeqom', ...result.manifest };
    const registers = [{ ...registerOf('source'), resetValue: '0xff' }];
    expect(isValid(manifest)).toBe(true);
    expect(isValid({ ...manifest, types: [{ ...result.types.dma, registers }] })).toBe(false);
  });

  it.each([
    '| 0x0 | source | 63:0 | read-write, survives reset | 0xfffffffffffffffe | Where it reads. |',
    '| 0x10 | burst | 31:0 | read-write, unimplemented, mask 0xff | 0x0 | |',
    '| | channels\\[1\\].CTRL.mode | 5:4 | write-once | 0x3 | A\\|&lt;b&gt; 0 = slow, 3 = fast |',
    '| sysbus-irq\\[1..2\\] | out | done | |',
    '| PCLK | in | The bus clock. |',
  ])('has the row %s on the page', (row) => {
    expect(renderMarkdown(result.manifest).replace(/ +/g, ' ')).toContain(row);
  });
});
