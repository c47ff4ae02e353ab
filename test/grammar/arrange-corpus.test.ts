import { expect, it } from 'vitest';
import { CorpusBuilder, firstSentences, packLink, sentenceOf, textOf } from '../../src/core/corpus.js';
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

function corpusOf(pairs: readonly (readonly [string, string, readonly number[]])[]) {
  const links = new CorpusBuilder();
  for (const [, , places] of pairs) links.addSentence(places.map((to, from) => packLink(from, to)));
  const { tokens, starts } = links.freeze();
  const [source, target] = ([0, 1] as const).map((side) => textOf(pairs.map((pair) => pair[side].split(' '))));
  return { source, target, alignment: { links: tokens, starts } };
}

const INTO_GERMAN = { language: languageOf('en'), order: languageOf('de').order };
const spelled = ({ source }, at: number) =>
  Array.from(sentenceOf(source, at), (id) => wordOf(source.vocabulary, id)).join(' ');

it('arranges a corpus alike in one shard and in several', async () => {
  const input = { whole: corpusOf(PAIRS), ...INTO_GERMAN };
  const [one, several] = await Promise.all([100, 1].map((size) => arrangeCorpus(input, new ThreadPool(1), size)));
  expect(spelled(one, 2)).toBe('you must the folder open .');
  expect(spelled(one, 3).split(' ')).toContain('have');
  expect(several).toEqual(one);
});

it('arranges the sentences that have no links as the sample that has them would have it', async () => {
  const straight = ['you can delete the file .', 'sie können löschen die datei .', [0, 1, 2, 3, 4, 5]] as const;
  const sample = Array(60).fill(straight);
  const whole = corpusOf([...sample, [PAIRS[2][0], PAIRS[2][1], []]]);
  const last = async (guide) => spelled(await arrangeCorpus({ whole, guide, ...INTO_GERMAN }, new ThreadPool(1)), 60);
  expect(await last(undefined)).toBe('you must the folder open .');
  expect(await last({ ...corpusOf(sample), source: firstSentences(whole.source, 60) })).toBe(
    'you must open the folder .',
  );
});
