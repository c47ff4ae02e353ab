// What training asks of the engines.
import type { SegmentPair } from '../core/corpus.js';
import { flattenWeights, nameValues, type NamedValues } from '../decoder/feature.js';
import { readSegment } from '../engine/segment.js';
import { BLEU_STATISTICS, BleuReference } from '../metrics/bleu.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';
import { CLOSE_QUOTE, copiedKind, ELLIPSIS, OPEN_QUOTE, type Token } from '../text/token.js';
import { defineEngineTask } from './engine-pool.js';

export { openEngineTask, teachTask, translateBriefTask, translateTask } from './engine-pool.js';

const SKETCH_SEARCH = { popLimit: 8, distortionLimit: 2, optionLimit: 6 };
const ROUGH_MARKS: Readonly<Record<string, string>> = { [OPEN_QUOTE]: '«', [CLOSE_QUOTE]: '»', [ELLIPSIS]: '…' };

export interface CandidateJob {
  readonly pairs: readonly SegmentPair[];
  readonly weights: NamedValues;
  readonly nbest: number;
  readonly popLimit: number;
}

/** The candidates of one sentence, best first. */
export interface Candidates {
  readonly features: Float32Array;
  readonly statistics: Float32Array;
}

/**
 * Case, paired tags and the style of marks come out much the same under any weights, and writing them costs more than
 * the search. So candidates and references alike are scored in this rough form.
 */
function roughText(words: readonly { word: string; copyOf?: number }[], tokens: readonly Token[]): string {
  let text = '';
  let glued = true;
  for (let index = 0; index < words.length; index++) {
    const { word, copyOf } = words[index];
    if (!glued && word !== INNER_HYPHEN && word !== CLOSE_QUOTE) text += ' ';
    text +=
      copyOf === undefined
        ? isSymbol(word)
          ? ROUGH_MARKS[word]
          : withoutMark(word)
        : tokens[copyOf].text.toLowerCase();
    glued = isModifier(word) || word === OPEN_QUOTE;
  }
  return text;
}

function roughReference(segment: string): BleuReference {
  const tokens = untaggedTokens(segment);
  return new BleuReference([
    roughText(
      tokens.map(({ word }, index) => ({ word, copyOf: copiedKind(word) ? index : undefined })),
      tokens,
    ),
  ]);
}

/** Each source goes through the stages that a user's sentence does, up to the writing out. */
export const candidatesTask = defineEngineTask(
  'pipeline/candidates',
  ({ pairs, ...options }: CandidateJob, { sentences, reader }) =>
    pairs.map((pair): Candidates => {
      const reference = roughReference(pair.target);
      const drafts = sentences.candidates(reader.read(readSegment(pair.source).tokens), options);
      const width = sentences.decoder.valueCount;
      const features = new Float32Array(drafts.length * width);
      const statistics = new Float32Array(drafts.length * BLEU_STATISTICS);
      drafts.forEach(({ source, values, words }, index) => {
        features.set(values, index * width);
        reference.statistics(
          roughText(sentences.revise(source, words, true), source.tokens),
          statistics,
          index * BLEU_STATISTICS,
        );
      });
      return { features, statistics };
    }),
);

/** Long phrases would repeat the training sentences; single words make the mistakes that new text brings. */
export const sketchTask = defineEngineTask(
  'pipeline/sketch',
  (inputs: readonly string[][], { model, reader, sentences }) =>
    inputs.map((words) => {
      const { decoder } = sentences;
      const source = { words, ids: reader.idsOf(words) };
      const admits = (_phrase: number, start: number, end: number): boolean => end - start === 1;
      const [best] = decoder.decode(
        { ...source, extras: sentences.derive(source, []), admits },
        { ...model.settings, ...SKETCH_SEARCH },
      );
      return best.phrases.flatMap(({ phrase }) => decoder.store.wordsOf(phrase));
    }),
);

/** The weight of every feature that the engine has: the model's, or else the feature's default. */
export const weightsTask = defineEngineTask('pipeline/weights', (_: undefined, { model, sentences: { features } }) =>
  nameValues(features, flattenWeights(features, model.weights)),
);

/** 1 for each weight that tuning must leave alone. */
export const fixedWeightsTask = defineEngineTask('pipeline/fixed-weights', (_: undefined, { sentences }) =>
  Uint8Array.from(sentences.features.flatMap(({ defaultWeights, fixed }) => defaultWeights.map(() => (fixed ? 1 : 0)))),
);
