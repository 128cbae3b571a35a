// The folders of lib/, lowest first. Each imports only those before it.
const portableLayers = ['base', 'type', 'object', 'reset', 'device', 'hardware', 'testing'];
const nodeLayers = ['loader', 'monitor', 'codegen', 'inspector', 'cli'];
const layers = [...portableLayers, ...nodeLayers];

const folders = (names) => `^lib/(${names.join('|')})/`;
const portable = [folders(portableLayers), '^decorators/', '^(index|testing)\\.ts$'];
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...layers.map((layer, index) =>
      forbid(
        `${layer}-imports-only-lower-layers`,
        { path: folders([layer]) },
        { path: '^lib/', pathNot: folders(layers.slice(0, index + 1)) },
      ),
    ),
    forbid('every-file-is-in-a-layer', {}, { path: '^lib/', pathNot: folders(layers) }),
    forbid('lib-stands-alone', { path: '^lib/' }, { path: '^(decorators/|samples/|[^/]+\\.ts$)' }),
    forbid('decorators-skip-the-entry-points', { path: '^decorators/' }, { path: '^[^/]+\\.ts$' }),
    forbid('samples-use-the-public-api', { path: '^samples/' }, { path: '^(lib|decorators)/' }),
    forbid('portable-code-uses-no-node-module', { path: portable }, { dependencyTypes: ['core'] }),
    forbid(
      'portable-code-uses-no-node-layer',
      { path: portable },
      { path: [folders(nodeLayers), 'node_modules/(typescript|commander)/'] },
    ),
    forbid(
      'the-inspector-page-shares-only-its-model',
      { path: '^lib/inspector/page/' },
      { pathNot: '^lib/inspector/(page/|model\\.ts$)|node_modules/@dagrejs/' },
    ),
    // A cycle through `import type` is gone at run time, and the rules above keep it in one layer.
    forbid('no-cycle', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'default'] },
  },
};
