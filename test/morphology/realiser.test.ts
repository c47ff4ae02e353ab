import { describe, expect, it } from 'vitest';
import { textOf } from '../../src/core/corpus.js';
import { trainMorphology } from '../../src/morphology/morphology.js';
import { Realiser } from '../../src/morphology/realiser.js';

const realiserOf = (language, ...lines) =>
  new Realiser(trainMorphology({ language, texts: [textOf(lines.map((line) => line.split(' ')))] }));

const DEFINITE = { Definite: 'Def', Number: 'Sing' };
const PLURAL = { Definite: 'Ind', Number: 'Plur' };

describe('the realiser', () => {
  const norwegian = realiserOf('nb', 'et vindu vinduet vinduer vinduene', 'en tabell tabellen tabeller', 'kjøkken');

  it('gives a compound the gender and paradigm of its head, whether or not it comes in parts', () => {
    expect(norwegian.realise({ lemma: ['søke', 'vindu'], upos: 'NOUN' }, DEFINITE)).toBe('søkevinduet');
    expect(norwegian.realise({ lemma: 'kjøkkenvindu', upos: 'NOUN' }, PLURAL)).toBe('kjøkkenvinduer');
    expect(norwegian.realise({ lemma: 'sql-tabell', upos: 'NOUN' }, DEFINITE)).toBe('sql-tabellen');
    expect(norwegian.genderOf('kjøkkenvinduene')).toBe('Neut');
  });

  it('inflects a word that no text held by the gender that it is given', () => {
    expect(norwegian.realise({ lemma: 'skrog', upos: 'NOUN', gender: 'Neut' }, DEFINITE)).toBe('skroget');
    expect(norwegian.realise({ lemma: 'kjøl', upos: 'NOUN', gender: 'Com' }, DEFINITE)).toBe('kjølen');
  });

  it('takes an irregular form where one is given, and the paradigm elsewhere', () => {
    const account = {
      lemma: 'konto',
      upos: 'NOUN',
      gender: 'Masc',
      forms: { 'Definite=Ind|Number=Plur': 'konti' },
    } as const;
    expect(norwegian.realise(account, PLURAL)).toBe('konti');
    expect(norwegian.realise(account, DEFINITE)).toBe('kontoen');
  });

  it('changes one feature of a form and keeps the rest', () => {
    expect(norwegian.reinflect(['søke', 'vinduet'], 'NOUN', { Number: 'Plur' })[0].form).toBe('søkevinduene');
    expect(norwegian.reinflect('tabeller', 'NOUN', { Definite: 'Def' })[0].form).toBe('tabellene');
  });

  it('leaves the lemma as it is in a language with no profile', () => {
    expect(realiserOf('fi', 'talo talot').realise({ lemma: 'talo', upos: 'NOUN' }, PLURAL)).toBe('talo');
  });
});
