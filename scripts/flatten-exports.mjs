// tsc writes each re-export as a getter, which a CommonJS caller then pays for on every call. No
// export is ever reassigned and there is no import cycle, so a plain copy means the same.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const GETTER =
  /^Object\.defineProperty\(exports, "(\w+)", \{ enumerable: true, get: function \(\) \{ return ([\w.]+); \} \}\);/gm;

// tsc also sets each export to undefined before it gives it a value. V8 then takes it for a variable,
// and reads it at each use. Without that line, it compiles the value into the code that uses it.
const PLACEHOLDERS = /^(exports\.\w+ = )+void 0;$/gm;

function rewrite(file, pattern, replacement) {
  const code = readFileSync(file, 'utf8');
  const flat = code.replace(pattern, replacement);
  if (flat !== code) writeFileSync(file, flat);
}

rewrite('dist/index.js', GETTER, 'exports.$1 = $2;');
for (const file of readdirSync('dist/lib', { recursive: true })) {
  if (file.endsWith('.js')) rewrite(`dist/lib/${file}`, PLACEHOLDERS, '');
}
