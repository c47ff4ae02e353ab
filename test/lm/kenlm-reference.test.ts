import { expect, it } from 'vitest';
import { TextBuilder } from '../../src/core/corpus.js';
import { VocabularyBuilder } from '../../src/core/vocabulary.js';
import { arpaLines, readArpa } from '../../src/lm/arpa.js';
import { splitFields } from '../../src/lm/arpa-words.js';
import { estimateLanguageModel } from '../../src/lm/estimate.js';
import { measurePerplexity } from '../../src/lm/perplexity.js';
import { linesOf } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';
import { arpaEntries } from './support.js';

function readCorpus(name: string, vocabulary: VocabularyBuilder) {
  const builder = new TextBuilder(vocabulary);
  for (const line of linesOf(sharedFile('reference/lm', name))) builder.addSentence(splitFields(line));
  return builder.corpus.freeze();
}

describeWithShared('against KenLM', () => {
  const cases = [
    { order: 3, perplexity: 301.874, withoutUnknown: 139.168 },
    { order: 5, perplexity: 295.547, withoutUnknown: 136.041 },
  ];

  it.each(cases)('estimates the same $order-gram probabilities and back-offs', ({ order }) => {
    const vocabulary = new VocabularyBuilder();
    const corpus = readCorpus('train.txt', vocabulary);
    const ours = arpaEntries(arpaLines(estimateLanguageModel(corpus, vocabulary.size, order), vocabulary.words));
    const theirs = arpaEntries(linesOf(sharedFile(`reference/lm/order${order}.arpa.gz`)));
    expect(ours.size).toBe(theirs.size);
    let worst = 0;
    for (const [ngram, [logProb, backoff]] of theirs) {
      worst = Math.max(worst, Math.abs(ours.get(ngram)![0] - logProb), Math.abs(ours.get(ngram)![1] - backoff));
    }
    expect(worst).toBeLessThan(1e-5);
  });

  it.each(cases)('measures the same perplexity with its $order-gram file', async (expected) => {
    const vocabulary = new VocabularyBuilder();
    const model = await readArpa(sharedFile(`reference/lm/order${expected.order}.arpa.gz`), vocabulary);
    const result = measurePerplexity(model, readCorpus('test.txt', vocabulary));
    expect(result).toMatchObject({ tokens: 2964, unknown: 403 });
    expect(result.perplexity).toBeCloseTo(expected.perplexity, 2);
    expect(result.perplexityWithoutUnknown).toBeCloseTo(expected.withoutUnknown, 2);
  });
});
