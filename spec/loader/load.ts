import { join } from 'node:path';
import { type Files, Project, checkout, outputOf } from '../cli/project';

/** Loads each module in one new process, since the compiler takes a while to start. */
const driver = `
  const { Loader } = require(${JSON.stringify(join(checkout, 'dist/lib/loader/loader.js'))});
  (async () => {
    const results = {};
    for (const path of process.argv.slice(1)) {
      const warnings = [];
      console.warn = (text) => warnings.push(text);
      results[path] = await new Loader().load(path).then(
        (module) => module.result,
        ({ code, message }) => ({ code, message }),
      );
      if (warnings.length > 0) results[path] = { result: results[path], warnings };
    }
    const compiled = Object.keys(require.cache).some((file) => file.endsWith('typescript.js'));
    console.log(JSON.stringify({ results, compiled }));
  })();`;

/** Each module's export `result`, or its error, any warnings, and whether the compiler ran. */
export async function load(project: Project, ...paths: string[]) {
  const output = await outputOf(project.node('-e', driver, ...paths));
  return JSON.parse(output) as { results: Record<string, unknown>; compiled: boolean };
}

/** A rule, a project whose first file is the entry, and what loading it gives. */
export type Case = [rule: string, files: Files, expected: unknown];

/** One spec per case. Each has its own folder, which is left out of paths in the result. */
export function itLoads(cases: Case[]) {
  const entries = cases.map(([, files], index) => `case${index}/${Object.keys(files)[0]}`);
  let results: Record<string, unknown>;
  beforeAll(async () => {
    const files = cases.flatMap(([, files], index) =>
      Object.entries(files).map(([name, content]) => [`case${index}/${name}`, content]),
    );
    const project = new Project(Object.fromEntries(files));
    const json = JSON.stringify((await load(project, ...entries)).results);
    results = JSON.parse(json.replaceAll(`${project.folder}/`, ''));
  });
  cases.forEach(([rule, , expected], index) =>
    it(rule, () => {
      const json = JSON.stringify(results[entries[index]!] ?? null);
      expect(JSON.parse(json.replaceAll(`case${index}/`, ''))).toEqual(expected);
    }),
  );
}
