import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textOf } from '../../src/core/corpus.js';
import { allWords, SENTENCE_END, VocabularyBuilder } from '../../src/core/vocabulary.js';
import { arpaLines, readArpa } from '../../src/lm/arpa.js';
import { estimateLanguageModel } from '../../src/lm/estimate.js';
import { arpaEntries, backOff, log10Scores, sentences } from './support.js';

function arpaOf(lines: string[][], order: number) {
  const text = textOf(lines);
  const words = allWords(text.vocabulary);
  return [...arpaLines(estimateLanguageModel(text, words.length, order), words)];
}

async function read(text: string, vocabulary = new VocabularyBuilder()) {
  const model = await readArpa({ name: 'm.arpa', bytes: Buffer.from(text) }, vocabulary);
  const score = (...words: string[]) =>
    log10Scores(
      model,
      words.map((word) => vocabulary.find(word)),
    );
  return { model, vocabulary, score };
}

function formatEntries(entries: [string, number[]][], order: number) {
  const levels = Array.from({ length: order }, (_, n) =>
    entries.filter(([ngram]) => ngram.split(' ').length === n + 1),
  );
  return [
    '\\data\\',
    ...levels.map((level, n) => `ngram ${n + 1}=${level.length}`),
    ...levels.flatMap((level, n) => [`\\${n + 1}-grams:`, ...level.map(([ngram, [p, b]]) => `${p}\t${ngram}\t${b}`)]),
    '\\end\\',
  ].join('\n');
}

const SMALL = [
  ...['\\data\\', 'ngram 1=4', 'ngram 2=1', ''],
  ...['\\1-grams:', '-99\t<s>\t-0.5', '-1\t</s>', '-0.25\ta\t-0.125', '-2\tb', ''],
  ...['\\2-grams:', '-0.75\t<s> a', '', '\\end\\', ''],
].join('\n');

describe('ARPA files', () => {
  it('come back as they were written', () =>
    fc.assert(
      fc.asyncProperty(fc.array(sentences), fc.integer({ min: 1, max: 5 }), async (lines, order) => {
        const written = arpaEntries(arpaOf(lines, order));
        const { model, vocabulary } = await read(arpaOf(lines, order).join('\n'));
        const again = arpaEntries(arpaLines(model, vocabulary.words));
        expect([...again.keys()].sort()).toEqual([...written.keys()].sort());
        for (const [ngram, values] of written)
          expect(again.get(ngram)).toEqual(values.map((value) => expect.closeTo(value, 5)));
      }),
      { numRuns: 30 },
    ));

  it('score as backing off defines, whatever pruning has removed', () =>
    fc.assert(
      fc.asyncProperty(fc.array(sentences, { minLength: 1 }), fc.infiniteStream(fc.boolean()), async (lines, keep) => {
        const kept = [...arpaEntries(arpaOf(lines, 4))].filter(([ngram]) => !ngram.includes(' ') || keep.next().value);
        const entries = new Map(kept);
        const { model, vocabulary } = await read(formatEntries(kept, 4));
        for (const line of [...lines, lines.flat()]) {
          const words = ['<s>', ...line, '</s>'];
          log10Scores({ ...model, denseStates: 1 }, [
            ...line.map((word) => vocabulary.find(word)),
            SENTENCE_END,
          ]).forEach((score, i) => expect(score).toBeCloseTo(backOff(entries, words.slice(0, i + 1), words[i + 1]), 4));
        }
      }),
    ));

  it('keep words that look reserved apart from the reserved ones', async () => {
    const line = ['<s>', 'old', '</s>', '<unk>', '\\<s>', '<UNK>'];
    const lines = arpaOf([line], 2);
    expect(lines).toContain('ngram 1=9');
    expect([...arpaEntries(lines).keys()]).toEqual(
      expect.arrayContaining(['<s> \\<s>', 'old \\</s>', '\\<unk> \\\\<s>']),
    );
    expect((await read(lines.join('\n'))).vocabulary.words.slice(3)).toEqual(line);
  });

  it('cannot hold a word with a space', () => {
    expect(() => arpaOf([['a b']], 2)).toThrow('cannot hold the word "a b"');
  });

  it.each([
    ['as it is', SMALL],
    ['with a comment above', `# made by hand\n\n${SMALL}`],
    ['with a byte-order mark and CRLF', `\ufeff${SMALL.replaceAll('\n', '\r\n')}`],
    ['with spaces for tabs', SMALL.replaceAll('\t', '  ').replace('1=4', ' 1 =   4')],
    ['with -inf', SMALL.replace('-99', '-inf')],
    ['with an empty section left out', SMALL.replace('ngram 2=1', 'ngram 2=1\nngram 3=0')],
  ])('are read %s; with no <unk>, an unknown word costs 100', async (_, text) => {
    const vocabulary = new VocabularyBuilder();
    vocabulary.add('elsewhere');
    const { score } = await read(text, vocabulary);
    expect(score('a', 'b', 'elsewhere')).toEqual([-0.75, -2.125, -100].map((value) => expect.closeTo(value, 4)));
  });

  it.each([
    ['plain text', 'm.arpa: not an ARPA language model'],
    [`iARPA\n${SMALL}`, "m.arpa:1: this is IRSTLM's iARPA format"],
    [SMALL.replace('ngram 2', 'ngram 3'), 'm.arpa:3: expected "ngram 2=COUNT"'],
    [
      SMALL.replace('1=4', '1=4000000000000'),
      'm.arpa:11: the header promises 4000000000000 1-grams, but the section has 4',
    ],
    [SMALL.replace('\\2-', '\\3-'), 'm.arpa:11: expected \\2-grams:'],
    [SMALL.replace('-2', 'NaN'), 'm.arpa:9: expected a logarithm, found "NaN"'],
    [SMALL.replace('-2\t', '0.3\t'), 'm.arpa:9: the log probability 0.3 is above 0'],
    [SMALL.replace('\tb', '\ta'), 'm.arpa:9: "a" is listed twice'],
    [SMALL.replace('<s> a', '<s> a\n-1\t<s> a'), 'm.arpa:13: "<s> a" is listed twice'],
    [SMALL.replace('<s> a', '<s> z'), 'm.arpa:12: "z" is not among the 1-grams'],
    [SMALL.replace('<s> a', 'a'), 'm.arpa:12: expected a log probability, a 2-gram'],
    [SMALL.replace('</s>', 'c'), 'm.arpa: </s> is not among the 1-grams'],
    [SMALL.replace('\\end\\\n', ''), 'm.arpa:13: the file is cut short'],
    [SMALL + SMALL, 'm.arpa:15: found'],
  ])('are refused with the place and cause (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
