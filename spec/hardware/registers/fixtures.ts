import { registerType } from 'typeqom';
import { rig } from '../../support/registers';

let types = 0;

/** Registers a type without decorators. Each register is `member: [offset, initial, options]`. */
export function define(registers, { parent = 'device', statics = {}, ...info } = {}) {
  const name = `plain-registers-${++types}`;
  const entries = Object.entries(registers);
  registerType({
    name,
    parent,
    registers: entries.map(([member, [offset, , options]]) => ({ member, offset, ...options })),
    classInit: (qomClass) => void Object.assign(qomClass, statics),
    instanceInit(object) {
      for (const [member, [, initial]] of entries) object[member] = initial;
    },
    ...info,
  });
  return name;
}

export const rigOf = (registers, info?) => rig(define(registers, info));
