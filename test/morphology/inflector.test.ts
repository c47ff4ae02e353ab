import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Treebank } from '../../src/morphology/conllu.js';
import { Inflector } from '../../src/morphology/inflector.js';
import { trainMorphology } from '../../src/morphology/morphology.js';
import { Realiser } from '../../src/morphology/realiser.js';
import { knownVariants, refitTranslation } from '../../src/morphology/variants.js';

const morphologyOf = (language: string, words: string) =>
  trainMorphology({ language, lexicon: words.split(' ').map((form) => ({ form })) });
const inflectorOf = (language: string, words = '') => new Inflector(morphologyOf(language, words));
const realiserOf = (language: string, words: string) => new Realiser(morphologyOf(language, words));
const among = (words: string) => (word: string) => words.split(' ').includes(word);

describe('Inflector', () => {
  it.each([
    ['en', 'city', 'NOUN|Number=Plur', 'cities', ''],
    ['en', 'child', 'NOUN|Number=Plur', 'children', ''],
    ['en', 'stop', 'VERB|Tense=Past|VerbForm=Part', 'stopped', 'stop stopping'],
    ['en', 'visit', 'VERB|Tense=Past|VerbForm=Part', 'visited', 'visit visiting'],
    ['nb', 'nøkkel', 'NOUN|Definite=Ind|Number=Plur', 'nøkler', 'nøkkel nøkkelen nøklene'],
    ['nb', 'vindu', 'NOUN|Definite=Def|Number=Sing', 'vinduet', 'vindu vinduet vinduer'],
    ['sv', 'flicka', 'NOUN|Definite=Def|Number=Plur', 'flickorna', 'flicka flickan'],
    ['da', 'knap', 'NOUN|Definite=Def|Number=Sing', 'knappen', 'knap knappen knapper'],
    ['de', 'buch', 'NOUN|Number=Plur', 'bücher', 'buch bücher buches'],
    ['de', 'einfügen', 'VERB|VerbForm=Part', 'eingefügt', 'einfügen einfügt'],
    ['is', 'tafla', 'NOUN|Case=Dat|Definite=Def|Number=Sing', 'töflunni', 'tafla töflu'],
    ['is', 'lykill', 'NOUN|Case=Nom|Definite=Ind|Number=Plur', 'lyklar', 'lykill lykil lyklum'],
  ])('%s: %s as %s is %s, and back', (language, lemma, tag, form, known) => {
    const inflector = inflectorOf(language, known);
    expect(inflector.generate(lemma, tag)[0].form).toBe(form);
    expect(inflector.lemmaOf(form, tag)).toBe(lemma);
  });

  it('changes one feature and keeps the rest', () => {
    const realiser = realiserOf('nb', 'fil filen filer filene');
    expect(realiser.reinflect('filen', 'NOUN', { Number: 'Plur' })[0]).toMatchObject({
      form: 'filene',
      attested: true,
    });
  });

  it('is not misled by a few foreign words', () => {
    const counts = { fil: 900, filen: 700, filer: 800, filene: 200, file: 20, files: 10 };
    const lexicon = Object.entries(counts).map(([form, count]) => ({ form, count }));
    const realiser = new Realiser(trainMorphology({ language: 'nb', lexicon }));
    expect(realiser.reinflect('filer', 'NOUN', { Number: 'Sing' })[0].form).toBe('fil');
  });

  it('inflects by analogy with a treebank where there is no profile', () => {
    const treebank: Treebank = ['talo', 'auto', 'kirja'].map((lemma) => [
      { form: lemma, lemma, upos: 'NOUN', features: 'Number=Sing' },
      { form: `${lemma}t`, lemma, upos: 'NOUN', features: 'Number=Plur' },
    ]);
    const inflector = new Inflector(trainMorphology({ language: 'fi', treebank, lexicon: [{ form: 'pallo' }] }));
    expect(inflector.generate('pallo', 'NOUN|Number=Plur')[0].form).toBe('pallot');
    expect(inflector.analyse('pallot')[0]).toMatchObject({ lemma: 'pallo', tag: 'NOUN|Number=Plur' });
  });

  it.each(['en', 'nb', 'sv', 'da', 'de', 'is', 'fi'])('%s: the readings of any string sum to 1', (language) => {
    const inflector = inflectorOf(language);
    const letters = fc.string({ unit: fc.constantFrom(...'aeinrstuöð-1'), maxLength: 12 });
    fc.assert(
      fc.property(fc.oneof(letters, fc.constantFrom('constructor', '__proto__')), (word) => {
        expect(inflector.analyse(word).reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1);
      }),
    );
  });
});

describe('knownVariants', () => {
  it.each([
    ['colour', 'color'],
    ['center', 'centre'],
    ['initialised', 'initialized'],
    ['canceled', 'cancelled'],
    ['colourise', 'colorize'],
  ])('finds the other spelling of %s', (word, known) => {
    expect(knownVariants(word, 'en-GB', among(known))).toEqual([{ word: known, kind: 'spelling', differences: {} }]);
  });

  it.each([
    ['en', 'colours', 'color', { Number: 'Plur' }],
    ['nb', 'båndbredden', 'båndbredde', { Definite: 'Def' }],
    ['sv', 'fönstren', 'fönstret', { Number: 'Plur' }],
    ['de', 'einstellungen', 'einstellung', { Number: 'Plur' }],
    ['is', 'hópurinn', 'hópur', { Definite: 'Def' }],
    ['es', 'ventanas', 'ventana', {}],
  ])('%s: finds another form of %s', (language, word, known, differences) => {
    expect(knownVariants(word, language, among(known))).toMatchObject([
      { word: known, kind: 'inflection', differences },
    ]);
  });

  it('finds nothing for an unrelated word or a number', () => {
    expect(knownVariants('four', 'en', among('for'))).toEqual([]);
    expect(knownVariants('1990', 'es', () => true)).toEqual([]);
  });

  it('carries number over to the translation, both ways', () => {
    const [plural] = knownVariants('folders', 'en', among('folder'));
    expect(refitTranslation(['mappe'], plural, realiserOf('nb', 'mappe mappen'))[0]).toEqual(['mapper']);
    const [singular] = knownVariants('innholdsfortegnelse', 'nb', among('innholdsfortegnelser'));
    const english = realiserOf('en', 'table tables contents');
    expect(refitTranslation(['tables', 'of', 'contents'], singular, english)[0]).toEqual(['table', 'of', 'contents']);
  });
});
