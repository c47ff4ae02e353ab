// The frame of the report and of the rating page: one file that loads nothing.
import { createHash } from 'node:crypto';
import { escapeXml } from '../../formats/xml.js';

const BASE_STYLE = `
:root { color-scheme: light dark; --faint: #8883; --muted: color-mix(in srgb, currentColor 68%, transparent); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2.5rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.7rem; margin-bottom: .3rem; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 .6rem; }
.note, figcaption { color: var(--muted); font-size: .87rem; }`;

interface Page {
  readonly title: string;
  readonly style: string;
  readonly body: string;
  readonly script?: string;
}

export function htmlPage({ title, style, body, script }: Page): string {
  const scripts =
    script === undefined ? '' : `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${scripts}">
<title>${escapeXml(title)}</title>
<style>${BASE_STYLE}${style}
</style>
</head>
<body>
${body}${script === undefined ? '' : `\n<script>${script}</script>`}
</body>
</html>
`;
}
