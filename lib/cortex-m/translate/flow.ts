// Finds the loops and joins of a region, from which its WebAssembly blocks are nested. The method is
// that of Norman Ramsey's "Beyond Relooper" (2022).
import { edgesOf, type Step } from './region';
import type { Words } from './summary';

/** The budget is checked at least once in this many instructions, and in each turn of a loop. */
const LONGEST_UNCHECKED = 40;

/** Where a step stands in its region. */
export interface Place {
  readonly step: Step;
  /** Its position in an order where only the edges that close a loop go backwards. */
  readonly order: number;
  /** The last step that lies on every way from the entry to this one. */
  dominator?: Place;
  /** The sources of the forward edges that lead here. With more than one, this is a join. */
  readonly sources: Place[];
  /** The joins of which this is the dominator, in order. */
  readonly joins: Place[];
  /** If a loop starts here: the state words that stay in locals from one turn to the next. */
  loop?: { reads: Words; writes: Words };
  /** The most instructions that can run from here before the budget is next checked. */
  reach: number;
  /** Whether the budget is checked here, however this step was reached. */
  checked: boolean;
  /** Whether it is in a loop that keeps words in locals. */
  inLoop?: boolean;
}

function reversePostorder(entry: Step): Step[] {
  const seen = new Set<Step>();
  const finished: Step[] = [];
  (function visit(step: Step | undefined): void {
    if (!step || seen.has(step)) return;
    seen.add(step);
    for (const edge of edgesOf(step).reverse()) visit(edge.step);
    finished.push(step);
  })(entry);
  return finished.reverse();
}

function commonDominator(a: Place, b: Place): Place {
  while (a !== b) {
    if (a.order > b.order) a = a.dominator!;
    else b = b.dominator!;
  }
  return a;
}

/** The words of a loop's hot part. A call needs them all in memory, so a loop with one keeps none. */
function wordsOfLoop(header: Place, closers: Map<Place, Place[]>): Place['loop'] {
  const loop = { reads: 0n, writes: 0n };
  const body = new Set([header, ...closers.get(header)!]);
  for (const place of body) {
    const { instruction, isHot, resume } = place.step;
    if (isHot || !header.step.isHot) {
      if (resume) return { reads: 0n, writes: 0n };
      loop.reads |= instruction.reads;
      loop.writes |= instruction.writes;
    }
    if (place === header) continue;
    for (const source of [...place.sources, ...(closers.get(place) ?? [])]) body.add(source);
  }
  for (const place of body) place.inLoop = true;
  return loop;
}

/** Gives the place of each step. An edge that would give a loop a second entry is cut. */
export function analyzeFlow(entry: Step): Map<Step, Place> {
  const inOrder = reversePostorder(entry).map((step, order): Place => ({
    step,
    order,
    sources: [],
    joins: [],
    reach: 0,
    checked: false,
  }));
  const places = new Map(inOrder.map((place) => [place.step, place]));
  const closers = new Map<Place, Place[]>();

  for (const place of inOrder) {
    if (place.order > 0) place.dominator = place.sources.reduce(commonDominator);
    if (place.sources.length > 1) place.dominator!.joins.push(place);
    for (const edge of edgesOf(place.step)) {
      const target = edge.step && places.get(edge.step);
      if (!target) continue;
      if (target.order > place.order) target.sources.push(place);
      else if (commonDominator(target, place) !== target) edge.step = undefined;
      else closers.set(target, [place, ...(closers.get(target) ?? [])]);
    }
  }
  for (const header of closers.keys()) header.loop = wordsOfLoop(header, closers);

  for (const place of inOrder.reverse()) {
    const onward = [place.step.next, place.step.taken].map((edge) => {
      const target = edge?.step && places.get(edge.step);
      return target && target.order > place.order && !target.checked ? target.reach : 0;
    });
    place.reach = 1 + Math.max(...onward);
    place.checked = place.reach >= LONGEST_UNCHECKED && place.step.instruction.itState === 0;
  }
  return places;
}
