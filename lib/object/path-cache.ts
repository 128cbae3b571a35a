import { parts } from '../type/parts';
import { split } from './paths/steps';

const MOST_REMEMBERED = 1024;
const LONGEST_REMEMBERED = 256;
const MISSES_BEFORE_FORGETTING = 32 * MOST_REMEMBERED;

/**
 * Paths come again and again, and cutting one up and hashing its steps costs more than walking
 * them. This holds only text, so no change to a tree can make it stale.
 */
const remembered = new Map<string, readonly string[]>();
let misses = 0;

function remember(path: string): readonly string[] {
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

parts.rememberedSteps = (path): readonly string[] => remembered.get(path) ?? remember(path);
