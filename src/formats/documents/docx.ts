// Word documents: the body, headers, footers, notes and comments. All other parts are copied.
import { decodeBytes } from '../encoding.js';
import { childElements, declaredXmlEncoding, parseXml } from '../xml.js';
import { isZip, readZip, writeZip } from '../zip.js';
import { paragraphEdits } from './docx-paragraphs.js';
import { characterReference, type DocumentJob, encodeWithEscapes, splice } from './job.js';
import { XmlSource } from './xml-source.js';

const CONTENT_TYPES = '[Content_Types].xml';
const TEXT_PART =
  /(?:wordprocessingml\.(?:(?:document|template)\.main|header|footer|footnotes|endnotes|comments)|ms-word\.\w+\.macroEnabled\w*\.main)\+xml$/;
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

export async function translateDocx(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  if (!isZip(bytes))
    throw job.refusal('not a DOCX file; if it is an old .doc or has a password, save it as plain DOCX');
  const parts: Map<string, Uint8Array> = await readZip(bytes, job.file);
  const texts = textPartNames(parts, job.file).map((name) => {
    const place = `${job.file} (${name})`;
    const { text, encoding } = decodeBytes(parts.get(name)!, place, { declared: declaredXmlEncoding });
    return { name, encoding, xml: new XmlSource(text, place) };
  });
  if (texts.length === 0) throw job.refusal('a zip archive, but not a Word document');
  const edits = await job.run((translator) => texts.map(({ xml }) => paragraphEdits(xml, xml.root, translator)));
  if (edits.every((found) => found.length === 0)) return bytes;
  texts.forEach(({ name, encoding, xml }, index) => {
    parts.set(name, encodeWithEscapes(splice(xml.text, edits[index]), encoding, characterReference));
  });
  return writeZip(parts);
}
