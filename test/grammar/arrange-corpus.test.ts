import { expect, it } from 'vitest';
import { CorpusBuilder, packLink, sentenceOf, textOf } from '../../src/core/corpus.js';
import { ThreadPool } from '../../src/core/thread-pool.js';
import { wordOf } from '../../src/core/vocabulary.js';
import { arrangeCorpus } from '../../src/grammar/arrange-corpus.js';
import { languageOf } from '../../src/language/language.js';

/** With the place of each source word's translation. */
const PAIRS = [
  ['you can delete the file .', 'sie können die datei löschen .', [0, 1, 4, 2, 3, 5]],
  ["it isn't empty .", 'es ist leer .', [0, 1, 2, 3]],
  ['you must open the folder .', 'sie müssen den ordner öffnen .', [0, 1, 4, 2, 3, 5]],
  ["they haven't changed .", 'sie sind unverändert .', [0, 1, 2, 3]],
] as const;

it('arranges a corpus alike in one shard and in several', async () => {
  const links = new CorpusBuilder();
  for (const [, , places] of PAIRS) links.addSentence(places.map((to, from) => packLink(from, to)));
  const { tokens, starts } = links.freeze();
  const [source, target] = ([0, 1] as const).map((side) => textOf(PAIRS.map((pair) => pair[side].split(' '))));
  const whole = { source, target, alignment: { links: tokens, starts } };
  const input = { whole, language: languageOf('en'), order: languageOf('de').order };
  const [one, several] = await Promise.all([100, 1].map((size) => arrangeCorpus(input, new ThreadPool(1), size)));
  const wordsOf = (at: number) => Array.from(sentenceOf(one.source, at), (id) => wordOf(one.source.vocabulary, id));
  expect(wordsOf(2).join(' ')).toBe('you must the folder open .');
  expect(wordsOf(3)).toContain('have');
  expect(several).toEqual(one);
});
