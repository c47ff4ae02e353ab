import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyserOf } from '../../src/grammar/analysis.js';
import { trainMorphology } from '../../src/morphology/morphology.js';
import { tokenize } from '../../src/text/tokenizer.js';

const analyser = analyserOf('en', trainMorphology({ language: 'en' }))!;

function read(text) {
  const words = tokenize(text).map(({ word }) => word);
  const { tags, nounPhrases, clauses } = analyser.analyse(words);
  const span = (part) => part && words.slice(part.start, part.end).join(' ');
  return {
    tagOf: (word) => tags[words.indexOf(word)],
    phrases: nounPhrases.map((phrase) => `${span(phrase)}: ${phrase.role}`),
    clauses: clauses.map(({ kind, subject, verbs }) => [kind, span(subject), verbs.map((at) => words[at]).join(' ')]),
    fronted: clauses.find(({ kind }) => kind === 'main')?.fronted,
  };
}

describe('the analysis of English', () => {
  it.each([
    ['Open the old gate.', 'open', 'Base'],
    ['The open gate is green.', 'open', 'Adj'],
    ['The gate is open.', 'open', 'Predicative'],
    ['The crew uses ropes.', 'uses', 'Third'],
    ['The rope has many uses.', 'uses', 'Nouns'],
    ['Read the selected chapters.', 'selected', 'Attributive'],
    ['The chapters were selected.', 'selected', 'Participle'],
  ])('tags a word by its place: %s', (text, word, tag) => expect(read(text).tagOf(word)).toBe(tag));

  it('finds noun phrases and their roles', () => {
    expect(read("The captain's old boat needs a new sail for the winter.").phrases).toEqual([
      'the captain: possessor',
      'old boat: subject',
      'a new sail: object',
      'the winter: prepositional',
    ]);
  });

  it('finds the subject and verbs of each clause', () => {
    expect(read('If the lid of the box is not closed, the motor will stop.').clauses).toEqual([
      ['subordinate', 'the lid of the box', 'is closed'],
      ['main', 'the motor', 'will stop'],
    ]);
    expect(read('The letter you sent contains a mistake.').clauses).toEqual([
      ['relative', 'you', 'sent'],
      ['main', 'the letter you sent', 'contains'],
    ]);
    expect(read('Does the pump need oil?').clauses).toEqual([['question', 'the pump', 'does need']]);
  });

  it.each([
    ['In the morning, the shop opens.', 'phrase'],
    ['In the morning the shop opens.', 'phrase'],
    ['To save time, you can take the train.', 'infinitive'],
    ['When it is cold, we stay.', 'subordinate'],
    ['The shop (see the map) opens.', undefined],
  ])('tells what stands before the subject: %s', (text, fronted) => expect(read(text).fronted).toBe(fronted));

  it('gives any run of words a tag each, and positions inside it', () => {
    const word = fc.constantFrom(
      ...`the a old file files is to not and if that you , . ( ) " - 's can open`.split(' '),
    );
    fc.assert(
      fc.property(fc.array(word, { maxLength: 30 }), (written) => {
        const words = tokenize(written.join(' ')).map((token) => token.word);
        const { tags, nounPhrases, clauses } = analyser.analyse(words);
        expect(tags).toHaveLength(words.length);
        for (const { start, head, end } of nounPhrases) expect(start <= head && head < end).toBe(true);
        for (const { verbs, end } of clauses) expect(verbs.at(-1)! < end && end <= words.length).toBe(true);
      }),
      { numRuns: 500 },
    );
  });
});
