// The whole pipeline on en-nb beside another build of Fuge and beside Moses2. They take turns, so that the machine's
// changing speed falls on all alike.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareDecoders, timeDecoder } from './peers.js';
import { filesOf, NORWEGIAN, trainCommand } from './support/corpora.js';
import { fugeCommand, scratchFolder } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { THREADS, type BenchSettings } from './support/settings.js';
import { medianTiming, runStep, type Timing } from './support/timing.js';
import { COST_COLUMNS, costOf } from './training.js';

const MOSES_POP_LIMIT = 100;
const SHORT_RUNS = 5;

type Case = readonly [label: string, run: () => Timing | Promise<Timing>];

/** With no `checkout`, of this one. */
function casesOf(name: string, checkout?: string): Case[] {
  const folder = scratchFolder();
  const [model, line] = [join(folder, 'model'), join(folder, 'line.txt')];
  writeFileSync(line, 'Open the printer settings\n');
  const run = ([node, cli, ...rest]: readonly string[]): Timing =>
    runStep({ command: [node, checkout ? join(checkout, 'dist/cli.js') : cli, ...rest] });
  const translate = (file: string, threads: number): Timing =>
    run(fugeCommand('translate', file, '--model', model, '--threads', String(threads)));
  const [sentences] = filesOf(NORWEGIAN, 'test');
  return [
    [`Training, ${name}`, () => run(trainCommand(NORWEGIAN, model, []))],
    [`2,000 sentences, ${name}`, () => translate(sentences, THREADS)],
    [`2,000 sentences on one thread, ${name}`, () => translate(sentences, 1)],
    [`One short line, ${name}`, () => medianTiming(Array.from({ length: SHORT_RUNS }, () => translate(line, THREADS)))],
  ];
}

export async function sideBySide({ peers, builds, runs }: BenchSettings): Promise<string> {
  const systems = [casesOf('this build'), ...builds.map((checkout) => casesOf(checkout, checkout))];
  const cases = systems[0].flatMap((_, at) => systems.map((own) => own[at]));
  if (peers) {
    const [setup, options] = [await prepareDecoders(peers), { peers, threads: THREADS, runs: 1 }];
    cases.splice(2 * systems.length, 0, [
      '2,000 sentences, Moses2',
      () => timeDecoder('moses2', setup, MOSES_POP_LIMIT, options),
    ]);
  }
  const timings = cases.map((): Timing[] => []);
  for (let run = 0; run < runs; run++) for (const [at, [, time]] of cases.entries()) timings[at].push(await time());
  return markdownTable(
    ['en-nb', ...COST_COLUMNS],
    cases.map(([label], at) => [label, ...costOf(medianTiming(timings[at]))]),
  );
}
