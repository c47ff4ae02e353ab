// What the raters said of each system, and how far they agree.
import { fleissKappa, krippendorffAlpha } from '../../metrics/agreement.js';
import type { Figure, Table } from '../report/table.js';
import { mean } from '../scores.js';
import type { Answer, Ratings } from './answers.js';
import { NOT_UNDERSTOOD, SCALES, type ScaleName } from './scales.js';

/** The two highest answers are the good ones: natural, and with most of the meaning. */
const LEAST_GOOD = 4;

interface ScaleSummary {
  readonly mean?: number;
  /** The percentage of good answers. */
  readonly good?: number;
  /** How often each answer was given, from 1 up. */
  readonly counts: readonly number[];
}

interface GroupSummary {
  readonly ratings: number;
  /** Times that a rater did not understand the source. */
  readonly skipped: number;
  readonly naturalness: ScaleSummary;
  readonly meaning: ScaleSummary;
}

export interface RatingSummary {
  readonly raters: number;
  readonly systems: readonly (GroupSummary & { readonly system: string })[];
  readonly controls: GroupSummary;
  readonly agreement: readonly { scale: ScaleName; items: number; alpha?: number; kappa?: number }[];
  readonly comments: readonly { source: string; translation: string; systems: readonly string[]; comment: string }[];
}

function valuesOf(answers: readonly Answer[], scale: ScaleName): number[] {
  const counted = answers.filter(({ familiarity }) => scale === 'familiarity' || familiarity !== NOT_UNDERSTOOD);
  return counted.flatMap((answer) => answer[scale] ?? []);
}

function summariseGroup(answers: readonly Answer[]): GroupSummary {
  const summarise = (scale: ScaleName): ScaleSummary => {
    const values = valuesOf(answers, scale);
    const counts = SCALES[scale].choices.map((_, at) => values.filter((value) => value === at + 1).length);
    if (values.length === 0) return { counts };
    return { mean: mean(values), good: 100 * mean(values.map((value) => +(value >= LEAST_GOOD))), counts };
  };
  const skipped = answers.filter(({ familiarity }) => familiarity === NOT_UNDERSTOOD).length;
  return {
    ratings: answers.length - skipped,
    skipped,
    naturalness: summarise('naturalness'),
    meaning: summarise('meaning'),
  };
}

export function summariseRatings({ systems, items, raters }: Ratings): RatingSummary {
  const answers = raters.flat();
  const byItem = items.map((): Answer[] => []);
  for (const answer of answers) byItem[answer.item].push(answer);
  return {
    raters: raters.length,
    systems: systems.map((system) => ({
      system,
      ...summariseGroup(answers.filter(({ item }) => items[item].systems.includes(system))),
    })),
    controls: summariseGroup(answers.filter(({ item }) => items[item].systems.length === 0)),
    agreement: (Object.keys(SCALES) as ScaleName[]).map((scale) => {
      const shared = byItem.map((given) => valuesOf(given, scale)).filter(({ length }) => length > 1);
      return { scale, items: shared.length, alpha: krippendorffAlpha(shared), kappa: fleissKappa(shared) };
    }),
    comments: answers.flatMap(({ item, comment }) => (comment ? [{ ...items[item], comment }] : [])),
  };
}

export function ratingTables({ raters, systems, controls, agreement }: RatingSummary): Table[] {
  const figure = (value: number | undefined, digits: number): Figure => ({ value, digits });
  const cellsOf = ({ ratings, skipped, naturalness, meaning }: GroupSummary): Figure[] => [
    figure(ratings, 0),
    figure(skipped, 0),
    ...[naturalness, meaning].flatMap((scale) => [figure(scale.mean, 2), figure(scale.good, 1)]),
  ];
  return [
    {
      id: 'ratings',
      title: 'Ratings',
      note: `Raters: ${raters}. Means are from 1 to 5, and percentages are of the answers 4 and 5. Skipped: the rater did not understand the source.`,
      header: ['System', 'Ratings', 'Skipped', 'Naturalness', 'Natural %', 'Meaning', 'Meaning kept %'],
      rows: [...systems.map((group) => [group.system, ...cellsOf(group)]), ['(human controls)', ...cellsOf(controls)]],
    },
    {
      id: 'agreement',
      title: 'Agreement',
      note: "Krippendorff's ordinal alpha and Fleiss' kappa, over the items that two or more raters answered. 1 is full agreement and 0 is chance.",
      header: ['Question', 'Items', 'Alpha', 'Kappa'],
      rows: agreement.map(({ scale, items, alpha, kappa }) => [
        scale,
        figure(items, 0),
        figure(alpha, 3),
        figure(kappa, 3),
      ]),
    },
  ];
}
