// Replays a test set as post-edits: each sentence is translated with all before it learned, and without any.
//   npx tsx bench/replay.ts MODEL SOURCES REFERENCES [MODEL SOURCES REFERENCES]...
// With --changes, it also prints every sentence that the corrections changed.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { readModel } from '../src/api/model-files.js';
import { inBatches } from '../src/core/arrays.js';
import { readAllLines } from '../src/formats/lines.js';
import { bleu } from '../src/metrics/bleu.js';
import { chrf } from '../src/metrics/chrf.js';
import { Engine } from '../src/pipeline/engine.js';
import { markdownTable } from './support/markdown.js';

const { values, positionals } = parseArgs({ options: { changes: { type: 'boolean' } }, allowPositionals: true });

async function replay([folder, ...files]: readonly string[]): Promise<string[]> {
  const model = await readModel(folder);
  const [sources, references] = await Promise.all(files.map((file) => readAllLines(file)));
  const pairs = sources.map((source, line) => ({ source, target: references[line] }));
  const engine = await Engine.open(model);
  const before = sources.map((source) => engine.translate(source).text);
  const after: string[] = [];
  for (const [line, source] of sources.entries()) {
    await engine.teach({ terms: [], corrections: pairs.slice(0, line) });
    after.push(engine.translate(source).text);
  }
  const gains = references.map((reference, line) => {
    const gain = chrf([after[line]], [reference]) - chrf([before[line]], [reference]);
    if (values.changes && after[line] !== before[line])
      console.log(
        `${gain.toFixed(1)}\t${sources[line]}\n\twas ${before[line]}\n\tnow ${after[line]}\n\tref ${reference}`,
      );
    return gain;
  });
  const shareOf = (sign: number): string =>
    `${((100 * gains.filter((gain) => Math.sign(gain) === sign).length) / gains.length).toFixed(1)}%`;
  const scores = [bleu, chrf].map((metric) =>
    [before, after].map((texts) => metric(texts, references).toFixed(2)).join(' → '),
  );
  return [basename(folder), `${sources.length}`, ...scores, shareOf(1), shareOf(-1)];
}

const rows: string[][] = [];
for (const files of inBatches(positionals, 3)) rows.push(await replay(files));
console.log(markdownTable(['Model', 'Sentences', 'BLEU', 'chrF', 'Better', 'Worse'], rows));
