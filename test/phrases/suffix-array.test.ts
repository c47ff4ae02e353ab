import { expect, it } from 'vitest';
import { CorpusBuilder } from '../../src/core/corpus.js';
import { Random } from '../../src/core/random.js';
import { SuffixSorter } from '../../src/phrases/suffix-array.js';

/** Few words, so that many suffixes begin alike. */
const WORDS = [3, 4, 254, 255, 256, 70_000];

/** One for all cases, since what it has sorted before must not matter. */
const sorter = new SuffixSorter(5000, 70_001);

it.each([1, 2, 5])('sorts the suffixes of a run of sentences by %i words, and equals by place', (depth) => {
  const [random, builder] = [new Random(depth), new CorpusBuilder()];
  for (let sentence = 0; sentence < 600; sentence++)
    builder.addSentence(Array.from({ length: random.below(9) }, () => WORDS[random.below(WORDS.length)]));
  const { tokens, starts: all } = builder.freeze();
  const starts = all.subarray(20, 580);
  const keyOf = (place: number) => {
    const end = Math.min(
      place + depth,
      starts.find((start) => start > place)!,
    );
    return Array.from(tokens.subarray(place, end), (id) => String(id).padStart(5, '0')).join('');
  };
  const suffixes = Array.from({ length: starts.at(-1)! - starts[0] }, (_, at) => ({
    place: starts[0] + at,
    key: keyOf(starts[0] + at),
  }));
  suffixes.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : a.place - b.place));
  expect([...sorter.sort({ tokens, starts }, 70_001, depth).places]).toEqual(suffixes.map(({ place }) => place));
});
