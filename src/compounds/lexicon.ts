// Every word that may be a part, from the corpus and any other source, with what is known of it.
import { sharedInt32, toShared } from '../core/arrays.js';
import { countTokens, type Text } from '../core/corpus.js';
import { allWords, FIRST_WORD, UNKNOWN, VocabularyBuilder, wordId, wordOf } from '../core/vocabulary.js';
import type { LexiconEntry } from '../morphology/lexicon.js';
import type { Upos } from '../morphology/tags.js';
import type { CompoundProfile } from './profile.js';
import { buildWordFilter, findWord, type FilteredWords } from './word-filter.js';

/** Longer strings are never split, which bounds the work for each word. */
export const LONGEST_WORD = 64;
/** The low bits of a paradigm are for the endings of nouns, the rest for those of verbs and adjectives. */
export const NOUN_ENDING_BITS = 18;
const SHORTEST_LEMMA = 3;
const SMALLEST_DICTIONARY = 20_000;
/** Leaves room to sum a family's counts in 32 bits. */
const HIGHEST_COUNT = 2 ** 24;

/** The bits of `Lexicon.traits`. Those up to `CLOSED` are word classes; a word may have several, or none. */
export const NOUN = 1;
export const VERB = 2;
export const ADJECTIVE = 4;
export const NAME = 8;
export const ADVERB = 16;
export const CLOSED = 32;
export const WORD_CLASSES = 63;
/** In a dictionary or word list. */
export const LISTED = 64;
/** Some source gives it as its own lemma, or it has inflections of its own. */
export const BASE_FORM = 128;
/** Its place in the corpus is that of a noun. */
export const NOUN_LIKE = 256;
export const FUNCTION_WORD = 512;
export const PREFIX = 1024;
export const PARTICLE = 2048;
export const SUFFIX = 4096;

export interface Lexicon extends FilteredWords {
  /** Occurrences in running text. */
  readonly counts: Int32Array;
  readonly traits: Uint16Array;
  /** The word that this one is, or looks like, an inflection of; or `UNKNOWN`. */
  readonly lemmas: Int32Array;
  /** Occurrences of the word and its inflections. */
  readonly familyCounts: Int32Array;
  /** A bit for each of the profile's endings that makes another known word of this one; see `NOUN_ENDING_BITS`. */
  readonly paradigms: Int32Array;
  /** Whether there is a dictionary, so that a word missing from the lexicon is unlikely to be a simple word. */
  readonly hasDictionary: boolean;
}

export interface LexiconSources {
  readonly text: Text;
  /** More text in the same language. */
  readonly mono?: Text;
  /** Words from treebanks, word lists and Hunspell dictionaries. */
  readonly lexicon?: Iterable<LexiconEntry>;
}

const OPEN_CLASSES: Partial<Record<Upos, number>> = { X: 0, NOUN, VERB, ADJ: ADJECTIVE, PROPN: NAME, ADV: ADVERB };
export const classOfTag = (tag: Upos): number => OPEN_CLASSES[tag] ?? CLOSED;

const LETTERS = /^[\p{L}\p{M}]+$/u;
export const isPlainWord = (word: string): boolean => word.length <= LONGEST_WORD && LETTERS.test(word);

/** Whether the lexicon knows a word as a name and in no other way. */
export const isOnlyName = (traits: number): boolean => (traits & (WORD_CLASSES | LISTED)) === NAME;

/** For each word id of `text`, its id in the lexicon. */
export function lexiconIds(lexicon: Lexicon, text: Text): Int32Array {
  return Int32Array.from(allWords(text.vocabulary), (word) => wordId(lexicon.vocabulary, word));
}

class LexiconBuilder {
  readonly vocabulary: VocabularyBuilder = new VocabularyBuilder();
  readonly counts: number[] = new Array<number>(FIRST_WORD).fill(0);
  readonly traits: number[] = [...this.counts];
  readonly lemmas: number[] = [...this.counts];

