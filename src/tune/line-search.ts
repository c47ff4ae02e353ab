// Och's exact line search (2003). Along a line through weight space each candidate's score is a straight line in
// the step. A sentence's best candidate changes only at the corners of their upper envelope, so BLEU is a step function.
import { BLEU_STATISTICS, bleuFromStatistics } from '../metrics/bleu.js';
import type { CandidateTable } from './candidate-table.js';

/** How far to go into a stretch that has no other end. */
const OPEN_END_MARGIN = 0.1;
/** Scores are 32-bit, so the ranking inside a narrower stretch cannot be relied on. */
const NARROWEST_STRETCH = 1e-6;

interface Corner {
  readonly step: number;
  readonly sentence: number;
  readonly before: number;
  readonly after: number;
}

export interface LineOptimum {
  readonly step: number;
  readonly bleu: number;
}

/** Finds envelopes as quickhull finds a convex hull, which spares sorting the many lines that lie below them. */
class Envelopes {
  readonly corners: Corner[] = [];
  private readonly open: Int32Array;
  private sentence: number = 0;
  private start: number = 0;

  constructor(
    private readonly intercepts: Float32Array,
    private readonly slopes: Float32Array,
    mostLines: number,
  ) {
    this.open = new Int32Array(mostLines);
  }

  /** Adds the sentence's corners from left to right, and returns the candidate that is best before the first. */
  trace(sentence: number, start: number, count: number): number {
    const { intercepts, slopes, open } = this;
    let left = start;
    let right = start;
    let least = slopes[start];
    let most = least;
    for (let line = start; line < start + count; line++) {
      const slope = slopes[line];
      if (slope <= least && (slope < least || intercepts[line] > intercepts[left])) least = slopes[(left = line)];
      if (slope >= most && (slope > most || intercepts[line] > intercepts[right])) most = slopes[(right = line)];
      open[line - start] = line;
    }
    this.sentence = sentence;
    this.start = start;
    if (least < most) this.join(left, right, 0, count);
    return left - start;
  }

  /** Both lines are on the envelope; any that come between them are among `open[from]` up to `open[to]`. */
  private join(left: number, right: number, from: number, to: number): void {
    const { intercepts, slopes, open } = this;
    const least = slopes[left];
    const most = slopes[right];
    const step = (intercepts[left] - intercepts[right]) / (most - least);
    const crossing = intercepts[left] + step * least;
    let top = -1;
    let topScore = crossing;
    let kept = from;
    for (let at = from; at < to; at++) {
      const line = open[at];
      const slope = slopes[line];
      const score = intercepts[line] + step * slope;
      if (score <= crossing || slope <= least || slope >= most) continue;
      open[kept++] = line;
      if (score > topScore || (score === topScore && line < top)) {
        topScore = score;
        top = line;
      }
    }
    if (top < 0) {
      this.corners.push({ step, sentence: this.sentence, before: left - this.start, after: right - this.start });
      return;
    }
    let middle = from;
    for (let at = from; at < kept; at++) {
      const line = open[at];
      if (slopes[line] >= slopes[top]) continue;
      open[at] = open[middle];
      open[middle++] = line;
    }
    this.join(left, top, from, middle);
    this.join(top, right, middle, kept);
  }
}

function stepWithin(low: number, high: number): number {
  if (low < 0 && high > 0) return 0;
  if (low === -Infinity) return high - OPEN_END_MARGIN;
  return high === Infinity ? low + OPEN_END_MARGIN : (low + high) / 2;
}

/** The step with the highest BLEU when scores are `intercepts + step * slopes`; of equals, the shortest. */
export function searchLine(table: CandidateTable, intercepts: Float32Array, slopes: Float32Array): LineOptimum {
  const { counts, starts } = table;
  const mostLines = counts.reduce((most, count) => Math.max(most, count), 0);
  const envelopes = new Envelopes(intercepts, slopes, mostLines);
  const totals = new Float64Array(BLEU_STATISTICS);
  for (let sentence = 0; sentence < table.sentences; sentence++) {
    table.addStatistics(sentence, envelopes.trace(sentence, starts[sentence], counts[sentence]), 1, totals);
  }
  let best: LineOptimum = { step: 0, bleu: -1 };
  let low = -Infinity;
  const closeStretch = (high: number): void => {
    if (high - low > NARROWEST_STRETCH) {
      const bleu = bleuFromStatistics(totals);
      const step = stepWithin(low, high);
      if (bleu > best.bleu || (bleu === best.bleu && Math.abs(step) < Math.abs(best.step))) best = { step, bleu };
    }
    low = high;
  };
  for (const { step, sentence, before, after } of envelopes.corners.sort((a, b) => a.step - b.step)) {
    closeStretch(step);
    table.addStatistics(sentence, before, -1, totals);
    table.addStatistics(sentence, after, 1, totals);
  }
  closeStretch(Infinity);
  return best;
}
