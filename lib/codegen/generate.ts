import { checkSources } from './checks/check-sources';
import { collectFacts, startWorker } from './introspect/introspect';
import type { Manifest } from './manifest/format';
import { mergeProblems } from './merge-problems';
import { writeOutput } from './output/write-output';
import type { Problem } from './project/problem';
import { type Project, type ProjectOptions, openProject } from './project/open-project';
import { TYPES_FILE } from './project/program';
import { renderManifest } from './render/json';
import { renderMarkdown } from './render/markdown';
import { renderTypes } from './render/typings';

/** The options of `generate`. */
export interface GenerateOptions extends ProjectOptions {
  /** Writes nothing: `changed` then lists the files that are stale. */
  readonly check?: boolean;
}

/** What `generate` found and wrote. */
export interface GenerateResult {
  /** Mistakes in the sources, by file and position. If there are any, nothing was written. */
  readonly problems: readonly Problem[];
  /** Present unless there are problems. */
  readonly manifest?: Manifest;
  /** The output folder, as an absolute path. */
  readonly outDir: string;
  /** The files whose text differed, as absolute paths. */
  readonly changed: readonly string[];
}

/**
 * Checks a project's types, and writes their manifest, typings and reference page. It runs the
 * modules' top level and their constructors, apart from the caller's own types.
 *
 * ```ts
 * const { problems, changed } = await generate({ project: 'tsconfig.json', out: 'src/generated' });
 * ```
 */
export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return generateProject(() => openProject(options), options);
}

export async function generateProject(
  open: () => Project,
  { check }: GenerateOptions,
): Promise<GenerateResult> {
  const worker = startWorker();
  let project: Project;
  try {
    project = open();
  } catch (error) {
    void worker.terminate();
    throw error;
  }
  const { outDir } = project;
  // The modules run elsewhere, so the sources are checked in the meantime.
  const [facts, inSources] = await Promise.all([
    collectFacts(project, worker),
    Promise.resolve(project).then(checkSources),
  ]);
  const problems = mergeProblems(project, inSources, facts.problems);
  const { manifest } = facts;
  if (!manifest || problems.length > 0) return { problems, outDir, changed: [] };
  const files = new Map([
    ['qom-manifest.json', renderManifest(manifest)],
    [TYPES_FILE, renderTypes(manifest)],
    ['qom-types.md', renderMarkdown(manifest)],
  ]);
  return { problems, manifest, outDir, changed: writeOutput(outDir, files, { check }) };
}
