import { Module, createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';

type NativeImport = (id: string) => Promise<object>;

/** The errors by which `require` shows that a package may be available to `import` alone. */
const needsImport = new Set([
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_PACKAGE_PATH_NOT_EXPORTED',
  'ERR_PACKAGE_IMPORT_NOT_DEFINED',
]);

/** Node forgets a script's source map when its module is collected, so each is kept here. */
const scripts = new Map<string, Module>();

/**
 * Runs `code` as the CommonJS file `file`. Unlike `node:vm`, `_compile` gives the code an
 * `import()` that resolves from that file.
 */
export function runScript(code: string, file: string): Module {
  const module = new Module(file) as Module & { _compile(code: string, file: string): void };
  module.filename = file;
  scripts.set(file, module);
  module._compile(code, file);
  return module;
}

/** Loads an installed package as Node would for `importer`, and gives its exports. */
export async function importPackage(
  id: string,
  importer: string,
  isEsm: boolean,
): Promise<{ exports: unknown }> {
  if (!isEsm && !id.startsWith('data:')) {
    try {
      return { exports: createRequire(importer)(id) };
    } catch (error) {
      if (!needsImport.has((error as NodeJS.ErrnoException | undefined)?.code ?? '')) throw error;
    }
  }
  // Under the importer's own name, this script's frames would get the importer's source map.
  const script = runScript('module.exports = (id) => import(id);', `${importer}.import`);
  const url = isAbsolute(id) ? pathToFileURL(id).href : id;
  return { exports: markAsEsm(await (script.exports as NativeImport)(url)) };
}

/** What `import()` gives for these exports: CommonJS ones are also the default export. */
export function namespaceOf(exports: unknown): unknown {
  return isEsmExports(exports) ? exports : { ...(exports as object), default: exports };
}

export function isEsmExports(exports: unknown): exports is object {
  return (exports as { __esModule?: unknown } | undefined)?.__esModule === true;
}

/** Mirrors an ES namespace and adds `__esModule`, which compiled code needs to find `default`. */
export function markAsEsm(namespace: object, overrides: PropertyDescriptorMap = {}): object {
  const view = Object.defineProperties({}, { __esModule: { value: true }, ...overrides });
  for (const name of Object.keys(namespace).filter((key) => !Object.hasOwn(view, key))) {
    const get = (): unknown => Reflect.get(namespace, name);
    Object.defineProperty(view, name, { enumerable: true, get });
  }
  return view;
}
