export { generate, type GenerateOptions, type GenerateResult } from './lib/codegen/generate';
export type { Manifest, ManifestProperty, ManifestType } from './lib/codegen/manifest/format';
export { formatProblem, type Problem } from './lib/codegen/project/problem';
export { importSvd } from './lib/svd/import-svd';
export type { ImportSvdOptions, ImportSvdResult } from './lib/svd/import-svd';
export { watch, type Watcher, type WatchOptions } from './lib/codegen/watch';
