// XLIFF 1.0 to 2.x, with the dialects of Trados and memoQ. Missing targets are written and marked for review.
import { languageTag, sameLanguage } from '../../language/codes.js';
import {
  childElements,
  declaredXmlEncoding,
  descendants,
  firstChild,
  inheritedAttribute,
  type XmlElement,
} from '../xml.js';
import { characterReference, encodeWithEscapes, insertion, splice, type DocumentJob, type Edit } from './job.js';
import type { SegmentTranslator } from './segments.js';
import { isEmpty, translateContent } from './xliff-content.js';
import { nameLike, withAttributes, XmlSource, type Attributes } from './xml-source.js';

const UNTRANSLATED_STATES = /^(?:new|needs-translation|needs-l10n|initial)$/;
const FINISHED_STATES = /^(?:final|signed-off|reviewed)$/;

function segmentMarks(element: XmlElement): XmlElement[] {
  return childElements(element).flatMap((child) =>
    child.name === 'mrk' && child.attributes.mtype === 'seg' ? [child] : segmentMarks(child),
  );
}

class XliffWriter {
  constructor(
    private readonly xml: XmlSource,
    private readonly translator: SegmentTranslator,
  ) {}

  /** A `segment` of XLIFF 2. */
  segment(segment: XmlElement): Edit[] {
    const { xml } = this;
    const [source, target] = [firstChild(segment, 'source'), firstChild(segment, 'target')];
    const { state } = segment.attributes;
    if (!source || isLocked(segment, state) || !this.isWanted(source, target, state)) return [];
    const content = translateContent(xml, source, this.translator);
    return [
      xml.setAttributes(segment, { state: 'translated', subState: 'fuge:needs-review' }),
      target ? xml.setContent(target, content) : this.newTarget(source, content, {}),
    ];
  }

  /** A `trans-unit` of XLIFF 1. */
  unit(unit: XmlElement): Edit[] {
    const segmented = firstChild(unit, 'seg-source');
    const [source, target] = [segmented ?? firstChild(unit, 'source'), firstChild(unit, 'target')];
    if (!source || isLocked(unit, target?.attributes.state)) return [];
    const marks = segmented ? segmentMarks(segmented) : [];
    const edits = marks.length > 0 ? this.segmentedUnit(unit, source, marks) : this.wholeUnit(unit, source);
    if (edits.length === 0 || unit.attributes['mq:status'] === undefined) return edits;
    return [...edits, this.xml.setAttributes(unit, { 'mq:status': 'MachineTranslated' })];
  }

  private wholeUnit(unit: XmlElement, source: XmlElement): Edit[] {
    const target = firstChild(unit, 'target');
    if (!this.isWanted(source, target, target?.attributes.state)) return [];
    return [this.writeTarget(unit, source, translateContent(this.xml, source, this.translator))];
  }

  private segmentedUnit(unit: XmlElement, source: XmlElement, marks: readonly XmlElement[]): Edit[] {
    const { xml } = this;
    const target = firstChild(unit, 'target');
    const state = target?.attributes.state;
    const slots = new Map((target ? segmentMarks(target) : []).map((mark) => [mark.attributes.mid, mark]));
    if (slots.size === 0 && !this.isWanted(firstChild(unit, 'source') ?? source, target, state)) return [];
    const definitions = firstChild(unit, 'seg-defs');
    const records = new Map((definitions ? childElements(definitions) : []).map((seg) => [seg.attributes.id, seg]));
    const contents: Edit[] = [];
    const statuses: Edit[] = [];
    const isRebuilt = !target || (isEmpty(target) && slots.size < marks.length) || slots.size === 0;
    for (const mark of marks) {
      const slot = isRebuilt ? mark : slots.get(mark.attributes.mid);
      // Trados names a split segment "1 a" in one place and "1_x0020_a" in the other.
      const record = records.get(mark.attributes.mid?.replaceAll('_x0020_', ' '));
      const isCopy = record?.attributes.origin === 'source' && /^(?:Draft)?$/.test(record.attributes.conf ?? '');
      if (!slot || record?.attributes.locked === 'true') continue;
      if (!this.isWanted(mark, isRebuilt ? undefined : slot, isCopy ? 'new' : state)) continue;
      contents.push(xml.setContent(slot, translateContent(xml, mark, this.translator)));
      if (record) statuses.push(xml.setAttributes(record, { conf: 'Draft', origin: 'mt', 'origin-system': 'Fuge' }));
    }
    if (contents.length === 0) return [];
    const frame = isRebuilt ? source : target;
    return [
      this.writeTarget(unit, source, splice(xml.text, contents, frame.contentStart, xml.contentEnd(frame))),
      ...statuses,
    ];
  }

