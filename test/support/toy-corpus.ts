import { Random } from '../../src/core/random.js';

/** English, Norwegian, and the Norwegian word's form as a modifier. */
const NOUNS = [
  ['file', 'fil', 'fil'],
  ['table', 'tabell', 'tabell'],
  ['colour', 'farge', 'farge'],
  ['printer', 'skriver', 'skriver'],
  ['list', 'liste', 'liste'],
  ['menu', 'meny', 'meny'],
  ['folder', 'mappe', 'mappe'],
  ['setting', 'innstilling', 'innstillings'],
  ['connection', 'tilkobling', 'tilkoblings'],
  ['graphics', 'grafikk', 'grafikk'],
  ['button', 'knapp', 'knapp'],
  ['server', 'tjener', 'tjener'],
];
const VERBS = [
  ['open', 'åpne'],
  ['close', 'lukk'],
  ['delete', 'slett'],
  ['show', 'vis'],
  ['choose', 'velg'],
];

const capital = (text: string) => text[0].toUpperCase() + text.slice(1);

/** Made-up software strings. "graphics" never stands in a compound, and "printer list" never occurs. */
export function toyPairs(count: number, seed = 1): [string, string][] {
  const random = new Random(seed);
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const thing = (): string[] => {
    const [first, second] = [pick(NOUNS), pick(NOUNS)];
    const barred = first === second || first[0] === 'graphics' || `${first[0]} ${second[0]}` === 'printer list';
    return barred || random.next() < 0.6 ? second : [`${first[0]} ${second[0]}`, first[2] + second[1]];
  };
  return Array.from({ length: count }, () => {
    const [verb, one, other] = [pick(VERBS), thing(), thing()];
    const [source, target] = pick([
      [`${verb[0]} a ${one[0]}`, `${verb[1]} en ${one[1]}`],
      [`${verb[0]} a new ${one[0]} in every ${other[0]}.`, `${verb[1]} en ny ${one[1]} i hver ${other[1]}.`],
      [`${verb[0]} ${one[0]} "%s" or ${other[0]}`, `${verb[1]} ${one[1]} «%s» eller ${other[1]}`],
      [`no ${one[0]} for ${other[0]} %d: %s`, `ingen ${one[1]} for ${other[1]} %d: %s`],
      [`a ${one[0]} is in a ${other[0]}, not ready`, `en ${one[1]} er i en ${other[1]}, ikke klar`],
      [
        `if a ${one[0]} is not ready, ${verb[0]} a ${other[0]}.`,
        `hvis en ${one[1]} ikke er klar, ${verb[1]} en ${other[1]}.`,
      ],
    ]);
    return [capital(source), capital(target)];
  });
}

export const toyTsv = (count: number) =>
  `en\tnb\n${toyPairs(count)
    .map((pair) => `${pair.join('\t')}\n`)
    .join('')}`;
