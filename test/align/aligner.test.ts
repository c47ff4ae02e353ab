import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { ALIGN_METHODS, alignCorpus, SYMMETRIZE_NAMES } from '../../src/align/aligner.js';
import { formatLinks } from '../../src/align/gold.js';
import { linksOf, linkSource, linkTarget, textOf } from '../../src/core/corpus.js';
import { Random } from '../../src/core/random.js';
import { ThreadPool, withPool } from '../../src/core/thread-pool.js';
import { asModifier, symbol } from '../../src/text/marks.js';

const pool = new ThreadPool(1);
afterAll(() => pool.close());

const words = (line) => line.split(' ').filter(Boolean);
const spell = (n, letters) =>
  [...String(n + 100)]
    .reverse()
    .map((digit) => letters[digit])
    .join('');
const english = (n) => spell(n, 'abcdefghij');
const foreign = (n) => spell(n, 'qrstuvwxyz');
const diagonal = (length) => Array.from({ length }, (_, k) => `${k}-${k}`).join(' ');

/** Word-for-word translations between languages that share no letter. */
function cipher(count, length = 6) {
  const random = new Random(count);
  const sentences = Array.from({ length: count }, () => Array.from({ length }, () => random.below(60)));
  return sentences.map((ids) => [ids.map(english).join(' '), ids.map(foreign).join(' ')]);
}

function align(pairs, options = {}) {
  const [source, target] = [0, 1].map((side) => textOf(pairs.map((pair) => words(pair[side]))));
  return alignCorpus(source, target, { pool, ...options });
}

/** The links of `pair`, trained together with `others`. */
async function linksFor(pair, others = cipher(300), options = {}) {
  return formatLinks(linksOf(await align([pair, ...others], options), 0));
}

describe('alignCorpus', () => {
  const [e, f] = [english, foreign];

  it.each(ALIGN_METHODS)('follows words that change places, with %s', async (method) => {
    const pair = [[1, 2, 3, 4].map(e).join(' '), [3, 4, 1, 2].map(f).join(' ')];
    const swapped = cipher(300).map(([s, t], k) => [
      s,
      k % 2 ? t : [...words(t).slice(3), ...words(t).slice(0, 3)].join(' '),
    ]);
    expect(await linksFor(pair, swapped, { method })).toBe('0-2 1-3 2-0 3-1');
  });

  it('leaves a word with no counterpart to the null word', async () => {
    const padded = cipher(300).map(([s, t], k) => [
      s,
      words(t)
        .toSpliced(k % 7, 0, 'mm')
        .join(' '),
    ]);
    expect(await linksFor([`${e(1)} ${e(2)}`, `${f(1)} mm ${f(2)}`], padded)).toBe('0-0 1-2');
  });

  it('does not let a rare word collect the function words around its partner', async () => {
    const padded = cipher(300).map(([s, t], k) => [
      s,
      words(t)
        .toSpliced(k % 7, 0, k % 2 ? 'mm' : 'nn')
        .join(' '),
    ]);
    expect(await linksFor([`${e(1)} lonely ${e(2)}`, `${f(1)} mm zyxxy nn ${f(2)}`], padded)).toBe('0-0 1-2 2-4');
  });

  it('links unseen inflections by their stems, and names by their spelling, against the word order', async () => {
    const shuffled = cipher(300).map(([s, t], k) => [s, new Random(k).shuffle(words(t)).join(' ')]);
    const known = shuffled.slice(0, 8).map(([s, t]) => [`${s} printer`, `skriver ${t}`]);
    expect(await linksFor(['printers lonely', 'zyxxy skriverne'], [...known, ...shuffled])).toContain('0-1');
    expect(await linksFor(['copernicus galileo', 'galilei kopernikus'], shuffled)).toBe('0-1 1-0');
  });

  it('gives a modifier the statistics of its free form', async () => {
    const shuffled = cipher(300).map(([s, t], k) => [s, new Random(k).shuffle(words(t)).join(' ')]);
    const known = shuffled.slice(0, 12).map(([s, t]) => [`${s} ice`, `is ${t}`]);
    expect(await linksFor(['lonely ice', `${asModifier('is')} zyxxy`], [...known, ...shuffled])).toContain('1-0');
  });

  it('links copies of a symbol in order, and never to another symbol', async () => {
    const [number, name] = [symbol('number'), symbol('numbered')];
    expect(await linksFor([`${number} ${name} ${number}`, `${name} ${number} ${number}`])).toBe('0-1 1-0 2-2');
  });

  it('aligns a very long pair in pieces', async () => {
    expect(await linksFor(cipher(1, 1000)[0])).toBe(diagonal(1000));
  });

  it.each(ALIGN_METHODS)('an empty side gets no links and harms no other pair, with %s', async (method) => {
    const pairs = [['', f(1)], [e(1), ''], ['', ''], [`${e(1)} ${e(2)}`, `${f(1)} ${f(2)}`], ...cipher(300)];
    const alignment = await align(pairs, { method });
    expect([0, 1, 2, 3].map((s) => formatLinks(linksOf(alignment, s)))).toEqual(['', '', '', '0-0 1-1']);
  });

  it('gives the same links on one thread and on three', async () => {
    const noisy = cipher(600, 9).map(([s, t], k) => [
      s,
      new Random(k)
        .shuffle(words(t))
        .slice(k % 10)
        .join(' '),
    ]);
    await withPool(3, async (three) => {
      for (const method of ALIGN_METHODS) {
        expect(await align(noisy, { method, pool: three })).toEqual(await align(noisy, { method }));
      }
    });
  });

  it('gives ascending links inside each pair, for any corpus and setting', async () => {
    const line = fc.array(fc.constantFrom('a', 'b', 'house', 'houses', '12', symbol('x')), { maxLength: 9 });
    const settings = fc.constantFrom(
      { method: 'ibm1' },
      { effort: 'quick' },
      ...SYMMETRIZE_NAMES.map((symmetrize) => ({ symmetrize })),
    );
    const property = fc.asyncProperty(
      fc.array(fc.tuple(line, line), { maxLength: 6 }),
      settings,
      async (pairs, options) => {
        const alignment = await align(
          pairs.map((pair) => pair.map((side) => side.join(' '))),
          options,
        );
        expect(alignment.starts).toHaveLength(pairs.length + 1);
        pairs.forEach(([source, target], s) => {
          const links = [...linksOf(alignment, s)];
          expect(links).toEqual([...new Set(links)].sort((a, b) => a - b));
          expect(
            links.filter((link) => linkSource(link) >= source.length || linkTarget(link) >= target.length),
          ).toEqual([]);
        });
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  it('refuses sides of different lengths', async () => {
    await expect(alignCorpus(textOf([['a']]), textOf([]), { pool })).rejects.toThrow('1 sentence with 0');
  });
});
