// How each dialect of XLIFF says where a translation came from and whether a person has seen it. Writing and reading
// stand side by side here, since whatever we write as a draft must be known as one when it comes back.
import { decodeXML } from 'entities/decode';
import { childElements, firstChild, textOf, type XmlElement } from '../xml.js';
import { fingerprintOf, NOTE_MARK, SEGMENT_ORIGINS, type SegmentOrigin } from './provenance.js';
import type { Outcome } from './reading.js';
import type { Attributes } from './xml-source.js';

const QUALIFIERS: Readonly<Record<SegmentOrigin, string | undefined>> = {
  reviewed: undefined,
  previous: 'id-match',
  exact: 'exact-match',
  repaired: 'fuzzy-match',
  changed: 'fuzzy-match',
  machine: 'mt-suggestion',
};
const SUGGESTION = /mt-suggestion|leveraged-mt|fuzzy-match/;
const DRAFT = 'fuge:needs-review';

/** The one that decides the state of a unit with several segments. */
export function weakest(outcomes: readonly Outcome[]): Outcome {
  const doubt = ({ needsReview, provenance }: Outcome): number =>
    (needsReview ? SEGMENT_ORIGINS.length : 0) + SEGMENT_ORIGINS.indexOf(provenance.origin);
  return outcomes.reduce((worst, outcome) => (doubt(outcome) > doubt(worst) ? outcome : worst));
}

/** The attributes of these names that the last release's translation had, if that is what is written. */
function asBefore({ kept }: Outcome, ...names: string[]): Attributes | undefined {
  return kept && Object.fromEntries(names.map((name) => [name, kept.standing?.[name]]));
}

/** For a `target` of XLIFF 1. The names of states came with version 1.1. */
export function targetState(outcome: Outcome, version: string | undefined): Attributes {
  const { needsReview, provenance } = outcome;
  if (version === '1.0') return asBefore(outcome, 'state') ?? { state: needsReview ? 'needs-review' : 'translated' };
  const state = needsReview ? 'needs-review-translation' : 'translated';
  return asBefore(outcome, 'state', 'state-qualifier') ?? { state, 'state-qualifier': QUALIFIERS[provenance.origin] };
}

/** For a `segment` of XLIFF 2. */
export function segmentState(outcome: Outcome): Attributes {
  const { origin } = outcome.provenance;
  const subState = outcome.needsReview ? DRAFT : origin === 'exact' ? 'fuge:exact-match' : undefined;
  return (
    asBefore(outcome, 'state', 'subState') ?? { state: origin === 'reviewed' ? 'reviewed' : 'translated', subState }
  );
}

export function tradosState(outcome: Outcome): Attributes {
  const { origin, percent } = outcome.provenance;
  return (
    asBefore(outcome, 'conf', 'origin', 'origin-system', 'percent') ?? {
      conf: outcome.needsReview ? 'Draft' : 'Translated',
      origin: origin === 'machine' ? 'mt' : origin === 'reviewed' ? 'interactive' : 'tm',
      'origin-system': 'Fuge',
      percent: percent?.toString(),
    }
  );
}

/** For the `trans-unit` of memoQ or Phrase, and for one that was approved before. */
export function toolState(outcome: Outcome, unit: XmlElement, root: XmlElement): Attributes | undefined {
  const { origin, percent } = outcome.provenance;
  if (unit.attributes['mq:status'] !== undefined) {
    const status =
      origin === 'machine' ? 'MachineTranslated' : origin === 'reviewed' ? 'ManuallyConfirmed' : 'PreTranslated';
    return asBefore(outcome, 'mq:status', 'mq:percent') ?? { 'mq:status': status, 'mq:percent': percent?.toString() };
  }
  if (!root.attributes['xmlns:m']?.includes('memsource')) return asBefore(outcome, 'approved');
  return (
    asBefore(outcome, 'm:confirmed', 'm:trans-origin', 'm:score') ?? {
      'm:confirmed': outcome.needsReview ? '0' : '1',
      'm:trans-origin': origin === 'machine' ? 'mt' : origin === 'reviewed' ? undefined : 'tm',
      'm:score': percent === undefined ? undefined : String(percent / 100),
    }
  );
}

export function noteText({ notes, needsReview, spelt }: Outcome): string | undefined {
  if (notes.length === 0) return undefined;
  const text = NOTE_MARK + notes.map((note) => note.slice(NOTE_MARK.length)).join('; ');
  return needsReview ? `${text} ${fingerprintOf(decodeXML(spelt.replace(/<[^<>]*>/g, '')))}` : text;
}

/** Finds Trados's record of a segment. It names a split one "1 a" in one place and "1_x0020_a" in the other. */
export function tradosRecords(unit: XmlElement): (mark: XmlElement) => XmlElement | undefined {
  const definitions = firstChild(unit, 'seg-defs');
  const records = new Map((definitions ? childElements(definitions) : []).map((seg) => [seg.attributes.id, seg]));
  return (mark) => records.get(mark.attributes.mid?.replaceAll('_x0020_', ' '));
}

function isMarkedAsDraft(unit: XmlElement, record: XmlElement | undefined): boolean {
  const { state = '', subState, conf = 'Draft', origin = '', percent = '100' } = record?.attributes ?? {};
  if (record?.name === 'segment') return state === 'initial' || (state === 'translated' && subState === DRAFT);
  if (record)
    return (
      conf === 'Draft' &&
      (/^(?:n?mt|auto-mt)$/.test(origin) ||
        (origin === 'tm' && (Number(percent) < 100 || record.attributes['origin-system'] === 'Fuge')))
    );
  const {
    approved,
    'mq:status': status = '',
    'm:confirmed': confirmed,
    'm:trans-origin': source = '',
  } = unit.attributes;
  if (approved === 'yes' || /Confirmed|Proofread/.test(status) || Number(confirmed) > 0) return false;
  if (status === 'MachineTranslated' || (confirmed === '0' && /^n?mt$/.test(source))) return true;
  const target = firstChild(unit, 'target')?.attributes ?? {};
  // `needs-review` is what XLIFF 1.0 has for a draft.
  if (target.state === 'needs-review') return true;
  return (
    /^(?:new|needs-)/.test(target.state ?? '') &&
    (SUGGESTION.test(target['state-qualifier'] ?? '') || draftNotes(unit).length > 0)
  );
}

function draftNotes(unit: XmlElement): string[] {
  const notes = childElements(firstChild(unit, 'notes') ?? unit, 'note').map(textOf);
  return notes.filter((note) => note.startsWith(NOTE_MARK) && note.includes('[draft '));
}

/** Whether a target is a machine's or a fuzzy match that nobody has confirmed, or, if it is ours, edited. */
export function isUnreviewed(
  unit: XmlElement,
  target: XmlElement | undefined,
  record: XmlElement | undefined,
): boolean {
  if (!isMarkedAsDraft(unit, record)) return false;
  const notes = draftNotes(unit);
  const segments = Math.max(
    1,
    childElements(unit, 'segment').length,
    Number(target?.name === 'mrk') * childElements(target?.parent ?? unit, 'mrk').length,
  );
  // Only if every segment has its fingerprint does the lack of a matching one show an edit.
  return notes.length < segments || notes.some((note) => note.endsWith(fingerprintOf(textOf(target))));
}
