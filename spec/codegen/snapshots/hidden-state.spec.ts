import { join } from 'node:path';
import ts from 'typescript';
import { checkHiddenState } from '../../../lib/codegen/snapshots/hidden-state';
import { checkout, Project } from '../../cli/project';

const source = `import { Device, qomType } from 'typeqom';
declare function later(callback: () => unknown): void;
let ids = 0;
let shared = 0; // warned
const nextId = () => ids++;
function makeCounter() {
  let count = 0; // warned
  return () => ++count;
}
class Base { #inherited = 0; step() { this.#inherited++; } } // warned
class Helper extends Base { readonly #bytes: number[] = []; } // warned
class Nested { #level = false; set() { [this.#level] = [true]; } } // warned
class Stranger { #count = 0; step() { this.#count++; } }
@qomType('hider') class Hider extends Device {
  #count = 0; // warned
  #limit = 4;
  readonly #handler = () => {};
  // typeqom-ignore hidden-state: only a cache
  #cache = new Map();
  #hits = 0; // typeqom-ignore hidden-state
  #misses = 0; // warned
  id = nextId();
  next = makeCounter();
  helpers = [new Helper()];
  byName = new Map<string, { inner?: Nested }>();
  kept: number[] = [];
  step() { this.#count++; this.#hits++; this.#misses += 1; shared++; }
  protected override realize() {
    let last = 0; // warned
    const queue: number[] = []; // warned
    const stored: number[] = [];
    const alias = this.kept;
    let sum = 0;
    let fixed = 1;
    this.kept = stored;
    fixed = 2;
    const add = (n: number) => { sum += n; };
    [1, 2].forEach((n) => { add(n); sum++; });
    const note = () => { last = fixed; };
    later(() => { note(); queue.push(1); stored.push(1); alias[0] = 1; let own = 0; own++; });
  }
}`;

it('warns of each #private field and captured variable that holds state, and of no other', () => {
  const path = join(new Project({ 'hider.ts': source }).folder, 'hider.ts');
  const program = ts.createProgram([path], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
    paths: { typeqom: [join(checkout, 'dist/index.d.ts')] },
  });
  const warnings = checkHiddenState({ program, sourceFiles: [program.getSourceFile(path)!] });
  const marked = source.split('\n').flatMap((line, at) => (line.endsWith('warned') ? at + 1 : []));
  expect(warnings.map(({ line }) => line)).toEqual(marked);
  expect(warnings[2].message).toContain('A snapshot cannot see Base.#inherited');
});
