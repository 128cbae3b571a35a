/**
 * Lets a sequence of steps finish although some throw. The first error is the one reported; the
 * later ones are listed in its `suppressed` property.
 */
export class Failures {
  private errors: unknown[] | undefined = undefined;

  add(error: unknown): void {
    (this.errors ??= []).push(error);
  }

  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.add(error);
    }
  }

  throwIfAny(): void {
    if (this.errors) throw this.first();
  }

  first(): unknown {
    const [first, ...rest] = this.errors ?? [];
    if (rest.length > 0 && typeof first === 'object' && first !== null) {
      const earlier: unknown = Reflect.get(first, 'suppressed');
      const others = rest.filter((error) => error !== first);
      Reflect.set(first, 'suppressed', Array.isArray(earlier) ? [...earlier, ...others] : others);
    }
    return first;
  }
}

/** Runs `cleanUp` after `error`. Returns `error` to rethrow, with any later ones suppressed. */
export function afterCleanUp(error: unknown, cleanUp: (failures: Failures) => void): unknown {
  const failures = new Failures();
  failures.add(error);
  failures.attempt(() => cleanUp(failures));
  return failures.first();
}
