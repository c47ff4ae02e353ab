// What the other columns of a term table say about each term.
import type { Reporter } from '../../core/reporter.js';
import { sameLanguage } from '../../language/codes.js';
import type { Row } from '../delimited.js';
import { undefused } from '../formula-guard.js';
import { plainHeading, readHeading } from '../headings.js';
import { tidyText, type LanguagePair } from '../units.js';
import {
  FACTS,
  featuresOfName,
  genderOf,
  readFact,
  sharedFacts,
  withoutGaps,
  yesOrNo,
  type Fact,
  type TermEntry,
  type TermFacts,
} from './entry.js';

export type Field = Fact | 'admitted' | 'forbidden' | 'translatable' | 'review' | 'suggested';

const FIELD_HEADINGS: Readonly<Record<Field, RegExp>> = {
  partOfSpeech: /^(u?pos|part ?of ?speech|word ?class|ordklasse?|wortart)$/,
  gender: /^((grammatical ?)?gender|genus|kjønn|køn|kyn|geschlecht)$/,
  forms: /^((irregular|inflected) ?)?forms$|^(inflections?|bøyning|bøjning|böjning|formen|flexion)$/,
  status: /^((term|usage|administrative) ?)?status$/,
  doNotTranslate: /^(dnt|do ?not ?translate|don't translate|untranslatable|non ?translatable|no translate)$/,
  caseSensitive: /^(case ?sensitiv(e|ity)|match case|case)$/,
  definition: /^(definition|description|explanation|meaning|definisjon|forklaring|beskrivelse|beskrivning)$/,
  context: /^(context( sentence)?|(usage )?example|kontekst|kontext|eksempel|exempel|beispiel)$/,
  subject: /^(subject( ?field)?|domain|category|fagfelt|fagområde|ämnesområde|fachgebiet)$/,
  admitted: /^(admitted|synonyms?)( terms?)?$/,
  forbidden: /^(forbidden|deprecated|do not use|avoid)( terms?)?$/,
  translatable: /^(translate|translatable)$/,
  review: /^review(ed)?$/,
  suggested: /^suggested$/,
};
/** Facts that are said of one language's term, so that a column for another language does not count. */
const OF_THE_TRANSLATION: readonly Field[] = ['gender', 'forms', 'status', 'admitted', 'forbidden'];
/** A mistyped value of these changes translations, so it is worth a warning. A status may be a workflow's own. */
const CLOSED_FACTS: readonly Fact[] = ['partOfSpeech', 'gender', 'doNotTranslate', 'caseSensitive'];
const MAX_WARNINGS = 10;

export const [REVIEWED, NOT_REVIEWED] = ['reviewed', 'not reviewed'];

export interface Fields {
  /** The 0-based column of each field that the table has. */
  readonly columns: Readonly<Partial<Record<Field, number>>>;
  /** The columns of translations. Of a row's, the first that is filled counts. */
  readonly targets: readonly number[];
  /** Columns such as "plural". */
  readonly forms: readonly { readonly column: number; readonly features: string }[];
  readonly otherLanguages: readonly { readonly column: number; readonly language: string }[];
}

export interface SheetEntry extends TermEntry {
  /** The translation is a candidate that Fuge wrote, and nobody has chosen or changed it. */
  readonly draft: boolean;
  /** Further translations that the row admits or forbids. */
  readonly alternatives: readonly TermEntry[];
  /** The term in other languages than the two. */
  readonly hints: readonly { readonly language: string; readonly text: string }[];
}

const fieldNamed = (name: string): Field | undefined =>
  (Object.keys(FIELD_HEADINGS) as Field[]).find((field) => FIELD_HEADINGS[field].test(name));

/** A heading may say whose field it is: "gender (de)", "nb plural", "target status". */
export function fieldOfHeading(heading: string, { from, to }: LanguagePair): { field?: Field; features?: string } {
  const words = plainHeading(heading.replace(/[()[\]:?]/g, ' ')).split(' ');
  const readings = [[words], [words.slice(1), words[0]], [words.slice(0, -1), words.at(-1)]] as [string[], string?][];
  for (const [name, owner] of readings) {
    const [field, features] = [fieldNamed(name.join(' ')), featuresOfName(name.join(' '))];
    if (!field && !features) continue;
    const { role, language } = owner === undefined ? { role: 'target' } : readHeading(owner, [from, to]);
    if (role !== 'source' && role !== 'target' && language === undefined) continue;
    const isOfTarget = language === undefined ? role === 'target' : sameLanguage(language, to);
    if (isOfTarget || (field && !OF_THE_TRANSLATION.includes(field))) return { field, features };
  }
  return {};
}

export function fieldsOf(header: Row | undefined, termColumn: number, languages: LanguagePair): Fields {
  const { from, to } = languages;
  const headings = (header?.cells ?? [])
    .map((cell, column) => ({ column, ...readHeading(cell, [from, to]), ...fieldOfHeading(cell, languages) }))
    .filter(({ column }) => column !== termColumn);
  const named = headings.flatMap(({ column, language, role, field }) =>
    language === undefined || field || (role && !sameLanguage(language, to)) ? [] : { column, language },
  );
  return {
    columns: Object.fromEntries(headings.toReversed().flatMap(({ field, column }) => (field ? [[field, column]] : []))),
    targets: [
      ...named.filter(({ language }) => sameLanguage(language, to)),
      ...headings.filter(({ role }) => role === 'target'),
    ].map(({ column }) => column),
    forms: headings.flatMap(({ column, features }) => (features ? { column, features } : [])),
    otherLanguages: named.filter(({ language }) => ![from, to].some((code) => sameLanguage(language, code))),
  };
}

export const cellText = ({ cells }: Row, column: number | undefined): string =>
  tidyText(undefused(cells[column ?? -1] ?? ''));

/** Terms parted by semicolons, each perhaps with its gender: "hjul (neuter); felg". */
function listedTerms(text: string): Pick<TermEntry, 'target' | 'gender'>[] {
  return text.split(/\s*[;|]\s*/).flatMap((item) => {
    const [, target, remark = ''] = /^(.*?) ?\(([^()]*)\)$/.exec(item) ?? [];
    const gender = genderOf(remark);
    return item === '' ? [] : gender ? { target, gender } : { target: item };
  });
}

export const listTerms = (entries: readonly TermEntry[]): string =>
  entries.map(({ target, gender }) => (gender ? `${target} (${gender})` : target)).join('; ');

function factsOfRow(row: Row, { columns, forms }: Fields, onDoubt: (fact: Fact, text: string) => void): TermFacts {
  let facts: TermFacts = {};
  for (const fact of FACTS) {
    const text = cellText(row, columns[fact]);
    const stated = /^[-–—]?$/.test(text) ? {} : readFact(fact, text);
    if (!stated && CLOSED_FACTS.includes(fact)) onDoubt(fact, text);
    facts = { ...facts, ...stated };
  }
  const named = forms.map(({ column, features }) => ({ text: cellText(row, column), features }));
  const all = [...(facts.forms ?? []), ...named.filter(({ text }) => /\p{L}/u.test(text))];
  return withoutGaps({
    ...facts,
    forms: all.length > 0 ? all : undefined,
    status: yesOrNo(cellText(row, columns.forbidden)) ? 'forbidden' : facts.status,
    doNotTranslate: yesOrNo(cellText(row, columns.translatable)) === false || facts.doNotTranslate,
  });
}

function entryOfRow(row: Row, source: string, facts: TermFacts, fields: Fields): SheetEntry {
  const { columns, targets, otherLanguages } = fields;
  const target = targets.map((column) => cellText(row, column)).find(Boolean) ?? '';
  // Exports of the first release have the review in the status column.
  const review = (cellText(row, columns.review) || cellText(row, columns.status)).toLowerCase();
  const isChosen = review === REVIEWED || yesOrNo(review) === true || facts.status !== undefined;
  const suggested = cellText(row, columns.suggested);
  const isUntouched = suggested === '' ? review === NOT_REVIEWED : suggested === target;
  const alternatives = (['admitted', 'forbidden'] as const).flatMap((status) => {
    const text = cellText(row, columns[status]);
    const terms = yesOrNo(text) === undefined ? listedTerms(text) : [];
    return terms.map((term) => ({ source, ...term, ...sharedFacts(facts), status }));
  });
  const hints = otherLanguages
    .map(({ column, language }) => ({ language, text: cellText(row, column) }))
    .filter(({ text }) => text !== '');
  return { source, target, ...facts, draft: target !== '' && isUntouched && !isChosen, alternatives, hints };
}

export function entriesOfRows(
  { rows, column, fields }: { rows: readonly Row[]; column: number; fields: Fields },
  file: string,
  reporter?: Reporter,
): SheetEntry[] {
  let doubts = 0;
  const entries = rows.map((row) => {
    const facts = factsOfRow(row, fields, (fact, text) => {
      const name = fact.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
      if (++doubts <= MAX_WARNINGS) reporter?.warn(`${file}:${row.line}: "${text}" is not understood as ${name}`);
    });
    return entryOfRow(row, cellText(row, column), facts, fields);
  });
  if (doubts > MAX_WARNINGS) reporter?.warn(`${file}: ${doubts} values in all are not understood`);
  return entries;
}
