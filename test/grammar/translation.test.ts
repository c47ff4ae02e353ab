// Agreement and word order in whole translations, by a model whose memory has none of these sentences.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadModel, train, type Model } from '../../src/index.js';
import { scratchFolder } from '../support/files.js';

const NOUNS = [
  ['file', 'en', 'fil', 'filen', 'filer'],
  ['table', 'en', 'tabell', 'tabellen', 'tabeller'],
  ['menu', 'en', 'meny', 'menyen', 'menyer'],
  ['window', 'et', 'vindu', 'vinduet', 'vinduer'],
  ['document', 'et', 'dokument', 'dokumentet', 'dokumenter'],
  ['area', 'et', 'område', 'området', 'områder'],
];
const ADJECTIVES = [
  ['local', 'lokal'],
  ['global', 'global'],
  ['empty', 'tom'],
];
/** An adjective stands only beside the first noun, and only in its plain form. */
const PAIRS = [
  ...NOUNS.flatMap(([noun, article, plain, definite, plural]) => [
    [`Open a ${noun}.`, `Åpne ${article} ${plain}.`],
    [`Open the ${noun}.`, `Åpne ${definite}.`],
    [`Close the ${noun} now.`, `Lukk ${definite} nå.`],
    [`Close all ${noun}s.`, `Lukk alle ${plural}.`],
    [`The ${noun} is not here.`, `${definite[0].toUpperCase()}${definite.slice(1)} er ikke her.`],
    [`We use the ${noun} here.`, `Vi bruker ${definite} her.`],
    [`Stop if you use a ${noun}.`, `Stopp hvis du bruker ${article} ${plain}.`],
    [`Stop if we do not use a ${noun}.`, `Stopp hvis vi ikke bruker ${article} ${plain}.`],
    [`A menu in the ${noun}`, `En meny i ${definite}`],
  ]),
  ...ADJECTIVES.flatMap(([english, norwegian]) => [
    [`Open a ${english} file.`, `Åpne en ${norwegian} fil.`],
    [`The file is ${english}.`, `Filen er ${norwegian}.`],
  ]),
];

const { path, write } = scratchFolder();
const files = [write('pairs.tsv', `en\tnb\n${PAIRS.map((pair) => pair.join('\t')).join('\n')}`)];

describe.each([
  [
    'agreement',
    [
      ['Open a local window.', 'Åpne et lokalt vindu.'],
      ['The document is global.', 'Dokumentet er globalt.'],
      ['Close all local tables.', 'Lukk alle lokale tabeller.'],
    ],
  ],
  [
    'wordOrder',
    [
      ['In the window, we use the menu.', 'I vinduet bruker vi menyen.'],
      ['Stop if the table is not empty.', 'Stopp hvis tabellen ikke er tom.'],
    ],
  ],
])('the setting %s', (setting, rows) => {
  let models: Model[];
  beforeAll(async () => {
    models = [];
    for (const isOn of [true, false]) {
      const out = path(`${setting}-${isOn}`);
      await train({ files, from: 'en', to: 'nb', out, tune: false, threads: 1, [setting]: isOn });
      models.push(await loadModel(out, { threads: 1 }));
    }
  });
  afterAll(() => Promise.all(models.map((model) => model.close())));

  it.each(rows)('gets right: %s', async (source, expected) => {
    const [on, off] = await Promise.all(models.map((model) => model.translate(source)));
    expect(on.text).toBe(expected);
    expect(off.text).not.toBe(expected);
  });
});
