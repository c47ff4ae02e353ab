// Word documents: the body, headers, footers, notes and comments. All other parts are copied.
import { decodeBytes } from '../encoding.js';
import {
  childElements,
  declaredXmlEncoding,
  descendants,
  firstChild,
  parseXml,
  textOf,
  type XmlElement,
} from '../xml.js';
import { isZip, readZip, writeZip } from '../zip.js';
import { paragraphEdits } from './docx-paragraphs.js';
import { characterReference, type DocumentJob, type Edit, encodeWithEscapes, splice } from './job.js';
import type { Reading } from './reading.js';
import { escapeText, nameLike, XmlSource } from './xml-source.js';

const CONTENT_TYPES = '[Content_Types].xml';
const TEXT_PART =
  /(?:wordprocessingml\.(?:(?:document|template)\.main|header|footer|footnotes|endnotes|comments)|ms-word\.\w+\.macroEnabled\w*\.main)\+xml$/;
const DATA_PART = /^(?:customXml\/item\d+|docProps\/(?:core|app))\.xml$/i;
const MAIN_PART = 'word/document.xml';

function textPartNames(parts: ReadonlyMap<string, Uint8Array>, file: string): string[] {
  const types = parts.get(CONTENT_TYPES);
  if (!types) return [];
  const place = `${file} (${CONTENT_TYPES})`;
  const listed = childElements(parseXml(decodeBytes(types, place).text, place), 'Override')
    .filter(({ attributes }) => TEXT_PART.test(attributes.ContentType ?? ''))
    .map(({ attributes }) => attributes.PartName?.slice(1).toLowerCase());
  return [...parts.keys()].filter((name) => name === MAIN_PART || listed.includes(name.toLowerCase()));
}

/** For each content control that shows stored data: the name of the element that holds the data, and its text. */
function boundTexts(element: XmlElement): { name: string; text: string }[] {
  const properties = element.name === 'sdt' ? firstChild(element, 'sdtPr') : undefined;
  const binding = properties && firstChild(properties, 'dataBinding');
  if (!binding || firstChild(properties, 'showingPlcHdr')) return childElements(element).flatMap(boundTexts);
  const name = /([\w.-]+)(?:\[\d+\])?$/.exec(binding.attributes[nameLike(binding, 'xpath')] ?? '')?.[1] ?? '';
  return [{ name, text: descendants(element, 't').map(textOf).join('') }];
}

/** Word fills a bound control from its data when it opens the file, so the data must have the translation too. */
function updateBoundData(parts: Map<string, Uint8Array>, before: XmlSource, after: string, file: string): void {
  const originals = before.text.includes('dataBinding') ? boundTexts(before.root) : [];
  if (originals.length === 0) return;
  const translated = boundTexts(parseXml(after, file));
  const translations = new Map(originals.map(({ name, text }, index) => [`${name} ${text}`, translated[index]?.text]));
  for (const [name, bytes] of [...parts].filter(([name]) => DATA_PART.test(name))) {
    const { text, encoding } = decodeBytes(bytes, file, { declared: declaredXmlEncoding });
    const xml = new XmlSource(text, `${file} (${name})`);
    const editsIn = (element: XmlElement): Edit[] => {
      const children = childElements(element);
      const translation = children.length === 0 && translations.get(`${element.name} ${textOf(element)}`);
      return translation ? [xml.setContent(element, escapeText(translation))] : children.flatMap(editsIn);
    };
    parts.set(name, encodeWithEscapes(splice(text, editsIn(xml.root)), encoding, characterReference));
  }
}

export async function readDocx(bytes: Uint8Array, job: DocumentJob): Promise<Reading<Edit[][]>> {
  if (!isZip(bytes))
    throw job.refusal('not a DOCX file; if it is an old .doc or has a password, save it as plain DOCX');
  const parts: Map<string, Uint8Array> = await readZip(bytes, job.file);
  const texts = textPartNames(parts, job.file).map((name) => {
    const place = `${job.file} (${name})`;
    const { text, encoding } = decodeBytes(parts.get(name)!, place, { declared: declaredXmlEncoding });
    return { name, encoding, xml: new XmlSource(text, place) };
  });
  if (texts.length === 0) throw job.refusal('a zip archive, but not a Word document');
  return {
    edit: (translator) => texts.map(({ xml }) => paragraphEdits(xml, xml.root, translator)),
    write(edits) {
      if (edits.every((found) => found.length === 0)) return bytes;
      const written = new Map(parts);
      texts.forEach(({ name, encoding, xml }, index) => {
        const text = splice(xml.text, edits[index]);
        written.set(name, encodeWithEscapes(text, encoding, characterReference));
        updateBoundData(written, xml, text, job.file);
      });
      return writeZip(written);
    },
  };
}
