// tsc writes each re-export as a getter, which a CommonJS caller then pays for on every call. No
// export is ever reassigned and there is no import cycle, so a plain copy means the same.
import { readFileSync, writeFileSync } from 'node:fs';

const FILE = 'dist/index.js';
const GETTER =
  /^Object\.defineProperty\(exports, "(\w+)", \{ enumerable: true, get: function \(\) \{ return ([\w.]+); \} \}\);/gm;

const code = readFileSync(FILE, 'utf8');
const flat = code.replace(GETTER, 'exports.$1 = $2;');
if (flat !== code) writeFileSync(FILE, flat);
