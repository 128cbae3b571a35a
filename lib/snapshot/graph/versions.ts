// Brings the saved fields of one object up to the class that is running now.
import { messageOf, QomError } from '../../base/error';
import type { PreparedClass } from '../../object/properties/prepared-class';
import { factsOf, type ClassFacts } from '../classes/class-facts';
import { describePlace, qomStateOf, type Key, type Place } from './contents';
import type { SavedClass } from './read-graph';

export function mismatch(place: Place, problem: string, cause?: unknown): QomError {
  const message = `Cannot load the snapshot: ${describePlace(place)} ${problem.replace(/\.?$/, '.')}`;
  return new QomError('snapshot-mismatch', message, cause === undefined ? undefined : { cause });
}

/** Runs the migration of each class in the chain that is newer than its saved fields. */
export function migrate(fields: object, saved: SavedClass, facts: ClassFacts, place: Place): void {
  for (const [name, version] of saved.versions) {
    const current = facts.versions.find((each) => each.name === name)?.version ?? 1;
    if (version <= current) continue;
    throw mismatch(
      place,
      `was saved by version ${version} of '${name}', but this is version ${current}. Load it with the newer code`,
    );
  }
  for (const each of facts.versions) {
    const from = saved.versions.get(each.name) ?? 1;
    try {
      if (from < each.version) each.migrate?.(fields as Record<string, unknown>, from);
    } catch (error) {
      const problem = `could not be migrated from version ${from} of '${each.name}'`;
      throw mismatch(place, `${problem}: ${messageOf(error)}`, error);
    }
  }
}

/** Whether a class has a field that this object lacks so far, as an optional one may. */
export function isOptionalField(target: object, key: Key, place: Place): boolean {
  if (typeof key === 'symbol') return true;
  if (key in target) return false;
  const members = (qomStateOf(target)?.classState as PreparedClass | undefined)?.namesByMember;
  if (members?.has(key)) return true;
  // A device often fills in the fields of its helpers.
  return [factsOf(target), factsOf(place.owner.object)].some(
    (facts) => facts.usageOf(key).isAssigned,
  );
}

export function unknownField(target: object, key: Key, place: Place): QomError {
  const { name, versions } = factsOf(target);
  const next = (versions.find((each) => each.name === name)?.version ?? 1) + 1;
  return mismatch(
    place,
    `has a saved field '${String(key)}' that '${name}' lacks. To migrate, give the class ` +
      `@snapshotClass({ version: ${next}, migrate(fields) { … } }), and there move or delete the field`,
  );
}
