import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { parts } from '../../type/parts';

declare module '../../type/parts' {
  interface Parts {
    rememberedSteps(path: string): readonly string[];
  }
}

/** The names between a path's slashes. */
export function stepsOf(path: string): readonly string[] {
  return parts.rememberedSteps ? parts.rememberedSteps(path) : split(path);
}

/** Twice as fast as `split` and `filter`. */
export function split(path: string): string[] {
  if (typeof path !== 'string') {
    throw new QomError(
      'invalid-argument',
      `Expected a path, such as '/machine', not ${show(path)}.`,
    );
  }
  const steps: string[] = [];
  for (let start = 0; start < path.length;) {
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    if (end > start) steps.push(path.slice(start, end));
    start = end + 1;
  }
  return steps;
}
