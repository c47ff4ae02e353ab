// The written form of a cut, `arbeid(s)+dag`, and scoring against a list of correct ones as Orvedal (2020) defines it.
import { DataError } from '../core/errors.js';
import type { Part } from './model.js';

/** Each modifier is its free form and then its link in brackets. A hyphen between parts shows as a boundary. */
export function formatParts(parts: readonly Part[]): string {
  let text = '';
  parts.forEach(({ base, link }, i) => {
    const hyphen = link.endsWith('-');
    const letters = hyphen ? link.slice(0, -1) : link;
    text += base + (letters ? `(${letters})` : '') + (i + 1 < parts.length ? '+' : hyphen ? '-' : '');
  });
  return text;
}

interface GoldPart {
  readonly stem: string;
  readonly link: string;
}

export interface GoldRow {
  readonly word: string;
  readonly line: number;
  /** Any of these is right. */
  readonly cuts: readonly (readonly GoldPart[])[];
  /** The row does not set links apart, so only the places of the boundaries count. */
  readonly boundariesOnly: boolean;
}

export interface Gold {
  readonly rows: readonly GoldRow[];
  /** Rows noted `unsplit-in-source`: compounds for which no cut is given. */
  readonly skipped: number;
}

const PART = /^([^()]+)(?:\(([^()]+)\))?$/;
const SEPARATORS = [/\t/, /;/, /,/, /\s+/];
const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Whether a row's second field can be a cut of its first, which a title's or a header's cannot. */
function looksLikeRow([word, cut]: readonly string[]): boolean {
  return Boolean(word && cut) && (/\S\+\S/.test(cut) || lettersOf(word) === lettersOf(cut));
}

function parseCut(text: string): GoldPart[] | undefined {
  const parts = text.split('+').map((part) => PART.exec(part.trim().toLowerCase()));
  return parts.every((part) => part !== null) ? parts.map(([, stem, link = '']) => ({ stem, link })) : undefined;
}

/** The fields that are not empty, with the word first even if its cut was. */
function fieldsOf(line: string, separator: RegExp): string[] {
  const unquoted = (field: string): string => field.trim().replace(/^"\s*|\s*"$/g, '');
  const fields = line.normalize('NFC').split(separator).map(unquoted).filter(Boolean);
  const swapped = fields.length > 1 && fields[0].includes('+') && !fields[1].includes('+');
  return swapped ? [fields[1], fields[0], ...fields.slice(2)] : fields;
}

/** Rows are `word, cut[, notes]`. Rows above the first that looks like one are a title or a header. */
export function parseGold(lines: readonly string[], file: string): Gold {
  const separatorOf = (line: string): RegExp | undefined => SEPARATORS.find((one) => looksLikeRow(fieldsOf(line, one)));
  const first = lines.findIndex((line) => separatorOf(line) !== undefined);
  const separator = first < 0 ? undefined : separatorOf(lines[first]);
  if (!separator) throw new DataError('expected rows of a word, a tab and its parts, as in arbeid(s)+dag', { file });
  const rows: GoldRow[] = [];
  let skipped = 0;
  for (let i = first; i < lines.length; i++) {
    const [word = '', written = '', ...rest] = fieldsOf(lines[i], separator);
    if (word === '' || word.startsWith('#')) continue;
    const notes = rest.flatMap((field) => field.replaceAll('"', '').split(';')).map((note) => note.trim());
    const others = notes.filter((note) => note.startsWith('also:')).map((note) => note.slice('also:'.length));
    const cuts = [written, ...others].map(parseCut);
    if (!cuts.every((cut) => cut !== undefined)) {
      throw new DataError('expected a word and its parts, as in arbeidsdag, arbeid(s)+dag', { file, line: i + 1 });
    }
    if (notes.includes('unsplit-in-source')) skipped++;
    else rows.push({ word, line: i + 1, cuts, boundariesOnly: notes.includes('link-kept-in-modifier') });
  }
  if (rows.length === 0) throw new DataError('no row has a cut to score against', { file });
  return { rows, skipped };
}

/** A gold part may give the free form (flicka) or the stem as it is written (flick). */
function isSamePart({ form, base, link }: Part, gold: GoldPart, boundariesOnly: boolean): boolean {
  const [written, free, joint, stem] = [form, base, link, gold.stem].map(lettersOf);
  if (boundariesOnly) return written === stem + gold.link || free === stem;
  return joint === gold.link && (free === stem || written === stem + joint);
}

/** Percentages. A compound that is cut in the wrong way counts as a false positive, not as a false negative. */
export interface SplitScores {
  readonly words: number;
  readonly accuracy: number;
  /** The accuracy when links are not judged. */
  readonly boundaryAccuracy: number;
  /** Null where there is nothing to divide by. */
  readonly precision: number | null;
  readonly recall: number | null;
  readonly f1: number | null;
}

export function scoreSplits(rows: readonly GoldRow[], split: (word: string) => readonly Part[]): SplitScores {
  const count = { rightCut: 0, rightWhole: 0, wrongCut: 0, missed: 0, boundaries: 0 };
  for (const { word, cuts, boundariesOnly } of rows) {
    const parts = split(word);
    const matches = (loosely: boolean): boolean =>
      cuts.some((cut) => cut.length === parts.length && cut.every((part, i) => isSamePart(parts[i], part, loosely)));
    if (matches(boundariesOnly)) count[parts.length > 1 ? 'rightCut' : 'rightWhole']++;
    else count[parts.length > 1 ? 'wrongCut' : 'missed']++;
    if (matches(true)) count.boundaries++;
  }
  const { rightCut, rightWhole, wrongCut, missed } = count;
  const percent = (some: number, all: number): number | null => (all === 0 ? null : (100 * some) / all);
  return {
    words: rows.length,
    accuracy: percent(rightCut + rightWhole, rows.length) ?? 0,
    boundaryAccuracy: percent(count.boundaries, rows.length) ?? 0,
    precision: percent(rightCut, rightCut + wrongCut),
    recall: percent(rightCut, rightCut + missed),
    f1: percent(2 * rightCut, 2 * rightCut + wrongCut + missed),
  };
}
