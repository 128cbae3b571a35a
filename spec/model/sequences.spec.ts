import assert from 'node:assert/strict';
import { busOf, getProperty, isRealized, parentOf, pathOf, resolvePath } from 'typeqom';
import { setProperty, unparent, unref } from 'typeqom';
import { isFinalized, refCount } from 'typeqom/testing';
import { stateOf } from '../../lib/object/core/state';
import { peekNode } from '../../lib/reset/node';
import { ACTIONS } from './actions';
import { search, sequencesOf } from './search';
import { World } from './world';

function checkObject({ model, objects, system, finalized }, thing) {
  const object = objects[thing.id];
  const agree = (what, actual, expected) => {
    if (actual !== expected)
      assert.fail(`${thing.kind} ${thing.id}: ${what} is ${actual}, not ${expected}`);
  };
  const idOf = (other) => (other === undefined ? undefined : objects.indexOf(other));
  agree('finalized', isFinalized(object), !thing.alive);
  agree('finalize calls', finalized.filter((each) => each === object).length, thing.alive ? 0 : 1);
  if (!thing.alive) return;

  agree('reference count', refCount(object), model.refCount(thing));
  agree('reset count', peekNode(stateOf(object))?.count ?? 0, thing.resetCount);
  for (const name of ['strong', 'weak'])
    agree(name, idOf(getProperty(object, name)), thing[name]?.id);
  if (thing.kind !== 'plain') agree('realized', isRealized(object), thing.realized);
  if (thing.isDevice) agree('bus', idOf(busOf(object)), thing.bus?.id);

  // The model has no containers.
  let parent = parentOf(object);
  while (parent && !objects.includes(parent)) parent = parentOf(parent);
  agree('parent', idOf(parent), thing.parent?.id);
  const path = pathOf(object);
  agree('having a path', path !== undefined, thing.isWithin(model.machine));
  if (path) agree(`the object at ${path}`, idOf(resolvePath(system, path)), thing.id);
}

function checkWorld(world) {
  const { model, made, objects, finalized } = world;
  for (const thing of model.things) checkObject(world, thing);
  assert(
    made.every((each) => objects.includes(each) || isFinalized(each)),
    'a failed step leaked',
  );
  assert.equal(new Set(finalized).size, finalized.length, 'an object was finalized twice');
  const hooks = world.calls.map((call) => call.hook);
  const firstHold = hooks.indexOf('hold');
  assert(firstHold < 0 || hooks.lastIndexOf('enter') < firstHold, 'a hold ran before an enter');
}

/** Exactly the objects that went into or came out of reset have run their phases, once each. */
function checkPhases({ model, objects, calls }, countsBefore) {
  for (const thing of model.things) {
    const [was, is] = [countsBefore[thing.id] > 0, thing.resetCount > 0];
    const ran = calls.filter((call) => call.object === objects[thing.id]).map((call) => call.hook);
    const expected = was === is ? '' : is ? 'enter,hold' : 'exit';
    assert.equal(ran.join(), expected, `${thing.kind} ${thing.id} ran [${ran}], not [${expected}]`);
  }
}

function runStep(world, { action, picks, faults }) {
  const { model } = world;
  const countsBefore = model.things.map((thing) => thing.resetCount);
  const numbers = [...picks];
  const pick = (isEligible, orNone) => {
    const [candidates, number] = [model.living(isEligible), numbers.shift()];
    return orNone && number % 3 === 0
      ? undefined
      : candidates[Math.floor(number / 3) % candidates.length];
  };
  Object.assign(world, { calls: [], thrown: [], faults });
  ACTIONS[action](world, pick);
  model.collect();
  checkWorld(world);
  if (['assert', 'release', 'move'].includes(action)) checkPhases(world, countsBefore);
}

/** Once the user lets go of everything, nothing may be left. */
function tearDown(world) {
  const { model, objects, made } = world;
  world.faults = [];
  for (const thing of model.living()) {
    const object = objects[thing.id];
    if (!isFinalized(object)) setProperty(object, 'strong', undefined);
    const isMakers = thing.makerHolds && thing !== model.machine;
    for (let refs = thing.userRefs + Number(isMakers); refs > 0; refs--) unref(object);
  }
  unparent(objects[0]);
  assert(made.every(isFinalized), 'an object outlived its machine and all references to it');
}

describe('any sequence of calls agrees with the reference model after every step', () => {
  it.each([
    ['when no hook throws', 0],
    ['when hooks throw', 4],
  ])('%s', (_title, maxFaults) => {
    search(sequencesOf(Object.keys(ACTIONS), maxFaults), (steps) => {
      const world = World.start();
      for (const step of steps) runStep(world, step);
      tearDown(world);
    });
  });
});
