import { BLEU_MATCHES, BLEU_ORDER, BLEU_REFERENCE_LENGTH, BLEU_TOTALS } from '../metrics/bleu.js';

/** Added to every count, so that a tiny dev set with no match of some order still has a gradient. */
const EXTRA_COUNT = 0.1;
/** The corner of the brevity penalty is rounded over about this share of the length. */
const CORNER_WIDTH = 0.005;

/** BLEU from 0 to 100 made differentiable. `gradient` gets its derivative by each statistic. */
export function smoothBleu(totals: Float64Array, gradient: Float64Array): number {
  let logBleu = 0;
  for (let n = 0; n < BLEU_ORDER; n++) {
    const matches = totals[BLEU_MATCHES + n] + EXTRA_COUNT;
    const total = totals[BLEU_TOTALS + n] + EXTRA_COUNT;
    logBleu += Math.log(matches / total) / BLEU_ORDER;
    gradient[BLEU_MATCHES + n] = 1 / (BLEU_ORDER * matches);
    gradient[BLEU_TOTALS + n] = -1 / (BLEU_ORDER * total);
  }
  const length = totals[BLEU_TOTALS] + EXTRA_COUNT;
  const ratio = totals[BLEU_REFERENCE_LENGTH] / length;
  const shortfall = (ratio - 1) / CORNER_WIDTH;
  logBleu -= CORNER_WIDTH * (Math.max(0, shortfall) + Math.log1p(Math.exp(-Math.abs(shortfall))));
  const penaltySlope = 1 / (1 + Math.exp(-shortfall));
  gradient[BLEU_TOTALS] += (penaltySlope * ratio) / length;
  gradient[BLEU_REFERENCE_LENGTH] = -penaltySlope / length;
  const bleu = 100 * Math.exp(logBleu);
  for (let k = 0; k < gradient.length; k++) gradient[k] *= bleu;
  return bleu;
}
