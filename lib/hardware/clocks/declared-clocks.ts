import { checkChoice, checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { asCallback } from '../../object/core/callbacks';
import { stateOf, type ObjectState } from '../../object/core/state';
import { build } from '../../object/create/build';
import { adoptDeclared } from '../../object/create/declared-children';
import { declareProperty, type ChildDeclaration } from '../../type/core/declarations';
import { addExtension, type ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { isA } from '../../type/queries/casts';
import { Clock, clockNodeOf } from './clock';

/** A field that holds one of a device's clocks, or an array of them. */
export interface ClockInfo {
  readonly member: string;
  readonly direction: 'in' | 'out';
  /** The child's name. The default is the member's, in kebab-case. */
  readonly name?: string;
}

/** A method that runs when the rate of an input changes. */
export interface ClockHookInfo {
  readonly method: string;
  /** The inputs, by member. */
  readonly clocks: readonly string[];
  /** Runs it while the clock still has its old rate. */
  readonly before?: boolean;
}

declare module '../../type/core/type-info' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- merging needs the same parameters
  interface TypeInfo<T extends object = object, Data = unknown> {
    readonly clocks?: readonly (ClockInfo | ClockHookInfo)[];
  }
}

function entriesOf({ lineage }: Type): { ports: ClockInfo[]; hooks: ClockHookInfo[] } {
  const entries = lineage.flatMap(({ info }) => info.clocks ?? []);
  return {
    ports: entries.filter((entry): entry is ClockInfo => !('method' in Object(entry))),
    hooks: entries.filter((entry): entry is ClockHookInfo => 'method' in Object(entry)),
  };
}

function childFor({ member, name }: ClockInfo, type: Type): ChildDeclaration {
  return declareProperty({ member, name, child: Clock }, type.name) as ChildDeclaration;
}

function check(type: Type): void {
  const { ports, hooks } = entriesOf(type);
  const label = `A clock of type '${type.name}'`;
  const taken = type.lineage.flatMap(({ declarations }) => declarations);
  for (const port of ports) {
    checkOptions(port, ['member', 'direction', 'name'], label);
    checkOptionTypes(port, 'string', ['member', 'name'], label);
    checkChoice(port.direction, ['in', 'out'], "a clock's direction");
    const child = childFor(port, type);
    if (taken.some(({ name, member }) => name === child.name || member === child.member)) {
      throw new QomError(
        'duplicate-property',
        `Type '${type.name}' declares the clock '${child.name}' on ${child.member}, but has that ` +
          'name or member already. Remove one declaration, or rename it.',
      );
    }
    taken.push(child);
  }
  const inputs = ports.filter(({ direction }) => direction === 'in').map(({ member }) => member);
  for (const hook of hooks) checkHook(hook, inputs, `${type.className}.${hook.method}()`);
}

function checkHook(hook: ClockHookInfo, inputs: readonly string[], method: string): void {
  const label = `@onClock on ${method}`;
  checkOptions(hook, ['method', 'clocks', 'before'], label);
  checkOptionTypes(hook, 'boolean', ['before'], label);
  if (!Array.isArray(hook.clocks) || hook.clocks.length === 0) {
    throw new QomError('invalid-argument', `${label} names no clock. Write @onClock('pclk').`);
  }
  for (const member of hook.clocks) {
    if (inputs.includes(member)) continue;
    const hint = didYouMean(member, inputs) || ' Name a member that has @clockIn.';
    throw new QomError(
      'unknown-property',
      `${label} names ${show(member)}, which is no clock input.${hint}`,
    );
  }
}

function prepare(type: Type): ExtensionSteps<ObjectState> {
  const { ports, hooks } = entriesOf(type);
  const portsWithHooks = ports.map((port) => {
    const own = hooks.filter(({ clocks }) => clocks.includes(port.member));
    // An override may repeat its parent's decorator, and still runs once.
    const methods = (isBefore: boolean): string[] => [
      ...new Set(
        own.filter(({ before = false }) => before === isBefore).map(({ method }) => method),
      ),
    ];
    return { ...port, child: childFor(port, type), before: methods(true), after: methods(false) };
  });
  return {
    childMembers: ports.map(({ member }) => member),
    constructed(owner) {
      for (const { child, direction, before, after } of portsWithHooks) {
        adoptDeclared(owner, child, build);
        const held = Reflect.get(owner.object, child.member!) as Clock | Clock[];
        for (const clock of [held].flat()) {
          const bind = (method: string) => (): void =>
            asCallback(owner, () => runHook(owner, method, clock));
          const port = { owner, direction, before: before.map(bind), after: after.map(bind) };
          clockNodeOf(clock).declared = port;
        }
      }
    },
  };
}

function runHook({ object, life }: ObjectState, method: string, clock: Clock): void {
  if (life === 'alive')
    (object as object as Record<string, (clock: Clock) => void>)[method]!(clock);
}

addExtension<ObjectState>({ key: 'clocks', check, prepare });

/** One of an object's declared clocks. */
export interface ClockDescription {
  readonly name: string;
  readonly direction: 'in' | 'out';
  readonly clock: Clock;
  readonly source: Clock | undefined;
}

/** An object's clock inputs and outputs, in the order of their declaration. */
export function listClocks(object: object): ClockDescription[] {
  return [...(stateOf(object).children ?? [])].flatMap(([name, { object: clock }]) => {
    if (!isA(clock, Clock)) return [];
    const { port, source } = clockNodeOf(clock);
    if (!port) return [];
    return { name, direction: port.direction, clock, source: source?.state.object as Clock };
  });
}
