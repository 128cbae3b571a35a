import { LINE_WIDTH, literal } from '../../codegen/render/escape';
import { RESERVED, Scope, memberNameOf, pascalWords } from '../plan/identifiers';
import { sharedRegisters } from '../plan/overlaps';
import type { ChipPlan, ClassPlan } from '../plan/plan-chip';
import type { Cluster, Member, Register } from '../read/chip';
import { accessOf, renderFields } from './fields';
import { comment, decorated, fileText, hexOf, importOf, list, paragraphs, qomClass } from './text';

/** A register that gets hooks, its path of field names, and whether an array is on that path. */
interface HookTarget {
  readonly register: Register;
  readonly path: readonly string[];
  readonly isIndexed: boolean;
}

/** The member declarations of a class, and all the registers in it, including those of groups. */
interface Body {
  readonly blocks: string[][];
  readonly targets: HookTarget[];
}

/** Writes the module of one peripheral type: its bit fields, its groups and then its class. */
export function renderPeripheral(plan: ClassPlan, chip: ChipPlan): string {
  return new PeripheralModule(plan, chip).render();
}

class PeripheralModule {
  private readonly shared: ReadonlySet<Register>;
  private readonly names = new Scope(RESERVED.module);
  private readonly imports = new Set(['qomType']);
  private readonly declarations: string[][] = [];
  /** Maps each `bitFields` expression to its name, so that equal registers share one class. */
  private readonly fieldClasses = new Map<string, string>();
  private readonly groups = new Map<readonly Member[], { name: string; targets: HookTarget[] }>();

  constructor(
    private readonly plan: ClassPlan,
    private readonly chip: ChipPlan,
  ) {
    this.shared = sharedRegisters(plan.type.members);
    this.names.claim(plan.className);
  }

  render(): string {
    const { type, className, typeName, size, outputs } = this.plan;
    const scope = new Scope(RESERVED.device, this.chip.onRename);
    const lines = outputs.map(({ member, description }) => [
      ...comment(description, '  '),
      decorated(
        `  @${this.use('gpioOut')}('sysbus-irq')`,
        `  readonly ${scope.claim(member)} = new ${this.use('Line')}();`,
      ),
    ]);
    const { blocks, targets } = this.body(type.members, className, scope);
    const body = paragraphs([
      [`  static override mmioSize = ${hexOf(size)};`],
      ...lines,
      ...blocks,
      targets.length === 0 ? this.unimplementedRegion() : [],
      targets.flatMap((target) => this.hooks(target, scope)),
    ]);
    return fileText([
      [
        importOf(this.imports, 'typeqom'),
        importOf(['Peripheral'], `../peripheral${this.chip.extension}`),
      ],
      ...this.declarations,
      qomClass(typeName, type.description, `${className} extends Peripheral`, body),
    ]);
  }

  /** Adds a name to the module's import from `typeqom`, and returns it. */
  private use(name: string): string {
    this.imports.add(name);
    return name;
  }

  private unimplementedRegion(): string[] {
    const region = `${this.use('addUnimplemented')}(this, 'registers', ${hexOf(this.plan.size)})`;
    return [
      '  constructor() {',
      '    super();',
      '    // The SVD file lists no registers.',
      `    ${this.use('exposeMmio')}(this, ${region});`,
      '  }',
    ];
  }

  private body(members: readonly Member[], owner: string, scope: Scope): Body {
    const body: Body = { blocks: [], targets: [] };
    for (const member of members) {
      const name = scope.claim(memberNameOf(member.name), member);
      const isIndexed = member.count !== undefined;
      let declaration: string;
      if (member.kind === 'register') {
        declaration = this.register(member, name, owner);
        body.targets.push({ register: member, path: [name], isIndexed });
      } else {
        const group = this.groupClass(member, owner);
        const open = `@${this.use('registerGroup')}(${hexOf(member.offset)}, ${group.name}, {`;
        declaration = decorated(
          list('  ', open, memberOptions(member, 0), '})'),
          `  readonly ${name}!: ${group.name}${isIndexed ? '[]' : ''};`,
        );
        for (const inner of group.targets) {
          const path = [name, ...inner.path];
          body.targets.push({ ...inner, path, isIndexed: isIndexed || inner.isIndexed });
        }
      }
      body.blocks.push([...comment(member.description, '  '), declaration]);
    }
    return body;
  }

