// What the heading of a column says about it.
import { languageOfHeading } from '../language/codes.js';

export type Role = 'source' | 'target' | 'part of speech' | 'other';

const ROLES: readonly (readonly [Role, RegExp])[] = [
  [
    'source',
    /^((source|src|original)( ?(text|terms?|segment|string|sentence|phrase))?|terms?|termer|words?|headword|lemma|msgid|(kilde|käll)(tekst|text|term)?|källa|quelle|(quell|ausgangs)text|begriff|benennung|begrep|uttrykk)$/,
  ],
  [
    'target',
    /^((target|tgt|trg|translated)( ?(text|terms?|segment|string|sentence|phrase))?|translations?|correction|msgstr|mål(tekst|text|term)?|oversettelse|oversættelse|översättning|ziel(text)?|übersetzung)$/,
  ],
  ['part of speech', /^(u?pos|part ?of ?speech|word ?class|ordklasse?|wortart)$/],
  [
    'other',
    /^(#|id|no|nr|num(ber|mer)|key|(term|concept|entry|string) id|notes?|comments?|remarks?|definition|description|context|domain|subject( field)?|category|status|location|reference|date|kind|type|priority|merknad(er)?|kommentar(er)?|definisjon|fagfelt|anmerkung|bemerkung)$/,
  ],
];

export interface Heading {
  readonly role?: Role;
  readonly language?: string;
}

/** Lower case, with single spaces in place of underscores and hyphens, and no closing stop. */
export function plainHeading(text: string): string {
  return text
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, ' ')
    .trim()
    .replace(/ ?[.:*]$/, '');
}

export function readHeading(text: string, expected: readonly string[]): Heading {
  if (text.length > 60) return {};
  const plain = plainHeading(text);
  const role = ROLES.find(([, names]) => names.test(plain))?.[0];
  // "No" heads a column of numbers, and "no" or "NO" may head a Norwegian one.
  return role && !/^no$/i.test(text.trim()) ? { role } : { role, language: languageOfHeading(text, expected) };
}

/** Whether the cells hold numbers, dates, keys or addresses rather than language. */
export function holdsNoText(cells: readonly string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  const codes = filled.filter((cell) => !/\p{L}/u.test(cell) || (!/\s/.test(cell) && /\d|_|\w[.:/]+\w/.test(cell)));
  return codes.length >= 0.9 * filled.length;
}
