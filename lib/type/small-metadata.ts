// The metadata functions of reflect-metadata, which bundles get in its place at a tenth of the size.
// A page that loads reflect-metadata too, before or after, sees the same entries through it.

type Member = string | symbol | undefined;
type Entries = Map<unknown, unknown>;

const store = new WeakMap<object, Map<Member, Entries>>();

function own(target: object, member: Member): Entries {
  const members = store.get(target) ?? new Map<Member, Entries>();
  const entries = members.get(member) ?? new Map<unknown, unknown>();
  store.set(target, members.set(member, entries));
  return entries;
}

function all(target: object | null, member: Member): Entries {
  return new Map(target && [...all(Object.getPrototypeOf(target), member), ...own(target, member)]);
}

if (!('defineMetadata' in Reflect)) {
  Object.assign(Reflect, {
    metadata: (key: unknown, value: unknown) => (target: object, member: Member) =>
      void own(target, member).set(key, value),
    defineMetadata: (key: unknown, value: unknown, target: object, member: Member) =>
      void own(target, member).set(key, value),
    deleteMetadata: (key: unknown, target: object, member: Member) =>
      own(target, member).delete(key),
    getMetadata: (key: unknown, target: object, member: Member) => all(target, member).get(key),
    getOwnMetadata: (key: unknown, target: object, member: Member) => own(target, member).get(key),
    hasMetadata: (key: unknown, target: object, member: Member) => all(target, member).has(key),
    hasOwnMetadata: (key: unknown, target: object, member: Member) => own(target, member).has(key),
    getMetadataKeys: (target: object, member: Member) => [...all(target, member).keys()],
    getOwnMetadataKeys: (target: object, member: Member) => [...own(target, member).keys()],
  });
}

export {};
