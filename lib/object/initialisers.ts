import { parts } from '../type/parts';
import type { Plan } from './properties/plan';

declare module '../type/parts' {
  interface Parts {
    initialisersOf: typeof initialisersOf;
  }
}

/** The `default`s and `instanceInit`s of type info, which stand in for a constructor. */
function initialisersOf({ type, properties }: Plan, parent?: Plan): Plan['initialisers'] {
  const initialisers = parent?.type.info.class ? [...parent.initialisers] : [];
  for (const { role, name, info } of type.declarations) {
    if (role !== 'value' || info.default === undefined) continue;
    const initial = info.default;
    const property = properties.get(name)!;
    const { storage } = property;
    initialisers.push((state) => {
      const isUnset = storage.form === 'computed' || storage.read!(state.object) === undefined;
      if (isUnset && storage.write) property.assign(state, initial);
    });
  }
  const { instanceInit } = type.info;
  if (instanceInit) initialisers.push((state) => instanceInit(state.object));
  return initialisers;
}

parts.initialisersOf = initialisersOf;
