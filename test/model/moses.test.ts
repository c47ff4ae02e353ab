import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exportWord, importWord } from '../../src/text/moses-words.js';
import { fuge } from '../support/cli.js';
import { linesOf, scratchFolder } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';
import { toyTsv } from '../support/toy-corpus.js';
import fc from 'fast-check';

const { path, write } = scratchFolder();
const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

const INI = `[feature]
WordPenalty
PhraseDictionaryMemory name=TM num-features=1 path=table
KENLM name=LM path=lm.arpa
Distortion
[weight]
Distortion0= 0.3
WordPenalty0= 0
TM= 1
LM= 0.5
`;
const ARPA = '\\data\\\nngram 1=4\n\n\\1-grams:\n-2\t<unk>\n0\t<s>\n-1\t</s>\n-1\thus\n\n\\end\\\n';

describe('fuge import', () => {
  const importing = (table: string, ini = INI) => {
    write('small/lm.arpa', ARPA);
    write('small/table', table);
    return fuge(['import', write('small/moses.ini', ini), '--out', path('small/model')]);
  };

  it('translates raw text with a small system', () => {
    expect(importing('house ||| hus ||| 0.5\n&amp; ||| &amp; ||| 1\n').status).toBe(0);
    expect(fuge(['translate', '--model', path('small/model')], 'House & Garden.\n').stdout).toBe('Hus & Garden.\n');
  });

  it.each([
    ['house ||| hus ||| 0.5\n\nhouse ||| bo ||| 0.5 0.5\n', INI, /table:3: expected 1 score, found 2/],
    ['house ||| hus ||| much\n', INI, /table:1: "much" is not a probability/],
    ['house hus 1\n', INI, /table:1: expected "source \|\|\| target/],
    [
      'house ||| hus ||| 1\n',
      INI.replace('WordPenalty\n', 'OpSequenceModel\n'),
      /moses.ini:2: OpSequenceModel cannot be imported/,
    ],
    ['house ||| hus ||| 1\n', INI.replace('TM= 1', 'TM= 1 2'), /moses.ini:9: expected 1 number/],
  ])('names the line of a fault', (table, ini, message) => {
    expect(importing(table, ini)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

it('escapes any word reversibly for text tables', () => {
  const piece = fc.constantFrom('|', '|||', '&', '&amp;', '&join;', '&sym:one;', '<s>', '[', 'a');
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1 }), fc.constantFrom('', '\u0001'), (pieces, mark) => {
      const word = pieces.join('') + mark;
      expect(exportWord(word)).not.toMatch(/[|<[]/);
      expect(importWord(exportWord(word))).toBe(word);
    }),
  );
});

it('an exported model can be imported and exported again unchanged, and still translates', () => {
  fuge(['train', write('toy.tsv', toyTsv(1200)), '--from', 'en', '--to', 'nb', '--out', path('toy'), '--no-tune']);
  expect(fuge(['export', '--model', path('toy'), '--out', path('first')]).stderr).toMatch(/no counterpart.*classLm/);
  fuge(['import', path('first/moses.ini'), '--out', path('again')]);
  fuge(['export', '--model', path('again'), '--out', path('second')]);
  for (const name of ['phrase-table.gz', 'reordering-table.gz']) {
    expect(linesOf(path('second', name)).sort()).toEqual(linesOf(path('first', name)).sort());
  }
  expect(readFileSync(path('second/moses.ini'), 'utf8')).toBe(readFileSync(path('first/moses.ini'), 'utf8'));
  expect(fuge(['translate', '--model', path('again')], 'Open a setting menu\n').stdout).toBe(
    'Åpne en innstillingsmeny\n',
  );
});

describeWithShared("with Moses's own model at pop limit 1000", () => {
  it("the search equals or beats Moses's, and the same phrases have the same feature values", () => {
    const file = (name: string) => sharedFile('reference/decoder', name);
    expect(fuge(['import', file('moses.ini'), '--out', path('moses')]).status).toBe(0);
    const ours = jsonLines(
      fuge(['translate', file('input.txt'), '--model', path('moses'), '--tokenized', '--json', '--pop-limit', '1000'])
        .stdout,
    );
    const moses = linesOf(file('best.txt')).map((line) => {
      const [, text, features, score] = line.split('|||');
      return {
        text: text.trim(),
        score: Number(score),
        values: features.trim().split(/\s+/).map(Number).filter(Number.isFinite),
      };
    });
    expect(ours).toHaveLength(moses.length);
    expect(moses.filter(({ score }, line) => ours[line].score > score - 1e-3).length).toBeGreaterThanOrEqual(
      0.99 * moses.length,
    );

    // Moses does not list its phrases; the same text, score and number of phrases stand for them.
    const same = moses.flatMap((theirs, line) =>
      ours[line].text === theirs.text &&
      ours[line].phrases.length === theirs.values[9] &&
      Math.abs(ours[line].score - theirs.score) < 1e-3
        ? [line]
        : [],
    );
    expect(same.length).toBeGreaterThan(0.98 * moses.length);
    const differing = same.filter((line) => {
      const { reordering, distortion, lm, wordPenalty, phrasePenalty, translation } = ours[line].features;
      const values = [...reordering, ...distortion, ...lm, ...wordPenalty, ...phrasePenalty, ...translation];
      return values.some((value, k) => Math.abs(value - moses[line].values[k]) > 2e-3);
    });
    expect(differing).toEqual([]);
  });
});
