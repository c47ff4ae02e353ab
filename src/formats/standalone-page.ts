// A page of web/pages with its data, as one HTML file that loads nothing and runs only its own script.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packageFile } from '../core/package-files.js';
import { escapeXml } from './xml.js';

const built = (name: string): string => readFileSync(packageFile('dist', 'web', name), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function standalonePage(page: 'rating' | 'review-sheet', title: string, data: object): string {
  const [style, script] = [built('style.css'), built(`pages/${page}.js`)];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(style)}; script-src ${hashOf(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeXml(title)}</title>
<style>${style}</style>
</head>
<body>
<div id="app"></div>
<noscript>Open this file in a browser that runs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
