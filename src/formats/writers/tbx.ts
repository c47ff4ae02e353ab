// TBX as ISO 30042:2008 has it, the edition that translation tools import.
import { escapeXml, XML_DECLARATION } from '../xml.js';

export interface TermToWrite {
  readonly text: string;
  readonly notes?: readonly string[];
}

export interface LanguageSection {
  readonly language: string;
  readonly terms: readonly TermToWrite[];
}

export const TBX_END = '    </body>\n  </text>\n</martif>\n';

export function tbxStart(language: string): string {
  return (
    `${XML_DECLARATION}<martif type="TBX" xml:lang="${escapeXml(language)}">\n` +
    '  <martifHeader><fileDesc><sourceDesc><p>Written by Fuge</p></sourceDesc></fileDesc></martifHeader>\n' +
    '  <text>\n    <body>\n'
  );
}

const noteElements = (notes: readonly string[] = []): string =>
  notes.map((note) => `<note>${escapeXml(note)}</note>`).join('');

/** `group` is the element around a term, which the 2019 edition renamed. */
export function tbxTerms(terms: readonly TermToWrite[], group: string = 'tig'): string {
  return terms
    .map(({ text, notes }) => `<${group}><term>${escapeXml(text)}</term>${noteElements(notes)}</${group}>`)
    .join('');
}

export function tbxSection({ language, terms }: LanguageSection, section: string = 'langSet', group?: string): string {
  return terms.length === 0
    ? ''
    : `<${section} xml:lang="${escapeXml(language)}">${tbxTerms(terms, group)}</${section}>`;
}

export function tbxEntry(number: number, sections: readonly LanguageSection[], notes: readonly string[] = []): string {
  const lines = [noteElements(notes), ...sections.map((section) => tbxSection(section))].filter((line) => line !== '');
  return `      <termEntry id="c${number}">\n${lines.map((line) => `        ${line}\n`).join('')}      </termEntry>\n`;
}
