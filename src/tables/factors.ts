// Output factors (Koehn and Hoang 2007): beside its form, each target word has a tag or the like, and each factor has an
// n-gram model. A phrase pair takes the values that its words mostly had beside the same source word and next word.
import { toShared } from '../core/arrays.js';
import { sentenceCount, sentenceOf, TextBuilder, type Text } from '../core/corpus.js';
import { UsageError } from '../core/errors.js';
import { hashPair } from '../core/hash.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../core/pair-index.js';
import { allWords, UNKNOWN, vocabularySize } from '../core/vocabulary.js';
import { sequenceModel, type UnitOf } from '../decoder/features/sequence-model.js';
import type { Component } from '../engine/component.js';
import type { PreparedCorpus, TrainingCorpus } from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import type { NgramModel } from '../lm/ngram-model.js';
import { estimateTask } from '../lm/tasks.js';
import { taggerOf } from '../morphology/morphology.js';
import { forEachLink } from '../phrases/bitext.js';
import { INNER_HYPHEN, isModifier } from '../text/marks.js';
import { linkedSources } from './bilingual.js';

const ORDER = 5;
const ANY = -1;

interface Factor {
  /** From a word and one of its contexts to an index into `values`. */
  readonly contexts: PairTable;
  readonly values: Int32Array;
  readonly lm: NgramModel;
}

export interface FactorParts {
  readonly factors?: readonly Factor[];
}

export interface FactorSettings {
  readonly factored: boolean;
}

/** The most telling first. */
const contextsOf = (sources: number, next: number): number[] => [hashPair(sources, next), hashPair(sources, ANY), ANY];

function tagsInContext({ whole: { target }, parts }: PreparedCorpus): Text {
  const tagger = taggerOf(parts.morphology.target);
  if (!tagger) throw new UsageError('"factored" needs tags: give a --treebank of the target language, or --factors');
  const [words, tags] = [allWords(target.vocabulary), new TextBuilder()];
  for (let sentence = 0; sentence < sentenceCount(target); sentence++)
    tags.addSentence(tagger.tag(Array.from(sentenceOf(target, sentence), (id) => words[id])));
  return tags.freeze();
}

/** From a value for each whole word to one for each part. A modifier has its compound's value, marked as a part's. */
function overParts(ofWords: Text, target: Text): Text {
  const [names, words, builder] = [allWords(ofWords.vocabulary), allWords(target.vocabulary), new TextBuilder()];
  for (let sentence = 0, word = 0; sentence < sentenceCount(target); sentence++) {
    const isPart = (id: number): boolean => isModifier(words[id]) && words[id] !== INNER_HYPHEN;
    const valueOf = (id: number): string =>
      isPart(id) ? `${names[ofWords.tokens[word]]}-p` : names[ofWords.tokens[word++]];
    builder.addSentence(Array.from(sentenceOf(target, sentence), valueOf));
  }
  return builder.freeze();
}

async function learnFactor(ofWords: Text, corpus: PreparedCorpus, training: Training): Promise<Factor> {
  const { source, target } = corpus;
  const text = overParts(ofWords, target);
  const sources = new Int32Array(target.tokens.length);
  forEachLink(corpus, (from, to) => (sources[to] = hashPair(sources[to], source.tokens[from])));
  const [contexts, votes] = [new PairIndex(), new PairIndex()];
  const [counts, most, values]: number[][] = [[], [], []];
  target.tokens.forEach((word, at) => {
    for (const key of contextsOf(sources[at], target.tokens[at + 1] ?? UNKNOWN)) {
      const context = contexts.add(word, key);
      const vote = votes.add(context, text.tokens[at]);
      counts[vote] = (counts[vote] ?? 0) + 1;
      if (counts[vote] > (most[context] ?? 0)) [most[context], values[context]] = [counts[vote], text.tokens[at]];
    }
  });
  const input = { corpus: text, idCount: vocabularySize(text.vocabulary), order: ORDER };
  const { model } = await runCached(estimateTask, input, training);
  return { contexts: contexts.freeze(), values: toShared(Int32Array.from(values)), lm: model };
}

async function train(
  { sample, base }: TrainingCorpus<FactorParts>,
  training: Training<FactorSettings>,
): Promise<FactorParts> {
  const texts = sample.factors ?? (training.settings.factored && !base?.factors ? [tagsInContext(sample)] : undefined);
  return { factors: texts && (await Promise.all(texts.map((text) => learnFactor(text, sample, training)))) };
}

function unitOf({ contexts, values }: Factor): UnitOf {
  return (phrases, at, phrase) => {
    const next = at + 1 < phrases.wordStarts.items[phrase + 1] ? phrases.words.items[at + 1] : ANY;
    for (const key of contextsOf(linkedSources(phrases, at, phrase), next)) {
      const context = findPair(contexts, phrases.standIns.items[at], key);
      if (context !== ABSENT) return values[context];
    }
    return UNKNOWN;
  };
}

export const factorsComponent: Component<FactorParts, FactorSettings> = {
  name: 'factors',
  parts: { factors: { version: 1 } },
  settings: { defaults: { factored: false }, schema: (z) => ({ factored: z.boolean() }) },
  trainer: () => ({ train }),
  open: ({ parts: { factors } }) => ({
    features: factors?.map((factor, at) => sequenceModel(`factorLm${at + 1}`, 0.04, factor.lm, unitOf(factor))),
  }),
};
