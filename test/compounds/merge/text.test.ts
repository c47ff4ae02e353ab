import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Merger, MERGER_NAMES } from '../../../src/compounds/merge/merger.js';
import { TextMerger } from '../../../src/compounds/merge/text.js';
import { trainMergeModel } from '../../../src/compounds/merge/train.js';
import { textOf } from '../../../src/core/corpus.js';
import { vocabularySize } from '../../../src/core/vocabulary.js';
import { asModifier } from '../../../src/text/marks.js';
import { de, nb } from '../sample-models.js';

/** `lines` write a modifier with a plus after it. */
function mergerOf(compounds, lines, method = 'crf') {
  const sentences = lines.map((line) => line.split(' ').map((w) => (w.endsWith('+') ? asModifier(w.slice(0, -1)) : w)));
  // An odd stride, so that each sentence is at times among those that lose their joints.
  const text = textOf(Array.from({ length: 40 }, () => (lines.length % 2 ? sentences : [...sentences, ['.']])).flat());
  const tags = new Int32Array(vocabularySize(text.vocabulary));
  const model = trainMergeModel({ compounds, text, tags, method, maxTokens: 1e6 });
  return new TextMerger(new Merger(compounds, model, method));
}

const NORWEGIAN = [
  ...['åpne fil+ navn', 'åpne fil', 'åpne konto', 'en arbeids+ dag', 'et arbeid', 'en buss+ stasjon', 'ny stasjon'],
  ...['en bruker+ konto', 'vi bruker konto', 'du bruker konto', 'en usb -+ enhet', 'en enhet', 'en fil+ liste'],
];
const norwegian = mergerOf(nb, NORWEGIAN);

describe('merging text', () => {
  it.each([
    ['a known compound', '  Åpne fil navn,\tnå. ', '  Åpne filnavn,\tnå. '],
    ['a verb and its object', 'Åpne konto', 'Åpne konto'],
    ['context', 'en bruker konto; vi bruker konto', 'en brukerkonto; vi bruker konto'],
    ['a missing joint', 'en arbeid dag', 'en arbeidsdag'],
    ['a new compound', 'en arbeids liste', 'en arbeidsliste'],
    ['three consonants', 'en buss stasjon', 'en busstasjon'],
    ['an abbreviation', 'en USB enhet', 'en USB-enhet'],
    ['capitals throughout', 'EN ARBEIDS DAG', 'EN ARBEIDSDAG'],
    ['coordination', 'en arbeids og fil liste', 'en arbeids- og filliste'],
    ['a name after a noun', 'åpne fil Navn', 'åpne fil Navn'],
    ['columns', 'fil\tnavn', 'fil\tnavn'],
  ])('handles %s', (_, apart, joined) => expect(norwegian.merge(apart)).toBe(joined));

  it('joins nothing when it has learned nothing', () => {
    expect(mergerOf(nb, []).merge('åpne fil liste')).toBe('åpne fil liste');
  });

  it('gives a German compound one capital', () => {
    const german = mergerOf(de, ['der datei+ name', 'die schnell+ liste', 'die datei']);
    expect(german.merge('der Datei Name, die schnell Liste')).toBe('der Dateiname, die Schnellliste');
  });

  it.each([
    ['list', 'filnavn, brukerkonto, arbeids liste'],
    ['list-frequency', 'filnavn, bruker konto, arbeids liste'],
    ['tags', 'filnavn, bruker konto, arbeidsliste'],
    ['list-or-tags', 'filnavn, bruker konto, arbeidsliste'],
    ['list-and-tags', 'filnavn, bruker konto, arbeids liste'],
  ])('merges by %s', (method, expected) =>
    expect(mergerOf(nb, NORWEGIAN, method).merge('fil navn, bruker konto, arbeids liste')).toBe(expected),
  );

  it('leaves text with nothing to join as it is, by every method', () => {
    const mergers = MERGER_NAMES.map((method) => mergerOf(nb, NORWEGIAN, method));
    const text = fc.array(
      fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('fil', 'navn', 'a@@', '\u0001', '%s')),
    );
    fc.assert(
      fc.property(fc.constantFrom(...mergers), text, (merger, pieces) => {
        const line = pieces
          .join(' . ')
          .replace(/(?<!\.) (?!\.)/g, '\t')
          .normalize('NFC');
        expect(merger.merge(line)).toBe(line);
      }),
    );
  });
});
