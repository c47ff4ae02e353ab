// TBX of 2002 and 2008 (martif, termEntry, langSet, tig or ntig) and of 2019 (tbx, conceptEntry, langSec, termSec).
import { sameLanguage } from '../../language/codes.js';
import type { Input } from '../bytes.js';
import type { ReadContext, Unit } from '../units.js';
import { readXmlRecords } from '../xml-records.js';
import { childElements, descendants, inheritedAttribute, textOf, type XmlElement } from '../xml.js';

const REJECTED = /deprecated|superseded|obsolete|forbidden|notRecommended/i;
const STATUSES = ['administrativeStatus', 'normativeAuthorization', 'usageStatus'];

export interface TbxTerm {
  readonly language: string;
  readonly text: string;
  readonly partOfSpeech?: string;
  /** Marked as not to be used. */
  readonly rejected: boolean;
}

export const isTbxEntry = ({ name }: XmlElement): boolean => name === 'termEntry' || name === 'conceptEntry';

/** A data category, written as `<termNote type="NAME">` or as an element of its own. */
export function categoryOf(element: XmlElement, name: string): string | undefined {
  for (const child of childElements(element)) {
    const value = child.name === name || child.attributes.type === name ? textOf(child) : categoryOf(child, name);
    if (value !== undefined) return value.trim();
  }
  return undefined;
}

/** The entry's terms, preferred ones first. */
export function termsOf(entry: XmlElement): TbxTerm[] {
  const terms = descendants(entry, 'term').map((term) => {
    const group = term.parent as XmlElement;
    const status = STATUSES.map((name) => categoryOf(group, name)).join();
    return {
      language: inheritedAttribute(term, 'xml:lang') ?? inheritedAttribute(term, 'lang') ?? 'und',
      text: textOf(term),
      partOfSpeech: categoryOf(group, 'partOfSpeech'),
      rejected: REJECTED.test(status),
      preferred: /preferred/i.test(status),
    };
  });
  return terms.sort((first, second) => Number(second.preferred) - Number(first.preferred));
}

function unitOf(entry: XmlElement): Unit {
  const working = inheritedAttribute(entry.parent, 'xml:lang') ?? '';
  const variants = termsOf(entry)
    .filter(({ rejected }) => !rejected)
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
