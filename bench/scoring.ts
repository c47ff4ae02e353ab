// CPU time of each metric and of the significance test on the two Moses outputs for English to Norwegian.
import { join } from 'node:path';
import { readParallelLines } from '../src/formats/lines.js';
import { BLEU_STATISTICS, BleuReference } from '../src/metrics/bleu.js';
import { METRICS } from '../src/metrics/compare.js';
import { segmentStatistics } from '../src/metrics/metric.js';
import { bootstrapInterval, randomisationTest } from '../src/metrics/significance.js';

const NBEST_REPEATS = 150;
const files = [
  'reference/outputs/en-nb.moses.txt',
  'reference/outputs/en-nb.moses-split.txt',
  'data/software/en-nb/test.nb',
];
const [plain, split, references] = await readParallelLines(
  files.map((file) => join(process.env.FUGE_SHARED ?? '../shared', file)),
);

function milliseconds(work: () => unknown): string {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return ((user + system) / 1000).toFixed(0);
}

console.log('| Metric | Scoring, ms | Significance, ms | Interval, ms |\n| --- | --- | --- | --- |');
for (const metric of Object.values(METRICS)) {
  const [first, second] = segmentStatistics(metric, [plain, split], references);
  const times = [
    milliseconds(() => segmentStatistics(metric, [plain], references)),
    milliseconds(() => randomisationTest(metric, first, second, 1)),
    milliseconds(() => bootstrapInterval(metric, first, 1)),
  ];
  console.log(`| ${metric.label} | ${times.join(' | ')} |`);
}

const row = new Float32Array(BLEU_STATISTICS);
const forTuning = milliseconds(() =>
  references.forEach((text, line) => {
    const reference = new BleuReference([text]);
    for (let k = 0; k < NBEST_REPEATS; k++) reference.statistics(k % 2 ? plain[line] : split[line], row, 0);
  }),
);
console.log(`\nBLEU statistics of ${references.length * NBEST_REPEATS} hypotheses: ${forTuning} ms`);
