import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { CorpusBuilder, packLink, textOf } from '../../src/core/corpus.js';
import { allWords } from '../../src/core/vocabulary.js';
import { mosesTableLines } from '../../src/model/moses-tables.js';
import { LEXICAL_STEP } from '../../src/phrases/lexical-weights.js';
import { buildPhraseIndex } from '../../src/phrases/phrase-index.js';
import { ExtractedPhrases } from '../../src/phrases/score.js';
import { linesOf } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';

const UNSMOOTHED = { maxLength: 7, smoothing: 'none', tableLimit: Infinity, sampleSize: Infinity };

function parse(lines: Iterable<string>) {
  const rows = Array.from(lines, (line) => line.split('|||').map((field) => field.trim()));
  return new Map(
    rows.map(([source, target, scores, , counts]) => [
      `${source} = ${target}`,
      { scores: scores.split(' ').map(Number), count: Number(counts?.split(' ')[2]) },
    ]),
  );
}

function tablesOf(sources: string[], targets: string[], alignments: string[], options = {}, corpora?) {
  const [source, target] = [sources, targets].map((lines) => textOf(lines.map((line) => line.trim().split(' '))));
  const builder = new CorpusBuilder();
  for (const line of alignments)
    builder.addSentence(Int32Array.from(line.matchAll(/(\d+)-(\d+)/g), ([, from, to]) => packLink(+from, +to)).sort());
  const { tokens: links, starts } = builder.freeze();
  const bitext = { source, target, alignment: { links, starts } };
  const [from, to] = [source, target].map(({ vocabulary }) => new Uint8Array(allWords(vocabulary).length));
  const index = buildPhraseIndex(bitext, { ...UNSMOOTHED, copied: { source: from, target: to }, ...options }, corpora);
  const table = new ExtractedPhrases(index, bitext);
  const read = (kind: 'phrases' | 'reordering') =>
    parse(mosesTableLines(table, kind, allWords(source.vocabulary), allWords(target.vocabulary)));
  return { table, index, bitext, phrases: read('phrases'), reordering: read('reordering') };
}

describe('extraction on demand', () => {
  it('holds the consistent pairs, with unlinked words at their edges', () => {
    const { phrases, reordering } = tablesOf(['a b'], ['y n x'], ['0-2 1-0']);
    expect([...phrases.keys()].sort()).toEqual(['a = n x', 'a = x', 'a b = y n x', 'b = y', 'b = y n']);
    expect(phrases.get('a = n x')?.scores).toEqual([1, 1, 0.5, 1]);
    expect(reordering.get('a = n x')?.scores).toEqual([0.2, 0.6, 0.2, 0.2, 0.2, 0.6]);
  });

  it('takes a discount off each count, in both directions', () => {
    const { phrases } = tablesOf(['a', 'a', 'a', 'b'], ['x', 'x', 'y', 'y'], Array(4).fill('0-0'), {
      smoothing: 'kneser-ney',
    });
    expect(phrases.get('a = x')?.scores[2]).toBeCloseTo((2 - 1.25) / 3, 5);
    expect(phrases.get('a = y')?.scores[2]).toBeCloseTo((1 - 0.85) / 3, 5);
    expect(phrases.get('a = y')?.scores[0]).toBeCloseTo((1 - 0.85) / 2, 5);
  });

  it('leaves out pairs whose copied symbols differ', () => {
    const copied = { source: Uint8Array.of(0, 0, 0, 0, 1), target: Uint8Array.of(0, 0, 0, 0, 1) };
    const { phrases } = tablesOf(['a %'], ['x %'], ['0-0'], { copied });
    expect([...phrases.keys()].sort()).toEqual(['a % = x %', 'a = x']);
  });

  it('finds the pairs that the definition gives, each as often', () => {
    const sentence = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 4, maxLength: 4 });
    const links = fc.uniqueArray(fc.nat(15), { maxLength: 5 }).map((cells) => cells.map((at) => [at >> 2, at & 3]));
    const spans = [0, 1, 2, 3]
      .flatMap((start) => [1, 2, 3].map((n) => [start, start + n]))
      .filter(([, end]) => end <= 4);
    const holds = ([start, end], at) => at >= start && at < end;
    const rows = fc.array(fc.tuple(sentence, sentence, links), { minLength: 1, maxLength: 20 });
    fc.assert(
      fc.property(rows, (corpus) => {
        const expected = {};
        for (const [source, target, linked] of corpus) {
          for (const [from, to] of spans.flatMap((from) => spans.map((to) => [from, to]))) {
            if (!linked.some(([i]) => holds(from, i)) || linked.some(([i, j]) => holds(from, i) !== holds(to, j)))
              continue;
            const pair = `${source.slice(...from).join(' ')} = ${target.slice(...to).join(' ')}`;
            expected[pair] = (expected[pair] ?? 0) + 1;
          }
        }
        const [sources, targets] = [0, 1].map((side) => corpus.map((row) => row[side].join(' ')));
        const alignments = corpus.map((row) => row[2].map((link) => link.join('-')).join(' '));
        const { phrases, table } = tablesOf(sources, targets, alignments, { maxLength: 3 });
        expect(Object.fromEntries([...phrases].map(([pair, { count }]) => [pair, count]))).toEqual(expected);
        expect(table.countPairs()).toBe(phrases.size);
      }),
    );
  });

  it('samples a frequent phrase evenly, and still finds the long phrase that occurs once', () => {
    const sources = [...Array(300).fill('a b'), ...Array(100).fill('a c'), 'a b c d e f g'];
    const targets = [...Array(300).fill('x y'), ...Array(100).fill('w z'), 'x y z p q r s'];
    const alignments = sources.map((line) =>
      line
        .split(' ')
        .map((_, at) => `${at}-${at}`)
        .join(' '),
    );
    const { phrases } = tablesOf(sources, targets, alignments, { sampleSize: 20 });
    expect([phrases.get('a = x')?.scores[2], phrases.get('a = w')?.scores[2]]).toEqual([0.75, 0.25]);
    expect(phrases.get('a b c d e f g = x y z p q r s')?.count).toBe(1);
  });
});

