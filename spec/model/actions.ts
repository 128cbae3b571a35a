import { addChild, addDevice, assertReset, create, moveToBus, realize, ref } from 'typeqom';
import { releaseReset, removeDevice, setProperty, unparent, unrealize, unref } from 'typeqom';
import { TYPES } from './world';

// Each action picks operands that make a valid call, makes it, and tells the model. It does nothing
// if there are none. A fault in a clean-up or reset hook must not change the outcome.

const isMovable = (thing) => thing.isDevice || thing.kind === 'plain';
const isLiveBus = (thing) => thing.kind === 'bus' && thing.realized;
const canHold = (parent, kind) => kind === 'plain' || parent.isDevice || parent.kind === 'machine';

const creating = (kind) => (world, pick) => {
  const { model, objects, system } = world;
  // A card is realized by hand, which only addChild can say.
  const parent = kind === 'card' ? undefined : pick((each) => canHold(each, kind), 'or none');
  const options = { system, parent: objects[parent?.id] };
  if (world.succeeds(() => world.add(create(TYPES[kind], {}, options)))) model.create(kind, parent);
};

const hotplugging = (kind) => (world, pick) => {
  const { model, objects } = world;
  const bus = kind === 'card' ? pick(isLiveBus) : undefined;
  const options = { bus: objects[bus?.id] };
  if (!world.succeeds(() => world.add(addDevice(objects[0], TYPES[kind], {}, options)))) return;
  model.realize(Object.assign(model.create(kind), { bus }));
};

const linking = (name) => (world, pick) => {
  const [owner, target] = [pick(), pick(undefined, 'or none')];
  world.succeeds(() => setProperty(world.objects[owner.id], name, world.objects[target?.id]));
  owner[name] = target;
};

/** An action on one object, whose outcome `expected` gives. */
const simple = (isEligible, call, expected) => (world, pick) => {
  const thing = pick(isEligible);
  if (!thing) return;
  world.succeeds(() => call(world.objects[thing.id]));
  expected(thing, world);
};

export const ACTIONS = {
  createPlain: creating('plain'),
  createChip: creating('chip'),
  createCard: creating('card'),
  hotplugChip: hotplugging('chip'),
  hotplugCard: hotplugging('card'),
  linkStrong: linking('strong'),
  linkWeak: linking('weak'),
  ref: simple(
    (thing) => thing.kind !== 'machine',
    ref,
    (thing) => thing.userRefs++,
  ),
  unref: simple(
    (thing) => thing.userRefs > 0 || (thing.makerHolds && thing.kind !== 'machine'),
    unref,
    (thing) => (thing.userRefs > 0 ? thing.userRefs-- : (thing.makerHolds = false)),
  ),
  unparent: simple(
    (thing) => isMovable(thing) && thing.parent,
    unparent,
    (thing, { model }) => model.unparent(thing),
  ),
  unrealize: simple(
    (thing) => thing.isDevice && thing.realized,
    unrealize,
    (thing, { model }) => model.unrealize(thing),
  ),
  unplug: simple(
    (thing) => thing.isDevice && thing.realized,
    removeDevice,
    (thing, { model, thrown }) => thrown.includes('unplug') || model.unparent(thing),
  ),
  assert: simple(
    (thing) => thing.realized && thing.asserted < 2,
    assertReset,
    (thing) => thing.asserted++,
  ),
  release: simple(
    (thing) => thing.asserted > 0,
    releaseReset,
    (thing) => thing.asserted--,
  ),

  adopt(world, pick) {
    const child = pick((thing) => isMovable(thing) && !thing.parent);
    if (!child) return;
    const parent = pick((thing) => canHold(thing, child.kind) && !thing.dependsOn(child));
    const options = { realize: child.kind !== 'card' };
    world.succeeds(() =>
      addChild(world.objects[parent.id], 'part[*]', world.objects[child.id], options),
    );
    world.model.adopt(parent, child);
  },

  realize(world, pick) {
    const isReady = (above) => !above || above.realized;
    const device = pick(
      (each) => each.isDevice && !each.realized && [each.parent, each.bus].every(isReady),
    );
    if (!device) return;
    const bus = device.kind === 'card' ? (device.bus ?? pick(isLiveBus)) : undefined;
    if (world.succeeds(() => realize(world.objects[device.id], world.objects[bus?.id]))) {
      world.model.realize(Object.assign(device, { bus }));
    } else if (!device.parent) {
      // It is unparented again, which takes it off any bus.
      device.bus = undefined;
    }
  },

  move(world, pick) {
    const card = pick((thing) => thing.kind === 'card');
    if (!card) return;
    const bus = pick((thing) => isLiveBus(thing) && !thing.dependsOn(card));
    world.succeeds(() => moveToBus(world.objects[card.id], world.objects[bus.id]));
    card.bus = bus;
  },
};
