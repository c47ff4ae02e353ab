// XLIFF 1.0 to 2.x, with the dialects of Trados, memoQ and Phrase. Missing targets are written, with their origin.
import { languageTag, sameLanguage } from '../../language/codes.js';
import { childElements, descendants, firstChild, inheritedAttribute, textOf, type XmlElement } from '../xml.js';
import { insertion, splice, type DocumentJob, type Edit } from './job.js';
import { NOTE_MARK } from './provenance.js';
import type { Message, Outcome, Reading, Translator } from './reading.js';
import { isEmpty, sourceOf, wordingOf } from './xliff-content.js';
import {
  isUnreviewed,
  noteText,
  segmentState,
  targetState,
  toolState,
  tradosRecords,
  tradosState,
  weakest,
} from './xliff-states.js';
import { escapeText, nameLike, openXml, withAttributes, type XmlSource, type Attributes } from './xml-source.js';

const UNTRANSLATED_STATES = /^(?:new|needs-translation|needs-l10n|initial)$/;
const FINISHED_STATES = /^(?:final|signed-off|reviewed)$/;

/** A segment of a unit, or the whole of a unit that has none. */
interface Part {
  readonly message: Message;
  readonly source: XmlElement;
  readonly target: XmlElement | undefined;
  /** What holds its status: the `segment` of XLIFF 2, or Trados's `seg`. */
  readonly record: XmlElement | undefined;
  readonly isWanted: boolean;
}

interface Unit {
  readonly element: XmlElement;
  readonly parts: readonly Part[];
}

type Filled = Part & { readonly outcome: Outcome };

function segmentMarks(element: XmlElement | undefined): XmlElement[] {
  return (element ? childElements(element) : []).flatMap((child) =>
    child.name === 'mrk' && child.attributes.mtype === 'seg' ? [child] : segmentMarks(child),
  );
}

const notesOf = (unit: XmlElement): XmlElement[] => childElements(firstChild(unit, 'notes') ?? unit, 'note');
const isOwnNote = (note: XmlElement): boolean => textOf(note).startsWith(NOTE_MARK);

/** Whether the target is missing, or only a copy of the source that says it is untranslated. */
function lacksTranslation(
  xml: XmlSource,
  source: XmlElement,
  target: XmlElement | undefined,
  state: string = '',
): boolean {
  if (!target || isEmpty(target)) return true;
  return UNTRANSLATED_STATES.test(state) && xml.content(source).trim() === xml.content(target).trim();
}

function readUnit(xml: XmlSource, element: XmlElement): Unit {
  const { resname, name, id = '' } = element.attributes;
  const note =
    notesOf(element)
      .filter((note) => !isOwnNote(note))
      .map(textOf)
      .join(' ') || undefined;
  const context = inheritedAttribute(element, 'original');
  const whole = firstChild(element, 'target');
  const part = (
    suffix: string,
    source: XmlElement,
    target?: XmlElement,
    record?: XmlElement,
    isOpen: boolean = true,
  ): Part => {
    const { origin, conf = '', locked } = record?.attributes ?? {};
    const isCopy = origin === 'source' && /^(?:Draft)?$/.test(conf);
    const state = isCopy ? 'new' : (record?.attributes.state ?? whole?.attributes.state);
    const lacks = lacksTranslation(xml, source, target, state);
    const standing = { ...element.attributes, ...whole?.attributes, ...record?.attributes };
    const translation = lacks
      ? undefined
      : { ...wordingOf(xml, target!), finished: !isUnreviewed(element, target, record), standing };
    const message = {
      ...sourceOf(xml, source),
      key: (resname ?? name ?? id) + suffix,
      context,
      note,
      target: translation,
    };
    const isWanted =
      isOpen &&
      lacks &&
      !isEmpty(source) &&
      locked !== 'true' &&
      !isLocked(record?.name === 'segment' ? record : element, state);
    return { message, source, target, record, isWanted };
  };
  if (element.name === 'unit') {
    const segments = childElements(element, 'segment').filter((segment) => firstChild(segment, 'source'));
    const parts = segments.map((segment, index) =>
      part(
        segments.length > 1 ? `#${index + 1}` : '',
        firstChild(segment, 'source')!,
        firstChild(segment, 'target'),
        segment,
      ),
    );
    return { element, parts };
  }
  const source = firstChild(element, 'seg-source') ?? firstChild(element, 'source');
  const marks = source?.name === 'seg-source' ? segmentMarks(source) : [];
  if (marks.length === 0) return { element, parts: source ? [part('', source, whole)] : [] };
  const slots = new Map(segmentMarks(whole).map((mark) => [mark.attributes.mid, mark]));
  const records = tradosRecords(element);
  const isBlank =
    slots.size === 0
      ? lacksTranslation(xml, firstChild(element, 'source') ?? source!, whole, whole?.attributes.state)
      : isEmpty(whole!) && slots.size < marks.length;
  const parts = marks.map((mark, index) => {
    const slot = isBlank ? undefined : slots.get(mark.attributes.mid);
    return part(`#${index + 1}`, mark, slot, records(mark), isBlank || slot !== undefined);
  });
  return { element, parts };
}

class XliffWriter {
  constructor(
    private readonly xml: XmlSource,
    private readonly translator: Translator,
  ) {}