describe('the limits on pairs', () => {
  const targets = ['x u', 'x u', 'x u', 'y v', 'y v', 'z w'];
  const pairsUnder = (options) =>
    [...tablesOf(Array(6).fill('a b'), targets, Array(6).fill('0-0 1-1'), options).phrases.keys()].filter((pair) =>
      pair.startsWith('a'),
    );

  it('keep the likeliest, best first, and may be tighter for a source of several words', () => {
    expect(pairsUnder({ tableLimit: 2, longer: { tableLimit: 1 } })).toEqual(['a = x', 'a = y', 'a b = x u']);
  });

  it('leave out what trails the best by more than the margin', () => {
    expect(pairsUnder({ tableMargin: 1 })).toEqual(['a = x', 'a = y', 'a b = x u', 'a b = y v']);
  });
});

describe('the stored pairs of frequent sources', () => {
  it('are those that extraction gives, for every source that is frequent in any corpus and for no other', () => {
    const sentence = fc.array(fc.constantFrom('a', 'a', 'a', 'b', 'c'), { minLength: 3, maxLength: 3 });
    const links = fc.subarray(['0-0', '1-1', '1-2', '2-2', '2-0']);
    const rows = fc.array(fc.tuple(sentence, sentence, links), { minLength: 100, maxLength: 160 });
    fc.assert(
      fc.property(rows, (corpus) => {
        const [sources, targets, alignments] = [0, 1, 2].map((column) => corpus.map((row) => row[column].join(' ')));
        const options = { smoothing: 'kneser-ney', sampleSize: 50, tableLimit: 5 };
        const { table, index, bitext } = tablesOf(sources, targets, alignments, options, [0, 60, corpus.length]);
        const frequent = table.storeFrequent();
        const stored = new ExtractedPhrases({ ...index, frequent }, bitext);
        const spellings = allWords(bitext.source.vocabulary);
        for (const source of [...table.sources()]) {
          const phrase = source.map((id) => spellings[id]).join(' ');
          const counts = [sources.slice(0, 60), sources.slice(60)].map(
            (lines) => [...lines.join('\n').matchAll(new RegExp(`(?=${phrase})`, 'g'))].length,
          );
          expect(frequent.keys.includes(table.keyOf(source, 0, source.length))).toBe(Math.max(...counts) >= 32);
          expect(stored.pairsOf(source)).toEqual(table.pairsOf(source));
        }
        expect(frequent.keys.length).toBeGreaterThan(0);
      }),
      { numRuns: 20 },
    );
  });
});

describeWithShared('from the same alignment as Moses', () => {
  const lines = (name: string) => linesOf(sharedFile('reference/phrases', name));
  let ours: ReturnType<typeof tablesOf>;
  beforeAll(() => void (ours = tablesOf(lines('corpus.en'), lines('corpus.nb'), lines('alignment.txt'))));

  it('the phrase table has the same pairs and scores', () => {
    const moses = parse(lines('phrase-table.gz'));
    expect([...ours.phrases.keys()].sort()).toEqual([...moses.keys()].sort());
    const differIn = (columns: number[], margin: (pair: string) => number = () => 1e-3) =>
      [...moses].filter(([pair, { scores }]) =>
        columns.some((k) => Math.abs(Math.log(ours.phrases.get(pair)!.scores[k] / scores[k])) > margin(pair)),
      );
    // The inverse probability is another: it divides by the target's occurrences, where Moses divides by its pairs.
    expect(differIn([2])).toEqual([]);
    // Each word's lexical weight is rounded. They may differ more only where a pair was seen with two alignments.
    const differing = differIn([1, 3], (pair) => (pair.split(' ').length * LEXICAL_STEP) / 2);
    expect(differing.filter(([, { count }]) => count < 2)).toEqual([]);
    expect(differing.length).toBeLessThan(moses.size / 500);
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
