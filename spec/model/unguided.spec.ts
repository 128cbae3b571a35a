// The reference model covers valid calls on regular trees. Here any call goes to any object, so
// trees get odd and many calls are refused, and only the rules that need no model are checked.

import assert from 'node:assert/strict';
import { addChild, addDevice, assertReset, Bus, busOf, create, Device, devicesOn } from 'typeqom';
import { getProperty, isInReset, moveToBus, parentOf, pathOf, QomError, realize } from 'typeqom';
import { ref, releaseReset, removeDevice, reset, resolvePath, setProperty } from 'typeqom';
import { unparent, unrealize, unref } from 'typeqom';
import { isFinalized, refCount } from 'typeqom/testing';
import { stateOf } from '../../lib/object/core/state';
import { peekNode } from '../../lib/reset/node';
import { search, sequencesOf } from './search';
import { Fault, TYPES, World } from './world';

const CALLS = {
  createPlain: ({ system }) => create(TYPES.plain, {}, { system }),
  createChip: ({ parent }) => create(TYPES.chip, {}, { parent }),
  createCard: ({ system }) => create(TYPES.card, {}, { system }),
  hotplugChip: ({ machine }) => addDevice(machine, TYPES.chip),
  hotplugCard: ({ machine, bus }) => addDevice(machine, TYPES.card, {}, { bus }),
  adopt: ({ parent, object }) => addChild(parent, 'part[*]', object),
  link: ({ parent, object }) => setProperty(parent, 'strong', object),
  ref: ({ object }) => ref(object),
  unref: ({ object }) => unref(object),
  unparent: ({ object }) => unparent(object),
  realize: ({ object }) => realize(object),
  realizeOnBus: ({ object, bus }) => realize(object, bus),
  unrealize: ({ object }) => unrealize(object),
  unplug: ({ object }) => removeDevice(object),
  move: ({ object, bus }) => moveToBus(object, bus),
  reset: ({ parent }) => reset(parent),
  assert: ({ parent }) => assertReset(parent),
  release: ({ parent }) => releaseReset(parent),
};

const livingIn = (world) => world.made.filter((object) => !isFinalized(object));

function runStep(world, { action, picks: [first, second], faults }) {
  const all = livingIn(world);
  const [machine, ...others] = all;
  const buses = all.filter((each) => each instanceof Bus);
  const [object, parent] = [others[first % others.length], all[second % all.length]];
  const bus = buses[second % buses.length];
  Object.assign(world, { calls: [], thrown: [], faults });
  try {
    CALLS[action]({ system: world.system, machine, object, parent, bus });
  } catch (error) {
    if (!(error instanceof Fault || error instanceof QomError)) throw error;
  }
}

function checkWorld(world) {
  const all = livingIn(world);
  for (const object of all) {
    const state = stateOf(object);
    const onBus = object instanceof Device && busOf(object);
    const holders = [state.creatorRef === 'held', parentOf(object), onBus].filter(Boolean).length;
    const links = all.filter((other) => getProperty(other, 'strong') === object).length;
    const members = object instanceof Bus ? devicesOn(object).length : 0;
    assert.equal(refCount(object), holders + state.userRefs + links + members);
    const node = peekNode(state);
    if (node)
      assert.equal(
        node.count,
        node.parents.reduce((sum, { count }) => sum + count, node.asserted),
      );
    const path = pathOf(object);
    if (path) assert(resolvePath(world.system, path) === object, `${path} leads elsewhere`);
  }
  assert.equal(new Set(world.finalized).size, world.finalized.length, 'finalized twice');
}

function tearDown(world) {
  world.faults = [];
  const resettable = livingIn(world).filter((object) => peekNode(stateOf(object)));
  for (const object of resettable)
    while (peekNode(stateOf(object)).asserted > 0) releaseReset(object);
  assert(!resettable.some(isInReset), 'a reset outlasted its last release');
  for (const object of livingIn(world)) {
    ref(object);
    // A bus and its devices hold each other until one of them is unparented, so one needs a parent.
    if (object instanceof Bus && !parentOf(object)) addChild(world.made[0], 'bus[*]', object);
  }
  for (const object of livingIn(world)) setProperty(object, 'strong', undefined);
  unparent(world.made[0]);
  for (const object of livingIn(world)) {
    const { userRefs, creatorRef } = stateOf(object);
    for (let refs = userRefs + Number(creatorRef === 'held'); refs > 0; refs--) unref(object);
  }
  assert(world.made.every(isFinalized), 'an object outlived its machine and all references to it');
}

it('any call on any object leaves counts and paths consistent, and leaks nothing', () => {
  search(sequencesOf(Object.keys(CALLS), 2), (steps) => {
    const world = World.start();
    for (const step of steps) {
      runStep(world, step);
      checkWorld(world);
    }
    tearDown(world);
  });
});
