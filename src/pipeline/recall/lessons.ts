// What the user tells a model beside its training data.
import { DataError } from '../../core/errors.js';
import type { StoreEntry } from '../../memory/store.js';
import { untaggedTokens } from '../../text/markup.js';
import { printableSpace } from '../../text/tokenizer.js';
import type { SegmentPair } from '../train/training.js';

/** In both lists, a later entry wins over an earlier one. */
export interface Lessons {
  readonly terms: readonly SegmentPair[];
  readonly corrections: readonly SegmentPair[];
}

const MAX_CHARACTERS = 10_000;
/** A phrase's links are the bits of one integer. */
export const MAX_PHRASE_WORDS = 30;

export const tidyEntryText = (text: string): string => printableSpace(text.normalize('NFC')).trim();

/** Why the entry cannot be learned, if it cannot. */
export function faultOfEntry({ kind, source, target }: StoreEntry): string | undefined {
  if (Math.max(source.length, target.length) > MAX_CHARACTERS) return `it has over ${MAX_CHARACTERS} characters`;
  const lengths = [source, target].map((text) => untaggedTokens(text).length);
  if (lengths.includes(0)) return 'one side is empty';
  return kind === 'term' && lengths[0] > MAX_PHRASE_WORDS ? `a term has at most ${MAX_PHRASE_WORDS} words` : undefined;
}

/** The entry as it is stored: in NFC, on one line, with no space at its ends. */
export function checkedEntry({ kind, source, target }: StoreEntry): StoreEntry {
  const entry = { kind, source: tidyEntryText(source), target: tidyEntryText(target) };
  const fault = faultOfEntry(entry);
  if (fault) throw new DataError(`cannot learn ${JSON.stringify(source.slice(0, 60))}: ${fault}`);
  return entry;
}

/** Within a glossary file the first entry for a term is the preferred one, so a list of lessons has it last. */
export function termsOfGlossary(entries: readonly SegmentPair[]): SegmentPair[] {
  return entries.map(({ source, target }) => ({ source, target })).reverse();
}
