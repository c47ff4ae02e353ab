// Where a translation came from, and how that is put to a reviewer.
import { hashText } from '../../core/hash.js';
import type { Warning } from '../../core/warning.js';

/**
 * From the most trusted to the least: a person's, the last release's, the memory's own, a near match mended,
 * the last release's mended for a changed source, and the search's alone.
 */
export const SEGMENT_ORIGINS = ['reviewed', 'previous', 'exact', 'repaired', 'changed', 'machine'] as const;
export type SegmentOrigin = (typeof SEGMENT_ORIGINS)[number];

export interface Provenance {
  readonly origin: SegmentOrigin;
  /** From 0 to 100: how like the source is to the one whose translation was used. */
  readonly percent?: number;
  /** From 0 to 1. */
  readonly confidence?: number;
  readonly warnings?: readonly Warning[];
  /** For `changed`: the source as it was. */
  readonly formerSource?: string;
}

export interface SegmentTranslation extends Provenance {
  /** One line, with the tags of the segment's source. */
  readonly text: string;
}

/** Begins every note of ours, so that it can be told from a person's. */
export const NOTE_MARK = 'Fuge: ';

const DESCRIPTIONS: Readonly<Record<SegmentOrigin, string>> = {
  reviewed: 'reviewed',
  previous: 'from the previous release',
  exact: 'exact match',
  repaired: 'repaired match',
  changed: 'source changed',
  machine: 'machine translation',
};

export function needsReview({ origin, warnings = [] }: Provenance): boolean {
  if (origin === 'reviewed' || origin === 'previous') return false;
  return origin !== 'exact' || warnings.length > 0;
}

/** A message is as good as its worst segment. One with no words is copied, which is the machine's doing. */
export function worstOf(all: readonly Provenance[]): Provenance {
  const rank = all.reduce((worst, { origin }) => Math.max(worst, SEGMENT_ORIGINS.indexOf(origin)), -1);
  const formerSource = all.find((part) => part.formerSource !== undefined)?.formerSource;
  const origin = formerSource === undefined ? (SEGMENT_ORIGINS[rank] ?? 'machine') : 'changed';
  const least = (figure: 'percent' | 'confidence'): number | undefined => {
    const figures = all.flatMap((part) => part[figure] ?? []);
    return figures.length > 0 ? figures.reduce((a, b) => Math.min(a, b)) : undefined;
  };
  return {
    origin,
    percent: origin === 'machine' ? undefined : least('percent'),
    confidence: least('confidence'),
    warnings: all.flatMap(({ warnings = [] }) => warnings),
    formerSource,
  };
}

/** Lines for a comment. There are none if the format's own marks say all that is known. */
export function notesOn({ origin, percent, confidence, warnings = [], formerSource }: Provenance): string[] {
  if (origin === 'reviewed' || origin === 'previous') return [];
  const facts = [
    ...(percent === undefined ? [] : [`${percent}%`]),
    ...(confidence === undefined ? [] : [`confidence ${confidence.toFixed(2)}`]),
    ...(formerSource === undefined ? [] : [`was "${formerSource}"`]),
  ];
  if (facts.length + warnings.length === 0) return [];
  const lines = [
    [DESCRIPTIONS[origin], ...facts].join(', '),
    ...warnings.map(({ kind, message }) => `warning (${kind}): ${message}`),
  ];
  return [...new Set(lines)].map((line) => NOTE_MARK + line.replace(/[\p{Cc}\u2028\u2029]+/gu, ' '));
}

/** Stands in the note on a draft, to show later whether somebody has edited it and left its state alone. */
export function fingerprintOf(draft: string): string {
  return `[draft ${(hashText(draft.normalize('NFC').replace(/\s+/g, '')) >>> 0).toString(16).padStart(8, '0')}]`;
}
