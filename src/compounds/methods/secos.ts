// SECOS (Riedl and Biemann 2016): a compound is used like its parts, so those of its similar words that it contains
// show where to cut it. The method knows nothing of the language, and a link stays in the part before it.
import { sharedInt32, toShared } from '../../core/arrays.js';
import { CorpusBuilder, sentenceCount, sentenceOf, type Corpus, type Text } from '../../core/corpus.js';
import { allWords, UNKNOWN, VocabularyBuilder, wordId, wordOf, type Vocabulary } from '../../core/vocabulary.js';
import { lexiconIds, type Lexicon } from '../lexicon.js';
import { bestOf, WHOLE, type Cut } from '../segments.js';
import { PLAIN_JOINT } from '../spelling.js';
import { similarWords } from './thesaurus.js';

/** These three are the values that the authors recommend. */
const SHORTEST_UNIT = 5;
const LONGEST_AFFIX = 3;
const SMOOTHING = 0.01;
/** Theirs is 50 in 70 million sentences. A smaller corpus gets a lower one. */
const LEAST_COUNT = { highest: 50, perWord: 1e-6 };

export interface SecosModel {
  /** The best cut of each word of the lexicon that its similar words give; laid out like a corpus. */
  readonly places: Uint8Array;
  readonly starts: Int32Array;
  /** The pieces of the words that directly similar words cut. They serve for any word. */
  readonly units: Vocabulary;
  readonly tokens: number;
}

type Pieces = readonly string[];

/** The geometric mean of the pieces' smoothed probabilities, as a logarithm. */
function scoreOf({ vocabulary, counts }: Lexicon, tokens: number, pieces: Pieces): number {
  const sum = pieces.reduce((sofar, piece) => sofar + Math.log(counts[wordId(vocabulary, piece)] + SMOOTHING), 0);
  return sum / pieces.length - Math.log(tokens + SMOOTHING * counts.length);
}

function joinToLeft(pieces: Pieces): Pieces {
  const joined: string[] = [];
  for (const piece of pieces) joined.push(piece.length <= LONGEST_AFFIX ? (joined.pop() ?? '') + piece : piece);
  return joined;
}

function joinToRight(pieces: Pieces): Pieces {
  const joined: string[] = [];
  pieces.forEach((piece, at) =>
    joined.push(at > 0 && pieces[at - 1].length <= LONGEST_AFFIX ? joined.pop() + piece : piece),
  );
  return joined;
}

/** Cuts at both edges of each unit, then joins short pieces to their neighbours as suffixes or as prefixes. */
function piecesOf(word: string, units: Iterable<string>, score: (pieces: Pieces) => number): Pieces {
  const edges = new Set([0, word.length]);
  for (const unit of units) {
    if (unit.length >= SHORTEST_UNIT) edges.add(word.indexOf(unit)).add(word.indexOf(unit) + unit.length);
  }
  const places = [...edges].sort((a, b) => a - b);
  const pieces = places.slice(1).map((end, at) => word.slice(places[at], end));
  return bestOf([joinToRight(joinToLeft(pieces)), joinToLeft(joinToRight(pieces))], score) ?? [word];
}

/** The texts as one corpus of lexicon ids. All that is no word shares one id. */
function overLexicon(texts: readonly Text[], lexicon: Lexicon): Corpus {
  const corpus = new CorpusBuilder();
  for (const text of texts) {
    const ids = lexiconIds(lexicon, text);
    for (let at = 0; at < sentenceCount(text); at++) corpus.addSentence(sentenceOf(text, at).map((id) => ids[id]));
  }
  return corpus.freeze();
}

export function trainSecos(texts: readonly Text[], lexicon: Lexicon): SecosModel {
  const corpus = overLexicon(texts, lexicon);
  const words = allWords(lexicon.vocabulary);
  const similar = similarWords(corpus, words.length);
  const tokens = corpus.tokens.length;
  const leastCount = Math.min(LEAST_COUNT.highest, tokens * LEAST_COUNT.perWord);
  const score = (pieces: Pieces): number => scoreOf(lexicon, tokens, pieces);
  const [units, starts] = [new VocabularyBuilder(), sharedInt32(words.length + 1)];
  const places: number[] = [];
  const marks = new Uint8Array(words.length);
  words.forEach((word, id) => {
    const inside = lexicon.counts[id] >= leastCount ? wordsInside(lexicon.vocabulary, word) : [];
    const among = (lists: readonly Int32Array[]): string[] => {
      for (const part of inside) marks[part] = 1;
      for (const list of inside.length > 0 ? lists : []) for (const other of list) marks[other] = 0;
      return inside.filter((part) => marks[part] === 0).map((part) => words[part]);
    };
    const [near, far] = [among([similar[id]]), among(Array.from(similar[id], (other) => similar[other]))];
    const cuts = [near, far, [...near, ...far]].map((found) => piecesOf(word, found, score));
    if (cuts[0].length > 1) for (const piece of cuts[0]) units.add(piece);
    let place = 0;
    for (const piece of (bestOf(cuts, score) ?? []).slice(0, -1)) places.push((place += piece.length));
    starts[id + 1] = places.length;
  });
  return { places: toShared(Uint8Array.from(places)), starts, units: units.freeze(), tokens };
}

/** The ids of the shorter words that `word` contains. */
function wordsInside(vocabulary: Vocabulary, word: string): number[] {
  const found = new Set<number>();
  for (let start = 0; start < word.length; start++) {
    for (let end = start + SHORTEST_UNIT; end <= word.length && end - start < word.length; end++)
      found.add(wordId(vocabulary, word, start, end));
  }
  found.delete(UNKNOWN);
  return [...found];
}

export function cutBySecos(lexicon: Lexicon, { places, starts, units, tokens }: SecosModel, word: string): Cut {
  const score = (pieces: Pieces): number => scoreOf(lexicon, tokens, pieces);
  const id = wordId(lexicon.vocabulary, word);
  const edges = [0, ...places.subarray(starts[id], starts[id + 1]), word.length];
  const bySimilarWords = edges.slice(1).map((end, at) => word.slice(edges[at], end));
  const inside = wordsInside(units, word).map((unit) => wordOf(units, unit));
  const longest = inside.filter((unit) => !inside.some((other) => other !== unit && other.includes(unit)));
  const pieces = bestOf([bySimilarWords, piecesOf(word, longest, score)], score) ?? [word];
  let end = 0;
  const cut = pieces.map((piece) => {
    return { start: end, end: (end += piece.length), id: wordId(lexicon.vocabulary, piece), joint: PLAIN_JOINT };
  });
  return cut.length > 1 ? cut : WHOLE;
}
