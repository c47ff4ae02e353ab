import { expect, it } from 'vitest';
import { CorpusBuilder, linksOf, selectLinks, selectSentences, sentenceOf, textOf } from '../../src/core/corpus.js';
import { stringAt, StringListBuilder } from '../../src/core/string-list.js';
import { wordOf } from '../../src/core/vocabulary.js';
import { holdOut } from '../../src/corpus/hold-out.js';
import { spreadLinks, withHeldOutLast } from '../../src/corpus/large-corpus.js';

const numbers = Array.from({ length: 900 }, (_, at) => at);

function numberedPairs() {
  const [sources, targets, links] = [new StringListBuilder(), new StringListBuilder(), new CorpusBuilder()];
  for (const at of numbers) {
    sources.add(`s${at}`);
    targets.add(`t${at}`);
    links.addSentence([at]);
  }
  const [source, target, factor] = [...'stf'].map((side) =>
    textOf(numbers.map((at) => Array(1 + (at % 7)).fill(side + at))),
  );
  const { tokens, starts } = links.freeze();
  const written = { sources: sources.freeze(), targets: targets.freeze(), repeats: Int32Array.from(numbers) };
  return { source, target, written, alignment: { links: tokens, starts }, factors: [factor] };
}

it('moves the held-out pairs to the end with all that belongs to them, so that the rest need no copy', () => {
  const given = numberedPairs();
  const { dev, rest } = holdOut(given.source)!;
  const { text, heldOut } = withHeldOutLast(given);
  const pairAt = (at: number) => [
    ...[text.source, text.target, text.factors![0]].map((side) => wordOf(side.vocabulary, sentenceOf(side, at)[0])),
    stringAt(text.written.sources, at),
    stringAt(text.written.targets, at),
    text.written.repeats![at],
    linksOf(text.alignment!, at)[0],
  ];
  const wanted = (at: number) => [`s${at}`, `t${at}`, `f${at}`, `s${at}`, `t${at}`, at, at];
  expect(Array.from(heldOut!.dev, pairAt)).toEqual(Array.from(dev, wanted));
  expect(Array.from(heldOut!.rest, pairAt)).toEqual(Array.from(rest, wanted));
  const first = selectSentences(text.source, heldOut!.rest);
  expect(first.tokens).toEqual(selectSentences(given.source, rest).tokens);
  expect(first.tokens.buffer).toBe(text.source.tokens.buffer);
});

it('gives the links of a sample back to its sentences, and none to the others', () => {
  const { alignment } = numberedPairs();
  const sample = Int32Array.of(0, 3, 4, 899);
  const spread = spreadLinks(selectLinks(alignment, sample), sample, numbers.length);
  expect(numbers.map((at) => [...linksOf(spread, at)])).toEqual(numbers.map((at) => (sample.includes(at) ? [at] : [])));
});
