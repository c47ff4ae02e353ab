import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { displayWord } from '../../src/text/marks.js';
import { liftTagPairs, restoreTagPairs } from '../../src/text/markup.js';
import { joinTokens, keepsItsOrder } from '../../src/text/token.js';
import { tokenize } from '../../src/text/tokenizer.js';

const texts = (segment: string) => tokenize(segment).map(({ text }) => text);
const words = (segment: string) =>
  tokenize(segment)
    .map(({ word }) => displayWord(word))
    .join(' ');

describe('tokenize', () => {
  it.each(
    [
      ['%1$s', '%-10.3f', '%lu', '%(name)s', '%PRODUCTNAME', '%1', '%%', '{0}', '{name}', '{{app.title}}', '$(ARG1)'],
      ['<a href="x y">', '</b>', '<br/>', '[X7X]', '--dry-run', '-f', '3.14', '1,000.5', '&#91;', '$HOME'],
      ['https://example.org/a?b=c#d', 'me@example.org', '/etc/apt/sources.list', '~/.config', 'C:\\Temp\\a.txt'],
      ['setup.cfg', 'max_size', 'src/main.c', 'e.g.', "don't", 'हिन्दी'],
    ].flat(),
  )('keeps %s whole', (piece) => {
    expect(texts(`See (${piece}), now.`)).toEqual(['See', '(', piece, ')', ',', 'now', '.']);
  });

  it('gives the models lower-case words and symbols', () => {
    expect(words('Open “%s”-files, 1 of %d...')).toBe(
      'open ⟨open-quote⟩ ⟨placeholder⟩ ⟨close-quote⟩ -+ files , ⟨one⟩ of ⟨count⟩ ⟨ellipsis⟩',
    );
    expect(words("the user’s 'own' users' files")).toBe("the user 's ⟨open-quote⟩ own ⟨close-quote⟩ users ' files");
  });

  it('has one definition of space', () => {
    expect(texts('a\u2028b\u0085c\rd 5\u00a0kg Oui\u202f!')).toEqual(['a', 'b', 'c', 'd', '5', 'kg', 'Oui', '!']);
  });

  it('copies one huge token whole', () => {
    expect(texts('ab:'.repeat(50_000))).toHaveLength(1);
  });

  it('reads decomposed letters as composed ones', () => {
    expect(words('Tu\u0308r')).toBe('tür');
  });

  it('knows which placeholders must keep their order', () => {
    expect(tokenize('%s %d {} [X1X] %1$s {0} %1').map(keepsItsOrder)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  it('loses no character', () => {
    const unit = fc.constantFrom(...'aÅ1 .-_/\\%s{}<>"\'«$&;:@😀\u00a0\u00ad\u200f');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
        expect(joinTokens(tokenize(text))).toBe(text.trim());
      }),
      { numRuns: 2000 },
    );
  });
});

describe('tag pairs', () => {
  const reorder = (segment: string, order: number[]) => {
    const { tokens, pairs } = liftTagPairs(tokenize(segment));
    const written = order.map((source) => ({ text: tokens[source].text, space: ' ', sources: [source] }));
    restoreTagPairs(pairs, tokens.length, written);
    return written.map(({ text }) => text).join(' ');
  };

  it('keeps enclosing tags outside', () => {
    expect(reorder('<b>Close <i>the</i> door</b>', [2, 1, 0])).toBe('<b>door <i>the</i> Close</b>');
  });

  it('lets pairs swap with their words', () => {
    expect(reorder('Press <k>F2</k> in <i>Tools</i>', [2, 3, 0, 1])).toBe('in <i>Tools</i> Press <k>F2</k>');
  });

  it('keeps a pair whose words vanished', () => {
    expect(reorder('a <b>the</b> c', [0, 2])).toBe('a c<b></b>');
  });
});
