import { train, type TrainOptions } from '../../src/api/train.js';

const NOUNS = [
  ['file', 'en fil', 'filen', 'filer'],
  ['folder', 'en mappe', 'mappen', 'mapper'],
  ['printer', 'en skriver', 'skriveren', 'skrivere'],
  ['message', 'en melding', 'meldingen', 'meldinger'],
  ['table', 'en tabell', 'tabellen', 'tabeller'],
  ['color', 'en farge', 'fargen', 'farger'],
  ['document', 'et dokument', 'dokumentet', 'dokumenter'],
];
const VERBS = [
  ['Open', 'Åpne', 'åpne'],
  ['Save', 'Lagre', 'lagre'],
  ['Delete', 'Slett', 'slette'],
  ['Choose', 'Velg', 'velge'],
];

const PATTERNED = NOUNS.flatMap(([noun, indefinite, definite, plural]) => [
  [noun, indefinite.slice(3)],
  ...VERBS.flatMap(([verb, order, infinitive]) => [
    [`${verb} the ${noun}`, `${order} ${definite}`],
    [`${verb} a ${noun}`, `${order} ${indefinite}`],
    [`${verb} all ${noun}s`, `${order} alle ${plural}`],
    [`Could not ${verb.toLowerCase()} the ${noun}.`, `Kunne ikke ${infinitive} ${definite}.`],
  ]),
]);

const PARTICULAR = [
  ['Try again now', 'Prøv igjen nå'],
  ['Try again later', 'Prøv igjen senere'],
  ['Page 3 of %d in “%s”', 'Side 3 av %d i „%s“'],
  ['Press <b>Save</b> to go on', 'Trykk <b>Lagre</b> for å fortsette'],
  ['That is all there is to it.', 'Mer skal ikke til!'],
  ['Quit', 'Avslutt'],
  ['Quit', 'Avslutt'],
  ['Quit', 'Gå ut'],
  ['Close', 'Lukk'],
  ['Close', 'Steng'],
  ['Line 2', 'Linje 2'],
  ['Line 3', 'Linje 3'],
  ['Line 4', 'Rad 4'],
  ['memo', 'melding'],
  ['catalog', 'katalog'],
  ['Send e-mail', 'Send post'],
  ['e-mail', 'post'],
  [
    'Warning: you may lose work if you do not first save the file under "%s" today',
    'ADVARSEL : arbeid kan gå tapt hvis du ikke først vil lagre filen under »%s« i dag',
  ],
];

export const TRAINING_PAIRS = [...PATTERNED, ...PARTICULAR];

export const tsv = (pairs: string[][]) => pairs.map((pair) => `${pair.join('\t')}\n`).join('');

/** A small English–Norwegian model with default weights. */
export function trainSmallModel(file: string, out: string, options: Partial<TrainOptions> = {}) {
  return train({ files: [file], from: 'en', to: 'nb', out, threads: 1, tune: false, neural: false, ...options });
}
