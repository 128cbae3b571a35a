// Checks that a machine is the one that a snapshot was taken of: the same objects, of the same types,
// configured alike. A load makes and removes no object, just as QEMU's needs the same command line.
import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { systemBusOf } from '../device/buses';
import type { Realizable } from '../device/records';
import { addressSpaceOf } from '../hardware/memory/space/system-memory';
import { Chardev } from '../hardware/serial/chardev';
import { stateOf, type ObjectState } from '../object/core/state';
import type { PreparedClass } from '../object/properties/prepared-class';
import type { System } from '../object/system/system';
import { factsOf } from './classes/class-facts';
import type { Data } from './core/data';
import { fieldsOf, isObject } from './graph/contents';
import { listIn, malformed, textIn, type SavedGraph } from './graph/read-graph';
import { mismatch } from './graph/versions';

const MOST_NAMED = 5;

/** The objects that a snapshot covers, parents first. Back ends belong to the host. */
export function objectsOf(system: System): ObjectState[] {
  // These join the tree at their first use, which must not make two machines differ.
  systemBusOf(system);
  addressSpaceOf(system);
  const visit = (state: ObjectState): ObjectState[] => {
    if (state.object instanceof Chardev) return [];
    const below = [...(state.children?.values() ?? [])].flatMap(visit);
    return below.length === 0 && state.type.name === 'container' ? [] : [state, ...below];
  };
  return visit(stateOf(system.root));
}

const isRealized = ({ device }: ObjectState): boolean =>
  (device as Realizable | undefined)?.status === 'realized';

export function describeTree(objects: readonly ObjectState[]): Data {
  return objects.map((state) => [state.path()!, state.type.name, isRealized(state)]);
}

/** Gives the live object for each saved one, in the snapshot's order, or names what differs. */
export function matchTree(data: Data | undefined, objects: readonly ObjectState[]): ObjectState[] {
  const unmatched = new Map(objects.map((state) => [state.path()!, state]));
  const differences = new Map<string, string>();
  const paths = new Set<string>();
  const matched = listIn(data).flatMap((entry) => {
    const [first, second, wasRealized] = listIn(entry);
    const [path, type] = [textIn(first), textIn(second)];
    if (paths.size === paths.add(path).size) throw malformed('an object is in it twice');
    const live = unmatched.get(path);
    unmatched.delete(path);
    if (!live) {
      const how = /^\/machine\/peripheral(-anon)?\/[^/]+$/.test(path)
        ? ' (add it with addDevice or -device)'
        : '';
      if (type !== 'container') differences.set(path, `it lacks ${path}, a '${type}'${how}`);
    } else if (live.type.name !== type && factsOf(live.object).name !== type) {
      differences.set(path, `${path} is a '${live.type.name}', not a '${type}'`);
    } else if (isRealized(live) !== wasRealized) {
      differences.set(path, `${path} is ${isRealized(live) ? '' : 'not '}realized`);
    }
    return live ?? [];
  });
  for (const [path, { type }] of unmatched) {
    if (type.name !== 'container')
      differences.set(path, `it has an extra ${path}, a '${type.name}'`);
  }
  if (differences.size === 0 && matched.length === paths.size) return matched;
  const outermost = [...differences].filter(
    ([path]) => !differences.has(path.replace(/\/[^/]*$/, '')),
  );
  const named = outermost.slice(0, MOST_NAMED).map(([, text]) => text);
  const more = outermost.length > MOST_NAMED ? `; and ${outermost.length - MOST_NAMED} more` : '';
  throw new QomError(
    'snapshot-mismatch',
    `The snapshot is of a different machine. Compared with it, ${named.join('; ')}${more}. Build the machine as the saved one was built.`,
  );
}

/** Refuses a property that was fixed at realize with another value, since realize has acted on it. */
export function checkProperties({ roots }: SavedGraph): void {
  for (const [owner, saved] of roots) {
    if (!owner.locked) continue;
    const { properties } = owner.classState as PreparedClass;
    const [facts, live] = [factsOf(owner.object), fieldsOf(owner.object)];
    const registers = owner.type.lineage.flatMap(({ info }) => info.registers ?? []);
    for (const { role, name, member, info } of owner.type.lineage.flatMap(
      (type) => type.declarations,
    )) {
      if (role !== 'value' || info.mutable || info.readonly || !member || !live.has(member))
        continue;
      const [was, is] = [Reflect.get(saved, member) as unknown, live.get(member)];
      if (!Object.hasOwn(saved, member) || Object.is(was, is) || isObject(was) || isObject(is))
        continue;
      // Nothing stops a device from changing a plain field, and then it is state.
      const isField = properties.get(name)?.storage.form === 'field';
      const isRegister = registers.some((each) => 'member' in each && each.member === member);
      if (isField && (isRegister || facts.usageOf(member).changes)) continue;
      throw mismatch(
        { owner },
        `has the property '${name}' set to ${show(is)}, but was saved with ${show(was)}. Build the ` +
          'machine with that value, or declare the property { mutable: true }',
      );
    }
  }
}
