import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { BLEU_STATISTICS, bleuFromStatistics } from '../../src/metrics/bleu.js';
import { CandidateTable } from '../../src/tune/candidate-table.js';
import { searchLine } from '../../src/tune/line-search.js';
import { findScaling, poseProblem } from '../../src/tune/problem.js';
import { syntheticPool } from './synthetic-pool.js';

const pool = syntheticPool({ sentences: 5, candidates: 11, truth: [1, 1] });
const start = Float64Array.of(1, 1);
const table = new CandidateTable(poseProblem(pool, start, findScaling(pool, start, new Uint8Array(2))));

it('finds the BLEU that trying every crossing finds, with parallel and equal lines too', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(2, 5, 100), (seed, levels) => {
      const random = new Random(seed);
      const [intercepts, slopes] = [0, 1].map(() => table.scores.map(() => random.below(levels)));
      const linesOf = (sentence) => Array.from({ length: 11 }, (_, k) => table.starts[sentence] + k);
      const sentences = [0, 1, 2, 3, 4];
      const bleuAt = (step) => {
        const totals = new Float64Array(BLEU_STATISTICS);
        for (const sentence of sentences) {
          const scores = linesOf(sentence).map((line) => intercepts[line] + step * slopes[line]);
          table.addStatistics(sentence, scores.indexOf(Math.max(...scores)), 1, totals);
        }
        return bleuFromStatistics(totals);
      };
      const crossings = sentences
        .map(linesOf)
        .flatMap((lines) =>
          lines.flatMap((a) => lines.map((b) => (intercepts[a] - intercepts[b]) / (slopes[b] - slopes[a]))),
        )
        .filter(Number.isFinite);
      const best = Math.max(...[...new Set(crossings)].flatMap((step) => [bleuAt(step - 1e-5), bleuAt(step + 1e-5)]));
      const found = searchLine(table, intercepts, slopes);
      expect(found.bleu).toBe(best);
      expect(bleuAt(found.step)).toBe(best);
    }),
    { numRuns: 60 },
  );
});
