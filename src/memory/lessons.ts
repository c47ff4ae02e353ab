// What the user tells a model beside its training data.
import { DataError } from '../core/errors.js';
import { MAX_PHRASE_WORDS } from '../decoder/sentence.js';
import { withoutGaps } from '../formats/termbase/entry.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';
import { COPIED, isLexical } from '../text/token.js';
import { printableSpace, tokenize } from '../text/tokenizer.js';
import type { StoreEntry } from './store-format.js';

const MAX_CHARACTERS = 10_000;

export const tidyEntryText = (text: string): string => printableSpace(text.normalize('NFC')).trim();

/** Why the entry cannot be learned, if it cannot. */
export function faultOfEntry({ kind, source, target, status }: StoreEntry): string | undefined {
  if (Math.max(source.length, target.length) > MAX_CHARACTERS) return `it has over ${MAX_CHARACTERS} characters`;
  const lengths = [source, target].map((text) => untaggedTokens(text).length);
  if (lengths[1] === 0 || (lengths[0] === 0 && status !== 'forbidden')) return 'one side is empty';
  return kind === 'term' && lengths[0] > MAX_PHRASE_WORDS ? `a term has at most ${MAX_PHRASE_WORDS} words` : undefined;
}

/** Homonyms stand side by side, and so do the translations that a termbase admits or forbids. */
function senseOf({ partOfSpeech, status, target }: StoreEntry): string | undefined {
  const isVariant = status === 'admitted' || status === 'forbidden';
  return (
    [partOfSpeech === 'NOUN' ? undefined : partOfSpeech, isVariant ? target : undefined].filter(Boolean).join(' ') ||
    undefined
  );
}

/** The entry as it is stored: in NFC, on one line, with no space at its ends. */
export function checkedEntry({ source, target, ...rest }: StoreEntry): StoreEntry {
  const entry = { ...rest, source: tidyEntryText(source), target: tidyEntryText(target) };
  if (entry.kind === 'term') Object.assign(entry, withoutGaps({ sense: entry.sense ?? senseOf(entry) }));
  const fault = faultOfEntry(entry);
  if (fault) throw new DataError(`cannot learn ${JSON.stringify(source.slice(0, 60))}: ${fault}`);
  return entry;
}

const [USUAL_TERM_WORDS, USUAL_SHARE, MOST_TERM_WORDS] = [2, 0.5, 5];
const INSIDE_TERMS: readonly string[] = [INNER_HYPHEN, COPIED.one, COPIED.number, COPIED.literal];

/** Whether the sources are mostly of one or two words, and none is long or has punctuation or a placeholder. */
export function looksLikeTermList(sources: readonly string[]): boolean {
  let usual = 0;
  for (const source of sources) {
    const words = tokenize(source).map(({ word }) => word);
    const { length } = words.filter(isLexical);
    if (length > MOST_TERM_WORDS || !words.every((word) => isLexical(word) || INSIDE_TERMS.includes(word)))
      return false;
    if (length <= USUAL_TERM_WORDS) usual++;
  }
  return usual >= USUAL_SHARE * sources.length;
}

/** Lists of terms have them in their dictionary form. One word with a capital, or on its own, may be from a menu. */
export const mayBeLabel = (source: string, listLength: number): boolean =>
  /^\p{L}+$/u.test(source) && (listLength === 1 || /^\p{Lu}\p{Ll}/u.test(source));
