// Minimum-risk training (Smith and Eisner 2006) on the BLEU of the corpus's expected statistics (Rosti et al. 2010).
// A candidate's probability is a softmax of its score. A blunt softmax makes the objective smooth, with few local
// optima; a sharp one makes it the BLEU of the best candidates. Each stage starts where the blunter one ended.
import { addScaled, dot, minimise, type Objective } from '../core/lbfgs.js';
import { BLEU_STATISTICS } from '../metrics/bleu.js';
import { CandidateTable } from './candidate-table.js';
import { unitLength, type Problem } from './problem.js';
import { smoothBleu } from './smooth-bleu.js';

const SHARPNESS_SCHEDULE = [4, 10, 25];
const STEPS_PER_STAGE = 15;
const TOLERANCE = 1e-4;
/**
 * BLEU points charged for a squared distance of one from the start, with 1,000 sentences. The pool says nothing of
 * translations far from those decoded so far. Fewer sentences give noisier gains, and a stronger pull.
 */
const PULL = 1;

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
  const pull = PULL * Math.sqrt(1000 / table.sentences);
  let direction = problem.start;
  for (const sharpness of SHARPNESS_SCHEDULE) {
    const objective = riskObjective(table, sharpness, problem.start, pull);
    // The first step has length one, so a long vector makes it a small turn.
    const from = direction.map((value) => value * sharpness);
    direction = unitLength(minimise(objective, from, { iterations: STEPS_PER_STAGE, tolerance: TOLERANCE }).point);
  }
  return direction;
}
