import { sameLanguage } from '../../language/codes.js';
import type { Input } from '../bytes.js';
import type { InlineCode } from '../inline-codes.js';
import type { ReadContext, Unit, Variant } from '../units.js';
import { readXmlRecords } from '../xml-records.js';
import { childElements, firstChild, textOf, type XmlElement } from '../xml.js';

/** Everything inside a code element, sub-flows too, is native code. */
function contentOf(element: XmlElement, content: (string | InlineCode)[] = []): (string | InlineCode)[] {
  for (const child of element.children) {
    if (typeof child === 'string') {
      content.push(child);
      continue;
    }
    const { x: id, i: pairId } = child.attributes;
    if (child.name === 'bpt') content.push({ kind: 'open', pairId, id, native: textOf(child) || pairId });
    else if (child.name === 'ept') content.push({ kind: 'close', pairId, native: textOf(child) });
    else if (['ph', 'it', 'ut'].includes(child.name) || child.children.length === 0) {
      content.push({ kind: 'alone', id: id ?? child.attributes.id, native: textOf(child) });
    } else {
      content.push({ kind: 'open', pairId: child.name, id: id ?? child.attributes.id });
      contentOf(child, content).push({ kind: 'close', pairId: child.name });
    }
  }
  return content;
}

function unitOf(tu: XmlElement, sourceLanguage: string): Unit {
  const variants: Variant[] = [];
  for (const tuv of childElements(tu, 'tuv')) {
    // TMX 1.1 and 1.2 have `lang`.
    const language = tuv.attributes['xml:lang'] ?? tuv.attributes.lang;
    const seg = firstChild(tuv, 'seg');
    if (!language || !seg) continue;
    variants.push({ language, content: contentOf(seg), original: sameLanguage(language, sourceLanguage) });
  }
  return { line: tu.line, key: tu.attributes.tuid, variants };
}

export async function* readTmx(input: Input, context: ReadContext): AsyncGenerator<Unit[]> {
  let sourceLanguage = '';
  const isRecord = ({ name, attributes }: XmlElement): boolean => {
    if (name === 'header') sourceLanguage = attributes.srclang ?? '';
    return name === 'tu';
  };
  for await (const records of readXmlRecords(input, { ...context, isRecord })) {
    yield records.map((tu) => unitOf(tu, tu.attributes.srclang ?? sourceLanguage));
  }
}
