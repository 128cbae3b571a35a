import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { QomError } from '../../base/error';
import { parseTsconfig } from '../../loader/config/tsconfig';
import { findUp, isFile } from '../../loader/source/files';

/** What the generator takes from a tsconfig file. */
export interface ProjectConfig {
  readonly files: readonly string[];
  readonly options: ts.CompilerOptions;
}

/** The file that `--project` names, or else the nearest tsconfig.json. */
export function findTsconfig(project: string | undefined, entry?: string): string | undefined {
  if (project === undefined) return findUp('tsconfig.json', entry ? dirname(entry) : process.cwd());
  const found = [resolve(project), join(resolve(project), 'tsconfig.json')].find(isFile);
  if (found) return found;
  throw new QomError(
    'bad-tsconfig',
    `Cannot find the project '${project}'. Name a tsconfig file, or a folder with a tsconfig.json.`,
  );
}

/** Lists a project's files and options. `onInput` hears of each tsconfig file that is consulted. */
export function readConfig(tsconfig: string, onInput: (file: string) => void): ProjectConfig {
  const configs: ProjectConfig[] = [];
  // References are added during the loop. A set visits each once, even if they form a cycle.
  const paths = new Set([tsconfig]);
  for (const path of paths) {
    const { fileNames, options, projectReferences } = parseTsconfig(path, {
      readDirectory: ts.sys.readDirectory,
      onInput: (input) => onInput(resolve(input)),
    });
    configs.push({ files: fileNames.map((name) => resolve(name)), options });
    // A tsconfig with no files of its own stands for the projects that it references.
    if (fileNames.length > 0) continue;
    for (const reference of projectReferences ?? []) {
      const referenced = resolve(ts.resolveProjectReferencePath(reference));
      if (isFile(referenced)) paths.add(referenced);
    }
  }
  const main = configs.find(({ files }) => files.length > 0) ?? configs[0];
  return { files: configs.flatMap(({ files }) => files), options: main?.options ?? {} };
}
