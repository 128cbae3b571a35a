// The generator, `typeqom generate`. It checks a project's types and writes their manifest, typings
// and reference page. `project/` parses the sources. `checks/` finds mistakes in them, while
// `introspect/` runs them in a worker thread and reads the types that they register. `manifest/`
// turns those into one JSON value, `render/` makes each file's text from it, and `output/` writes
// the files. QEMU has no such tool; the nearest is its QAPI generator, which reads a schema.
import { checkLoaded } from './checks/check-loaded';
import { checkSources } from './checks/check-sources';
import { introspect } from './introspect/introspect';
import type { Manifest } from './manifest/format';
import { mergeProblems } from './merge-problems';
import { writeOutput } from './output/write-output';
import { openProject, type Project, type ProjectOptions } from './project/open-project';
import { byPosition, type Problem } from './project/problem';
import { TYPES_FILE } from './project/program';
import { renderManifest } from './render/json';
import { renderMarkdown } from './render/markdown';
import { renderTypes } from './render/typings';
import { checkHiddenState } from './snapshots/hidden-state';

/** The options of `generate`. */
export interface GenerateOptions extends ProjectOptions {
  /** Writes nothing: `changed` then lists the files that are stale. */
  readonly check?: boolean;
}

/** What `generate` found and wrote. */
export interface GenerateResult {
  /** Mistakes in the sources, by file and position. If there are any, nothing was written. */
  readonly problems: readonly Problem[];
  /** Likely mistakes that do not stop the output. Present unless there are problems. */
  readonly warnings?: readonly Problem[];
  /** Present unless there are problems. */
  readonly manifest?: Manifest;
  /** The output folder, as an absolute path. */
  readonly outDir: string;
  /** The files whose text differed, as absolute paths. */
  readonly changed: readonly string[];
}

/**
 * Checks a project's types, and writes their manifest, typings and reference page. It runs each
 * module's top level and constructors in another thread, so the caller's registry is untouched.
 *
 * ```ts
 * const { problems, changed } = await generate({ project: 'tsconfig.json', out: 'src/generated' });
 * ```
 */
export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return generateProject(openProject(options), options);
}

/** The work of `generate`, on a project that is already parsed. `watch` shares it. */
export async function generateProject(
  project: Project,
  { check }: GenerateOptions,
): Promise<GenerateResult> {
  const { outDir } = project;
  // The modules run in another thread, so this one checks the sources in the meantime.
  const running = introspect(project);
  const inSources = checkSources(project);
  const hiddenState = checkHiddenState(project);
  const { manifest, loaded = [], problems: atRunTime } = await running;
  const problems = mergeProblems(project, inSources, atRunTime);
  if (!manifest || problems.length > 0) return { problems, outDir, changed: [] };
  const files = new Map([
    ['qom-manifest.json', renderManifest(manifest)],
    [TYPES_FILE, renderTypes(manifest)],
    ['qom-types.md', renderMarkdown(manifest)],
  ]);
  const warnings = [...checkLoaded(project, loaded), ...hiddenState].sort(byPosition);
  return { problems, warnings, manifest, outDir, changed: writeOutput(outDir, files, { check }) };
}
