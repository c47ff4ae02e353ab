// Which words are nouns, where no tag says so. Clear cases are found by rule: a noun follows a determiner and ends its
// phrase, or heads several compounds; an adjective stands between a determiner and another word; a verb follows an
// infinitive marker or an auxiliary. A classifier over endings, paradigms and neighbours learns from those.
import { sharedUint8 } from '../core/arrays.js';
import type { Text } from '../core/corpus.js';
import { hashPair, hashText } from '../core/hash.js';
import { FIRST_WORD, UNKNOWN, wordId, wordOf } from '../core/vocabulary.js';
import { classify, Examples, trainClassifier } from '../learn/classifier.js';
import type { Morphology } from '../morphology/morphology.js';
import { tagVocabulary } from '../morphology/tag-vocabulary.js';
import { UPOS } from '../morphology/tags.js';
import { classOfTag, FUNCTION_WORD, lemmaOf, lexiconIds, NAME, NOUN, PARTICLE, WORD_CLASSES } from './lexicon.js';
import type { Language } from './segments.js';
import type { Analysis, Usage } from './usage.js';

const [OTHER_LABEL, NOUN_LABEL, NO_LABEL] = [0, 1, -1];
/** The places in which a word is counted. */
const [ENDS_PHRASE, INSIDE_PHRASE, AFTER_VERB_MARKER, AFTER_PARTICLE, BEFORE_PARTICLE, BEFORE_DETERMINER] = [
  0, 1, 2, 3, 4, 5,
];
const [BEFORE_CONTENT, AFTER_CONTENT, AFTER_FUNCTION_WORD, ANYWHERE] = [6, 7, 8, 9];
const PLACES = 10;
const LONGEST_ENDING = 5;
const EPOCHS = 3;

function countPlaces({ profile, lexicon }: Language, text: Text): Int32Array {
  const { traits, vocabulary } = lexicon;
  const ids = lexiconIds(lexicon, text);
  const setOf = (words: readonly string[]): Uint8Array => {
    const members = new Uint8Array(traits.length);
    for (const word of words) members[wordId(vocabulary, word)] = 1;
    return members.fill(0, 0, FIRST_WORD);
  };
  const [determiners, verbMarkers] = [setOf(profile.determiners), setOf(profile.verbMarkers)];
  const isContent = (id: number): boolean => id !== UNKNOWN && !(traits[id] & (FUNCTION_WORD | PARTICLE));
  const places = new Int32Array(traits.length * PLACES);
  const { tokens, starts } = text;
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
      const before = at > starts[sentence] ? ids[tokens[at - 1]] : UNKNOWN;
      const after = at + 1 < starts[sentence + 1] ? ids[tokens[at + 1]] : UNKNOWN;
      const row = ids[tokens[at]] * PLACES;
      places[row + ANYWHERE]++;
      if (determiners[before]) places[row + (isContent(after) ? INSIDE_PHRASE : ENDS_PHRASE)]++;
      else if (verbMarkers[before]) places[row + AFTER_VERB_MARKER]++;
      else if (traits[before] & PARTICLE) places[row + AFTER_PARTICLE]++;
      else if (before !== UNKNOWN) places[row + (isContent(before) ? AFTER_CONTENT : AFTER_FUNCTION_WORD)]++;
      if (determiners[after]) places[row + BEFORE_DETERMINER]++;
      else if (traits[after] & PARTICLE) places[row + BEFORE_PARTICLE]++;
      else if (isContent(after)) places[row + BEFORE_CONTENT]++;
    }
  }
  return places;
}

