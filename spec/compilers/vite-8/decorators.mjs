import { transform } from 'esbuild';

export const decorators = (compilerOptions = {}) => ({
  name: 'decorators',
  enforce: 'pre',
  transform: {
    filter: { id: /\.[cm]?ts$/ },
    handler: (code, sourcefile) =>
      transform(code, {
        loader: 'ts',
        target: 'es2022',
        sourcefile,
        sourcemap: true,
        tsconfigRaw: { compilerOptions },
      }),
  },
});
