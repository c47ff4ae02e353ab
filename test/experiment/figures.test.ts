import { expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { compoundCounter } from '../../src/experiment/compound-counts.js';
import { deviation, scoreSystems } from '../../src/experiment/scores.js';

it('counts compounds and joins against the reference', () => {
  const judge = { isCompound: (word) => word.length > 7, isAttested: (word) => word === 'filliste' };
  const references = ['Vis filliste og fargetabell', 'Åpne arbeidsmappe', 'Lukk skriver'];
  const counts = compoundCounter(
    references,
    judge,
  )([
    { text: 'Vis filliste, filliste og fargetabell', merged: [['farge', 'tabell']], stranded: 0 },
    { text: 'Åpne arbeid mappe', merged: [], stranded: 1 },
    { text: 'Lukkskriver', merged: [['Lukk', 'skriver']], stranded: 0 },
  ]);
  expect(counts).toEqual({
    ...{ produced: 4, attested: 2, novel: 2, matched: 2, novelMatched: 1, inReference: 3, stranded: 1 },
    ...{ joinsMade: 2, joinsWanted: 2, joinsRight: 1 },
  });
});

it('gives the sample standard deviation', () => {
  expect([deviation([1, 2, 3]), deviation([1])]).toEqual([1, undefined]);
});

it('rejects about 5% of the time when two systems with three like seeds swap sentences at random', () => {
  const random = new Random(7);
  const words = Array.from({ length: 24 }, () => Array.from({ length: 6 + random.below(6) }, () => random.below(99)));
  const spoil = (lines, rate) => lines.map((line) => line.map((word) => (random.next() < rate ? 'x' : word)));
  const seedsOf = (lines) => [1, 2, 3].map(() => spoil(lines, 0.02).map((line) => line.join(' ')));
  const [good, bad] = [seedsOf(spoil(words, 0.05)), seedsOf(spoil(words, 0.3))];
  const references = words.map((line) => line.join(' '));
  const pOf = (systems, seed) => scoreSystems({ metric: 'bleu', systems, references, against: [0], seed })[1].p[0];
  expect(pOf([good, bad], 1)).toBeLessThan(0.01);

  const trials = 300;
  let rejections = 0;
  for (let trial = 0; trial < trials; trial++) {
    const swapped = references.map(() => random.next() < 0.5);
    const mix = (own, other) =>
      own.map((lines, seed) => lines.map((line, at) => (swapped[at] ? other[seed][at] : line)));
    if (pOf([mix(good, bad), mix(bad, good)], trial) < 0.05) rejections++;
  }
  expect(rejections / trials).toBeGreaterThan(0.02);
  expect(rejections / trials).toBeLessThan(0.08);
});
