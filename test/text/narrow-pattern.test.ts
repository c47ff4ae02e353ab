import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isNarrowText, narrowed } from '../../src/text/narrow-pattern.js';
import { tokenize } from '../../src/text/tokenizer.js';

const NARROW = Array.from({ length: 0xffff }, (_, code) => String.fromCharCode(code)).filter(isNarrowText);
const tokensOf = (text: string) => tokenize(text).map(({ text, word }) => [text, word]);

it.each([
  String.raw`\p{L}`,
  String.raw`[^\p{Lu}\]\p{N}[]`,
  String.raw`\[|\p{M}|[\\\p{Script=Greek}]|\p{Extended_Pictographic}`,
])('narrows %s to the same characters', (pattern) => {
  const matching = (regex: RegExp) => NARROW.filter((character) => regex.test(character));
  const wanted = matching(new RegExp(pattern, 'u'));
  expect(wanted.length).toBeGreaterThan(100);
  expect(matching(new RegExp(narrowed(pattern)))).toEqual(wanted);
});

it('gives the same tokens whether or not another script follows', () => {
  const piece = fc.oneof(
    fc.constantFrom(...' .,:;!?)(-_/%{}<>@#\'’"1a', 'Ctrl+', 'www.', 'Øl'),
    fc.constantFrom(...NARROW),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
      const text = `${pieces.join('')} end`;
      expect(tokensOf(`${text} 漢`).slice(0, -1)).toEqual(tokensOf(text));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
