// The files of a report. They hold no time or path, so the same experiment gives the same bytes anywhere.
import { join } from 'node:path';
import { writeFileAtomically } from '../../core/atomic-file.js';
import { counted } from '../../core/counted.js';
import { languageName } from '../../language/codes.js';
import { fullRunsOf, textsOf, type Analysis, type FinishedRun } from '../analysis.js';
import { makeFolder } from '../cache.js';
import type { Experiment } from '../experiment-file.js';
import { usesSeed } from '../run.js';
import { REPORTED_METRICS } from '../scores.js';
import { htmlReport } from './html.js';
import { reportTables } from './tables.js';
import { csvReport, latexReport, markdownReport } from './text-formats.js';

const LONGEST_FILE_STEM = 60;

/** A safe file name for each system, distinct even where case does not count. */
function fileStems({ systems }: Experiment): string[] {
  const taken = new Set<string>();
  return systems.map(({ name }) => {
    const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['system'];
    const plain = [...words.join('-')].slice(0, LONGEST_FILE_STEM).join('');
    let stem = plain;
    for (let copy = 2; taken.has(stem); copy++) stem = `${plain}-${copy}`;
    taken.add(stem);
    return stem;
  });
}

function introductionOf(
  { description, from, to, seeds }: Experiment,
  [first, ...rest]: readonly FinishedRun[],
): string {
  const [pairs, sentences] = [
    counted(first.result.pairs, 'pair'),
    first.result.translations.length.toLocaleString('en'),
  ];
  const isSeedFree = seeds > 1 && [first, ...rest].some(({ spec }) => !usesSeed(spec.settings));
  return [
    description,
    `${languageName(from)} to ${languageName(to)}, trained on ${pairs} and tested on ${sentences}.`,
    isSeedFree && 'Only the tuners mira and mert use the seed, so other systems have no spread.',
  ]
    .filter(Boolean)
    .join(' ');
}

export async function writeReport(
  out: string,
  experiment: Experiment,
  runs: readonly FinishedRun[],
  analysis: Analysis,
): Promise<void> {
  const stems = fileStems(experiment);
  const files = new Map<string, string>();
  const results = fullRunsOf(experiment, runs).flatMap((seeds, index) => {
    const { name: system, scores, compounds } = analysis.systems[index];
    return seeds.map((run, at) => {
      const output = `outputs/${stems[index]}.seed${run.seed}.txt`;
      files.set(output, `${textsOf(run).join('\n')}\n`);
      const figures = Object.fromEntries(REPORTED_METRICS.map((metric) => [metric, scores[metric].bySeed[at]]));
      const { devBleu, weights } = run.result;
      return { system, seed: run.seed, ...figures, output, devBleu, compounds: compounds[at], weights };
    });
  });
  const report = {
    title: experiment.title,
    introduction: introductionOf(experiment, runs),
    tables: reportTables(experiment, analysis),
    contrasts: analysis.contrasts,
  };
  files.set('results.json', `${JSON.stringify(results, undefined, 2)}\n`);
  files.set('report.md', markdownReport(report));
  files.set('report.tex', latexReport(report));
  files.set('report.csv', csvReport(report));
  files.set('report.html', htmlReport(report, analysis.systems));
  await makeFolder(join(out, 'outputs'));
  for (const [name, content] of files) await writeFileAtomically(join(out, name), content);
}
