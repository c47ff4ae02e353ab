import { expect, it } from 'vitest';
import { writeSyntheticCorpus } from '../../bench/support/synthetic-corpus.js';
import { linesOf, scratchFolder } from '../support/files.js';

const { path } = scratchFolder();

async function generate(pairs: number) {
  await writeSyntheticCorpus(path('source'), path('target'), { pairs, tokenized: true });
  return [linesOf(path('source')), linesOf(path('target'))];
}

const types = (lines: string[]) => new Set(lines.join(' ').split(' ')).size;

it('the synthetic corpus repeats exactly, has long sentences, and its vocabulary grows more slowly than it does', async () => {
  const [small] = await generate(500);
  const [source, target] = await generate(5000);
  expect(source.slice(0, 500)).toEqual(small);
  expect(target).toHaveLength(5000);
  expect(source.join(' ').split(' ').length / 5000).toBeCloseTo(26, 0);
  expect(types(source) / types(small)).toBeGreaterThan(2);
  expect(types(source) / types(small)).toBeLessThan(5);
  expect(types(target)).toBeGreaterThan(1.5 * types(source));
});
