// One HTML file in which a terminologist checks the candidates, chooses among them and saves the choices.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packageFile } from '../core/package-files.js';
import type { TermSheet } from '../formats/termbase/sheet.js';
import { escapeXml } from '../formats/xml.js';
import { languageName, languageTag } from '../language/codes.js';
import type { TermCandidate, TermTranslation } from './term.js';
import { gapsOf, type Gap } from './translate-terms.js';

/** Each band's name, and the confidence at which it starts. */
const BANDS = [
  ['likely', 0.7],
  ['check', 0.4],
  ['doubtful', 0],
] as const;

const bandOf = (confidence: number): string => BANDS.find(([, least]) => confidence >= least)?.[0] ?? 'doubtful';
const escaped = (text: string): string => escapeXml(text).replaceAll('"', '&quot;');

/** The text with the first occurrence of `part` marked. */
function marked(text: string, part: string): string {
  const at = text.toLowerCase().length === text.length ? text.toLowerCase().indexOf(part.toLowerCase()) : -1;
  if (at < 0) return escaped(text);
  const end = at + part.length;
  return `${escaped(text.slice(0, at))}<mark>${escaped(text.slice(at, end))}</mark>${escaped(text.slice(end))}`;
}

function candidateHtml(
  { text, confidence, origin, parts, examples }: TermCandidate,
  row: number,
  rank: number,
): string {
  const shown = examples.map(
    ({ part, source, target }) => `<p>${marked(source, parts[part].source)}<br>${marked(target, parts[part].target)}`,
  );
  const summary = parts.map(({ target }) => escaped(target)).join(' + ');
  const glosses = parts.map(({ source, target }) => escaped(`${source} → ${target}`)).join('; ');
  return (
    `<li><label><input type="radio" name="r${row}" value="${escaped(text)}"${rank === 0 ? ' checked' : ''}> ${escaped(text)}</label>` +
    `<b class="${bandOf(confidence)}">${Math.round(100 * confidence)}%</b><i>${origin}</i>` +
    `<details><summary>${summary}</summary><p>${glosses}${shown.join('')}</details>`
  );
}

function rowHtml({ term, candidates, unknown }: TermTranslation, notes: readonly string[], row: number): string {
  const confidence = candidates[0]?.confidence ?? 0;
  const small = notes.map((note) => `<small>${escaped(note)}</small>`).join('');
  const gap = unknown.length > 0 ? `<small class="gap">unknown: ${escaped(unknown.join(', '))}</small>` : '';
  return (
    `<section data-confidence="${confidence}" data-band="${bandOf(confidence)}"><div><h2>${escaped(term)}</h2>${small}${gap}</div>` +
    `<ol>${candidates.map((candidate, rank) => candidateHtml(candidate, row, rank)).join('')}` +
    `<li><input type="text" placeholder="Or write your own" aria-label="Your own translation"></ol></section>\n`
  );
}

function gapsHtml(gaps: readonly Gap[]): string {
  if (gaps.length === 0) return '';
  const rows = gaps.map(({ word, count, example }) => `<tr><td>${escaped(word)}<td>${count}<td>${escaped(example)}`);
  return (
    `<details id="gaps"><summary>Words that nothing could translate: ${gaps.length}</summary>` +
    `<table><tr><th>Word<th>Terms<th>Example${rows.join('')}</table></details>`
  );
}

/** `translations` has an item for each row of the sheet. The page loads nothing and runs only its own script. */
export function reviewSheet(sheet: TermSheet, translations: readonly TermTranslation[]): string {
  const [style, script] = ['css', 'js'].map((kind) =>
    readFileSync(packageFile('data', `review-sheet.${kind}`), 'utf8'),
  );
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const notesOf = (row: number): string[] =>
    sheet.rows[row].cells.flatMap((cell, column) => {
      const heading = sheet.header?.cells[column];
      return column === sheet.column || cell.trim() === '' ? [] : heading ? `${heading}: ${cell}` : cell;
    });
  const filled = translations.filter(({ term }) => term !== '');
  const filters = BANDS.map(([band, least]) => {
    const count = filled.filter(({ candidates }) => bandOf(candidates[0]?.confidence ?? 0) === band).length;
    const range = least > 0 ? `from ${100 * least}%` : 'the rest';
    return `<label title="${range}"><input type="checkbox" value="${band}" checked> <b class="${band}">${count} ${band}</b></label>`;
  });
  const title = escaped(`${basename(sheet.name)}: ${languageName(sheet.from)} → ${languageName(sheet.to)}`);
  return `<!doctype html>
<html lang="en" data-from="${escaped(languageTag(sheet.from))}" data-to="${escaped(languageTag(sheet.to))}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(style)}; script-src ${hashOf(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${style}</style>
<header><h1>${title}</h1>
<nav>${filters.join('')}<input type="search" placeholder="Find" aria-label="Find a term">
<select aria-label="Order"><option>In the list's order<option>Least confident first</select>
<button>Save choices as TSV</button></nav></header>
${gapsHtml(gapsOf(translations))}
<main>
${translations.map((translation, row) => (translation.term === '' ? '' : rowHtml(translation, notesOf(row), row))).join('')}</main>
<script>${script}</script>
</html>
`;
}
