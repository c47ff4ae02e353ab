import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitAtSpaces, tokenize13a } from '../../src/metrics/tokens.js';

it.each([
  ["It's 3.5, not 1,000.", "It's 3.5 , not 1,000 ."],
  ['e-post 2-3 --force', 'e-post 2 - 3 --force'],
  ['<b>«%s»</b>', '< b > « % s» < / b >'],
  ['R&amp;D &quot;x&quot; <skipped>', 'R & D " x "'],
  ['a..5 a...5', 'a . .5 a . . . 5'],
])('cuts %s as 13a does', (text, tokens) => {
  expect(tokenize13a(text)).toEqual(tokens.split(' '));
});

it('Unicode line breaks and no-break spaces part words', () => {
  const text = 'a\u2028b\u0085c\u00a0d\u202fe';
  expect(tokenize13a(text)).toEqual([...'abcde']);
  expect(splitAtSpaces(text)).toEqual([...'abcde']);
});

it('scans to the same tokens as the rules applied one after another', () => {
  const byRules = (text) =>
    ` ${text} `
      .replace(/[(%]/g, ' $& ')
      .replace(/(\D)([.,])/g, '$1 $2 ')
      .replace(/([.,])(\D)/g, ' $1 $2')
      .replace(/(\d)-/g, '$1 - ');
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."aø'17..,-(% "), maxLength: 12 }), (text) => {
      expect(tokenize13a(text)).toEqual(splitAtSpaces(byRules(text)));
    }),
    { numRuns: 3000 },
  );
});
