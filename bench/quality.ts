// Translation quality on the test sets, beside the best Moses run's recorded output.
import { join } from 'node:path';
import { readModel } from '../src/api/model-files.js';
import { readAllLines } from '../src/formats/lines.js';
import { MatchBands } from '../src/memory/match-bands.js';
import { NEAR } from '../src/memory/near-matches.js';
import { compareSystems, type MetricName } from '../src/metrics/compare.js';
import { COPIED } from '../src/text/token.js';
import { tokenize } from '../src/text/tokenizer.js';
import { CORPORA, filesOf, modelFor, type BenchCorpus } from './support/corpora.js';
import { fugeCommand, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import type { BenchSettings } from './support/settings.js';
import { runStep } from './support/timing.js';

const VARIANTS = [
  { label: 'Default', suffix: '', flags: [] },
  { label: '`--lm-order 5`', suffix: '-order5', flags: ['--lm-order', '5'] },
  { label: '`--compounds off`', suffix: '-off', flags: ['--compounds', 'off'] },
];
const PROTECTED: readonly string[] = [COPIED.placeholder, COPIED.count, COPIED.tag];

/** The peer's score, ours, and the p-value of the difference. */
function compare(metric: MetricName, systems: string[][], references: string[]): string[] {
  const [peer, ours] = compareSystems({ metric, systems, references, intervals: false, seed: 1 });
  return [peer.score.toFixed(2), ours.score.toFixed(2), (ours.p as number).toFixed(4)];
}

function keepsPlaceholders(source: string, translation: string): boolean {
  const protectedTokens = tokenize(source).filter(({ word }) => PROTECTED.includes(word));
  return protectedTokens.every(
    ({ text }) => translation.split(text).length === source.normalize('NFC').split(text).length,
  );
}

export function translateTestSet(corpus: BenchCorpus, model: string): Promise<string[]> {
  const output = join(model, 'test.txt');
  runStep({ command: fugeCommand('translate', filesOf(corpus, 'test')[0], '--model', model, '--out', output) });
  return readAllLines(output);
}

export async function quality({ models }: BenchSettings): Promise<string> {
  const [main, unmatched, variants]: (string | number)[][][] = [[], [], []];
  for (const corpus of CORPORA) {
    const [sources, references] = await Promise.all(filesOf(corpus, 'test').map((file) => readAllLines(file)));
    const moses = await readAllLines(sharedFile('reference/outputs', corpus.moses));
    const outputs: string[][] = [];
    for (const { suffix, flags } of VARIANTS)
      outputs.push(await translateTestSet(corpus, modelFor(corpus, models, suffix, flags)));
    const scores = (systems: string[][], wanted: string[]): string[] => [
      ...compare('bleu', systems, wanted),
      ...compare('chrf', systems, wanted),
    ];
    const kept = sources.filter((source, line) => keepsPlaceholders(source, outputs[0][line])).length;
    main.push([corpus.name, ...scores([moses, outputs[0]], references), `${kept} of ${sources.length}`]);
    variants.push([
      corpus.name,
      ...outputs.map((output) => scores([moses, output], references)).flatMap((row) => [row[1], row[4]]),
    ]);

    const bands = new MatchBands(await readModel(modelFor(corpus, models)));
    const similarities = sources.map((source) => bands.similarity(source));
    const far = (lines: string[]): string[] => lines.filter((_, line) => similarities[line] < NEAR);
    unmatched.push([corpus.name, far(sources).length, ...scores([far(moses), far(outputs[0])], far(references))]);
  }
  const columns = ['BLEU', 'chrF'].flatMap((metric) => [`Moses ${metric}`, `Fuge ${metric}`, 'p']);
  return [
    markdownTable(['Data', ...columns, 'Placeholders and tags intact'], main),
    markdownTable(['Data', 'Sentences with no near match', ...columns], unmatched),
    markdownTable(['Data', ...VARIANTS.flatMap(({ label }) => [`${label} BLEU`, 'chrF'])], variants),
  ].join('\n\n');
}
