// The tables of the report.
import { METRICS } from '../../metrics/compare.js';
import { BOOTSTRAP_SAMPLES, RANDOMISATION_ROUNDS } from '../../metrics/significance.js';
import type { Analysis, SystemAnalysis } from '../analysis.js';
import type { CompoundCounts } from '../compound-counts.js';
import type { Experiment } from '../experiment-file.js';
import { deviation, mean, REPORTED_METRICS, type ReportedMetric } from '../scores.js';
import type { Cell, Figure, Table } from './table.js';

const ALPHA = 0.05;
const P_DIGITS = 4;
const COMPOUNDING_FEATURES = /^(tagLm|boost|punish|user\..*)$/;

const digitsOf = (metric: ReportedMetric): number => (metric === 'nist' ? 4 : 2);
const labelOf = (metric: ReportedMetric): string => METRICS[metric].label;
const letterOf = (rank: number): string => String.fromCharCode('a'.charCodeAt(0) + (rank % 26));
const percent = (some: number, all: number): number | undefined => (all === 0 ? undefined : (100 * some) / all);
/** Higher is better, whatever the metric. */
const meritOf = ({ scores }: SystemAnalysis, metric: ReportedMetric): number =>
  mean(scores[metric].bySeed) * (metric === 'ter' ? -1 : 1);

function overSeeds(values: readonly (number | undefined)[], digits: number): Figure {
  const known = values.filter((value) => value !== undefined);
  return { value: known.length > 0 ? mean(known) : undefined, spread: deviation(known), digits };
}

export function scoreTable({ against, seeds, lowercase }: Experiment, { systems }: Analysis): Table {
  const cellOf = (system: SystemAnalysis, metric: ReportedMetric): Figure => {
    const { bySeed, p } = system.scores[metric];
    const merit = meritOf(system, metric);
    const beats = (other: number, rank: number): boolean =>
      (p[rank] ?? 1) < ALPHA && merit > meritOf(systems[other], metric);
    return {
      ...overSeeds(bySeed, digitsOf(metric)),
      marks: against.map((other, rank) => (beats(other, rank) ? letterOf(rank) : '')).join(''),
      best: systems.length > 1 && systems.every((other) => meritOf(other, metric) <= merit),
    };
  };
  const legend = against.map((other, rank) => `(${letterOf(rank)}) ${systems[other].name}`).join(', ');
  const spread = seeds > 1 ? `Mean and standard deviation over ${seeds} seeds` : 'One seed';
  return {
    id: 'scores',
    title: 'Scores',
    note: `${spread}, ${lowercase ? 'in lower case' : 'case-sensitive'}. A lower TER is better. Letters mark scores that are significantly better (p below ${ALPHA}) than those of ${legend}.`,
    header: ['System', ...REPORTED_METRICS.map(labelOf)],
    rows: systems.map((system) => [system.name, ...REPORTED_METRICS.map((metric) => cellOf(system, metric))]),
  };
}

function significanceTable({ systems }: Analysis, baseline: number, rank: number): Table {
  const cellsOf = ({ scores }: SystemAnalysis, metric: ReportedMetric): Figure[] => [
    { value: mean(scores[metric].bySeed) - mean(systems[baseline].scores[metric].bySeed), digits: digitsOf(metric) },
    { value: scores[metric].p[rank] ?? undefined, digits: P_DIGITS },
  ];
  return {
    id: `significance-${rank + 1}`,
    title: `Differences from ${systems[baseline].name}`,
    note: `Two-sided paired approximate randomisation with ${RANDOMISATION_ROUNDS.toLocaleString('en')} rounds, on each sentence's statistics averaged over the seeds. The p-values are not corrected for the number of tests.`,
    header: ['System', ...REPORTED_METRICS.flatMap((metric) => [labelOf(metric), `${labelOf(metric)} p`])],
    rows: systems
      .filter((_, index) => index !== baseline)
      .map((system) => [system.name, ...REPORTED_METRICS.flatMap((metric) => cellsOf(system, metric))]),
  };
}

function intervalTable({ systems }: Analysis): Table {
  return {
    id: 'intervals',
    title: '95% intervals',
    note: `From ${BOOTSTRAP_SAMPLES.toLocaleString('en')} bootstrap samples of the test sentences. They show how much a score depends on the test set; two systems can differ significantly though their intervals overlap.`,
    header: ['System', ...REPORTED_METRICS.flatMap((metric) => [`${labelOf(metric)} low`, `${labelOf(metric)} high`])],
    rows: systems.map(({ name, scores }) => [
      name,
      ...REPORTED_METRICS.flatMap((metric) =>
        scores[metric].interval.map((value) => ({ value, digits: digitsOf(metric) })),
      ),
    ]),
  };
}

