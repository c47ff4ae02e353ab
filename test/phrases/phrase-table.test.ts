import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { CorpusBuilder, packLink, textOf } from '../../src/core/corpus.js';
import { allWords } from '../../src/core/vocabulary.js';
import { mosesTableLines } from '../../src/model/moses-tables.js';
import { buildPhraseTable, type PhraseOptions } from '../../src/phrases/score.js';
import { linesOf } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';

const UNSMOOTHED: PhraseOptions = { maxLength: 7, smoothing: 'none', tableLimit: Infinity };

function parse(lines: Iterable<string>) {
  const rows = Array.from(lines, (line) => line.split('|||').map((field) => field.trim()));
  return new Map(
    rows.map(([source, target, scores, , counts]) => [
      `${source} = ${target}`,
      { scores: scores.split(' ').map(Number), count: Number(counts?.split(' ')[2]) },
    ]),
  );
}

function tablesOf(sources: string[], targets: string[], alignments: string[], options: Partial<PhraseOptions> = {}) {
  const [source, target] = [sources, targets].map((lines) => textOf(lines.map((line) => line.trim().split(' '))));
  const builder = new CorpusBuilder();
  for (const line of alignments)
    builder.addSentence(Int32Array.from(line.matchAll(/(\d+)-(\d+)/g), ([, from, to]) => packLink(+from, +to)).sort());
  const { tokens: links, starts } = builder.freeze();
  const table = buildPhraseTable({ source, target, alignment: { links, starts } }, { ...UNSMOOTHED, ...options });
  const read = (kind: 'phrases' | 'reordering') =>
    parse(mosesTableLines(table, kind, allWords(source.vocabulary), allWords(target.vocabulary)));
  return { phrases: read('phrases'), reordering: read('reordering') };
}

describe('a phrase table', () => {
  it('holds the consistent pairs, with unlinked words at their edges', () => {
    const { phrases, reordering } = tablesOf(['a b'], ['y n x'], ['0-2 1-0']);
    expect([...phrases.keys()].sort()).toEqual(['a = n x', 'a = x', 'a b = y n x', 'b = y', 'b = y n']);
    expect(phrases.get('a = n x')?.scores).toEqual([1, 1, 0.5, 1]);
    expect(reordering.get('a = n x')?.scores).toEqual([0.2, 0.6, 0.2, 0.2, 0.2, 0.6]);
  });

  it('discounts by Kneser-Ney and spreads the mass by the number of partners', () => {
    const { phrases } = tablesOf(['a', 'a', 'a', 'b'], ['x', 'x', 'y', 'y'], Array(4).fill('0-0'), {
      smoothing: 'kneser-ney',
    });
    // The fallback discounts are 0.5 and 1; "a" gives up 1.5 of its 3, and "x" is in one of the three pairs.
    expect(phrases.get('a = x')?.scores[2]).toBeCloseTo((2 - 1) / 3 + (1.5 / 3) * (1 / 3), 5);
    expect(phrases.get('a = y')?.scores[2]).toBeCloseTo((1 - 0.5) / 3 + (1.5 / 3) * (2 / 3), 5);
  });

  it('leaves out pairs whose copied symbols differ', () => {
    const copied = { source: Uint8Array.of(0, 0, 0, 0, 1), target: Uint8Array.of(0, 0, 0, 0, 1) };
    const { phrases } = tablesOf(['a %'], ['x %'], ['0-0'], { copied });
    expect([...phrases.keys()].sort()).toEqual(['a % = x %', 'a = x']);
  });

  it('when condensed, leaves out long pairs that occur once, though their source repeats', () => {
    const { phrases } = tablesOf(['a b', 'a b', 'a b'], ['x y', 'x y', 'x z'], Array(3).fill('0-0 1-1'), {
      maxLengthSeenOnce: 1,
      condense: true,
    });
    expect(Object.fromEntries([...phrases].map(([pair, { count }]) => [pair, count]))).toEqual({
      'a = x': 3,
      'a b = x y': 2,
      'b = y': 2,
      'b = z': 1,
    });
  });

  it('when condensed with nothing left out, has the same counts, probabilities and orientations', () => {
    const sentence = fc
      .array(fc.constantFrom('a', 'b', 'c'), { minLength: 4, maxLength: 4 })
      .map((words) => words.join(' '));
    const links = fc
      .uniqueArray(fc.nat(15), { maxLength: 5 })
      .map((cells) => cells.map((cell) => `${cell >> 2}-${cell & 3}`).join(' '));
    fc.assert(
      fc.property(
        fc.array(fc.tuple(sentence, sentence, links), { minLength: 1, maxLength: 40, size: 'max' }),
        (rows) => {
          const [plain, condensed] = [{}, { maxLengthSeenOnce: 7, condense: true }].map((options) => {
            const [sources, targets, alignments] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
            const { phrases, reordering } = tablesOf(sources, targets, alignments, options);
            return [
              reordering,
              new Map([...phrases].map(([pair, { count, scores }]) => [pair, [count, scores[0], scores[2]]])),
            ];
          });
          expect(condensed).toEqual(plain);
        },
      ),
    );
  });

  it('can leave out long phrases that occur once', () => {
    const { phrases } = tablesOf(['a b c', 'a b'], ['x y z', 'x y'], ['0-0 1-1 2-2', '0-0 1-1'], {
      maxLengthSeenOnce: 1,
    });
    expect([...phrases.keys()].sort()).toEqual(['a = x', 'a b = x y', 'b = y', 'c = z']);
  });
});

describeWithShared('from the same alignment as Moses', () => {
  const lines = (name: string) => linesOf(sharedFile('reference/phrases', name));
  let ours: ReturnType<typeof tablesOf>;
  beforeAll(() => void (ours = tablesOf(lines('corpus.en'), lines('corpus.nb'), lines('alignment.txt'))));

  it('the phrase table has the same pairs and scores', () => {
    const moses = parse(lines('phrase-table.gz'));
    expect([...ours.phrases.keys()].sort()).toEqual([...moses.keys()].sort());
    const differIn = (columns: number[]) =>
      [...moses].filter(([pair, { scores }]) =>
        columns.some((k) => Math.abs(ours.phrases.get(pair)!.scores[k] / scores[k] - 1) > 1e-3),
      );
    expect(differIn([0, 2])).toEqual([]);
    // Lexical weights may differ only where a pair was seen with two alignments equally often.
    expect(differIn([1, 3]).filter(([, { count }]) => count < 2)).toEqual([]);
    expect(differIn([1, 3]).length).toBeLessThan(moses.size / 500);
  });

  it('the reordering table has the same scores', () => {
    const moses = parse(lines('reordering-table.gz'));
    expect(ours.reordering.size).toBe(moses.size);
    const differing = [...moses].filter(([pair, { scores }]) =>
      scores.some((score, k) => Math.abs(ours.reordering.get(pair)!.scores[k] - score) > 1e-5),
    );
    expect(differing).toEqual([]);
  });
});
