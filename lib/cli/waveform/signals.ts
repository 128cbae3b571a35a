import { Clock } from '../../hardware/clocks/clock';
import { listGpios, stemOf } from '../../hardware/lines/find-gpio';
import { WIRE, type Wire } from '../../hardware/lines/wire';
import { fieldSetOf } from '../../hardware/registers/layout/register-member';
import { registerFileOf } from '../../hardware/registers/registers';
import type { ObjectState } from '../../object/core/state';
import type { Scope, Signal, Value } from './vcd-writer';

export interface ObjectSignal extends Signal {
  /** The object whose line, register or rate this is. */
  readonly owner: ObjectState;
  readonly wire?: Wire;
}

/** The scopes for an object's children. Those with no signal anywhere below them are left out. */
export function scopesBelow(parent: ObjectState, found: (signal: ObjectSignal) => void): Scope[] {
  return [...(parent.children?.values() ?? [])].flatMap((state) => {
    const signals = signalsOf(state);
    for (const signal of signals) found(signal);
    const scopes = scopesBelow(state, found);
    return signals.length + scopes.length > 0 ? [{ name: state.name, signals, scopes }] : [];
  });
}

/** An object's clock rates, lines, and registers with their fields. */
export function signalsOf(state: ObjectState): ObjectSignal[] {
  return [...clockSignals(state), ...lineSignals(state), ...registerSignals(state)];
}

function clockSignals({ children }: ObjectState): ObjectSignal[] {
  return [...(children?.values() ?? [])].flatMap((owner) => {
    const { name, object } = owner;
    return object instanceof Clock
      ? [signal(owner, `${name}_hz`, 'real', 64, () => object.hz)]
      : [];
  });
}

function lineSignals(owner: ObjectState): ObjectSignal[] {
  return listGpios(owner.object).flatMap(({ direction, name, lines }) =>
    lines.map((line, index) => {
      const label = stemOf(direction, name) + (lines.length > 1 ? `[${index}]` : '');
      return { ...signal(owner, label, 'wire', 1, () => line.level), wire: line[WIRE] };
    }),
  );
}

function registerSignals(owner: ObjectState): ObjectSignal[] {
  const file = registerFileOf(owner.object);
  if (!file) return [];
  // A setter with no getter holds no value to show.
  const registers = file.map.layout.registers.filter(({ member }) => member.hasGetter);
  return registers.flatMap((reg) => {
    const bank = file.bankOf(reg);
    const fields = unlessItThrows(() => fieldSetOf(reg.held(bank)))?.fields ?? [];
    return [
      signal(owner, reg.name, 'reg', reg.member.bits, () => reg.loadWide(bank)),
      ...fields.map(({ name, lowest, width }) =>
        signal(owner, `${reg.name}.${name}`, 'reg', width, () =>
          BigInt.asUintN(width, reg.loadWide(bank) >> BigInt(lowest)),
        ),
      ),
    ];
  });
}

/** A signal that is unknown once its owner has left the tree, and whenever `read` throws. */
function signal(
  owner: ObjectState,
  name: string,
  kind: Signal['kind'],
  bits: number,
  read: () => Value,
): ObjectSignal {
  return {
    owner,
    name,
    kind,
    bits,
    read: () => (owner.isInTree() ? unlessItThrows(read) : undefined),
  };
}

function unlessItThrows<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    // A getter's failure belongs to the access that meets it. A mere look must not end the run.
    return undefined;
  }
}
