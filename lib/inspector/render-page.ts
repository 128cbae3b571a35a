import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GENERATED_NOTICE } from '../codegen/output/notice';
import type { Inspection } from './model';

/** Writes the HTML file. Users' text appears only in its JSON, and is never parsed as markup. */
export function renderPage(inspection: Inspection): string {
  const [script, style] = [asset('main.js'), asset('style.css')];
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  // Escaping every `<` keeps a string such as `</script>` from ending the element.
  const data = JSON.stringify(inspection).replaceAll('<', '\\u003c');
  return `<!-- ${GENERATED_NOTICE} -->
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>TypeQOM inspector</title>
<style>${style}</style>
<body>
<noscript>This page needs JavaScript. It uses no network.</noscript>
<script type="application/json" id="inspection">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Reads a bundle that scripts/build-inspector.mjs made from the folder `page`. */
function asset(name: string): string {
  return readFileSync(join(__dirname, 'page', name), 'utf8');
}

/** Names an inline script or style in the policy. Browsers hash it with LF as its line end. */
function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;
}
