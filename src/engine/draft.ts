// A derivation as a list of words that know where they came from.
import type { PlacedPhrase } from '../decoder/decoder.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Origin } from '../decoder/sentence.js';
import { isModifier, isSymbol, withoutMark } from '../text/marks.js';
import { copiedKind, isLexical } from '../text/token.js';
import type { SourceSentence } from './source-sentence.js';

export interface DraftWord {
  /** A model word, marks and all. */
  readonly word: string;
  /** The form that the search chose, if it has been inflected since. */
  readonly chosenAs?: string;
  /** The source words that it is linked to. */
  readonly sources: readonly number[];
  /** The source token that it repeats as written. */
  readonly copyOf: number | undefined;
  /** The index of its phrase in the derivation. */
  readonly phrase: number;
  readonly origin: Origin;
}

export function draftOf(source: SourceSentence, phrases: readonly PlacedPhrase[], store: PhraseStore): DraftWord[] {
  const { words, tokenOfWord, tokens } = source;
  const draft: DraftWord[] = [];
  phrases.forEach(({ phrase, start, end }, index) => {
    const origin = store.originOf(phrase);
    let nextCopied = start;
    for (let at = store.wordStarts.items[phrase]; at < store.wordStarts.items[phrase + 1]; at++) {
      const word = store.spell(store.words.items[at]);
      let sources: number[] = [];
      for (let links = store.links.items[at], from = start; links !== 0; links >>>= 1, from++)
        if (links & 1) sources.push(from);
      let copyOf: number | undefined;
      if (copiedKind(word)) {
        // Both sides of a phrase hold the same copied symbols in the same order.
        while (nextCopied < end && !copiedKind(words[nextCopied])) nextCopied++;
        if (nextCopied === end) continue;
        sources = [nextCopied];
        copyOf = tokenOfWord[nextCopied++];
      } else if (origin === 'name' && tokens[tokenOfWord[sources[0]]]?.word === withoutMark(word) && isLexical(word)) {
        copyOf = tokenOfWord[sources[0]];
      } else if (origin === 'copied' && !isSymbol(word) && !isModifier(word)) {
        const isWholeToken = tokenOfWord[start - 1] !== tokenOfWord[start] && tokenOfWord[end] !== tokenOfWord[start];
        if (isWholeToken && !isSymbol(tokens[tokenOfWord[start]].word)) copyOf = tokenOfWord[start];
      }
      draft.push({ word, sources, copyOf, phrase: index, origin });
    }
  });
  return draft;
}
