// The last step of an import: the files of this folder write the source text, already laid out as
// Prettier would. Each block of a module is a list of lines, which text.ts puts together.
import { literal } from '../../codegen/render/escape';
import { overlapSets } from '../plan/overlaps';
import type { ChipPlan, InstancePlan } from '../plan/plan-chip';
import { comment, decorated, fileText, hexOf, importOf, list, paragraphs, qomClass } from './text';

/** Writes `index.ts`: the machine, which holds, maps and wires every peripheral. */
export function renderMachine(plan: ChipPlan): string {
  const { chip, className, prefix, classes, instances, extension } = plan;
  const imports = new Set(['Machine', 'child', 'qomType']);
  const children = instances.map(({ peripheral, member, class: { className: type } }) => [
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
  const exported = modules.map((each) => each.className);
  return fileText([
    [
      importOf(imports, 'typeqom'),
      ...modules.map((each) => `import { ${each.className} } from './${each.module}${extension}';`),
    ],
    [list('', 'export {', exported, '};')],
    qomClass(`${prefix}-machine`, chip.description, `${className} extends Machine`, body),
  ]);
}

function byteOrderOf({ chip }: ChipPlan, imports: Set<string>): string[] {
  if (chip.byteOrder === 'little') return [];
  imports.add('addressSpaceOf');
  return [`    addressSpaceOf(this).byteOrder = ${literal(chip.byteOrder)};`];
}

function mappingsOf({ instances }: ChipPlan, imports: Set<string>): string[] {
  const mappingOf = ({ member, peripheral }: InstancePlan): string =>
    `this.${member}, ${hexOf(peripheral.base)}`;
  // Of overlapping peripherals, the first listed answers a read, so alternates are listed last.
  const ranks = new Map(
    instances.map((each, index) => [
      each,
      index + (each.peripheral.alternate ? instances.length : 0),
    ]),
  );
  const extents = instances.map((item) => {
    const start = item.peripheral.base;
    return { item, start, end: start + item.class.size };
  });
  return overlapSets(extents).map((set) => {
    imports.add(set.length === 1 ? 'mapDevice' : 'mapOverlapping');
    if (set.length === 1) return `    mapDevice(${mappingOf(set[0]!)});`;
    set.sort((a, b) => ranks.get(a)! - ranks.get(b)!);
    const mappings = set.map((each) => `      [${mappingOf(each)}],`);
    return ['    mapOverlapping(this, [', ...mappings, '    ]);'].join('\n');
  });
}

function wiresOf({ instances }: ChipPlan): string[] {
  const sources = new Map<number, string[]>();
  for (const { peripheral, member, class: type } of instances) {
    for (const [index, { value }] of peripheral.interrupts.entries()) {
      const line = `this.${member}.${type.outputs[index]!.member}`;
      if (!sources.get(value)?.push(line)) sources.set(value, [line]);
    }
  }
  return [...sources]
    .sort(([a], [b]) => a - b)
    .map(([value, lines]) => list('    ', 'this.interrupts.wire(', [`${value}`, ...lines], ');'));
}
