// `typeqom svd` beside the XML parser alone, and the chip's start beside Node's own.
// SVD_FILE names a file to use in place of the synthetic one.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { remove, scratch, timeNode, typeqom } from '../../harness/commands.mjs';
import { compare } from '../../harness/measure.mjs';
import { syntheticSvd } from './synthetic.mjs';

const PARSE = `const { SAXParser } = require('sax');
new SAXParser(true).write(require('node:fs').readFileSync(process.argv[1], 'utf8')).close();`;

const { SVD_FILE, INIT_CWD = '' } = process.env;
const file = SVD_FILE ? resolve(INIT_CWD, SVD_FILE) : join(scratch, 'synthetic.svd');
if (!SVD_FILE) writeFileSync(file, syntheticSvd());
const out = join(scratch, 'chip');
const method = { unit: 'ms', rounds: 5, warmUp: 1 };

await compare({
  row: 'import an SVD file',
  ours() {
    remove(out);
    return timeNode([typeqom, 'svd', file, '--out', out]);
  },
  peer: () => timeNode(['-e', PARSE, file]),
  peerName: 'sax',
  ...method,
});

const input = 'readl 0x40000000\n';
await compare({
  row: "start an SVD file's chip",
  ours: () => timeNode([typeqom, 'run', join(out, 'index.ts'), '-qtest', 'stdio'], { input }),
  peer: () => timeNode(['-e', '']),
  peerName: 'bare Node',
  ...method,
});
