import { QomObject, System, create, link, property, qomType } from 'typeqom';

/** What the hooks of every part have done in the current test. */
export const log = [];

beforeEach(() => {
  log.length = 0;
});

/** An object that logs its hooks, then runs what a test has put in `on`. */
@qomType('part')
export class Part extends QomObject {
  @property('str') tag = '';
  @property('uint8') wrapAt = 1;
  @link(() => Part) next;
  @link(() => Part, { strong: false }) peer;
  on = {};

  unparent() {
    log.push(`unparent ${this.tag}`);
    this.on.unparent?.();
  }

  finalize() {
    log.push(`finalize ${this.tag}`);
    this.on.finalize?.();
  }
}

@qomType('other')
export class Other extends QomObject {}

/** A part tagged `tag`, which is also its name in `parent`. */
export function part(tag, parent?) {
  return create(Part, { tag }, parent && { parent, name: tag });
}

/** A fresh system that holds /a/b and /c. */
export function smallTree() {
  const system = new System();
  const a = part('a', system.root);
  return { system, a, b: part('b', a), c: part('c', system.root) };
}

export function finalized() {
  return log.filter((line) => line.startsWith('finalize ')).map((line) => line.slice(9));
}

export function fail(message = 'boom') {
  throw new Error(message);
}

let typeCount = 0;

/** Registers a class that only one test needs. */
export function oneOff(options = {}) {
  return qomType(`one-off-${typeCount++}`, options);
}
