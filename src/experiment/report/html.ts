import { escapeXml } from '../../formats/xml.js';
import type { Contrast, SystemAnalysis } from '../analysis.js';
import { reportPage } from './page.js';
import { compoundPlot, curvePlot, scorePlot } from './plots.js';
import { writeCell, type Style, type Table } from './table.js';
import { CONTRASTS_NOTE, CONTRASTS_TITLE, type Report } from './text-formats.js';

const HTML: Style = {
  text: escapeXml,
  bold: (written) => `<b>${written}</b>`,
  spread: (written) => ` <small>± ${written}</small>`,
  marks: (letters) => `<sup>${letters}</sup>`,
};

const PLOTS: Readonly<Record<string, (systems: readonly SystemAnalysis[]) => string>> = {
  scores: scorePlot,
  compounds: compoundPlot,
  curve: curvePlot,
};

/** The cells of `rows` are HTML already. Each has its heading too, for a screen with no room for columns. */
function grid(kind: string, title: string, header: readonly string[], rows: readonly (readonly string[])[]): string {
  const head = header.map((heading) => `<th scope="col">${escapeXml(heading)}</th>`).join('');
  const labelled = (cell: string, column: number): string =>
    `<td data-heading="${escapeXml(header[column + 1])}">${cell}</td>`;
  const body = rows.map(([name, ...cells]) => `<tr><th scope="row">${name}</th>${cells.map(labelled).join('')}</tr>\n`);
  const table = `<table class="${kind}"><thead><tr>${head}</tr></thead><tbody>\n${body.join('')}</tbody></table>`;
  return `<div class="wide" role="group" aria-label="${escapeXml(title)}" tabindex="0">${table}</div>`;
}

function section({ id, title, note, header, rows }: Table, systems: readonly SystemAnalysis[]): string {
  const cells = rows.map((row) => row.map((cell) => writeCell(cell, HTML)));
  const plot = PLOTS[id]?.(systems) ?? '';
  return `<h2 id="${id}">${escapeXml(title)}</h2>\n${grid('figures', title, header, cells)}\n<p class="note">${escapeXml(note)}</p>${plot}`;
}

/** Marks the words that the other translation lacks. */
function marked(text: string, other: string): string {
  const shared = new Set(other.split(' '));
  const mark = (word: string): string => (shared.has(word) ? escapeXml(word) : `<mark>${escapeXml(word)}</mark>`);
  return text.split(' ').map(mark).join(' ');
}

function contrastSection({ names, differing, sentences }: Contrast, index: number): string {
  const rows = sentences.map(({ line, source, reference, texts, chrf }) => [
    String(line),
    escapeXml(source),
    escapeXml(reference),
    ...texts.map((text, side) => `${marked(text, texts[1 - side])} <small>${chrf[side].toFixed(0)}</small>`),
  ]);
  const summary = `<b>${escapeXml(names[1])}</b> against <b>${escapeXml(names[0])}</b> <small>sentences that differ: ${differing}</small>`;
  const table =
    rows.length > 0
      ? grid('sentences', `${names[1]} against ${names[0]}`, ['Line', 'Source', 'Reference', ...names], rows)
      : '';
  return `<details${index === 0 ? ' open' : ''}><summary>${summary}</summary>${table}</details>`;
}

export function htmlReport(
  { title, introduction, tables, contrasts }: Report,
  systems: readonly SystemAnalysis[],
): string {
  const body = [
    `<h1>${escapeXml(title)}</h1>\n<p>${escapeXml(introduction)}</p>`,
    ...tables.map((table) => section(table, systems)),
    ...(contrasts.length > 0 ? [`<h2>${CONTRASTS_TITLE}</h2>\n<p class="note">${CONTRASTS_NOTE}</p>`] : []),
    ...contrasts.map(contrastSection),
  ];
  return reportPage(title, body.join('\n'));
}
