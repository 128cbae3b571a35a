import { literal } from '../../codegen/render/escape';
import { overlapSets } from '../plan/overlaps';
import type { ChipPlan, PartPlan } from '../plan/plan-chip';
import { comment, decorated, hexOf, importOf, list, moduleText, paragraphs } from './source-text';
import { qomTypeOf } from './source-text';

/** `index.ts`: the machine, which holds, maps and wires every peripheral. */
export function renderMachine(plan: ChipPlan): string {
  const { chip, className, prefix, classes, parts, extension } = plan;
  const imports = new Set(['Machine', 'child', 'qomType']);
  const children = parts.map(({ peripheral, member, class: { className: type } }) => [
    ...comment(peripheral.description, '  '),
    decorated(`  @child(${type})`, `  readonly ${member}!: ${type};`),
  ]);
  const steps = paragraphs([byteOrderOf(plan, imports), mappingsOf(plan, imports), wiresOf(plan)]);
  const body = paragraphs([
    ['  static override yieldsToSubtypes = true;'],
    ['  @child(Interrupts) readonly interrupts!: Interrupts;'],
    ...children,
    steps ? ['  protected override realize(): void {', steps, '  }'] : [],
  ]);
  const modules = [{ className: 'Interrupts', module: 'interrupts' }, ...classes];
  return moduleText([
    [
      importOf(imports, 'typeqom'),
      ...modules.map((each) => `import { ${each.className} } from './${each.module}${extension}';`),
    ],
    [
      list(
        '',
        'export {',
        modules.map((each) => each.className),
        '};',
      ),
    ],
    [
      ...comment(chip.description, ''),
      qomTypeOf(`${prefix}-machine`, chip.description),
      `export class ${className} extends Machine {\n${body}\n}`,
    ],
  ]);
}

function byteOrderOf({ chip }: ChipPlan, imports: Set<string>): string[] {
  if (chip.byteOrder === 'little') return [];
  imports.add('addressSpaceOf');
  return [`    addressSpaceOf(this).byteOrder = ${literal(chip.byteOrder)};`];
}

function mappingsOf({ parts }: ChipPlan, imports: Set<string>): string[] {
  const placeOf = ({ member, peripheral }: PartPlan): string =>
    `this.${member}, ${hexOf(peripheral.base)}`;
  // The first answers a read: a peripheral before its alternates, and then the file's order.
  const ranks = new Map(
    parts.map((part, index) => [part, index + (part.peripheral.alternate ? parts.length : 0)]),
  );
  const extents = parts.map((item) => {
    const start = item.peripheral.base;
    return { item, start, end: start + item.class.size };
  });
  return overlapSets(extents).map((set) => {
    imports.add(set.length === 1 ? 'mapDevice' : 'mapOverlapping');
    if (set.length === 1) return `    mapDevice(${placeOf(set[0]!)});`;
    set.sort((a, b) => ranks.get(a)! - ranks.get(b)!);
    const places = set.map((part) => `      [${placeOf(part)}],`);
    return ['    mapOverlapping(this, [', ...places, '    ]);'].join('\n');
  });
}

function wiresOf({ parts }: ChipPlan): string[] {
  const sources = new Map<number, string[]>();
  for (const { peripheral, member, class: type } of parts) {
    for (const [index, { value }] of peripheral.interrupts.entries()) {
      const line = `this.${member}.${type.outputs[index]!.member}`;
      if (!sources.get(value)?.push(line)) sources.set(value, [line]);
    }
  }
  return [...sources]
    .sort(([a], [b]) => a - b)
    .map(([value, lines]) => list('    ', 'this.interrupts.wire(', [`${value}`, ...lines], ');'));
}
