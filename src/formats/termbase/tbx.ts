// TBX. Read: 2002 and 2008 (martif, termEntry, langSet, tig or ntig), 2019 (tbx, conceptEntry, langSec, termSec) and
// TBX-Min. Written: ISO 30042:2008, the edition that translation tools import.
import { sameLanguage } from '../../language/codes.js';
import type { Input } from '../bytes.js';
import { MAX_SYNONYMS, tidyText, type LanguagePair, type ReadContext, type Unit } from '../units.js';
import { readXmlRecords } from '../xml-records.js';
import {
  childElements,
  descendants,
  escapeXml,
  inheritedAttribute,
  textOf,
  XML_DECLARATION,
  type XmlElement,
} from '../xml.js';
import {
  describeFact,
  FACTS,
  readFact,
  sharedFacts,
  withoutGaps,
  yesOrNo,
  type Fact,
  type TermEntry,
  type TermFacts,
} from './entry.js';

export interface TermToWrite extends TermFacts {
  readonly text: string;
  readonly notes?: readonly string[];
  /** A candidate that nobody has chosen. */
  readonly draft?: boolean;
}

export interface TbxTerm extends TermToWrite {
  readonly language: string;
  /** The element that holds the term and its data categories. */
  readonly group: XmlElement;
}

export interface LanguageSection {
  readonly language: string;
  readonly terms: readonly TermToWrite[];
}

/** The data categories that state each fact. The first is the one that is written. */
const CATEGORIES: Readonly<Record<Fact, readonly string[]>> = {
  partOfSpeech: ['partOfSpeech'],
  gender: ['grammaticalGender', 'gender'],
  forms: ['inflectedForms', 'forms'],
  status: ['administrativeStatus', 'normativeAuthorization', 'usageStatus', 'termStatus', 'status'],
  doNotTranslate: ['doNotTranslate', 'dnt'],
  caseSensitive: ['caseSensitive'],
  definition: ['definition'],
  context: ['context'],
  subject: ['subjectField'],
};
const FACT_OF_CATEGORY = new Map(FACTS.flatMap((fact) => CATEGORIES[fact].map((name) => [name.toLowerCase(), fact])));
const PICKLIST_VALUES: Readonly<Record<string, string>> = {
  common: 'otherGender',
  preferred: 'preferredTerm-admn-sts',
  admitted: 'admittedTerm-admn-sts',
  forbidden: 'deprecatedTerm-admn-sts',
};
const TERM_NOTES: readonly Fact[] = ['partOfSpeech', 'gender', 'forms', 'status', 'doNotTranslate', 'caseSensitive'];
const DRAFT_MARK = /^(unprocessed|not reviewed|confidence [\d.]+; origin: .*)$/;
const RANKS: Readonly<Record<string, number>> = { preferred: 0, admitted: 2, forbidden: 4 };

export const isTbxEntry = ({ name }: XmlElement): boolean =>
  name === 'termEntry' || name === 'conceptEntry' || name === 'entry';

const holdsTerm = (element: XmlElement): boolean => element.name === 'term' || childElements(element).some(holdsTerm);

/** The data categories at the element's own level, not those of the languages or terms inside it. */
function categoriesOf(element: XmlElement): XmlElement[] {
  return childElements(element).flatMap((child) =>
    holdsTerm(child) ? [] : /Grp$|Group$/.test(child.name) ? categoriesOf(child) : [child],
  );
}

/** A category is written as `<termNote type="NAME">` or as an element of its own. */
export function factsOfCategory(category: XmlElement): TermFacts | undefined {
  const name = (category.attributes.type ?? category.name).toLowerCase().replace(/[\s_-]/g, '');
  const text = tidyText(textOf(category));
  if (name === 'forbidden' || name === 'preferred') return yesOrNo(text) === false ? undefined : { status: name };
  if (/^translat(ionneeded|able)$/.test(name)) return yesOrNo(text) === false ? { doNotTranslate: true } : undefined;
  const fact = FACT_OF_CATEGORY.get(name);
  return fact && text !== '' ? readFact(fact, text) : undefined;
}

/** The categories that bear on a term, from its entry's inwards. */
export function categoriesAbove(element: XmlElement, top: XmlElement): XmlElement[] {
  const outer = element === top || !element.parent ? [] : categoriesAbove(element.parent, top);
  return [...outer, ...categoriesOf(element)];
}

function termOf(term: XmlElement, entry: XmlElement): TbxTerm {
  const parent = term.parent as XmlElement;
  const categories = categoriesAbove(parent, entry);
  const stated = categories.flatMap((category) => factsOfCategory(category) ?? []);
  return {
    ...(Object.assign({}, ...stated, ...stated.filter(({ status }) => status === 'forbidden')) as TermFacts),
    language: inheritedAttribute(term, 'xml:lang') ?? inheritedAttribute(term, 'lang') ?? 'und',
    text: tidyText(textOf(term)),
    draft: categories.some((category) => DRAFT_MARK.test(textOf(category).trim())),
    group: parent.name === 'termGrp' ? (parent.parent as XmlElement) : parent,
  };
}

