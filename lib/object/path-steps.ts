import { show } from '../type/arguments';
import { QomError } from '../type/error';

const MOST_REMEMBERED = 1024;
const LONGEST_REMEMBERED = 256;
const MISSES_BEFORE_FORGETTING = 32 * MOST_REMEMBERED;

/**
 * Paths come again and again, and cutting one up and hashing its steps costs more than walking
 * them. This holds only text, so no change to a tree can make it stale.
 */
const remembered = new Map<string, readonly string[]>();
let misses = 0;

/** The names between a path's slashes. */
export function stepsOf(path: string): readonly string[] {
  return remembered.get(path) ?? remember(path);
}

function remember(path: string): readonly string[] {
  if (typeof path !== 'string') {
    throw new QomError(
      'invalid-argument',
      `Expected a path, such as '/machine', not ${show(path)}.`,
    );
  }
  const steps = split(path);
  // Room is made only now and then, or a sweep of a large tree would pay to remember every path.
  misses = (misses + 1) % MISSES_BEFORE_FORGETTING;
  if (misses === 0) remembered.clear();
  if (remembered.size < MOST_REMEMBERED && path.length <= LONGEST_REMEMBERED) {
    // A copy: if the first arrays lived long, V8 would put all later ones in its old generation.
    remembered.set(path, steps.slice());
  }
  return steps;
}

/** Twice as fast as `split` and `filter`. */
function split(path: string): string[] {
  const steps: string[] = [];
  for (let start = 0; start < path.length;) {
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    if (end > start) steps.push(path.slice(start, end));
    start = end + 1;
  }
  return steps;
}
