// Finds term pairs in aligned text: short segments that are noun phrases, and words that translate several words.
import { linksOf, linkSource, linkTarget, sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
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
/** Of a larger corpus, the sentences that have no links are sampled, to bound time and memory. */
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
    if (space >= 0 && this.forms.of(phrase.slice(0, space)).verb >= COMMAND) return false;
    return this.forms.of(phrase).noun >= MIN_NOUN;
  }

  citationOf(phrase: string): string {
    const { lemma, citation } = this.forms.of(phrase);
    if (citation.Sing + citation.Plur >= 0.5) return phrase;
    return this.forms.citationForms(lemma, this.forms.numberOf(phrase))[0] ?? phrase;
  }
}

/** Which end of a link lies on which side. */
type LinkEnds = readonly [one: (link: number) => number, many: (link: number) => number];

/** The row of content words that the word at `word` alone translates, if there is one and it is not cut short. */
function rowLinkedTo(
  word: number,
  links: Int32Array,
  [oneEnd, manyEnd]: LinkEnds,
  isContent: (side: 0 | 1, at: number) => boolean,
): [number, number] | undefined {
  const row = Array.from(
    links.filter((link) => oneEnd(link) === word),
    manyEnd,
  ).filter((at) => isContent(1, at));
  const [first, last] = [row[0], row[row.length - 1]];
  if (row.length < 2 || row.length > MAX_WORDS || last - first + 1 !== row.length) return undefined;
  const isShared = links.some(
    (link) => oneEnd(link) !== word && row.includes(manyEnd(link)) && isContent(0, oneEnd(link)),
  );
  const isLeftOut = (at: number): boolean => isContent(1, at) && !links.some((link) => manyEnd(link) === at);
  return isShared || isLeftOut(first - 1) || isLeftOut(last + 1) ? undefined : [first, last];
}

/** Calls `visit` with each long word of one side that translates a row of content words on the other. */
function forEachCompound(
  [one, many]: readonly [Side, Side],
  sentence: number,
  links: Int32Array,
  ends: LinkEnds,
  visit: (compound: string, phrase: string) => void,
): void {
  const [oneStart, oneEnd] = [one.text.starts[sentence], one.text.starts[sentence + 1]];
  for (let word = 0; word < oneEnd - oneStart; word++) {
    const id = one.text.tokens[oneStart + word];
    if (one.words[id].length < SHORTEST_COMPOUND || !one.isContent[id]) continue;
    let count = 0;
    for (let at = 0; at < links.length; at++) if (ends[0](links[at]) === word) count++;
    if (count < 2) continue;
    const ids = [sentenceOf(one.text, sentence), sentenceOf(many.text, sentence)];
    const row = rowLinkedTo(word, links, ends, (side, at) => (side === 0 ? one : many).isContent[ids[side][at]] === 1);
    if (!row) continue;
    const neighbours = [one.words[ids[0][word - 1]], one.words[ids[0][word + 1]], many.words[ids[1][row[0] - 1]]];
    if (!neighbours.includes(INNER_HYPHEN)) visit(one.words[id], many.phraseOf(ids[1].subarray(row[0], row[1] + 1)));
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
  const { starts } = texts.alignment;
  for (let sentence = 0, step = Math.ceil(count / MAX_SENTENCES); sentence < count; sentence++) {
    if (sentence % step !== 0 && starts[sentence] === starts[sentence + 1]) continue;
    const from = source.bareSegment(sentenceOf(texts.source, sentence));
    const to = from && target.bareSegment(sentenceOf(texts.target, sentence));
    if (from && to) {
      const phrases = [source.phraseOf(from), target.phraseOf(to)];
      // A compound on one side shows that the other is a noun phrase, whatever its first word may be elsewhere.
      const isTerm =
        phrases[0] !== phrases[1] &&
        ((to.length === 1 && from.length > 1) || source.isNounPhrase(phrases[0])) &&
        ((from.length === 1 && to.length > 1) || target.isNounPhrase(phrases[1]));
      if (isTerm) add(phrases[0], phrases[1], sentence, true);
      continue;
    }
    const links = linksOf(texts.alignment, sentence);
    const addCited = (from: string, to: string): void => {
      if (source.forms.of(from).noun < MIN_NOUN || target.forms.of(to).noun < MIN_NOUN) return;
      add(source.citationOf(from), target.citationOf(to), sentence, false);
    };
    if (source.forms.compounds) forEachCompound([source, target], sentence, links, [linkSource, linkTarget], addCited);
    if (target.forms.compounds)
      forEachCompound([target, source], sentence, links, [linkTarget, linkSource], (to, from) => addCited(from, to));
  }
  return [...pairs.values()].sort((a, b) => b.sentences.length - a.sentences.length);
}