/** The entry's terms: preferred ones first, then the others, drafts, and forbidden ones last. */
export function termsOf(entry: XmlElement): TbxTerm[] {
  const rankOf = ({ status, draft }: TbxTerm): number => (draft ? 3 : status ? RANKS[status] : 1);
  return descendants(entry, 'term')
    .map((term) => termOf(term, entry))
    .filter(({ text }) => text !== '')
    .sort((first, second) => rankOf(first) - rankOf(second));
}

export const termsIn = (terms: readonly TbxTerm[], language: string): TbxTerm[] =>
  terms.filter((term) => sameLanguage(term.language, language));

/** The source term with one of its translations, or with none. */
export function entryOfTerms(source: TbxTerm | undefined, target: TbxTerm | undefined): TermEntry {
  const { gender, forms, status } = target ?? {};
  return withoutGaps({
    source: source?.text ?? '',
    target: target?.text ?? '',
    ...sharedFacts(target ?? {}),
    ...sharedFacts(source ?? {}),
    gender,
    forms,
    status,
    doNotTranslate: source?.doNotTranslate ?? target?.doNotTranslate,
  });
}

export async function readTbxEntries(input: Input, options: LanguagePair & ReadContext): Promise<TermEntry[]> {
  const entries: TermEntry[] = [];
  for await (const batch of readXmlRecords(input, { ...options, isRecord: isTbxEntry })) {
    for (const terms of batch.map(termsOf)) {
      const [sources, targets] = [options.from, options.to].map((language) => {
        const found = termsIn(terms, language).slice(0, MAX_SYNONYMS);
        return found.length > 0 ? found : [undefined];
      });
      for (const source of sources) for (const target of targets) entries.push(entryOfTerms(source, target));
    }
  }
  return entries;
}

function unitOf(entry: XmlElement): Unit {
  const working = inheritedAttribute(entry.parent, 'xml:lang') ?? '';
  const variants = termsOf(entry)
    .filter(({ status }) => status !== 'forbidden')
    .map(({ language, text, partOfSpeech }) => ({
      language,
      content: [text],
      original: sameLanguage(language, working),
      partOfSpeech,
    }));
  return { line: entry.line, variants, synonyms: true };
}

export async function* readTbx(input: Input, context: ReadContext): AsyncGenerator<Unit[]> {
  for await (const entries of readXmlRecords(input, { ...context, isRecord: isTbxEntry })) yield entries.map(unitOf);
}

export const TBX_END = '    </body>\n  </text>\n</martif>\n';

export function tbxStart(language: string): string {
  return (
    `${XML_DECLARATION}<martif type="TBX" xml:lang="${escapeXml(language)}">\n` +
    '  <martifHeader><fileDesc><sourceDesc><p>Written by Fuge</p></sourceDesc></fileDesc></martifHeader>\n' +
    '  <text>\n    <body>\n'
  );
}

function factElements(facts: TermFacts, element: string, wanted: readonly Fact[]): string {
  const elements = wanted.map((fact) => {
    const text = describeFact(fact, facts);
    const value = fact === 'gender' || fact === 'status' ? (PICKLIST_VALUES[text] ?? text) : text;
    return value && `<${element} type="${CATEGORIES[fact][0]}">${escapeXml(value)}</${element}>`;
  });
  return elements.join('');
}

const noteElements = (notes: readonly string[] = []): string =>
  notes.map((note) => `<note>${escapeXml(note)}</note>`).join('');

export const termNotes = (facts: TermFacts): string => factElements(facts, 'termNote', TERM_NOTES);

/** `group` is the element around a term, which the 2019 edition renamed. */
export function tbxTerms(terms: readonly TermToWrite[], group: string = 'tig'): string {
  const contentOf = (term: TermToWrite): string =>
    `<term>${escapeXml(term.text)}</term>${termNotes(term)}` +
    (term.draft ? '<termNote type="processStatus">unprocessed</termNote>' : '') +
    factElements(term, 'descrip', ['context']) +
    noteElements(term.notes);
  return terms.map((term) => `<${group}>${contentOf(term)}</${group}>`).join('');
}

export function tbxSection({ language, terms }: LanguageSection, section: string = 'langSet', group?: string): string {
  return terms.length === 0
    ? ''
    : `<${section} xml:lang="${escapeXml(language)}">${tbxTerms(terms, group)}</${section}>`;
}

export function tbxEntry(
  number: number,
  sections: readonly LanguageSection[],
  concept: Omit<TermToWrite, 'text'> = {},
): string {
  const head = factElements(concept, 'descrip', ['subject', 'definition']) + noteElements(concept.notes);
  const lines = [head, ...sections.map((section) => tbxSection(section))].filter((line) => line !== '');
  return `      <termEntry id="c${number}">\n${lines.map((line) => `        ${line}\n`).join('')}      </termEntry>\n`;
}
