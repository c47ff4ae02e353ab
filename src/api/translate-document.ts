// A document through the engine: what the last release settles is kept, and the rest is translated and says how.
import type { SegmentPair } from '../core/corpus.js';
import type { Translation } from '../engine/translation.js';
import { translateSlots, type Document } from '../formats/documents/document.js';
import { carryOver, type Carried, type Release } from '../formats/documents/previous.js';
import type { SegmentTranslation } from '../formats/documents/provenance.js';
import { percentOf } from '../text/edit-distance.js';

/** Gets distinct segments, and the last release's pairs for those that have changed. */
export type TranslateSegments = (segments: string[], former: readonly SegmentPair[]) => Promise<Translation[]>;

export interface DocumentDraft {
  /** For each segment. */
  readonly translations: readonly SegmentTranslation[];
  /** The engine's own account, by source. */
  readonly details: ReadonlyMap<string, Translation>;
  readonly kept: Carried['kept'];
}

export function withProvenance({ text, match, similarity = 0, confidence, warnings }: Translation): SegmentTranslation {
  const percent = match === 'exact' ? 100 : match === 'repaired' ? percentOf(similarity) : undefined;
  return { text, origin: match === 'none' ? 'machine' : match, percent, confidence, warnings };
}

export async function draftDocument(
  document: Document,
  translate: TranslateSegments,
  release?: Release,
): Promise<DocumentDraft> {
  const { kept, unchanged, changed } = carryOver(document, release);
  const details = new Map<string, Translation>();
  const open = [...document.slots.keys()].filter((index) => !unchanged.has(index));
  const answers = await translateSlots(
    open.map((index) => document.slots[index]),
    async (segments) => {
      const translations = await translate(segments, [...changed.values()]);
      translations.forEach((translation, at) => details.set(segments[at], translation));
      return translations.map(withProvenance);
    },
  );
  const translations: SegmentTranslation[] = [];
  for (const [index, text] of unchanged) translations[index] = { text, origin: 'previous', percent: 100 };
  open.forEach((index, at) => {
    const former = changed.get(index);
    const change = former && {
      origin: 'changed' as const,
      percent: percentOf(former.similarity),
      formerSource: former.source,
    };
    translations[index] = { ...answers[at], ...change };
  });
  return { translations, details, kept };
}
