// Qt Linguist's .ts. Empty translations are filled, and stay `unfinished` unless they are exact matches.
import { baseLanguage, languageTag, sameLanguage } from '../../../language/codes.js';
import { parsePluralRule } from '../../plural-forms.js';
import { childElements, descendants, firstChild, textOf, type XmlElement } from '../../xml.js';
import { type DocumentJob, type Edit, insertion, splice } from '../job.js';
import type { Piece } from '../pieces.js';
import { pluralFormsOf } from '../po-header.js';
import { NOTE_MARK } from '../provenance.js';
import type { Message, MessageRules, Reading, Translator, Wording } from '../reading.js';
import { escapeText, openXml, type XmlSource } from '../xml-source.js';

const RULES: MessageRules = {
  dialect: 'plain',
  mnemonics: true,
  syntax: { pattern: /&&/g, classify: (raw) => ({ raw }) },
};
/** Where Qt counts plural forms otherwise than gettext. */
const FORM_COUNTS: Readonly<Record<string, number>> = { fa: 1, hu: 1, tr: 1, he: 2, ga: 3, mk: 3, cy: 5 };
/** English sources have one text for all numbers, and write `file(s)`. */
const OPTIONAL_PLURAL = /(?<=\p{L})\((e?s)\)/gu;

interface Entry {
  readonly element: XmlElement;
  readonly messages: readonly Message[];
}

function formCount(job: DocumentJob): number {
  return FORM_COUNTS[baseLanguage(job.to)] ?? parsePluralRule(pluralFormsOf(job))!.count;
}

function wordingOf(xml: XmlSource, element: XmlElement): Wording {
  // `<byte value="x9"/>` is a control character. Of several length variants, the first is the longest.
  const { children } = firstChild(element, 'lengthvariant') ?? element;
  return {
    pieces: children.map((child): Piece =>
      typeof child === 'string' ? child : { raw: xml.whole(child), role: 'break' },
    ),
    spelt: xml.content(element),
  };
}

function readEntry(xml: XmlSource, element: XmlElement, forms: () => number): Entry[] {
  const [source, translation] = [firstChild(element, 'source'), firstChild(element, 'translation')];
  const { type, variants } = translation?.attributes ?? {};
  if (!source || type === 'obsolete' || type === 'vanished') return [];
  const said = (name: string, holder: XmlElement = element): string => textOf(firstChild(holder, name));
  const key = element.attributes.id ?? textOf(source);
  const common = {
    context: [said('name', element.parent), said('comment')].filter(Boolean).join(' | ') || undefined,
    note: said('extracomment') || undefined,
    line: source.line,
    rules: RULES,
    write: (text: string): string => xml.escapeLines(text).replaceAll('"', '&quot;').replaceAll("'", '&apos;'),
  };
  const standing = { comment: said('translatorcomment'), variants };
  const targetIn = (holder: XmlElement | undefined): Message['target'] =>
    holder && textOf(holder).trim() !== ''
      ? { ...wordingOf(xml, holder), finished: type === undefined, standing }
      : undefined;
  const wording = wordingOf(xml, source);
  if (element.attributes.numerus !== 'yes')
    return [{ element, messages: [{ ...common, ...wording, key, target: targetIn(translation) }] }];
  const slots = translation ? childElements(translation, 'numerusform') : [];
  const count = slots.some(targetIn) ? slots.length : forms();
  const messages = Array.from({ length: count }, (_, form): Message => {
    const resolve = (text: string): string => text.replace(OPTIONAL_PLURAL, form === 0 && count > 1 ? '' : '$1');
    const pieces = wording.pieces.map((piece) => (typeof piece === 'string' ? resolve(piece) : piece));
    return {
      ...common,
      key: `${key}[${form}]`,
      isPluralForm: true,
      pieces,
      spelt: resolve(wording.spelt),
      target: targetIn(slots[form]),
    };
  });
  return [{ element, messages }];
}

function fill(xml: XmlSource, { element, messages }: Entry, translator: Translator): Edit[] {
  const wanted = messages.filter(({ target, spelt }) => !target && spelt !== '');
  const outcomes = wanted.flatMap((message) => translator.message(message) ?? []);
  if (wanted.length === 0 || outcomes.length < wanted.length) return [];
  const [source, translation] = [firstChild(element, 'source')!, firstChild(element, 'translation')];
  const indentation = xml.indentation(source);
  const forms = messages.map((message) => message.target?.spelt ?? outcomes[wanted.indexOf(message)].spelt);
  const variants = (spelt: string): string => (spelt.includes('<lengthvariant') ? ' variants="yes"' : '');
  const isUnfinished =
    outcomes.some(({ needsReview }) => needsReview) || messages.some(({ target }) => target?.finished === false);
  const content = messages[0].isPluralForm
    ? `>${forms.map((form) => `${indentation && `${indentation}    `}<numerusform${variants(form)}>${form}</numerusform>`).join('')}${indentation}`
    : `${variants(forms[0])}>${forms[0]}`;
  const written = `<translation${isUnfinished ? ' type="unfinished"' : ''}${content}</translation>`;

  const comment = firstChild(element, 'translatorcomment');
  const remarks = textOf(comment)
    .split('\n')
    .filter((line) => !line.startsWith(NOTE_MARK));
  const added = outcomes.flatMap(({ notes, kept }) => kept?.standing?.comment ?? notes);
  const note = xml.escapeLines([...new Set([...remarks, ...added])].filter(Boolean).join('\n'));
  const { formerSource } = outcomes[0].provenance;
  const before = note && !comment ? `<translatorcomment>${note}</translatorcomment>${indentation}` : '';
  return [
    ...(formerSource && !firstChild(element, 'oldsource')
      ? [insertion(source.end, `${indentation}<oldsource>${escapeText(formerSource)}</oldsource>`)]
      : []),
    ...(comment ? [xml.setContent(comment, note)] : []),
    translation
      ? { start: xml.start(translation), end: translation.end, text: before + written }
      : insertion(childElements(element).at(-1)!.end, indentation + before + written),
  ];
}

export function readQt(bytes: Uint8Array, job: DocumentJob): Reading {
  const { xml, encode } = openXml(bytes, job, 'TS');
  const { language } = xml.root.attributes;
  const isTemplate = !language || sameLanguage(language, job.from);
  if (!isTemplate && !sameLanguage(language, job.to))
    job.warn(`its language is ${language}, but the model translates into ${job.to}`);
  let count: number | undefined;
  const entries = descendants(xml.root, 'message').flatMap((element) =>
    readEntry(xml, element, () => (count ??= formCount(job))),
  );
  const named = isTemplate ? [xml.setAttributes(xml.root, { language: languageTag(job.to).replaceAll('-', '_') })] : [];
  return {
    messages: entries.flatMap(({ messages }) => messages),
    languages: { from: xml.root.attributes.sourcelanguage, to: language },
    edit: (translator) => entries.flatMap((entry) => fill(xml, entry, translator)),
    write: (edits) => (edits.length === 0 ? bytes : encode(splice(xml.text, [...named, ...edits]))),
  };
}