  /** The word's id; `UNKNOWN` for what is no word. */
  add(word: string, count: number, traits: number): number {
    if (!isPlainWord(word)) return UNKNOWN;
    const id = this.vocabulary.add(word);
    if (id === this.counts.length) {
      this.counts.push(0);
      this.traits.push(0);
      this.lemmas.push(UNKNOWN);
    }
    this.counts[id] = Math.min(this.counts[id] + count, HIGHEST_COUNT);
    this.traits[id] |= traits;
    return id;
  }

  addLexicon({ vocabulary, counts, traits, lemmas }: Lexicon): void {
    for (let id = FIRST_WORD; id < counts.length; id++) {
      this.vocabulary.add(wordOf(vocabulary, id));
      this.counts.push(counts[id]);
      this.traits.push(traits[id]);
      this.lemmas.push(lemmas[id]);
    }
  }

  addText(text: Text, profile: CompoundProfile): void {
    const words = allWords(text.vocabulary);
    const counts = countTokens(text, words.length);
    const afterDeterminer = countAfter(text, profile.determiners, words.length);
    for (let id = FIRST_WORD; id < words.length; id++) {
      const nounLike = afterDeterminer[id] * 20 > counts[id] ? NOUN_LIKE : 0;
      if (counts[id] > 0) this.add(words[id], counts[id], nounLike);
    }
  }

  addEntry({ form, lemma, upos, count, capitalised }: LexiconEntry, profile: CompoundProfile): void {
    const byCase = profile.capitalNouns ? NOUN : NAME;
    const wordClass = upos ? classOfTag(upos) : capitalised ? byCase : 0;
    // A name in a dictionary does not make its lower-case spelling a word.
    const listed = count === undefined && wordClass !== NAME ? LISTED : 0;
    const id = this.add(form, count ?? 0, wordClass | listed | (lemma === form ? BASE_FORM : 0));
    if (id === UNKNOWN || lemma === undefined || lemma === form) return;
    const lemmaId = this.add(lemma, 0, wordClass | (upos ? BASE_FORM : 0));
    // Hunspell makes words by prefix too, and those are not inflections.
    if (this.lemmas[id] === UNKNOWN && lemma[0] === form[0]) this.lemmas[id] = lemmaId;
  }
}

/** How often each word follows one of `leaders`. */
function countAfter({ tokens, starts, vocabulary }: Text, leaders: readonly string[], size: number): Int32Array {
  const leads = new Uint8Array(size);
  for (const word of leaders) leads[wordId(vocabulary, word)] = 1;
  leads[UNKNOWN] = 0;
  const counts = new Int32Array(size);
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    for (let at = starts[sentence] + 1; at < starts[sentence + 1]; at++) counts[tokens[at]] += leads[tokens[at - 1]];
  }
  return counts;
}

/** One way to read a word as an inflection: its first `kept` letters and `drop` would be the base form. */
export interface Inflection {
  readonly kept: number;
  readonly drop: string;
  readonly bit: number;
}

export function inflectionsOf({ nounEndings, otherEndings }: CompoundProfile, word: string): Inflection[] {
  const found: Inflection[] = [];
  const last = word.charCodeAt(word.length - 1);
  for (let i = 0; i < nounEndings.length + otherEndings.length; i++) {
    const other = i - nounEndings.length;
    const ending = other < 0 ? nounEndings[i] : otherEndings[other];
    const add = ending[1];
    if (add !== '' && (add.charCodeAt(add.length - 1) !== last || !word.endsWith(add))) continue;
    const bit = other < 0 ? i % NOUN_ENDING_BITS : NOUN_ENDING_BITS + (other % (31 - NOUN_ENDING_BITS));
    found.push({ kept: word.length - add.length, drop: ending[0], bit });
  }
  return found;
}

function baseOf(lexicon: Lexicon, word: string, start: number, { kept, drop }: Inflection): number {
  const tooShort = kept <= start || kept - start + drop.length < SHORTEST_LEMMA;
  return tooShort ? UNKNOWN : findWord(lexicon, word, start, kept, drop);
}

