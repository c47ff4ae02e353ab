import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Joiner } from '../../src/compounds/joiner.js';
import { INNER_HYPHEN } from '../../src/text/marks.js';
import { de, modelOf, nb, NORWEGIAN, sv } from './sample-models.js';

const coin = (model, word, head) => {
  const joiner = new Joiner(model);
  return joiner.join([joiner.modifierForms(word, head)[0].form, head]);
};

describe('coining', () => {
  it.each([
    ['its own history', nb, 'arbeid', 'dag', 'arbeidsdag'],
    ['its own history', nb, 'barn', 'buss', 'barnebuss'],
    ['its ending', nb, 'regjering', 'buss', 'regjeringsbuss'],
    ['no history', nb, 'grafikk', 'biblioteker', 'grafikkbiblioteker'],
    ['its lemma', nb, 'filer', 'konto', 'filkonto'],
    ['a changed stem', nb, 'klær', 'skap', 'klesskap'],
    ['three consonants', nb, 'buss', 'stasjon', 'busstasjon'],
    ['an abbreviation', nb, 'USB', 'enhet', 'USB-enhet'],
    ['an abbreviation', nb, 'vvs', 'arbeid', 'vvs-arbeid'],
    ['an abbreviation as head', nb, 'system', 'ID', 'system-ID'],
    ['digits', nb, '64', 'biters', '64-biters'],
    ['a name', nb, 'Debian', 'system', 'Debian-system'],
    ['a dropped vowel', sv, 'flicka', 'skola', 'flickskola'],
    ['capitals', de, 'Datei', 'Name', 'Dateiname'],
    ['capitals', de, 'schnell', 'Liste', 'Schnellliste'],
    ['its own history', de, 'Seite', 'Liste', 'Seitenliste'],
  ])('goes by %s: %#', (_, model, word, head, expected) => expect(coin(model, word, head)).toBe(expected));

  it('learns which words take a hyphen', () => {
    const hyphenated = ['fil', 'liste', 'navn'].map((head) => `usb ${INNER_HYPHEN} ${head}`);
    expect(coin(modelOf('nb', [...NORWEGIAN, ...hyphenated]), 'usb', 'enhet')).toBe('usb-enhet');
  });

  it('gives a distribution, best first, for any string', () => {
    const words = fc.oneof(fc.string({ unit: 'grapheme' }), fc.stringMatching(/^[a-zA-Zäå]{1,12}$/));
    fc.assert(
      fc.property(fc.constantFrom(nb, sv, de), words, words, (model, word, head) => {
        const probabilities = new Joiner(model).modifierForms(word, head).map(({ probability }) => probability);
        expect(probabilities.reduce((sum, one) => sum + one)).toBeCloseTo(1, 9);
        expect(probabilities).toEqual(probabilities.toSorted((a, b) => b - a));
      }),
    );
  });
});

describe('free forms', () => {
  it.each([
    [nb, 'arbeids', 'arbeid'],
    [nb, 'kles', 'klær'],
    [nb, 'buss', 'buss'],
    [nb, 'regjerings', 'regjering'],
    [nb, 'kaktus', 'kaktus'],
    [nb, 'USB-', 'USB'],
    [sv, 'käll', 'källa'],
    [de, 'Seiten', 'Seite'],
  ])('%#', (model, form, expected) => expect(new Joiner(model).freeForm(form)).toBe(expected));
});
