// A term list as its reviewer sees it: in the workbench, or in one HTML file that stands alone.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { standalonePage } from '../formats/standalone-page.js';
import { FACTS, withoutGaps, type TermFacts } from '../formats/termbase/entry.js';
import { cellText } from '../formats/termbase/fields.js';
import type { TermSheet } from '../formats/termbase/sheet.js';
import { languageName } from '../language/codes.js';
import type { TermTranslation } from './term.js';
import { gapsOf } from './translate-terms.js';

/** The columns that `fuge terms` adds. The page has the same things, up to date. */
const OUR_HEADINGS = /^(confidence|origin|parts|examples|unknown words|(translation|confidence) \d+|suggested.*)$/;
const ID_LENGTH = 16;

export interface ReviewRow {
  readonly term: string;
  /** The translation that the file has, and whether that is a candidate which nobody has looked at. */
  readonly target: string;
  readonly isDraft: boolean;
  readonly facts: TermFacts;
  /** The other cells, each with its heading. */
  readonly context: string[];
}

export function reviewRows({ rows, header, column, entries, fields }: TermSheet): ReviewRow[] {
  const { gender, status, review, suggested } = fields.columns;
  const shownApart = new Set([column, gender, review, ...fields.targets]);
  header?.cells.forEach((heading, at) => suggested !== undefined && OUR_HEADINGS.test(heading) && shownApart.add(at));
  return entries.map((entry, row) => ({
    term: entry.source,
    target: entry.target,
    isDraft: entry.draft,
    facts: withoutGaps(Object.fromEntries(FACTS.map((fact) => [fact, entry[fact]]))),
    context: rows[row].cells.flatMap((_, at) => {
      const [heading, text] = [header?.cells[at]?.trim(), cellText(rows[row], at)];
      // A status that is no termbase's is a workflow's own, and worth seeing.
      if (text === '' || shownApart.has(at) || (at === status && entry.status)) return [];
      return heading ? `${heading}: ${text}` : text;
    }),
  }));
}

/** `translations` has an item for each row of the sheet. */
export function reviewSheet(sheet: TermSheet, translations: readonly TermTranslation[]): string {
  const { from, to } = sheet;
  const [name, rows] = [basename(sheet.name), reviewRows(sheet)];
  // The browser keeps the choices under this, so they outlast writing the sheet again with a better model.
  const id = createHash('sha256')
    .update(JSON.stringify([from, to, rows]))
    .digest('hex')
    .slice(0, ID_LENGTH);
  const data = { id, name, from, to, rows, results: translations, gaps: gapsOf(translations) };
  return standalonePage('review-sheet', `Review terms: ${languageName(from)} → ${languageName(to)}`, data);
}
