// What the translation memory costs, and how good confidences are, for trained models of the software corpora:
//   npx tsx bench/memory.ts MODEL...
// With --large, also retrieval from 1.5 million synthetic sentences.
import { parseArgs } from 'node:util';
import { readModel } from '../src/api/model-files.js';
import { CorpusBuilder, sentenceOf } from '../src/core/corpus.js';
import { Random } from '../src/core/random.js';
import { StringListBuilder } from '../src/core/string-list.js';
import { FIRST_WORD } from '../src/core/vocabulary.js';
import { readAllLines } from '../src/formats/lines.js';
import { NearMatches } from '../src/memory/near-matches.js';
import { Retriever } from '../src/memory/retrieval.js';
import { buildMemory } from '../src/memory/translation-memory.js';
import { chrf } from '../src/metrics/chrf.js';
import type { ModelData } from '../src/pipeline/components.js';
import { Engine } from '../src/pipeline/engine.js';
import { untaggedTokens } from '../src/text/markup.js';
import { sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';

const BINS = 10;
const [LARGE_SENTENCES, LARGE_WORDS, LARGE_QUERIES] = [1_500_000, 200_000, 5000];

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** CPU milliseconds for each item, on a second pass, when the code has been compiled. */
function millisecondsEach<Item>(items: readonly Item[], work: (item: Item) => unknown): string {
  items.forEach(work);
  const before = process.cpuUsage();
  items.forEach(work);
  const { user, system } = process.cpuUsage(before);
  return ((user + system) / 1000 / items.length).toFixed(3);
}

/** Equal values share the mean of their ranks. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

function spearman(first: readonly number[], second: readonly number[]): number {
  const [x, y] = [first, second].map((values) => ranksOf(values).map((rank) => rank - (values.length - 1) / 2));
  const product = (a: number[], b: number[]): number => mean(a.map((value, index) => value * b[index]));
  return product(x, y) / Math.sqrt(product(x, x) * product(y, y));
}

async function measure(model: ModelData): Promise<string[]> {
  const { from, to, parts } = model;
  const folder = `data/software/en-${from === 'en' ? to : from}`;
  const [sources, references] = await Promise.all(
    [from, to].map((side) => readAllLines(sharedFile(folder, `test.${side}`))),
  );
  const engine = await Engine.open(model);
  const translations = sources.map((source) => engine.translate(source));
  const confidences = translations.map(({ confidence }) => confidence ?? NaN);
  const qualities = translations.map(({ text }, line) => chrf([text], [references[line]]) / 100);
  const order = [...sources.keys()].sort((a, b) => confidences[a] - confidences[b]);
  const bins = Array.from({ length: BINS }, (_, bin) =>
    order.slice((bin * order.length) / BINS, ((bin + 1) * order.length) / BINS),
  );
  const meanIn = (values: readonly number[], bin: number[]): number => mean(bin.map((line) => values[line]));
  const matches = parts.memory && new NearMatches(model, parts.memory);
  const inputs = sources.map((source) => engine.reader.read(untaggedTokens(source)).ids);
  return [
    `${from}-${to}`,
    `${(100 * mean(translations.map(({ match }) => +(match === 'repaired')))).toFixed(1)}%`,
    mean(bins.map((bin) => Math.abs(meanIn(confidences, bin) - meanIn(qualities, bin)))).toFixed(3),
    spearman(confidences, qualities).toFixed(2),
    [bins[0], bins[BINS - 1]].map((bin) => meanIn(qualities, bin).toFixed(2)).join(', '),
    millisecondsEach(inputs, (ids) => matches?.find(ids)),
  ];
}

/** Words follow Zipf's law. */
function measureLarge(): string {
  const random = new Random(1);
  const builder = new CorpusBuilder();
  for (let sentence = 0; sentence < LARGE_SENTENCES; sentence++) {
    for (let left = 5 + (sentence % 30); left > 0; left--)
      builder.push(FIRST_WORD - 1 + Math.floor(LARGE_WORDS ** random.next()));
    builder.endSentence();
  }
  const source = builder.freeze();
  const none = new StringListBuilder().freeze();
  const bitext = { source, target: source, alignment: { links: new Int32Array(0), starts: new Int32Array(0) } };
  const retriever = new Retriever(buildMemory({ sources: none, targets: none }, bitext, FIRST_WORD + LARGE_WORDS));
  const inputs = Array.from({ length: LARGE_QUERIES }, (_, query) => sentenceOf(source, query * 101));
  return millisecondsEach(inputs, (ids) => retriever.neighboursOf(ids));
}

const { values, positionals } = parseArgs({ options: { large: { type: 'boolean' } }, allowPositionals: true });
const rows: string[][] = [];
for (const folder of positionals) rows.push(await measure(await readModel(folder)));
const header = ['Pair', 'Repaired', 'Calibration error', 'Spearman', 'chrF of lowest, highest tenth', 'Retrieval, ms'];
console.log(markdownTable(header, rows));
if (values.large)
  console.log(`\nRetrieval from ${LARGE_SENTENCES.toLocaleString('en')} sentences: ${measureLarge()} ms`);
