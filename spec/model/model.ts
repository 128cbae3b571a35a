// What the library should do, said the slow way: no count is stored, each is worked out from the
// relations. This file imports nothing, so that it cannot share a mistake with the library.

export type Kind = 'machine' | 'bus' | 'plain' | 'card' | 'chip';

export class Thing {
  alive = true;
  makerHolds = true;
  userRefs = 0;
  realized = false;
  asserted = 0;
  parent?: Thing;
  strong?: Thing;
  weak?: Thing;
  /** The bus that a card is on. */
  bus?: Thing;
  /** The bus that a device or machine owns. */
  slots?: Thing;

  constructor(
    readonly id: number,
    readonly kind: Kind,
  ) {}

  get isDevice() {
    return this.kind === 'card' || this.kind === 'chip';
  }

  get resetCount(): number {
    return this.realized ? this.asserted + ((this.bus ?? this.parent)?.resetCount ?? 0) : 0;
  }

  isWithin(other: Thing): boolean {
    return this === other || !!this.parent?.isWithin(other);
  }

  dependsOn(other: Thing): boolean {
    return this === other || !!this.parent?.dependsOn(other) || !!this.bus?.dependsOn(other);
  }
}

export class Model {
  readonly things: Thing[] = [];
  readonly machine = this.create('machine');

  constructor() {
    this.realize(this.machine);
  }

  living(test: (thing: Thing) => unknown = () => true) {
    return this.things.filter((thing) => thing.alive && test(thing));
  }

  refCount(thing: Thing) {
    const links = this.living((other) => other.strong === thing).length;
    const members = this.living((other) => other.bus === thing).length;
    const holders = [thing.makerHolds, thing.parent, thing.bus].filter(Boolean).length;
    return holders + thing.userRefs + links + members;
  }

  create(kind: Kind, parent?: Thing): Thing {
    const thing = new Thing(this.things.length, kind);
    this.things.push(thing);
    if (thing.isDevice || kind === 'machine') thing.slots = this.create('bus', thing);
    if (parent) this.adopt(parent, thing);
    return thing;
  }

  adopt(parent: Thing, child: Thing) {
    child.parent = parent;
    child.makerHolds = false;
  }

  realize(thing: Thing) {
    if (thing.isDevice && !thing.parent) this.adopt(this.machine, thing);
    thing.realized = true;
    const isPart = (other) => other.parent === thing && ['chip', 'bus'].includes(other.kind);
    for (const part of this.living(isPart)) this.realize(part);
  }

  unrealize(thing: Thing) {
    thing.realized = false;
    thing.asserted = 0;
    for (const below of this.living((other) => other.parent === thing || other.bus === thing)) {
      this.unrealize(below);
    }
  }

  unparent(thing: Thing) {
    if (!thing.parent) return;
    this.retire(thing);
    thing.parent = undefined;
  }

  /** Finalizes all that nothing holds. */
  collect() {
    const [thing] = this.living((each) => this.refCount(each) === 0);
    if (!thing) return;
    this.retire(thing);
    thing.alive = false;
    for (const other of this.living()) {
      if (other.parent === thing) this.unparent(other);
      if (other.weak === thing) other.weak = undefined;
    }
    this.collect();
  }

  private retire(thing: Thing) {
    this.unrealize(thing);
    for (const card of this.living((other) => other.bus && other.bus === thing.slots)) {
      if (!card.isWithin(thing)) this.unparent(card);
      card.bus = undefined;
    }
    thing.bus = undefined;
  }
}
