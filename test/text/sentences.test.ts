import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitSentences } from '../../src/text/sentences.js';

describe('splitSentences', () => {
  it.each([
    ['en', 'It works. |Does it?  |Yes! |"Good." |(Fine.) |3 are left.'],
    ['en', 'Ask Dr. Smith, e.g. Monday. |See fig. 3 or No. 5. |Say no. |J. R. Doe agrees.'],
    ['en', 'Version 1.2.3 is at example.com/a.B?C now. |It took 5 ms. |Press Ctrl+C. |Cannot open %s. |%d left.'],
    ['en', '1. Open the file. |Wait... and see.'],
    ['en', '<g1>One.</g1> |<g2>Two. Three.</g2> |Four.<x3/> |<a title="A. B">Five</a>. |<br>Six. |Seven.'],
    ['en', 'Mr.\u00a0X left.\u00a0Y came.'],
    ['nb-NO', 'Bruk f.eks. Firefox den 17. mai. |Se kap. 3. |Ferdig.'],
    ['de', 'Am 3. Oktober kam z. B. Anna. |Das war 1990. |Gut.'],
    ['ja', 'これです。|「はい。」|次'],
    ['xx', 'Én. |Élan.'],
  ])('cuts %s: %s', (language, marked) => {
    expect(splitSentences(marked.replaceAll('|', ''), language)).toEqual(marked.split('|'));
  });

  it('gives non-empty pieces that concatenate to the text', () => {
    const piece = fc.constantFrom('A', 'b', '. ', '.', ' ', '?', '<g1>', '</g1>', '"', '。', '1', 'Dr', '\n', '😀');
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
        const sentences = splitSentences(pieces.join(''), 'en');
        expect(sentences.join('')).toBe(pieces.join(''));
        expect(sentences).not.toContain('');
      }),
    );
  });

  it.each(['.', 'a.', '<a ', '<a>', 'A. ', ' ', '."'])('gets through a long run of %j', (unit) => {
    expect(splitSentences(unit.repeat(100_000), 'en')).toHaveLength(1);
  });
});
