import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GENERATED_NOTICE } from '../codegen/output/notice';
import type { Inspection } from './model';

/** The whole page. What users wrote is in its JSON alone, from which the script makes text nodes. */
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
  // With no `<`, nothing in it can end the element or open a comment.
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

/** A file that scripts/build-inspector.mjs made from the folder `page`. */
function asset(name: string): string {
  return readFileSync(join(__dirname, 'page', name), 'utf8');
}

/** Browsers hash an element's text after they have turned its line ends into LF. */
function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;
}
