// Finds term pairs in aligned text: short segments that are noun phrases, and words that translate several words.
import { linksOf, linkSource, linkTarget, sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import type { AlignedTexts } from '../pipeline/train/training.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { isLexical } from '../text/token.js';
import { wordsAsPhrase } from './text-counts.js';
import type { WordForms } from './word-forms.js';

export interface MinedPair {
  /** In lower case and citation form. */
  readonly source: string;
  readonly target: string;
  /** Where it occurs. */
  readonly sentences: number[];
  /** Whether it is a whole segment somewhere, and so owes nothing to the aligner. */
  isSegment: boolean;
}

const MAX_WORDS = 3;
const SHORTEST_COMPOUND = 7;
const MIN_NOUN = 0.15;
/** A phrase that starts with a word this likely to be a verb is a command. */
const COMMAND = 0.5;
/** Larger corpora are sampled, to bound time and memory. */
const MAX_SENTENCES = 500_000;

class Side {
  readonly words: readonly string[];
  readonly isContent: Uint8Array;

  constructor(
    readonly text: Text,
    readonly forms: WordForms,
  ) {
    this.words = allWords(text.vocabulary);
    this.isContent = Uint8Array.from(this.words, (word) => +(forms.isContent(word) && /^\p{L}{2}/u.test(word)));
  }

  /** The segment without closing punctuation, if it is a few content words. */
  bareSegment(ids: Int32Array): Int32Array | undefined {
    let end = ids.length;
    while (end > 0 && !isLexical(this.words[ids[end - 1]])) end--;
    if (end === 0 || end > 2 * MAX_WORDS - 1 || ids.length - end > 1 || !this.isContent[ids[0]]) return undefined;
    let words = 0;
    for (let at = 0; at < end; at++) {
      if (this.isContent[ids[at]]) words++;
      else if (this.words[ids[at]] !== INNER_HYPHEN) return undefined;
    }
    return words <= MAX_WORDS ? ids.subarray(0, end) : undefined;
  }

  phraseOf(ids: Int32Array): string {
    return wordsAsPhrase(Array.from(ids, (id) => this.words[id]));
  }

  isNounPhrase(phrase: string): boolean {
    const space = phrase.indexOf(' ');
    return (
      this.forms.of(phrase).noun >= MIN_NOUN && (space < 0 || this.forms.of(phrase.slice(0, space)).verb < COMMAND)
    );
  }

  citationOf(phrase: string): string {
    const { lemma, citation } = this.forms.of(phrase);
    if (citation.Sing + citation.Plur >= 0.5) return phrase;
    return this.forms.citationForms(lemma, this.forms.numberOf(phrase))[0] ?? phrase;
  }
}

/** Calls `visit` with each long word of one side and the whole row of content words that it alone translates. */
function forEachCompound(
  [one, many]: readonly [Side, Side],
  sentence: number,
  links: readonly (readonly [one: number, many: number])[],
  visit: (compound: string, phrase: string) => void,
): void {
  const [oneIds, manyIds] = [sentenceOf(one.text, sentence), sentenceOf(many.text, sentence)];
  for (let word = 0; word < oneIds.length; word++) {
    const compound = one.words[oneIds[word]];
    if (compound.length < SHORTEST_COMPOUND || !one.isContent[oneIds[word]]) continue;
    let [first, last, count] = [Infinity, -1, 0];
    for (const [from, to] of links)
      if (from === word && many.isContent[manyIds[to]])
        [first, last, count] = [Math.min(first, to), Math.max(last, to), count + 1];
    if (count < 2 || count > MAX_WORDS || last - first + 1 !== count) continue;
    if (links.some(([from, to]) => from !== word && to >= first && to <= last && one.isContent[oneIds[from]])) continue;
    const touchesHyphen = [
      one.words[oneIds[word - 1]],
      one.words[oneIds[word + 1]],
      many.words[manyIds[first - 1]],
    ].includes(INNER_HYPHEN);
    const isLeftOut = (at: number): boolean => many.isContent[manyIds[at]] === 1 && !links.some(([, to]) => to === at);
    if (!touchesHyphen && !isLeftOut(first - 1) && !isLeftOut(last + 1))
      visit(compound, many.phraseOf(manyIds.subarray(first, last + 1)));
  }
}

/** Most frequent first. */
export function mineTerms(texts: AlignedTexts, forms: { source: WordForms; target: WordForms }): MinedPair[] {
  const [source, target] = [new Side(texts.source, forms.source), new Side(texts.target, forms.target)];
  const pairs = new Map<string, MinedPair>();
  const add = (from: string, to: string, sentence: number, isSegment: boolean): void => {
    if (from === to) return;
    const key = `${from}\t${to}`;
    const pair = pairs.get(key) ?? { source: from, target: to, sentences: [], isSegment };
    if (pair.sentences.push(sentence) === 1) pairs.set(key, pair);
    pair.isSegment ||= isSegment;
  };
  const count = sentenceCount(texts.source);
  for (let sentence = 0; sentence < count; sentence += Math.ceil(count / MAX_SENTENCES)) {
    const from = source.bareSegment(sentenceOf(texts.source, sentence));
    const to = from && target.bareSegment(sentenceOf(texts.target, sentence));
    if (from && to) {
      const phrases = [source.phraseOf(from), target.phraseOf(to)];
      // A compound on one side shows that the other is a noun phrase, whatever its first word may be elsewhere.
      const [sourceIs, targetIs] = [source.isNounPhrase(phrases[0]), target.isNounPhrase(phrases[1])];
      const isTerm =
        from.length > to.length && to.length === 1
          ? targetIs
          : to.length > from.length && from.length === 1
            ? sourceIs
            : sourceIs && targetIs;
      if (isTerm) add(phrases[0], phrases[1], sentence, true);
      continue;
    }
    const links = Array.from(
      linksOf(texts.alignment, sentence),
      (link) => [linkSource(link), linkTarget(link)] as const,
    );
    const addCited = (from: string, to: string): void => {
      if (source.forms.of(from).noun < MIN_NOUN || target.forms.of(to).noun < MIN_NOUN) return;
      add(source.citationOf(from), target.citationOf(to), sentence, false);
    };
    forEachCompound([source, target], sentence, links, addCited);
    forEachCompound(
      [target, source],
      sentence,
      links.map(([from, to]) => [to, from]),
      (to, from) => addCited(from, to),
    );
  }
  return [...pairs.values()].sort((a, b) => b.sentences.length - a.sentences.length);
}
