import { join, relative } from 'node:path';
import { checkout, type Files, outputOf, Project } from '../../cli/project';

const script = `
  const { openProject } = require(${JSON.stringify(join(checkout, 'dist/lib/codegen/project'))});
  const { collectFacts } = require(${JSON.stringify(join(checkout, 'dist/lib/codegen/facts'))});
  collectFacts(openProject({ out: 'generated', entries: process.argv.slice(2) }))
    .then((facts) => console.log(JSON.stringify(facts)));`;

export const header =
  "import { Device, QomObject, alias, child, classOf, enumOf, hook, link, listOf, loadTypes, property, qomInterface, qomType, registerType, structOf } from 'typeqom';\n";

/** The facts of a scratch project, with each problem as `file:line:column code`. */
export async function factsOf(
  files: Files,
  { compilerOptions = {}, entries = [] as string[] } = {},
) {
  const tsconfig = { compilerOptions: { target: 'es2022', types: [], ...compilerOptions } };
  const project = new Project({ 'tsconfig.json': tsconfig, 'facts.cjs': script, ...files });
  const { manifest, problems } = JSON.parse(await outputOf(project.node('facts.cjs', ...entries)));
  return {
    manifest,
    problems: problems.map(
      (it: Record<string, string>) =>
        `${relative(project.folder, it.file!)}:${it.line}:${it.column} ${it.code}`,
    ),
    types: Object.fromEntries((manifest?.types ?? []).map((it: { name: string }) => [it.name, it])),
  };
}
