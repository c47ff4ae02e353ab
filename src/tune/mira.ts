// Batch k-best MIRA (Cherry and Foster 2012). For one sentence at a time, the weights move so that a good candidate
// the model likes (hope) outscores a bad one it likes (fear) by their difference in BLEU. The result is an average.
import { Random } from '../core/random.js';
import { addScaled, dot } from '../learn/lbfgs.js';
import { BLEU_REFERENCE_LENGTH, BLEU_STATISTICS } from '../metrics/bleu.js';
import { CandidateTable } from './candidate-table.js';
import { unitLength, type Problem, smoothBleu } from './problem.js';

const EPOCHS = 30;
const EPOCHS_PER_CHECK = 3;
/** The paper's C: the most that one sentence can move the weights. */
const MAX_STEP = 0.01;
/** The background corpus is a decaying sum of the model's best translations, worth this many sentences. */
const BACKGROUND_SENTENCES = 200;

class Learner {
  readonly weights: Float64Array;
  private readonly statisticWeights: Float64Array = new Float64Array(BLEU_STATISTICS);
  private readonly difference: Float64Array;

  constructor(
    private readonly table: CandidateTable,
    start: Float64Array,
    private readonly background: Float64Array,
  ) {
    this.weights = start.slice();
    this.difference = new Float64Array(start.length);
  }

  learn(sentence: number): void {
    const { table, weights, difference, background } = this;
    const { scores, gains, cells } = table;
    this.assess(sentence);
    const start = table.starts[sentence];
    let hope = 0;
    let fear = 0;
    let hopeValue = -Infinity;
    let fearValue = -Infinity;
    for (let candidate = 0, count = table.counts[sentence]; candidate < count; candidate++) {
      const score = scores[start + candidate];
      if (score + gains[candidate] > hopeValue) {
        hopeValue = score + gains[candidate];
        hope = candidate;
      }
      if (score - gains[candidate] > fearValue) {
        fearValue = score - gains[candidate];
        fear = candidate;
      }
    }
    for (let k = 0; k < difference.length; k++) {
      const column = table.columnAt(sentence, k);
      difference[k] = cells[column + hope] - cells[column + fear];
    }
    const loss = gains[hope] - gains[fear] - (scores[start + hope] - scores[start + fear]);
    if (loss > 0) addScaled(weights, Math.min(MAX_STEP, loss / dot(difference, difference)), difference);
    addScaled(background, -1 / BACKGROUND_SENTENCES, background);
    table.addStatistics(sentence, table.bestCandidate(sentence), 1, background);
  }

  /**
   * A candidate's gain is what it adds to the background's BLEU, times the background's length in words. One
   * sentence changes so large a corpus little, so the gradient gives the gain.
   */
  private assess(sentence: number): void {
    const { table, weights, statisticWeights, background } = this;
    // The offset grows with the weights, so that their direction alone decides the ranking.
    table.setWeights(weights, 1, Math.sqrt(dot(weights, weights)));
    table.computeScores(sentence);
    smoothBleu(background, statisticWeights);
    for (let k = 0; k < BLEU_STATISTICS; k++) statisticWeights[k] *= background[BLEU_REFERENCE_LENGTH] / 100;
    table.setStatisticWeights(statisticWeights);
    table.computeGains(sentence);
  }
}

/** The running average that scored best on the pool. */
export function runMira(problem: Problem, seed: number): Float64Array {
  const table = new CandidateTable(problem);
  const random = new Random(seed);
  const background = table.statisticsAt(problem.start).map((sum) => (sum * BACKGROUND_SENTENCES) / table.sentences);
  let best = { direction: problem.start, bleu: table.bleuAt(problem.start) };
  const learner = new Learner(table, problem.start, background);
  const sum = new Float64Array(problem.dimensions);
  for (let epoch = 1; epoch <= EPOCHS; epoch++) {
    for (const sentence of random.permutation(table.sentences)) {
      learner.learn(sentence);
      addScaled(sum, 1, learner.weights);
    }
    if (epoch % EPOCHS_PER_CHECK !== 0) continue;
    const direction = unitLength(sum);
    const bleu = table.bleuAt(direction);
    if (bleu > best.bleu) best = { direction, bleu };
  }
  return best.direction;
}