/** The most frequent known word of which `word`, from `start` on, may be an inflection; or `UNKNOWN`. */
export function guessLemma(lexicon: Lexicon, word: string, start: number, inflections: readonly Inflection[]): number {
  let best = UNKNOWN;
  for (const inflection of inflections) {
    const id = baseOf(lexicon, word, start, inflection);
    if (id !== UNKNOWN && (best === UNKNOWN || lexicon.counts[id] > lexicon.counts[best])) best = id;
  }
  return best;
}

/** The word's lemma, or the word itself if it is one. */
export function lemmaOf({ lemmas, traits }: Lexicon, id: number): number {
  return lemmas[id] === UNKNOWN || traits[id] & BASE_FORM ? id : lemmas[id];
}

function linkInflections(lexicon: Lexicon, profile: CompoundProfile, words: readonly string[]): void {
  const { counts, traits, lemmas, familyCounts, paradigms } = lexicon;
  for (let id = FIRST_WORD; id < words.length; id++) {
    const inflections = inflectionsOf(profile, words[id]);
    for (const inflection of inflections) paradigms[baseOf(lexicon, words[id], 0, inflection)] |= 1 << inflection.bit;
    if (lemmas[id] === UNKNOWN && !(traits[id] & BASE_FORM))
      lemmas[id] = guessLemma(lexicon, words[id], 0, inflections);
    familyCounts[id] += counts[id];
    familyCounts[lemmas[id]] += counts[id];
  }
  paradigms[UNKNOWN] = familyCounts[UNKNOWN] = 0;
}

/** "Bruker" looks like a plural of "bruk", but "brukeren" is no form of "bruk", so "bruker" is a base form too. */
function markBaseForms(lexicon: Lexicon, profile: CompoundProfile, words: readonly string[]): void {
  const { lemmas, traits } = lexicon;
  for (let id = FIRST_WORD; id < words.length; id++) {
    const lemma = lemmas[id];
    if (lemmas[lemma] === UNKNOWN || traits[lemma] & BASE_FORM || lexicon.counts[id] === 0) continue;
    const explained = inflectionsOf(profile, words[id]).some(
      (one) => baseOf(lexicon, words[id], 0, one) === lemmas[lemma],
    );
    if (!explained) traits[lemma] |= BASE_FORM;
  }
}

/** The words of `base` keep their ids. */
export function buildLexicon(
  { text, mono, lexicon = [] }: LexiconSources,
  profile: CompoundProfile,
  base?: Lexicon,
): Lexicon {
  const builder = new LexiconBuilder();
  if (base) builder.addLexicon(base);
  builder.addText(text, profile);
  if (mono) builder.addText(mono, profile);
  for (const entry of lexicon) builder.addEntry(entry, profile);
  for (const word of profile.functionWords) builder.add(word, 0, FUNCTION_WORD);
  for (const word of profile.prefixes) builder.add(word, 0, PREFIX);
  for (const word of profile.particles) builder.add(word, 0, PARTICLE);
  for (const word of profile.suffixes) builder.add(word, 0, SUFFIX);
  for (const [base] of profile.stems) builder.add(base, 0, NOUN | BASE_FORM);

  const { words, size } = builder.vocabulary;
  const built: Lexicon = {
    vocabulary: builder.vocabulary.freeze(),
    filter: buildWordFilter(words),
    counts: toShared(Int32Array.from(builder.counts)),
    traits: toShared(Uint16Array.from(builder.traits)),
    lemmas: toShared(Int32Array.from(builder.lemmas)),
    familyCounts: sharedInt32(size),
    paradigms: sharedInt32(size),
    hasDictionary: builder.traits.filter((traits) => traits & LISTED).length >= SMALLEST_DICTIONARY,
  };
  linkInflections(built, profile, words);
  markBaseForms(built, profile, words);
  return built;
}
