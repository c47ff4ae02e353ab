// A blind survey: a page for the raters that names no system, and a key that stays with the researcher.
import { join } from 'node:path';
import { writeFileAtomically } from '../../core/atomic-file.js';
import { Random } from '../../core/random.js';
import { standalonePage } from '../../formats/standalone-page.js';
import { languageName } from '../../language/codes.js';
import { fullRunsOf, type FinishedRun } from '../analysis.js';
import { digest, makeFolder } from '../cache.js';
import type { Experiment } from '../experiment-file.js';
import type { TestSet } from '../plan.js';
import { FORMAT_VERSION, KEY_FORMAT, RATINGS_FORMAT, type Survey } from './scales.js';

/** One item in ten is a control, as in Orvedal (2020). */
const OUTPUTS_PER_CONTROL = 9;
const ID_LENGTH = 12;

export interface SurveyItem {
  readonly source: string;
  readonly translation: string;
  /** The systems that gave this translation; none for a control, which is the reference. */
  readonly systems: readonly string[];
}

export const keyFile = (folder: string, survey: string): string => join(folder, 'rating-keys', `${survey}.json`);

/** The sentences are a random sample, and equal translations of one are rated once for all their systems. */
function chooseItems(
  experiment: Experiment,
  { sources, references }: TestSet,
  runs: readonly FinishedRun[],
): SurveyItem[] {
  const { rating, systems, firstSeed } = experiment;
  const random = new Random(firstSeed);
  const fullRuns = fullRunsOf(experiment, runs);
  const sample = [...random.permutation(sources.length)].filter((at) => sources[at] !== '' && references[at] !== '');
  const outputs = sample.slice(0, rating.sentences).flatMap((at) => {
    const givers = new Map<string, string[]>();
    for (const system of rating.systems) {
      const { text } = fullRuns[system][0].result.translations[at];
      givers.set(text, [...(givers.get(text) ?? []), systems[system].name]);
    }
    return Array.from(givers, ([translation, names]) => ({ source: sources[at], translation, systems: names }));
  });
  // Controls come from other sentences while there are any, so that they do not give the right answer away.
  const controls = sample
    .reverse()
    .slice(0, rating.controls ?? Math.ceil(outputs.length / OUTPUTS_PER_CONTROL))
    .map((at) => ({ source: sources[at], translation: references[at], systems: [] }));
  return random.shuffle([...outputs, ...controls]);
}

/** Each key is named by its survey and none is removed, so answers can be read after the experiment has changed. */
export async function writeSurvey(
  out: string,
  experiment: Experiment,
  test: TestSet,
  runs: readonly FinishedRun[],
): Promise<void> {
  const items = chooseItems(experiment, test, runs);
  const systems = experiment.rating.systems.map((system) => experiment.systems[system].name);
  const survey = digest([systems, items]).slice(0, ID_LENGTH);
  const key = { format: KEY_FORMAT, version: FORMAT_VERSION, survey, systems, items };
  await makeFolder(join(out, 'rating-keys'));
  await writeFileAtomically(keyFile(out, survey), `${JSON.stringify(key, undefined, 2)}\n`);
  const { from, to } = experiment;
  const shown: Survey = {
    header: { format: RATINGS_FORMAT, version: FORMAT_VERSION, survey },
    items: items.map(({ source, translation }) => ({ source, translation })),
    from,
    to,
    fromName: languageName(from),
    toName: languageName(to),
  };
  await writeFileAtomically(join(out, 'rating.html'), standalonePage('rating', 'Rate translations', shown));
}
