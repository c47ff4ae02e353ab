// The frame of the report: one file that loads nothing and runs nothing.
import { escapeXml } from '../../formats/xml.js';

const STYLE = `
:root { color-scheme: light dark; --faint: #8883; --muted: color-mix(in srgb, currentColor 68%, transparent); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; margin-bottom: .3rem; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 .6rem; }
.note, figcaption { color: var(--muted); font-size: .87rem; }
small { color: var(--muted); }
mark { background: #e69f0044; color: inherit; }
summary { cursor: pointer; padding: .3rem 0; }

.wide { position: relative; overflow-x: auto; }
table { border-collapse: collapse; width: 100%; border-block: 2px solid; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: top; border-top: 1px solid var(--faint); }
thead th { border-bottom: 1px solid; }
tbody th { font-weight: normal; }
.figures td, .figures th + th { text-align: right; white-space: nowrap; }
.figures tr > :last-child { padding-right: 1.2rem; }
.sentences td { width: 24%; overflow-wrap: anywhere; }
sup { position: absolute; margin: -.1rem 0 0 .1rem; }

figure { margin: 1.4rem 0; }
.plot { display: grid; padding-right: 1.2rem; font-size: 13px; overflow-wrap: anywhere; }
.plot.rows { grid-template-columns: fit-content(35%) minmax(0, 1fr); align-items: center; column-gap: 1.2rem; }
.plot.rows > span { text-align: right; line-height: 1.25; }
.plot.curves { padding: .5rem 1.2rem .5rem 2.6rem; }
svg { display: block; width: 100%; overflow: visible; }
svg text { fill: currentColor; }
.grid { stroke: var(--faint); }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2rem; }
.legend svg { display: inline; width: 1.5rem; margin-right: .4rem; }

@media (max-width: 40rem) {
  body { margin-block: 1rem; padding-inline: .75rem; }
  thead { display: none; }
  table, tbody, tbody th { display: block; }
  tr { display: grid; padding: .4rem 0; }
  tr + tr { border-top: 1px solid var(--faint); }
  th, td { padding: .1rem 0; border: 0; }
  tbody th { font-weight: 600; }
  td:empty { display: none; }
  td::before { content: attr(data-heading); display: block; color: var(--muted); font-size: .8rem; white-space: normal; }
  .figures tr { grid-template-columns: repeat(auto-fill, minmax(6.5rem, 1fr)); align-items: end; column-gap: .5rem; }
  .figures tbody th { grid-column: 1 / -1; min-width: 0; }
  .figures td { text-align: left; white-space: normal; }
  .sentences td { width: auto; }
  .sentences tbody th::before { content: 'Line '; }
  sup { position: static; line-height: 0; }
  .plot.rows { grid-template-columns: minmax(0, 1fr); padding-left: 1rem; }
  .plot.rows > span { text-align: left; }
}`;

export function reportPage(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeXml(title)}</title>
<style>${STYLE}
</style>
</head>
<body>
<main>
${body}
</main>
</body>
</html>
`;
}