  unit({ element, parts }: Unit): Edit[] {
    const filled = parts.flatMap((part): Filled[] => {
      const outcome = part.isWanted ? this.translator.message(part.message) : undefined;
      return outcome ? [{ ...part, outcome }] : [];
    });
    if (filled.length === 0) return [];
    return element.name === 'unit' ? this.version2(element, filled) : this.version1(element, parts, filled);
  }

  private version2(unit: XmlElement, filled: readonly Filled[]): Edit[] {
    const { xml } = this;
    const edits = filled.flatMap(({ source, target, record, outcome }) => [
      xml.setAttributes(record!, segmentState(outcome)),
      target ? xml.setContent(target, outcome.spelt) : this.newTarget(source, outcome.spelt, {}),
    ]);
    const notes = this.notes(unit, filled, 'category="fuge"').join('');
    if (notes === '') return edits;
    const [holder, name] = [firstChild(unit, 'notes'), nameLike(unit, 'notes')];
    if (holder) return [insertion(holder.contentStart, notes), ...edits];
    // The schema wants them after any module's elements, and before the rest.
    const first = childElements(unit).find(({ name }) => /^(?:originalData|segment|ignorable)$/.test(name))!;
    return [insertion(xml.start(first), `<${name}>${notes}</${name}>${xml.indentation(first)}`), ...edits];
  }

  private version1(unit: XmlElement, parts: readonly Part[], filled: readonly Filled[]): Edit[] {
    const { xml } = this;
    const source = firstChild(unit, 'seg-source') ?? firstChild(unit, 'source')!;
    const target = firstChild(unit, 'target');
    const outcome = weakest(filled.map(({ outcome }) => outcome));
    let content = outcome.spelt;
    if (filled[0].source !== source) {
      // A target with no segments of its own is made on the pattern of the source.
      const frame = filled[0].target ? target! : source;
      const isSkipped = (part: Part): boolean =>
        frame === source && part.isWanted && !filled.some(({ source }) => source === part.source);
      const contents = [
        ...filled.map((part) => xml.setContent(part.target ?? part.source, part.outcome.spelt)),
        ...parts.filter(isSkipped).map((part) => xml.setContent(part.source, '')),
      ];
      content = splice(xml.text, contents, frame.contentStart, xml.contentEnd(frame));
    }
    // Trados keeps the status in its own elements, and has no use for notes.
    const isTrados = firstChild(unit, 'seg-defs') !== undefined;
    const state = isTrados ? {} : targetState(outcome, xml.root.attributes.version);
    const notes = isTrados ? [] : this.notes(unit, filled, 'from="Fuge"');
    const own = toolState(outcome, unit, xml.root);
    return [
      ...(own ? [xml.setAttributes(unit, own)] : []),
      target ? xml.setContent(target, content, state) : this.newTarget(source, content, state),
      ...notes.map((note) => insertion((target ?? source).end, xml.indentation(source) + note)),
      ...filled.flatMap(({ record, outcome }) => (record ? [xml.setAttributes(record, tradosState(outcome))] : [])),
    ];
  }

  private notes(unit: XmlElement, filled: readonly Filled[], attribute: string): string[] {
    const name = nameLike(unit, 'note');
    return filled
      .flatMap(({ outcome }) => noteText(outcome) ?? [])
      .map((text) => `<${name} ${attribute}>${escapeText(text)}</${name}>`);
  }

  private newTarget(source: XmlElement, content: string, attributes: Attributes): Edit {
    const name = nameLike(source, 'target');
    const startTag = withAttributes(`<${name}>`, { 'xml:space': source.attributes['xml:space'], ...attributes });
    return insertion(source.end, `${this.xml.indentation(source)}${startTag}${content}</${name}>`);
  }
}

function isLocked(unit: XmlElement, state: string | undefined): boolean {
  const { approved, 'mq:locked': inMemoQ, 'm:locked': inPhrase } = unit.attributes;
  const isFinished = approved === 'yes' || FINISHED_STATES.test(state ?? '');
  const target = firstChild(unit, 'target');
  return (
    inheritedAttribute(unit, 'translate') === 'no' ||
    inMemoQ === 'locked' ||
    inPhrase === 'true' ||
    (isFinished && target !== undefined)
  );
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

export function readXliffDocument(bytes: Uint8Array, job: DocumentJob): Reading<Edit[][]> {
  const { xml, encode } = openXml(bytes, job, 'xliff');
  const { root } = xml;
  const isVersion2 = root.attributes.version?.startsWith('2') ?? root.attributes.srcLang !== undefined;
  const scopes = isVersion2 ? [root] : childElements(root, 'file');
  const languageNames = isVersion2 ? ['srcLang', 'trgLang'] : ['source-language', 'target-language'];
  const units = scopes.map((scope) =>
    descendants(scope, isVersion2 ? 'unit' : 'trans-unit').map((unit) => readUnit(xml, unit)),
  );
  return {
    messages: units.flat().flatMap(({ parts }) => parts.map(({ message }) => message)),
    edit(translator) {
      const writer = new XliffWriter(xml, translator);
      return units.map((ofScope) => ofScope.flatMap((unit) => writer.unit(unit)));
    },
    write(editsByScope) {
      const edits = editsByScope.flatMap((found, index) =>
        found.length > 0 ? [...declareLanguage(xml, scopes[index], languageNames, job), ...found] : [],
      );
      return encode(splice(xml.text, edits));
    },
  };
}
