/**
 * Compiled code reads an import as a property, so a name that does not exist would be `undefined`
 * in silence. The linker checks each name, and gives ES modules what Node would give them.
 */
import { isBuiltin } from 'node:module';
import { QomError } from '../base/error';
import { didYouMean } from '../base/suggest';
import type { ImportRequest, ImportedValue } from './compile/import-requests';
import { isEsmExports, markAsEsm } from './node-module';
import { SourceModule, type Loaded } from './source-module';
import { formatLocation } from './source/location';

/** One static import, and the module that it led to. */
interface Link {
  readonly importer: SourceModule;
  readonly request: ImportRequest;
  readonly target: Loaded;
}

/** A name, as one import asks for it. */
interface Wanted {
  readonly link: Link;
  readonly name: string;
}

export class Linker {
  readonly #reexports = new Map<Loaded, Link[]>();
  readonly #warnings = new Set<string>();

  /** Checks what `importer` takes from `target`, and gives the exports as it should see them. */
  link(importer: SourceModule, request: ImportRequest, target: Loaded): Loaded {
    const link = { importer, request, target };
    if (request.reexportsAll || request.reexports.length > 0) {
      this.#reexports.set(importer, [...(this.#reexports.get(importer) ?? []), link]);
    }
    if (request.reexportsAll && isRunning(target)) {
      target.whenFinished(() => addLateExports(importer, target));
    }
    const seen = this.#withNodeDefault(link);
    for (const value of request.values) {
      if (seen === target || value.name !== 'default') this.#check(link, value, false);
    }
    return seen;
  }

  /**
   * To an ES module, Node gives all of a CommonJS module's exports as the default. An importer
   * that seems to expect the module's own `export default` gets that, with a warning.
   */
  #withNodeDefault(link: Link): Loaded {
    const { importer, request, target } = link;
    const { exports } = target;
    const use = request.values.find(({ name }) => name === 'default');
    const isCommonJs = target instanceof SourceModule && !target.isEsm;
    if (!use || !importer.isEsm || !isCommonJs || !isEsmExports(exports)) return target;
    if (use.isUnwrapped || (target.isFinished && !('default' in exports))) {
      const view = markAsEsm(exports, { default: { enumerable: true, value: exports } });
      return { exports: view };
    }
    // Node takes a .js file that has `export default` for an ES module, if it runs it at all.
    if (target.file.endsWith('.js')) return target;
    this.#warn(
      `${describe(link)} is CommonJS, so Node would give all of its exports as the default ` +
        'import, and not its `export default`. Use a named export.',
    );
    return target;
  }

  #check(link: Link, value: ImportedValue, isLate: boolean): void {
    const missing = this.#findMissing({ link, name: value.name }, []);
    if (!missing) return;
    if (missing instanceof SourceModule) {
      // In a cycle, a module's names are not all known until it has run.
      missing.whenFinished(() => this.#check(link, value, true));
      return;
    }
    const { name, link: origin } = missing;
    const { exports } = origin.target;
    const advice = didYouMean(name, Object.keys(Object(exports) as object));
    const message = `${describe(origin)} does not export '${name}'.${advice}`;
    const nodeRefuses = origin.importer.isEsm && hasFixedNames(origin);
    const isDirect = origin === link && !isLate && name !== 'default';
    if (nodeRefuses || (value.isInvoked && isDirect && isEsmExports(exports))) {
      throw new QomError('missing-export', message);
    }
    this.#warn(message);
  }

  /**
   * Follows a name through re-exports, and gives the import at which it is missing. The result is
   * `undefined` if the name exists, or the module that must finish before that can be known.
   */
  #findMissing(wanted: Wanted, path: readonly Wanted[]): Wanted | SourceModule | undefined {
    const { name } = wanted;
    const { target } = wanted.link;
    if (path.some((step) => step.link.target === target && step.name === name)) return wanted;
    if (name === 'default' && !isEsmExports(target.exports)) return undefined;
    const exports = Object(target.exports) as object;
    const follow = (link: Link, name: string): Wanted | SourceModule | undefined =>
      this.#findMissing({ link, name }, [...path, wanted]);

    const links = this.#reexports.get(target) ?? [];
    for (const link of links) {
      const pair = link.request.reexports.find(([exported]) => exported === name);
      if (pair) return Reflect.get(exports, name) === undefined ? follow(link, pair[1]) : undefined;
    }
    const stars = name === 'default' ? [] : links.filter(({ request }) => request.reexportsAll);
    // `export *` makes getters, whereas a module's own exports are plain properties.
    const isCopied = stars.length > 0 && Object.getOwnPropertyDescriptor(exports, name)?.get;
    if (name in exports && !isCopied) return undefined;
    if (isRunning(target)) return target;
    const results = stars.map((link) => follow(link, name));
    if (results.includes(undefined)) return undefined;
    const running = results.find((result) => result instanceof SourceModule);
    const broken = results.find((result) => !stars.includes((result as Wanted).link));
    return running ?? broken ?? (name in exports ? undefined : wanted);
  }

  #warn(message: string): void {
    if (!this.#warnings.has(message)) console.warn(`typeqom: ${message}`);
    this.#warnings.add(message);
  }
}

function isRunning(module: Loaded): module is SourceModule & { isFinished: false } {
  return module instanceof SourceModule && !module.isFinished;
}

/** Whether the target's names are all known. CommonJS written by hand may add one at any time. */
function hasFixedNames({ request, target }: Link): boolean {
  if (target instanceof SourceModule && !target.isEsm && target.file.endsWith('js')) return false;
  return isEsmExports(target.exports) || isBuiltin(request.specifier);
}

function describe({ importer, request }: Link): string {
  return `${formatLocation(importer.file, request.position)}: '${request.specifier}'`;
}

/** Completes an `export *` that ran in a cycle, before `target` had all of its names. */
function addLateExports(importer: Loaded, target: Loaded): void {
  const exports = importer.exports as object;
  const source = Object(target.exports) as Record<string, unknown>;
  for (const name of Object.keys(source)) {
    if (name === 'default' || Object.hasOwn(exports, name)) continue;
    Object.defineProperty(exports, name, { enumerable: true, get: () => source[name] });
  }
}
