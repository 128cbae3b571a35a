import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Manifest, ManifestType } from '../../../lib/codegen/manifest/format';

/** Never edit this file: manifests like it are stored, and must stay valid. */
export const versionOne: Manifest = JSON.parse(
  readFileSync(join(__dirname, 'fixtures/manifest-v1.json'), 'utf8'),
);

export const AWKWARD_TEXT = '# a|b */ `c` <script> "d" \'e\' \\ [f](g) &lt;\n```\u2028@internal %%';

/** A type with a keyword of Mermaid for its name, and markup in each place that takes text. */
export const awkward: ManifestType = {
  name: 'end',
  parent: 'object',
  abstract: false,
  isInterface: false,
  interfaces: [],
  description: AWKWARD_TEXT,
  module: './plain.js',
  properties: [
    {
      name: AWKWARD_TEXT,
      type: 'Words',
      role: 'value',
      kind: { name: 'Words', values: [AWKWARD_TEXT, 'plain'] },
      default: AWKWARD_TEXT,
      description: AWKWARD_TEXT,
      declaredBy: 'end',
      readable: true,
      writable: true,
    },
    {
      name: '"]|<b>`\ndirection LR',
      type: 'link<end>',
      role: 'link',
      target: 'end',
      declaredBy: 'end',
      readable: true,
      writable: true,
    },
  ],
  hooks: [],
};
