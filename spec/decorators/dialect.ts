import 'typeqom';

// These specs run under many compilers and settings. This file finds out which is at work.
let context;
const probe = (_target, second) => void (context = second);

class Base {
  set shadowed(_value) {}
}

class Probe extends Base {
  @probe annotated: boolean = true;
  shadowed = true;
}

export const isLegacy = typeof context === 'string';
export const emitsDesignTypes = Reflect.hasOwnMetadata('design:type', Probe.prototype, 'annotated');
/** Whether fields are defined, as under `useDefineForClassFields`, and not assigned. */
export const definesFields = Object.hasOwn(new Probe(), 'shadowed');
