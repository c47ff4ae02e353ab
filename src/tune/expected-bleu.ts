// Minimum-risk training (Smith and Eisner 2006) on the BLEU of the corpus's expected statistics (Rosti et al. 2010).
// A candidate's probability is a softmax of its score. A blunt softmax makes the objective smooth, with few local
// optima; a sharp one makes it the BLEU of the best candidates. Each stage starts where the blunter one ended.
import { addScaled, dot, minimise, type Objective } from '../learn/lbfgs.js';
import { BLEU_STATISTICS } from '../metrics/bleu.js';
import { CandidateTable } from './candidate-table.js';
import { unitLength, type Problem, smoothBleu } from './problem.js';

/** Sharper stages than these raise BLEU on the dev set but not on other text. */
const SHARPNESS_SCHEDULE = [4, 12];
const STEPS_PER_STAGE = 20;
const TOLERANCE = 1e-4;
/**
 * BLEU points charged for a squared distance of one from the start: the pool says nothing of translations far from
 * those decoded so far.
 */
const PULL = 1;
/** The dev size that those values suit. A smaller set is easier to overfit, so it gets more pull and less sharpness. */
const USUAL_SENTENCES = 1000;
/** Much blunter, and the expected length no longer tells the length of the best candidates. */
const LEAST_SHARPNESS_SHARE = 1 / 3;

/** Minus the expected BLEU of a point's direction, plus `pull` times that direction's squared distance from `anchor`. */
export function riskObjective(table: CandidateTable, sharpness: number, anchor: Float64Array, pull: number): Objective {
  const statisticWeights = new Float64Array(BLEU_STATISTICS);
  return (point, gradient) => {
    const direction = unitLength(point);
    table.setWeights(direction, sharpness * Math.LOG2E, sharpness * Math.LOG2E);
    table.expectedStatistics.fill(0);
    for (let sentence = 0; sentence < table.sentences; sentence++) {
      table.computeScores(sentence);
      table.addExpectedStatistics(sentence);
    }
    const bleu = smoothBleu(table.expectedStatistics, statisticWeights);
    table.setStatisticWeights(statisticWeights);
    table.gainGradient.fill(0);
    // Backwards, since the last sentences are the ones still in the processor's cache.
    for (let sentence = table.sentences - 1; sentence >= 0; sentence--) table.addGainGradient(sentence);

    const length = Math.sqrt(dot(point, point));
    addScaled(gradient, -sharpness / length, table.gainGradient);
    addScaled(gradient, (-2 * pull) / length, anchor);
    // Moving along the point itself does not change its direction.
    addScaled(gradient, -dot(gradient, direction), direction);
    return pull * (2 - 2 * dot(direction, anchor)) - bleu;
  };
}

export function maximiseExpectedBleu(problem: Problem): Float64Array {
  const table = new CandidateTable(problem);
  const evidence = Math.sqrt(table.sentences / USUAL_SENTENCES);
  let direction = problem.start;
  for (const usualSharpness of SHARPNESS_SCHEDULE) {
    const sharpness = usualSharpness * Math.min(1, Math.max(LEAST_SHARPNESS_SHARE, evidence));
    const objective = riskObjective(table, sharpness, problem.start, PULL / evidence);
    // The first step has length one, so a long vector makes it a small turn.
    const from = direction.map((value) => value * sharpness);
    direction = unitLength(minimise(objective, from, { iterations: STEPS_PER_STAGE, tolerance: TOLERANCE }).point);
  }
  return direction;
}
