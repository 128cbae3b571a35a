import { createRequire } from 'node:module';
import { QomError } from '../../base/error';
import { Loader } from '../../loader/loader';

/** Registers the library's types, then runs the user's modules in order. */
export async function loadModules(paths: readonly string[]): Promise<void> {
  // This precedes the loader, which turns on source maps: Node would read all of the library's.
  createRequire(__filename)('typeqom');
  const loader = new Loader();
  for (const path of paths) {
    // If a top-level await can never finish, Node would exit in silence, with status 0.
    const stalled = (): never => {
      throw new QomError(
        'async-module',
        `'${path}' never finished loading: a top-level await waits for a promise that nothing ` +
          'will settle.',
      );
    };
    process.once('beforeExit', stalled);
    try {
      await loader.load(path);
    } finally {
      process.off('beforeExit', stalled);
    }
  }
}
