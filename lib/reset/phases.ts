import type { QomObject } from '../object/core/qom-object';
import { stateOf } from '../object/core/state';
import type { ObjectState } from '../object/core/state';
import { declareEvents, isTraced, trace } from '../object/system/trace';
import { observeOverrides, overrideOf, refusePromise } from '../type/hooks/chaining';
import type { Method, Override } from '../type/hooks/chaining';
import { QomError } from '../base/error';
import type { Type } from '../type/core/type';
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

export interface Step {
  readonly method: string;
  readonly phase: Phase;
  readonly hook: Method;
  /** Set if the method overrides nothing, so that there is no chaining to enforce. */
  readonly lone: Override | undefined;
  /** For a legacy method: the inherited steps that it stands in for. */
  readonly replaces: readonly Step[] | undefined;
}

export type Phases = Readonly<Record<Phase, readonly Step[]>>;

const phasesByType = new WeakMap<Type, Phases>();

/** A type's reset methods: ancestors' first, then in declaration order. */
export function phasesOf(type: Type): Phases {
  let phases = phasesByType.get(type);
  if (!phases) phasesByType.set(type, (phases = byPhase(stepsOf(type))));
  return phases;
}

function byPhase(steps: readonly Step[]): Phases {
  const only = (wanted: Phase): Step[] => steps.filter(({ phase }) => phase === wanted);
  return { enter: only('enter'), hold: only('hold'), exit: only('exit') };
}

function stepsOf(type: Type): Step[] {
  const prototype = type.class!.prototype as Record<string, Method>;
  let steps: Step[] = [];
  for (const ancestor of type.lineage) {
    const own = [...ancestor.hooks].filter(([, hook]) => hook.owner === ancestor && hook.phase);
    const inherited = Object.values(byPhase(steps)).flat();
    if (own.some(([, hook]) => hook.phase === 'legacy')) steps = [];
    for (const [method, { phase }] of own) {
      const hook = prototype[method]!;
      const override = overrideOf(hook);
      const isLegacy = phase === 'legacy';
      steps.push({
        method,
        phase: isLegacy ? 'hold' : phase!,
        hook,
        lone: override?.inherited || isLegacy ? undefined : override,
        replaces: isLegacy ? inherited : undefined,
      });
    }
  }
  return steps;
}

let runningLegacy: { state: ObjectState; steps: readonly Step[]; type: ResetType } | undefined;

export function runStep(state: ObjectState, step: Step, type: ResetType): void {
  const { object } = state;
  // Looked up each time, so that a test's spy on the method is honoured.
  const method = (object as object as Record<string, Method>)[step.method]!;
  const traced = isTraced(state.system, 'reset-phase');
  if (step.lone !== undefined && method === step.hook && !traced) {
    const result = step.lone.body.call(object, type);
    if (result !== undefined) refusePromise(result, step.lone, object);
    return;
  }
  const outerLegacy = runningLegacy;
  if (step.replaces) runningLegacy = { state, steps: step.replaces, type };
  const outerObserver = observeOverrides(traced ? tracer(state, step, type) : undefined);
  try {
    method.call(object, type);
  } finally {
    observeOverrides(outerObserver);
    runningLegacy = outerLegacy;
  }
}

function tracer(
  { object, system }: ObjectState,
  { method, phase }: Step,
  resetType: ResetType,
): (running: object, override: Override) => void {
  return (running, { className, method: name }) => {
    if (running !== object || name !== method) return;
    trace(system, 'reset-phase', { object, phase, resetType, className, method });
  };
}

/** From a `@resetPhase('legacy')` method: runs the inherited enter, hold and exit methods, in order. */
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
  // Or else an inherited phase that made this call would run itself without end.
  runningLegacy = undefined;
  try {
    for (const step of legacy.steps) runStep(state, step, legacy.type);
  } finally {
    runningLegacy = legacy;
  }
}
