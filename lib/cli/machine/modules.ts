import { CodeCache } from '../../loader/code-cache';
import { Loader } from '../../loader/loader';
import { QomError } from '../../base/error';

/** Registers the library's types, then runs the user's modules in order. */
export async function loadModules(paths: readonly string[]): Promise<void> {
  const loader = new Loader({ codeCache: new CodeCache() });
  await loader.load(require.resolve('typeqom'));
  for (const path of paths) {
    // Left alone, Node would exit in silence, with status 0.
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
