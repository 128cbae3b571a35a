import { QomError } from '../base/error';
import { beginCallback, endCallback } from '../object/core/callbacks';
import type { QomObject } from '../object/core/qom-object';
import { stateOf, type ObjectState } from '../object/core/state';
import { declareEvents, isTraced, trace } from '../object/system/trace';
import type { Type } from '../type/core/type';
import { observeOverrides } from '../type/hooks/chaining';
import type { Method, Override } from '../type/hooks/overrides';
import type { ResetType } from './resettable';

export type Phase = 'enter' | 'hold' | 'exit';

/** One class's reset method is about to run on an object. */
export interface ResetPhaseEvent {
  readonly object: QomObject;
  readonly phase: Phase;
  readonly resetType: ResetType;
  readonly className: string;
  readonly method: string;
}

declare module '../object/system/trace' {
  interface TraceEvents {
    'reset-phase': ResetPhaseEvent;
  }
}
declareEvents('reset-phase');

/** A method that is marked `@resetPhase`. */
export interface PhaseMethod {
  readonly method: string;
  readonly phase: Phase;
  /** For a legacy method, the inherited methods that it replaces. */
  readonly replaces: readonly PhaseMethod[] | undefined;
}

export type Phases = Readonly<Record<Phase, readonly PhaseMethod[]>>;

const phasesByType = new WeakMap<Type, Phases>();

/** A type's reset methods: ancestors' first, then in declaration order. */
export function phasesOf(type: Type): Phases {
  let phases = phasesByType.get(type);
  if (!phases) phasesByType.set(type, (phases = byPhase(phaseMethodsOf(type))));
  return phases;
}

function byPhase(steps: readonly PhaseMethod[]): Phases {
  const only = (wanted: Phase): PhaseMethod[] => steps.filter(({ phase }) => phase === wanted);
  return { enter: only('enter'), hold: only('hold'), exit: only('exit') };
}

function phaseMethodsOf(type: Type): PhaseMethod[] {
  let steps: PhaseMethod[] = [];
  for (const ancestor of type.lineage) {
    const own = [...ancestor.hooks].filter(([, hook]) => hook.owner === ancestor && hook.phase);
    const inherited = Object.values(byPhase(steps)).flat();
    if (own.some(([, hook]) => hook.phase === 'legacy')) steps = [];
    for (const [method, { phase }] of own) {
      const isLegacy = phase === 'legacy';
      steps.push({
        method,
        phase: isLegacy ? 'hold' : phase!,
        replaces: isLegacy ? inherited : undefined,
      });
    }
  }
  return steps;
}

let runningLegacy:
  { state: ObjectState; steps: readonly PhaseMethod[]; type: ResetType } | undefined;

export function runPhaseMethod(state: ObjectState, step: PhaseMethod, type: ResetType): void {
  const { object } = state;
  // Looked up each time, so that a test's spy on the method is honoured.
  const method = (object as object as Record<string, Method>)[step.method]!;
  const traced = isTraced(state.system, 'reset-phase');
  const outerLegacy = runningLegacy;
  if (step.replaces) runningLegacy = { state, steps: step.replaces, type };
  const outerObserver = observeOverrides(traced ? tracer(state, step, type) : undefined);
  const outer = beginCallback(state);
  try {
    method.call(object, type);
  } finally {
    endCallback(outer);
    observeOverrides(outerObserver);
    runningLegacy = outerLegacy;
  }
}

function tracer(
  { object, system }: ObjectState,
  { method, phase }: PhaseMethod,
  resetType: ResetType,
): (running: object, override: Override) => void {
  return (running, { className, method: name }) => {
    if (running !== object || name !== method) return;
    trace(system, 'reset-phase', { object, phase, resetType, className, method });
  };
}

/** From a `@resetPhase('legacy')` method, runs the inherited enter, hold and exit methods. */
export function runInheritedReset(object: object): void {
  const state = stateOf(object);
  if (runningLegacy?.state !== state) {
    throw new QomError(
      'invalid-argument',
      `runInheritedReset() works only inside a @resetPhase('legacy') method of ${state.label()}. ` +
        'Elsewhere, inherited phases run by themselves.',
    );
  }
  const legacy = runningLegacy;
  // Cleared so that an inherited method that makes this same call fails, and does not recurse.
  runningLegacy = undefined;
  try {
    for (const step of legacy.steps) runPhaseMethod(state, step, legacy.type);
  } finally {
    runningLegacy = legacy;
  }
}
