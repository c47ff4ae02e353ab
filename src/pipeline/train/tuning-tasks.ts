import { nameValues, flattenWeights, type NamedValues } from '../../decoder/feature.js';
import { BLEU_STATISTICS, BleuReference } from '../../metrics/bleu.js';
import { untaggedTokens } from '../../text/markup.js';
import { joinTokens } from '../../text/token.js';
import { defineEngineTask } from '../translate/engine-pool.js';
import { textOfTokens } from '../translate/writer.js';
import type { SegmentPair } from './training.js';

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

/** Paired tags come out the same under any weights, so both sides are scored without them. */
export const candidatesTask = defineEngineTask(
  'pipeline/train/candidates',
  ({ pairs, ...options }: CandidateJob, engine) =>
    pairs.map(({ source, target }): Candidates => {
      const reference = new BleuReference([joinTokens(untaggedTokens(target))]);
      const renderings = engine.sentences.translate(engine.reader.read(untaggedTokens(source)), options);
      const width = renderings[0].values.length;
      const features = new Float32Array(renderings.length * width);
      const statistics = new Float32Array(renderings.length * BLEU_STATISTICS);
      renderings.forEach(({ values, written }, index) => {
        features.set(values, index * width);
        reference.statistics(textOfTokens(written), statistics, index * BLEU_STATISTICS);
      });
      return { features, statistics };
    }),
);

/** The weight of every feature that the engine has: the model's, or else the feature's default. */
export const weightsTask = defineEngineTask(
  'pipeline/train/weights',
  (_: undefined, { model, sentences: { features } }) => nameValues(features, flattenWeights(features, model.weights)),
);
