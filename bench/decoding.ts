// The search alone on Moses's model, then raw text to raw text with our own.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../src/core/random.js';
import { readAllLines } from '../src/formats/lines.js';
import { prepareDecoders, timeDecoder } from './peers.js';
import { filesOf, modelFor, NORWEGIAN } from './support/corpora.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { scoreAgainstTime, type Curve } from './support/plot.js';
import { fixed, THREADS, type BenchSettings } from './support/settings.js';
import { runStep, timeSteps, type Timing } from './support/timing.js';
import { COST_COLUMNS, costOf } from './training.js';

const POP_LIMITS = { Fuge: [10, 30, 50, 100, 400], Moses2: [10, 30, 100, 400], Moses: [10, 30, 100] };
const PLOT_FILE = join(import.meta.dirname, '../docs/search-speed.svg');
const START_UP_RUNS = 11;

export async function search({ peers, runs }: BenchSettings): Promise<string> {
  const folder = scratchFolder();
  const [model, output] = [join(folder, 'model'), join(folder, 'output')];
  runStep({ command: fugeCommand('import', sharedFile('reference/decoder/moses.ini'), '--out', model) });
  const ours = async (popLimit: number): Promise<Timing & { meanScore: number }> => {
    const flags = ['--model', model, '--tokenized', '--pop-limit', String(popLimit), '--threads', String(THREADS)];
    const command = fugeCommand('translate', sharedFile('reference/decoder/input.txt'), ...flags);
    runStep({ command: [...command, '--json'], stdout: output });
    const scores = (await readAllLines(output)).map((line) => (JSON.parse(line) as { score: number }).score);
    return { ...timeSteps([{ command }], runs), meanScore: scores.reduce((sum, score) => sum + score) / scores.length };
  };
  const decoders: [keyof typeof POP_LIMITS, typeof ours][] = [['Fuge', ours]];
  if (peers) {
    const [setup, options] = [await prepareDecoders(peers), { peers, threads: THREADS, runs }];
    decoders.push(['Moses2', (limit) => timeDecoder('moses2', setup, limit, options)]);
    decoders.push(['Moses', (limit) => timeDecoder('moses', setup, limit, { ...options, runs: 1 })]);
  }
  const rows = [];
  const curves: Curve[] = [];
  for (const [name, decode] of decoders) {
    const points = [];
    for (const popLimit of POP_LIMITS[name]) {
      const run = await decode(popLimit);
      rows.push([name, popLimit, ...costOf(run), fixed(run.meanScore, 4)]);
      points.push({ seconds: run.seconds, score: run.meanScore, label: String(popLimit) });
    }
    curves.push({ name, points });
  }
  if (peers) writeFileSync(PLOT_FILE, scoreAgainstTime(curves));
  return markdownTable(['Decoder', 'Pop limit', ...COST_COLUMNS, 'Mean model score'], rows);
}

export async function translating({ models, runs }: BenchSettings): Promise<string> {
  const folder = scratchFolder();
  const [standard, fast] = [modelFor(NORWEGIAN, models), modelFor(NORWEGIAN, models, '-fast', ['--fast'])];
  const text = readFileSync(filesOf(NORWEGIAN, 'test')[0], 'utf8');
  const words = text.match(/\p{L}+/gu) ?? [];
  // Other sentences, since repeated ones would find their phrases cached.
  const other = new Random(1).shuffle(await readAllLines(sharedFile('data/software/en-de/train.en.gz')));
  const lines = (count: number): string => `${other.slice(0, count).join('\n')}\n`;
  const time = (input: string, model: string, threads: number, times: number): Timing => {
    const stdin = join(folder, 'input');
    writeFileSync(stdin, input);
    return timeSteps(
      [{ command: fugeCommand('translate', '--model', model, '--threads', String(threads)), stdin }],
      times,
    );
  };
  const cases: [string, Timing][] = [
    ['2,000 sentences', time(text, standard, THREADS, runs)],
    ['2,000 sentences, `--fast` model', time(text, fast, THREADS, runs)],
    ['2,000 sentences, one thread', time(text, standard, 1, runs)],
    ['2,000 sentences, three threads', time(text, standard, 3, runs)],
    ['10,000 other sentences', time(lines(10_000), standard, THREADS, 1)],
    ['40,000 other sentences', time(lines(40_000), standard, THREADS, 1)],
    ['40,000 other sentences, one thread', time(lines(40_000), standard, 1, 1)],
    ['One line of 2,000 words', time(words.slice(0, 2000).join(' '), standard, THREADS, 1)],
    ['One line of 20,000 words', time(words.slice(0, 20_000).join(' '), standard, THREADS, 1)],
    ['One short line', time('Open the printer settings\n', standard, THREADS, START_UP_RUNS)],
    ['One short line, `--fast` model', time('Open the printer settings\n', fast, THREADS, START_UP_RUNS)],
    ['`fuge --help`', timeSteps([{ command: fugeCommand('--help') }], START_UP_RUNS)],
  ];
  return markdownTable(
    ['Translating en-nb', ...COST_COLUMNS],
    cases.map(([label, timing]) => [label, ...costOf(timing)]),
  );
}
