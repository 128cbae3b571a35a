import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '../..');
const header = `import { Clock, Device, Line, RegisterGroup, SerialPort, alias, child, clockIn, clockOut,
  create, gpioIn, gpioOut, hook, link, listOf, onClock, onRead, onWrite, property, qomInterface, qomType,
  register, registerGroup, resetPhase, serial, beforeWrite, withoutRegisters } from './index';
abstract class Dimmable { abstract dim(): void; }
class Led extends Device { lit = false; }
class Group extends RegisterGroup { @register(0) ctrl = 0; }
class Base extends Device { @register(0) data = 0; @register(8) wide = 0n; }
`;

const onFields = [
  "alias('led')",
  'child()',
  'clockIn()',
  'clockOut()',
  'gpioOut()',
  'link(Led)',
  "property('uint8')",
  'registerGroup(0, Group)',
  'serial()',
];
const onMethods = [
  "beforeWrite('data')",
  'gpioIn()',
  'hook()',
  "onClock('clk')",
  "onRead('data')",
  "onWrite('data')",
  "resetPhase('enter')",
];
const bare = (call: string, member: string) => {
  const name = call.split('(')[0];
  return [`@${name} ${member}`, `with parentheses: @${name}(`];
};

const members = [
  ...[...onFields, 'register(4)'].flatMap((call) => [
    bare(call, 'x = 0;'),
    [`@${call} static x = 0;`, 'Remove static from x.'],
  ]),
  ...onFields.map((call) => [`@${call} x() {}`, 'Make x a field']),
  ...onMethods.flatMap((call) => [
    bare(call, 'x() {}'),
    [`@${call} static x() {}`, 'Remove static from x.'],
    [`@${call} x = () => {};`, 'Make x a method'],
  ]),
  bare('property', 'accessor x = 0;'),
  ["@property('uint64') x = 0;", 'Make x hold a bigint, or change the kind.'],
  ["@property('bool') get x() { return 1; }", 'Make x hold a boolean'],
  ["@property(listOf('str')) x = '';", 'Make x hold an array, each item a string'],
  ["@register(4) x = '';", 'Make x hold a number, a bigint, bit fields'],
  ['@registerGroup(0, Group) x!: Group[];', 'add { count, stride }'],
  ['@link(Led) x?: Base;', "Make x hold an object of the decorator's class"],
  ['@child() x = 0;', 'Make x hold an object'],
  ['@gpioOut() x = false;', 'Make x hold new Line()'],
  ['@gpioOut() get x() { return new Line(); }', 'Make x a field'],
  ['@clockIn() x = 0;', 'Make x hold create(Clock)'],
  ['@serial() x = new Line();', 'Make x hold new SerialPort()'],
  ['@gpioIn() protected x(level: number) {}', 'Make x() take (level: boolean, index: number)'],
  ["@onClock('clk') x(hz: number) {}", 'Make x() take (clock: Clock)'],
  ["@resetPhase('hold') x(cold: boolean) {}", 'Make x() take (type: ResetType)'],
  ["@onWrite('date') protected x() {}", "Name a public register of this class instead of 'date'."],
  ["@onWrite('wide') x(value: number) {}", 'take (value: bigint, previous: bigint, index: number)'],
  ["@onRead('data') x() { return ''; }", 'return a number or nothing'],
  ["@resetPhase('entre') x() {}", 'ResetPhase'],
  ['@register(4, { maks: 1 }) x = 0;', "'maks' does not exist"],
  ["@property('uint8', { requierd: true }) x = 0;", "Did you mean to write 'required'?"],
  ["@qomType('a') x = 0;", 'Move this decorator to a class.'],
];

const cases = [
  ...members.map(([member, fix]) => [`class C extends Base { ${member} }`, fix]),
  bare('withoutRegisters', 'class C extends Base {}'),
  bare('qomType', 'class C extends Device {}'),
  bare('qomInterface', 'abstract class C {}'),
  ['@hook() class C extends Device {}', 'Move this decorator from the class'],
  ["@qomType('a') class C {}", 'Make the class extend QomObject'],
  ["@qomType('a', { interfaces: [Dimmable] }) class C extends Device {}", 'Declare dim() as its'],
  ["@qomInterface('a', { required: ['dim'] }) abstract class C {}", 'Declare the method dim()'],
];
const hidden = ["class C extends Base { @property('uint8') #x = 0; }", 'Write private x instead'];

describe.each([
  ['standard', false, [...cases, hidden]],
  ['legacy', true, cases],
])('with %s decorators, the first three lines of the error', (_, experimentalDecorators, all) => {
  const errors = new Map<number, string>();
  beforeAll(() => {
    const path = join(root, 'misuse.ts');
    const text = header + all.map(([source]) => `{ ${source} }`).join('\n');
    const options = {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node16,
      types: [],
      experimentalDecorators,
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => (join(name) === path ? text : ts.sys.readFile(name));
    const program = ts.createProgram([path], options, host);
    const file = program.getSourceFile(path)!;
    for (const { start, messageText } of program.getSemanticDiagnostics(file)) {
      const index = file.getLineAndCharacterOfPosition(start!).line - header.split('\n').length + 1;
      const lines = ts.flattenDiagnosticMessageText(messageText, '\n').split('\n');
      if (!errors.has(index)) errors.set(index, lines.slice(0, 3).join('\n'));
    }
  });

  it.each(all.map((each, index) => [...each, index]))('for %s say: %s', (_source, fix, index) => {
    expect(errors.get(index)).toContain(fix);
  });
});
