import { sentenceCount, type Corpus } from '../core/corpus.js';
import { SENTENCE_END } from '../core/vocabulary.js';
import { knowsWord, LmScorer, type LanguageModel } from './language-model.js';

export interface Perplexity {
  /** Words and sentence ends. */
  readonly tokens: number;
  readonly unknown: number;
  readonly log10Probability: number;
  readonly perplexity: number;
  readonly perplexityWithoutUnknown: number;
}

/** The corpus must have at least one sentence. */
export function measurePerplexity(model: LanguageModel, corpus: Corpus): Perplexity {
  const scorer = new LmScorer(model);
  const sentences = sentenceCount(corpus);
  let knownLogProb = 0;
  let unknownLogProb = 0;
  let unknown = 0;
  for (let sentence = 0; sentence < sentences; sentence++) {
    let state = scorer.startState;
    for (let i = corpus.starts[sentence]; i < corpus.starts[sentence + 1]; i++) {
      const logProb = scorer.score(state, corpus.tokens[i]);
      state = scorer.nextState;
      if (knowsWord(model, corpus.tokens[i])) {
        knownLogProb += logProb;
      } else {
        unknownLogProb += logProb;
        unknown++;
      }
    }
    knownLogProb += scorer.score(state, SENTENCE_END);
  }
  const tokens = corpus.starts[sentences] - corpus.starts[0] + sentences;
  return {
    tokens,
    unknown,
    log10Probability: (knownLogProb + unknownLogProb) * Math.LOG10E,
    perplexity: Math.exp(-(knownLogProb + unknownLogProb) / tokens),
    perplexityWithoutUnknown: Math.exp(-knownLogProb / (tokens - unknown)),
  };
}