  /** Whether the target is missing, or only a copy of the source that says it is untranslated. */
  private isWanted(source: XmlElement, target: XmlElement | undefined, state: string | undefined): boolean {
    if (isEmpty(source)) return false;
    if (!target || isEmpty(target)) return true;
    return UNTRANSLATED_STATES.test(state ?? '') && this.xml.content(source).trim() === this.xml.content(target).trim();
  }

  private writeTarget(unit: XmlElement, source: XmlElement, content: string): Edit {
    const target = firstChild(unit, 'target');
    // Trados keeps the status in its own elements, and the names of states came with version 1.1.
    const review: Attributes = firstChild(unit, 'seg-defs')
      ? {}
      : this.xml.root.attributes.version === '1.0'
        ? { state: 'needs-review' }
        : { state: 'needs-review-translation', 'state-qualifier': 'mt-suggestion' };
    return target ? this.xml.setContent(target, content, review) : this.newTarget(source, content, review);
  }

  private newTarget(source: XmlElement, content: string, attributes: Attributes): Edit {
    const name = nameLike(source, 'target');
    const startTag = withAttributes(`<${name}>`, { 'xml:space': source.attributes['xml:space'], ...attributes });
    return insertion(source.end, `${this.xml.indentation(source)}${startTag}${content}</${name}>`);
  }
}

function isLocked(unit: XmlElement, state: string | undefined): boolean {
  const { approved, 'mq:locked': locked } = unit.attributes;
  const isFinished = approved === 'yes' || FINISHED_STATES.test(state ?? '');
  const target = firstChild(unit, 'target');
  return inheritedAttribute(unit, 'translate') === 'no' || locked === 'locked' || (isFinished && target !== undefined);
}

/** Names the target language where the file does not, and warns if it names other languages than the model's. */
function declareLanguage(xml: XmlSource, element: XmlElement, names: readonly string[], job: DocumentJob): Edit[] {
  const [from, to] = names.map((name) => element.attributes[name]);
  if ((from && !sameLanguage(from, job.from)) || (to && !sameLanguage(to, job.to))) {
    job.warn(
      `it is from ${from ?? job.from} into ${to ?? job.to}, but the model translates ${job.from} into ${job.to}`,
    );
  }
  return to ? [] : [xml.setAttributes(element, { [names[1]]: languageTag(job.to) })];
}

export async function translateXliff(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  const { text, encoding } = job.decode(bytes, declaredXmlEncoding);
  const xml = new XmlSource(text, job.file);
  const { root } = xml;
  if (root.name !== 'xliff') throw job.refusal(`expected <xliff>, but found <${root.qualifiedName}>`, root.line);
  const isVersion2 = root.attributes.version?.startsWith('2') ?? root.attributes.srcLang !== undefined;
  const scopes = isVersion2 ? [root] : childElements(root, 'file');
  const languageNames = isVersion2 ? ['srcLang', 'trgLang'] : ['source-language', 'target-language'];
  const editsByScope = await job.run((translator) => {
    const writer = new XliffWriter(xml, translator);
    return scopes.map((scope) =>
      isVersion2
        ? descendants(scope, 'unit').flatMap((unit) => childElements(unit, 'segment').flatMap((s) => writer.segment(s)))
        : descendants(scope, 'trans-unit').flatMap((unit) => writer.unit(unit)),
    );
  });
  const edits = editsByScope.flatMap((found, index) =>
    found.length > 0 ? [...declareLanguage(xml, scopes[index], languageNames, job), ...found] : [],
  );
  return encodeWithEscapes(splice(text, edits), encoding, characterReference);
}
