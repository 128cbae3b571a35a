import { create, onTrace, qomType, realize, registerSpaceOf, System } from 'typeqom';

let types = 0;

/** `@qomType`, with a name that no other type has. */
export const anyType = () => qomType(`register-rig-${++types}`);

/** A realized device, the guest's view of its registers, and what that guest got logged. */
export function rig(type) {
  const system = new System();
  const device = create(type, {}, { system });
  realize(device);
  const log = [];
  for (const name of ['guest-error', 'unimplemented']) {
    onTrace(system, name, ({ message }) => log.push(`${name}: ${message}`));
  }
  return { device, system, log, guest: registerSpaceOf(device) };
}
