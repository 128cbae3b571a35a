import { join, relative } from 'node:path';
import { openProject } from '../../../lib/codegen/project/open-project';
import { Project } from '../../cli/project';

const lamp = `import { Device, qomType as type } from 'typeqom'; @type('lamp') export class Lamp extends Device {}`;
function entriesOf(files: ConstructorParameters<typeof Project>[0]) {
  const { folder } = new Project(files);
  return openProject({ project: folder })
    .entries.map((file) => relative(folder, file))
    .sort();
}

it('runs the files that can register a type, and no script, spec or declaration', () => {
  const entries = entriesOf({
    'tsconfig.json': {},
    'lamp.ts': lamp,
    'factory.ts': `import { registerType as add } from 'typeqom';
      export default function define(name: string) { add({ name, parent: 'device' }); }
      export const unrelated = () => 1;`,
    'barrel.ts': `export { default as make } from './factory';`,
    'made.ts': `import { make } from './barrel'; ['a', 'b'].forEach(make);`,
    'spaced.ts': `import * as all from './barrel'; export const made = all.make('c');`,
    'main.ts': `import { create } from 'typeqom'; import { Lamp } from './lamp';
      import { unrelated } from './factory'; import { made } from './spaced';
      create(Lamp); console.log(unrelated(), made);`,
    'lamp.spec.ts': lamp,
    'test/double.ts': lamp,
    'ambient.d.ts': 'declare function registerType(): void;',
  });
  expect(entries).toEqual(['factory.ts', 'lamp.ts', 'made.ts', 'spaced.ts']);
});

it("follows a tsconfig's references if it has no files, and lets other versions' options pass", () => {
  const compilerOptions = {
    moduleResolution: 'node',
    importsNotUsedAsValues: 'error',
    checkers: 4,
  };
  const entries = entriesOf({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': Buffer.from(`\uFEFF${JSON.stringify({ compilerOptions })}`, 'utf16le'),
    'lamp.ts': Buffer.from(lamp, 'utf16le'),
  });
  expect(entries).toEqual(['lamp.ts']);
});

it('names a project or a module that is not there', () => {
  const { folder } = new Project({ 'lamp.ts': lamp });
  expect(() => openProject({ project: folder })).toThrow('Cannot find the project');
  expect(() => openProject({ entries: [join(folder, 'lamb.ts')] })).toThrow("Did you mean 'lamp'");
});

it('refuses a project with no types, whose output would be empty', () => {
  expect(() => entriesOf({ 'tsconfig.json': {}, 'main.ts': '' })).toThrow('registers a type');
});
