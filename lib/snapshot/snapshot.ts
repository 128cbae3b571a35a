// A snapshot is the whole state of a machine, found by looking at its objects' fields, where QEMU
// has each device list them in a `VMStateDescription`.
//
//   core/      the plain data tree, and how the library's own state joins it
//   format/    that tree as bytes
//   hardware/  the library's own state: time, lines, clocks, memory
//   classes/   what a class declares about its snapshots, and what its text shows
//   graph/     the values in fields
//
// A load first prepares, which checks everything and changes nothing. Then it resets the machine,
// writes the values and runs the `@afterLoad` methods.
import { asDeviceWork, isDeviceWorking } from '../base/device-work';
import { QomError } from '../base/error';
import { Failures } from '../base/failures';
import { silently } from '../hardware/common/silence';
import { Machine, resetMachine } from '../hardware/machine/machine';
import { asCallback } from '../object/core/callbacks';
import { stateOf, type ObjectState } from '../object/core/state';
import type { System } from '../object/system/system';
import { warn } from '../object/system/trace';
import { holdTarget, release, retain } from '../object/tree/lifetime';
import { cast } from '../type/queries/casts';
import { factsOf } from './classes/class-facts';
import type { Data } from './core/data';
import { asWatchedLoad } from './core/load-watchers';
import type { Commit, Loading, Saving } from './core/parts';
import { decodeSnapshot, encodeSnapshot } from './format/format';
import { isObject, linksOf, qomStateOf } from './graph/contents';
import { Pairing } from './graph/pairing';
import { listIn, malformed, readGraph, textIn } from './graph/read-graph';
import { mismatch } from './graph/versions';
import { GraphWriter, unsavable } from './graph/write-graph';
import { libraryState } from './hardware/library-state';
import { checkProperties, describeTree, matchTree, objectsOf } from './tree';

function systemOfMachine(machine: Machine): System {
  const state = stateOf(cast(machine, Machine));
  if (state.path() === '/machine') return state.system;
  throw new QomError(
    'invalid-argument',
    `A snapshot is of /machine, not of ${state.label()}. Make the machine with startMachine().`,
  );
}

/** Saves the whole state of a machine, which goes on unchanged. QEMU: `save_snapshot`. */
export function saveSnapshot(machine: Machine): Uint8Array {
  const system = systemOfMachine(machine);
  const objects = objectsOf(system);
  const saving: Saving = {
    machine,
    system,
    objects,
    idOf: (value) => writer.ids.get(value),
    refuse(problem) {
      throw unsavable(writer.place, problem);
    },
  };
  const writer: GraphWriter = new GraphWriter(saving);
  writer.write();
  const objectParts = libraryState.objectParts.map((part) => [
    part.name,
    objects.flatMap((owner, id) => {
      writer.place = { owner };
      const data = part.save(owner, saving);
      return data === undefined ? [] : [[id, data]];
    }),
  ]);
  writer.place = { owner: stateOf(machine) };
  const systemParts = libraryState.systemParts.map((part) => [part.name, part.save(saving)]);
  const { classes, nodes } = writer;
  return encodeSnapshot({ tree: describeTree(objects), classes, nodes, objectParts, systemParts });
}

/**
 * Restores a snapshot into a machine that was built the same way, after a reset of the type
 * `'snapshot-load'`. If it refuses the snapshot, the machine is as it was. QEMU: `load_snapshot`.
 */
export function loadSnapshot(machine: Machine, bytes: Uint8Array): void {
  const system = systemOfMachine(machine);
  if (isDeviceWorking()) {
    throw new QomError(
      'time-in-progress',
      "Cannot load a snapshot from a device's callback, which would go on with its old state. Load " +
        'it once the access, reset or timer has returned.',
    );
  }
  const data = decodeSnapshot(bytes) as Record<string, Data | undefined>;
  if (!isObject(data)) throw malformed('it describes no machine');
  const objects = objectsOf(system);
  const matched = matchTree(data.tree, objects);
  const graph = readGraph(data.classes, data.nodes, matched);
  const warnings = new Set<string>();
  const loading: Loading = {
    machine,
    system,
    objects,
    valueOf(id) {
      const saved = graph.values[id];
      const value = qomStateOf(saved) ? saved : pairing.targets.get(saved);
      return isObject(value) ? value : undefined;
    },
    refuse(problem) {
      throw mismatch(pairing.place, problem);
    },
    warn: (message) => void warnings.add(message),
  };
  const pairing: Pairing = new Pairing(graph, loading);
  pairing.run();
  checkProperties(graph);
  const parts = prepareParts(data, matched, pairing, loading);

  const failures = new Failures();
  asWatchedLoad(system, () => {
    failures.attempt(() => silently(() => resetMachine(machine, 'snapshot-load')));
    // A device that a back end wakes must wait until all is written.
    failures.attempt(() =>
      asDeviceWork(() => [...pairing.commits, ...parts].forEach((commit) => commit())),
    );
    failures.attempt(() => holdLinkTargets(objects));
    for (const [target, { owner }] of pairing.restored.reverse()) {
      for (const method of factsOf(target).afterLoad) {
        failures.attempt(() =>
          asCallback(owner, () => (target as Record<string, () => unknown>)[method]!()),
        );
      }
    }
  });
  for (const message of warnings) warn(system, message);
  failures.throwIfAny();
}

/** The saved data of each part, by name. */
function savedParts(
  data: Data | undefined,
  known: readonly { name: string }[],
): Map<string, Data | undefined> {
  const saved = new Map(
    listIn(data)
      .map(listIn)
      .map(([name, part]) => [textIn(name), part]),
  );
  for (const name of saved.keys()) {
    if (known.some((part) => part.name === name)) continue;
    throw new QomError(
      'snapshot-mismatch',
      `The snapshot has '${name}' state, which this release does not know. Upgrade typeqom.`,
    );
  }
  return saved;
}

function prepareParts(
  data: Record<string, Data | undefined>,
  matched: readonly ObjectState[],
  pairing: Pairing,
  loading: Loading,
): Commit[] {
  const { objectParts, systemParts } = libraryState;
  const ofObjects = savedParts(data.objectParts, objectParts);
  const ofSystem = savedParts(data.systemParts, systemParts);
  const commits = objectParts.flatMap((part) => {
    const byId = new Map(
      listIn(ofObjects.get(part.name) ?? [])
        .map(listIn)
        .map(([id, saved]) => [id, saved]),
    );
    return matched.flatMap((owner, id) => {
      pairing.place = { owner };
      return part.prepare(owner, byId.get(id), loading) ?? [];
    });
  });
  pairing.place = { owner: stateOf(loading.machine) };
  return [...commits, ...systemParts.map((part) => part.prepare(ofSystem.get(part.name), loading))];
}

/** Moves the reference of each link to its restored target. */
function holdLinkTargets(objects: readonly ObjectState[]): void {
  const living = objects.filter((state) => state.life === 'alive');
  const moves = living.flatMap((owner) =>
    linksOf(owner).map((link) => ({ owner, link, target: link.resolve(owner) })),
  );
  // A target that passes from one link to another must not be finalized in between.
  const targets = moves.flatMap(({ target }) => target ?? []);
  targets.forEach(retain);
  for (const { owner, link, target } of moves) holdTarget(owner, link, target);
  targets.forEach(release);
}