type CountColumn = readonly [heading: string, digits: number, of: (counts: CompoundCounts) => number | undefined];

const COMPOUND_COLUMNS: readonly CountColumn[] = [
  ['Produced', 0, ({ produced }) => produced],
  ['Attested', 0, ({ attested }) => attested],
  ['New', 0, ({ novel }) => novel],
  ['New and right', 0, ({ novelMatched }) => novelMatched],
  ['Stranded', 0, ({ stranded }) => stranded],
  ['Precision', 1, ({ matched, produced }) => percent(matched, produced)],
  ['Recall', 1, ({ matched, inReference }) => percent(matched, inReference)],
];

const MERGE_COLUMNS: readonly CountColumn[] = [
  ['Made', 0, ({ joinsMade }) => joinsMade],
  ['Wanted', 0, ({ joinsWanted }) => joinsWanted],
  ['Precision', 1, ({ joinsRight, joinsMade }) => percent(joinsRight, joinsMade)],
  ['Recall', 1, ({ joinsRight, joinsWanted }) => percent(joinsRight, joinsWanted)],
  ['F1', 1, ({ joinsRight, joinsMade, joinsWanted }) => percent(2 * joinsRight, joinsMade + joinsWanted)],
];

function compoundTables({ systems }: Analysis): Table[] {
  const body = (columns: readonly CountColumn[], shown: readonly SystemAnalysis[]): Pick<Table, 'header' | 'rows'> => ({
    header: ['System', ...columns.map(([heading]) => heading)],
    rows: shown.map(({ name, compounds }) => [
      name,
      ...columns.map(([, digits, of]) => overSeeds(compounds.map(of), digits)),
    ]),
  });
  if (systems[0].compounds.length === 0) return [];
  return [
    {
      id: 'compounds',
      title: 'Compounds',
      note: `Closed compounds in the output, as one splitter judges all systems; the references have ${systems[0].compounds[0].inReference}. Attested ones are in the training text, new ones are not, and right ones are in the sentence's reference. Stranded: modifiers that the decoder left without a head. Precision and recall are percentages.`,
      ...body(COMPOUND_COLUMNS, systems),
    },
    {
      id: 'merging',
      title: 'Merging',
      note: 'Joins between neighbouring words of the decoder, where the reference has the same two words either joined (wanted) or apart. Other gaps are left out. Precision, recall and F1 are percentages.',
      ...body(
        MERGE_COLUMNS,
        systems.filter(({ compounds }) => compounds.some(({ joinsMade }) => joinsMade > 0)),
      ),
    },
  ];
}

function curveTable({ systems }: Analysis): Table {
  const shown = systems.filter(({ curve }) => curve.length > 0);
  return {
    id: 'curve',
    title: 'Learning curves',
    note: 'BLEU with the first seed, by the number of training pairs. Each random sample holds the smaller ones.',
    header: ['System', ...(shown[0]?.curve ?? []).map(({ pairs }) => `${pairs} pairs`)],
    rows: shown.map(({ name, curve }) => [name, ...curve.map(({ bleu }) => ({ value: bleu, digits: 2 }))]),
  };
}

function weightTable({ systems }: Analysis): Table {
  const all = new Set(systems.flatMap(({ weights }) => Object.keys(weights[0])));
  const names = [...all].filter((name) => COMPOUNDING_FEATURES.test(name));
  const rowOf = ({ name, weights }: SystemAnalysis): Cell[] => [
    name,
    ...names.map((feature) =>
      overSeeds(
        weights.map((ofSeed) => ofSeed[feature]?.[0]),
        3,
      ),
    ),
  ];
  return {
    id: 'weights',
    title: 'Feature weights',
    note: 'Those of the coalescence features and of your own. results.json has all weights.',
    header: ['System', ...names],
    rows: names.length > 0 ? systems.map(rowOf) : [],
  };
}

export function reportTables(experiment: Experiment, analysis: Analysis): Table[] {
  return [
    scoreTable(experiment, analysis),
    ...experiment.against.map((baseline, rank) => significanceTable(analysis, baseline, rank)),
    intervalTable(analysis),
    ...compoundTables(analysis),
    curveTable(analysis),
    weightTable(analysis),
  ].filter(({ rows }) => rows.length > 0);
}
