import { describe, expect, it } from 'vitest';
import { readTermSheet } from '../../src/formats/termbase/sheet.js';
import { readTermFacts } from '../../src/formats/termbase/read-termbase.js';
import { writeChoices } from '../../src/formats/termbase/write-sheet.js';
import { inMemory, listener, read } from './support.js';

const languages = { from: 'en', to: 'de' };
const entriesOf = (name, content, options = {}) => readTermFacts(inMemory(name, content), { ...languages, ...options });
const convert = async (name, content, format) =>
  writeChoices(await readTermSheet(inMemory(name, content), languages), [], format);
const tbx = (terms, source = '<tig><term>wheel</term></tig>') =>
  `<martif xml:lang="en"><text><body><termEntry><langSet xml:lang="en">${source}</langSet>` +
  `<langSet xml:lang="de">${terms}</langSet></termEntry></body></text></martif>`;

const TABLE = `en,de,pos,gender,plural,status,DNT,case sensitive,definition,context
wheel,Rad,noun,neuter,Räder,preferred,,,a round part,The wheel turns.
wheel,Reifen,noun,,,forbidden,,,a round part,The wheel turns.
wheel,rollen,verb,,,,,,to move on wheels,
Fuge Pro,,,,,,yes,yes,,
`;
const wheel = { source: 'wheel', partOfSpeech: 'NOUN', definition: 'a round part', context: 'The wheel turns.' };
const ENTRIES = [
  {
    ...wheel,
    target: 'Rad',
    gender: 'neuter',
    status: 'preferred',
    forms: [{ text: 'Räder', features: 'Number=Plur' }],
  },
  { ...wheel, target: 'Reifen', status: 'forbidden' },
  { source: 'wheel', target: 'rollen', partOfSpeech: 'VERB', definition: 'to move on wheels' },
  { source: 'Fuge Pro', target: 'Fuge Pro', doNotTranslate: true, caseSensitive: true },
];

describe('a termbase', () => {
  it('is read from plain headings and values', async () => {
    expect(await entriesOf('a.csv', TABLE)).toEqual(ENTRIES);
  });

  it.each(['xlsx', 'tbx'])('loses nothing on the way to %s and back', async (format) => {
    const written = await convert('a.csv', TABLE, format);
    expect(await entriesOf(`b.${format}`, written)).toEqual(ENTRIES);
    expect(await entriesOf('c.csv', await convert(`b.${format}`, written, 'csv'))).toEqual(ENTRIES);
  });

  it("takes the target's gender, not the source's", async () => {
    const table = 'nb;gender (nb);Deutsch;DE gender;forms\nhjul;n;Reifen;der;pl. Reifen, genitive: Reifens\n';
    expect(await entriesOf('a.csv', table, { from: 'nb' })).toMatchObject([
      { gender: 'masculine', forms: [{ features: 'Number=Plur' }, { text: 'Reifens', features: 'Case=Gen' }] },
    ]);
  });

  it('warns of a value that it does not understand', async () => {
    const { warnings, reporter } = listener();
    await entriesOf('a.csv', 'en,de,gender\nwheel,Rad,nutral\n', { reporter });
    expect(warnings).toEqual(['a.csv:2: "nutral" is not understood as gender']);
  });

  it.each([
    '<termNote type="forbidden">true</termNote>',
    '<termNote type="forbidden"/>',
    '<termStatus>notRecommended</termStatus>',
    '<termNote type="administrativeStatus">supersededTerm-admn-sts</termNote>',
  ])('never offers a term marked %s', async (mark) => {
    const file = tbx(
      `<tig><term>Reifen</term>${mark}</tig><tig><term>Rad</term><termNote type="forbidden">false</termNote></tig>`,
    );
    expect((await entriesOf('a.tbx', file)).map(({ target, status }) => [target, status])).toEqual([
      ['Rad', undefined],
      ['Reifen', 'forbidden'],
    ]);
    expect((await read(inMemory('a.tbx', file), languages)).texts).toEqual(['wheel|Rad']);
  });

  it('finds the categories around a nested term group', async () => {
    const source =
      '<ntig><termGrp><term>wheel</term></termGrp><descripGrp><descrip type="context">It turns.</descrip></descripGrp></ntig>';
    expect(await entriesOf('a.tbx', tbx('<tig><term>Rad</term></tig>', source))).toEqual([
      { source: 'wheel', target: 'Rad', context: 'It turns.' },
    ]);
  });
});
