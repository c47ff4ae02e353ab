// Error rate, time and memory of `fuge align` on two threads.
//   npx tsx bench/alignment.ts                 the gold sets, beside the peers' recorded results
//   npx tsx bench/alignment.ts 30000 300000    generated corpora of so many pairs
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseGold, scoreAlignment } from '../src/align/gold.js';
import { readTokenisedPair } from '../src/align/tokenised-text.js';
import { CorpusBuilder, packLink, sentenceCount, type Alignment } from '../src/core/corpus.js';
import { readAllLines } from '../src/formats/lines.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { writeSyntheticCorpus } from './support/synthetic-corpus.js';
import { timeSteps } from './support/timing.js';

type PeerResults = Record<string, Record<string, { aer: number }>>;

const PEERS = ['fast_align', 'eflomal', 'eflomal-stems'];
const COST_COLUMNS = ['Seconds', 'CPU seconds', 'Peak MB'];
const XLWA_DEV_PAIRS = 105;
const RUNS = Number(process.env.FUGE_RUNS ?? 3);
const scratch = scratchFolder();
const output = join(scratch, 'links');

function timeAlignment(source: string, target: string, runs: number): (string | number | undefined)[] {
  const command = fugeCommand('align', source, target, '--threads', '2', '--quiet');
  const { seconds, cpuSeconds, peakMegabytes } = timeSteps([{ command, stdout: output }], runs);
  return [seconds.toFixed(1), cpuSeconds?.toFixed(1), peakMegabytes];
}

async function readOutput(): Promise<Alignment> {
  const builder = new CorpusBuilder();
  for (const line of await readAllLines(output)) {
    builder.addSentence([...line.matchAll(/(\d+)-(\d+)/g)].map(([, i, j]) => packLink(Number(i), Number(j))));
  }
  const { tokens, starts } = builder.freeze();
  return { links: tokens, starts };
}

async function goldSets(): Promise<string> {
  const peers = JSON.parse(readFileSync(sharedFile('reference/alignment.json'), 'utf8')) as PeerResults;
  const rows = [];
  for (const [name, results] of Object.entries(peers)) {
    const folder = sharedFile('data/alignment', name);
    const other = readdirSync(folder).filter((file) => file.endsWith('.gz') && file !== 'corpus.en.gz')[0];
    const [sourceFile, targetFile, goldFile] = ['corpus.en.gz', other, 'gold.txt'].map((file) => join(folder, file));
    const cost = timeAlignment(sourceFile, targetFile, RUNS);
    const [source, target] = await readTokenisedPair(sourceFile, targetFile);
    const gold = parseGold(await readAllLines(goldFile), goldFile, source, target);
    const alignment = await readOutput();
    const firstHeldOut = name.startsWith('xlwa') ? XLWA_DEV_PAIRS : gold.length >> 1;
    const ours = [0, firstHeldOut].map((first) => scoreAlignment(alignment, gold, first).aer);
    const rates = [...PEERS.map((peer) => results[peer].aer), ...ours].map((rate) => rate.toFixed(1));
    rows.push([name, sentenceCount(source), ...rates, ...cost]);
  }
  return markdownTable(['Set', 'Pairs', ...PEERS, 'Fuge', 'Fuge, held-out part', ...COST_COLUMNS], rows);
}

async function scaling(sizes: readonly number[]): Promise<string> {
  const [source, target] = [join(scratch, 'source'), join(scratch, 'target')];
  const rows = [];
  for (const pairs of sizes) {
    await writeSyntheticCorpus(source, target, { pairs, tokenized: true });
    rows.push([pairs, ...timeAlignment(source, target, 1)]);
  }
  return markdownTable(['Pairs', ...COST_COLUMNS], rows);
}

const sizes = process.argv.slice(2).map(Number);
console.log(await (sizes.length > 0 ? scaling(sizes) : goldSets()));
