import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { renderManifest } from '../../../lib/codegen/render/json';
import { renderMarkdown } from '../../../lib/codegen/render/markdown';
import { renderTypes } from '../../../lib/codegen/render/typings';
import { Project, checkout } from '../../cli/project';
import { awkward, versionOne } from './manifests';

const withTypes = (...types) => ({ ...versionOne, types: [...versionOne.types, ...types] });
const uart = versionOne.types.find(({ name }) => name === 'my-uart');
const many = Array.from({ length: 1000 }, (_, index) => ({ ...uart, name: `uart-${index}` }));
const diagramsOf = (page) => page.match(/^```mermaid\n[^]*?^```$/gm);

describe('the schema', () => {
  const schema = createRequire(__filename)('typeqom/qom-manifest.schema.json');
  const isValid = new Ajv().compile(schema);

  it('accepts a stored manifest of version 1, and what is rendered today', () => {
    expect(isValid(versionOne)).toBe(true);
    expect(isValid(JSON.parse(renderManifest({ version: 1, types: [awkward] })))).toBe(true);
  });

  it('allows keys that it does not know', () => {
    const properties = [{ ...uart.properties[0], later: 1 }];
    expect(isValid({ ...withTypes({ ...uart, properties, later: 1 }), later: 1 })).toBe(true);
  });

  it('refuses another version, a missing key and a value of the wrong type', () => {
    expect(isValid({ ...versionOne, version: 2 })).toBe(false);
    expect(isValid(withTypes({ ...uart, module: undefined }))).toBe(false);
    expect(isValid(withTypes({ ...uart, abstract: 'no' }))).toBe(false);
  });
});

it('writes a manifest that reads back as it was', () => {
  expect(JSON.parse(renderManifest(withTypes(awkward)))).toEqual(withTypes(awkward));
});

it('writes what Prettier would leave as it is', async () => {
  const taps = { ...uart.properties[4], default: Array.from({ length: 90 }, (_, index) => index) };
  const long = { ...uart, name: 'long', module: `./${'long/'.repeat(9)}a.ts`, properties: [taps] };
  const manifests = [withTypes(long, ...many.slice(0, 12)), { version: 1, types: [] }];
  const files = manifests.flatMap((manifest, index) => [
    [`${index}.json`, renderManifest(manifest)],
    [`${index}.ts`, renderTypes(manifest)],
    [`${index}.md`, renderMarkdown(manifest)],
  ]);
  const prettier = join(checkout, 'node_modules/prettier/bin/prettier.cjs');
  const project = new Project({
    ...Object.fromEntries(files),
    'awkward.md': renderMarkdown(withTypes(awkward)),
  });
  const flags = ['--single-quote', '--print-width=100', '--list-different', '.'];
  expect(await project.node(prettier, ...flags)).toEqual({ status: 0, stdout: '', stderr: '' });
});

it('types a name by class only if no unexported class takes other values for it', () => {
  const properties = [{ ...uart.properties[1], declaredBy: 'end', kind: { name: 'str' } }];
  expect(renderTypes(versionOne)).toContain("'baud-rate': 'my-uart'");
  expect(renderTypes(withTypes({ ...awkward, properties }))).not.toContain(
    "'baud-rate': 'my-uart'",
  );
});

describe('the page', () => {
  it('gives each property a row, with 64-bit defaults exact', () => {
    const page = renderMarkdown(versionOne).replace(/ +/g, ' ');
    expect(page).toContain('| baud-rate | uint32 | 115200 | at least 50 | my-uart | Bits per');
    expect(page).toContain('| base | uint64 | 18446744073709551615 |');
    expect(page).toContain('| led | child&lt;led&gt; | | read-only |');
  });

  it('shows markup as text', () => {
    const page = renderMarkdown({ version: 1, types: [awkward] });
    expect(page).toContain(
      '\n\\# a\\|b \\*/ \\`c\\` &lt;script&gt; "d" \'e\' \\\\ \\[f\\](g) &amp;lt; \\`\\`\\` @internal %%\n',
    );
    expect(page).not.toMatch(/<script|\u2028/);
    expect(diagramsOf(page)[1].split('\n').slice(2, -1)).toEqual([
      '  t0["end"]',
      '  t0 -.->|"#34;#93;#124;#60;b#62;#96;#10;direction#32;LR"| t0',
    ]);
  });

  it('splits a large diagram, and loses no arrow', () => {
    const diagrams = diagramsOf(renderMarkdown({ version: 1, types: many }));
    const arrows = diagrams.map((diagram) => diagram.match(/-->/g).length);
    expect(Math.max(...arrows)).toBeLessThanOrEqual(24);
    expect(arrows.reduce((sum, count) => sum + count)).toBe(1000);
  });
});
