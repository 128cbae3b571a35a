import { posix } from 'node:path';

// The layers of lib/, lowest first, each with its folders in the same order. A folder imports only
// from those before it. '.' stands for the files at the top of a layer.
const portableLayers = {
  base: '.',
  type: 'kinds core hooks registry queries',
  object: 'core paths tree properties system create',
  reset: '.',
  device: '.',
  hardware: `common clocks time lines memory/region memory/space memory/map processor serial block
    registers/bits registers/layout registers/dispatch registers machine trace .`,
  snapshot: 'core format hardware/timing hardware/storage hardware classes graph .',
  testing: '.',
  devices: 'basic i2c block spi sensors cmsdk mps2',
  'cortex-m':
    'state ir decode fpu nvic exceptions translate engine images semihosting debug devices',
};
const nodeLayers = {
  loader: 'source cache compile config .',
  monitor: 'json transport control hmp qmp qtest gdb',
  codegen: 'output project manifest render checks snapshots introspect introspect/worker .',
  svd: 'xml read plan render .',
  inspector: '. describe page/widgets page/state page/views page/wiring page/frame page',
  cli: 'output options back-ends waveform firmware machine commands .',
};

/** A pattern for the files of each folder of these layers, in order. */
const foldersOf = (layers) =>
  Object.entries(layers).flatMap(([layer, names]) =>
    names.split(/\s+/).map((name) => `^${posix.join('lib', layer, name)}/[^/]+$`),
  );
const folders = foldersOf({ ...portableLayers, ...nodeLayers });
const portable = [...foldersOf(portableLayers), '^decorators/', '^(?!monitor|codegen)[^/]+\\.ts$'];
// These layers are written as a user would write them: they import index.ts, and nothing behind it.
const onPublicApi = '^lib/(devices|cortex-m)/';
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...folders.map((folder, index) =>
      forbid(
        'a-folder-imports-only-lower-folders',
        { path: folder },
        { path: '^lib/', pathNot: folders.slice(0, index + 1) },
      ),
    ),
    forbid('every-folder-is-listed', { path: '^lib/', pathNot: folders }, {}),
    forbid(
      'lib-stands-alone',
      { path: '^lib/', pathNot: onPublicApi },
      { path: '^(decorators/|samples/|[^/]+\\.ts$)' },
    ),
    forbid(
      'parts-use-the-public-api',
      { path: onPublicApi },
      { pathNot: ['^index\\.ts$', '^lib/$1/'] },
    ),
    forbid(
      'only-their-entry-points-register-parts',
      { pathNot: [onPublicApi, '^(devices|cortex-m)\\.ts$'] },
      { path: onPublicApi },
    ),
    forbid('decorators-skip-the-entry-points', { path: '^decorators/' }, { path: '^[^/]+\\.ts$' }),
    forbid('samples-use-the-public-api', { path: '^samples/' }, { path: '^(lib|decorators)/' }),
    forbid('portable-code-uses-no-node-module', { path: portable }, { dependencyTypes: ['core'] }),
    forbid(
      'portable-code-uses-no-node-layer',
      { path: portable },
      { path: [...foldersOf(nodeLayers), 'node_modules/(typescript|commander)/'] },
    ),
    forbid(
      'the-inspector-page-shares-only-its-model',
      { path: '^lib/inspector/page/' },
      { pathNot: '^lib/inspector/(page/|model\\.ts$)|node_modules/@dagrejs/' },
    ),
    forbid('no-cycle', {}, { circular: true }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'default'] },
  },
};