function featuresOf({ lexicon }: Language, id: number, places: Int32Array): number[] {
  const word = wordOf(lexicon.vocabulary, id);
  const features = [0, hashText(word, 0, Math.min(2, word.length)) + 1];
  for (let length = 1; length <= Math.min(LONGEST_ENDING, word.length); length++) {
    features.push(hashText(word, word.length - length));
  }
  const paradigm = lexicon.paradigms[id] | lexicon.paradigms[lexicon.lemmas[id]];
  for (let bit = 0; bit < 31; bit++) if (paradigm & (1 << bit)) features.push(hashPair(-1, bit));
  // The places that the rules use would only teach the rules back.
  for (let place = AFTER_PARTICLE; place < ANYWHERE; place++) {
    const share = places[id * PLACES + place] / places[id * PLACES + ANYWHERE];
    if (share > 0) features.push(hashPair(place, Math.ceil(share * 3)));
  }
  return features;
}

export interface ClassedWords extends Language {
  /** For each word of the lexicon, 1 if it is a noun by its tag or by its behaviour. */
  readonly nouns: Uint8Array;
  /** For each word of the corpus, the class that a tagger mostly gave it. Only for the methods that compare tags. */
  readonly wordClasses?: Uint8Array;
}

/** The classes that a word of the lexicon may have, as bits of its traits; none if it is not known. */
export function classesOf({ lexicon, nouns, wordClasses }: ClassedWords, id: number): number {
  const known = wordClasses?.[id] || (lexicon.traits[id] | lexicon.traits[lemmaOf(lexicon, id)]) & WORD_CLASSES;
  return known || id === UNKNOWN ? known : nouns[id] ? NOUN : WORD_CLASSES & ~(NOUN | NAME);
}

/** For each word of the lexicon, the class that the corpus's tags give it. */
export function tagLexicon({ lexicon }: Language, text: Text, morphology: Morphology): Uint8Array {
  const { upos } = tagVocabulary(text, { language: morphology.language, morphology });
  const classes = sharedUint8(lexicon.counts.length);
  lexiconIds(lexicon, text).forEach((id, word) => (classes[id] = classOfTag(UPOS[upos[word]])));
  return classes.fill(0, 0, FIRST_WORD);
}

/** For each word of the lexicon, 1 if it may be a noun. */
export function findNouns(
  language: Language & { usage: Usage },
  text: Text,
  analyses: readonly Analysis[],
): Uint8Array {
  const { lexicon, usage } = language;
  const { traits, counts } = lexicon;
  const places = countPlaces(language, text);
  const labelOf = (id: number): number => {
    if (traits[id] & FUNCTION_WORD || traits[id] & PARTICLE) return OTHER_LABEL;
    if (traits[id] & WORD_CLASSES) return traits[id] & (NOUN | NAME) ? NOUN_LABEL : OTHER_LABEL;
    const row = id * PLACES;
    const heads = lexicon.lemmas[id] === UNKNOWN ? usage.asHead[id] : usage.asHead[lexicon.lemmas[id]] / 3;
    const asNoun = 2 * places[row + ENDS_PHRASE] + heads;
    const asOther = places[row + INSIDE_PHRASE] / 2 + places[row + AFTER_VERB_MARKER];
    if (asNoun >= 2 && asNoun > asOther) return NOUN_LABEL;
    return asOther >= 1 && asOther > 2 * asNoun ? OTHER_LABEL : NO_LABEL;
  };

  const labels = Int8Array.from(counts, (_, id) => (id < FIRST_WORD ? OTHER_LABEL : labelOf(id)));
  const examples = new Examples();
  for (let id = FIRST_WORD; id < counts.length; id++) {
    if (labels[id] !== NO_LABEL && counts[id] > 0) examples.add(featuresOf(language, id, places), NO_LABEL, labels[id]);
  }
  const classifier = trainClassifier(examples, 2, EPOCHS);
  const nouns = sharedUint8(counts.length);
  labels.forEach((label, id) => {
    if (label !== NO_LABEL) nouns[id] = label;
    else if (counts[id] > 0) nouns[id] = classify(classifier, featuresOf(language, id, places), NO_LABEL);
    else nouns[id] = labels[lemmaOf(lexicon, id)] === OTHER_LABEL ? 0 : 1;
  });
  for (const { id, cut } of analyses) if (cut.length > 1 && nouns[cut[cut.length - 1].id]) nouns[id] = 1;
  return nouns;
}
