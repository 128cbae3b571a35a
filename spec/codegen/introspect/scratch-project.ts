import { join, relative } from 'node:path';
import { checkout, type Files, outputOf, Project } from '../../cli/project';

const script = `
  const { openProject } = require(${JSON.stringify(join(checkout, 'dist/lib/codegen/project/open-project'))});
  const { introspect } = require(${JSON.stringify(join(checkout, 'dist/lib/codegen/introspect/introspect'))});
  introspect(openProject({ out: 'generated', entries: process.argv.slice(2) }))
    .then((result) => console.log(JSON.stringify(result)));`;

export const header =
  "import { Device, QomObject, alias, child, classOf, enumOf, hook, link, listOf, loadTypes, property, qomInterface, qomType, registerType, structOf } from 'typeqom';\n";

/** The manifest of a scratch project, with each problem as `file:line:column code`. */
export async function introspectionOf(
  files: Files,
  { compilerOptions = {}, entries = [] as string[] } = {},
) {
  const tsconfig = { compilerOptions: { target: 'es2022', types: [], ...compilerOptions } };
  const project = new Project({ 'tsconfig.json': tsconfig, 'introspect.cjs': script, ...files });
  const { manifest, problems } = JSON.parse(
    await outputOf(project.node('introspect.cjs', ...entries)),
  );
  return {
    manifest,
    problems: problems.map(
      (it: Record<string, string>) =>
        `${relative(project.folder, it.file!)}:${it.line}:${it.column} ${it.code}`,
    ),
    types: Object.fromEntries((manifest?.types ?? []).map((it: { name: string }) => [it.name, it])),
  };
}