  private register(register: Register, name: string, owner: string): string {
    const { bits, count, access, offset } = register;
    const options = memberOptions(register, Math.ceil(bits / 8));
    if (bits !== 32) options.push(`bits: ${bits}`);
    if (access.join() !== 'read-write') options.push(`access: ${accessOf(access)}`);
    if (this.shared.has(register)) options.push('shared: true');
    const decorator = list('  ', `@${this.use('register')}(${hexOf(offset)}, {`, options, '})');
    const reset = hexOf(register.resetValue, bits);
    if (register.fields.length === 0) {
      if (count === undefined) return decorated(decorator, `  ${name} = ${reset};`);
      const array = `new Array<${valueTypeOf(register)}>(${count}).fill(${reset})`;
      return decorated(decorator, `  readonly ${name} = ${array};`);
    }
    const value = `new ${this.fieldClass(register, owner)}(${reset})`;
    const start = `readonly ${name} =`;
    if (count === undefined) return decorated(decorator, `  ${start} ${value};`);
    const items = [`{ length: ${count} }`, `() => ${value}`];
    return decorated(decorator, list('  ', `${start} Array.from(`, items, ');'));
  }

  private fieldClass(register: Register, owner: string): string {
    this.use('bitFields');
    const name = this.names.claim(owner + pascalWords(register.name));
    const text = renderFields(register, this.chip.onRename);
    const twin = this.fieldClasses.get(text);
    if (!twin) this.fieldClasses.set(text, name);
    const start = `export const ${name} =`;
    const gap = twin && `${start} ${twin};`.length > LINE_WIDTH ? '\n  ' : ' ';
    this.declarations.push([`${start}${gap}${twin ?? text};`]);
    return name;
  }

  private groupClass(cluster: Cluster, owner: string): { name: string; targets: HookTarget[] } {
    const known = this.groups.get(cluster.members);
    if (known) return known;
    const name = this.names.claim(owner + pascalWords(cluster.typeName));
    const scope = new Scope(RESERVED.group, this.chip.onRename);
    const { blocks, targets } = this.body(cluster.members, name, scope);
    this.declarations.push([
      ...comment(cluster.description, ''),
      `export class ${name} extends ${this.use('RegisterGroup')} {\n${paragraphs(blocks)}\n}`,
    ]);
    this.groups.set(cluster.members, { name, targets });
    return { name, targets };
  }

  /** Writes empty hooks for a subclass to override, for each access that the register allows. */
  private hooks({ register, path, isIndexed }: HookTarget, scope: Scope): string[] {
    const fields = register.fields.length > 0 ? register.fields : [register];
    const type = valueTypeOf(register);
    const title = path.map((step) => step[0]!.toUpperCase() + step.slice(1)).join('');
    const hook = (on: string, parameters: string[], result: string): string => {
      if (isIndexed) parameters.push('_index: number');
      return decorated(
        `  @${this.use(on)}('${path.join('.')}')`,
        list('  ', `protected ${scope.claim(on + title)}(`, parameters, `): ${result} {}`),
      );
    };
    const hooks: string[] = [];
    // Of registers at one offset, the one with an @onRead answers, so the user must add that hook.
    if (!this.shared.has(register) && fields.some(({ access }) => !access.includes('write-only'))) {
      hooks.push(hook('onRead', [`_value: ${type}`], `${type} | void`));
    }
    if (fields.some(({ access }) => !access.includes('read-only'))) {
      hooks.push(hook('onWrite', [`_value: ${type}`, `_previous: ${type}`], 'void'));
    }
    return hooks;
  }
}

function valueTypeOf({ bits }: Register): string {
  return bits > 32 ? 'bigint' : 'number';
}

function memberOptions({ name, count, stride }: Member, defaultStride: number): string[] {
  const options = [`name: ${literal(name)}`];
  if (count !== undefined) options.push(`count: ${count}`);
  if (stride !== undefined && stride !== defaultStride) options.push(`stride: ${hexOf(stride)}`);
  return options;
}
