// Any n-gram model as one hashed back-off model, which is what an ARPA file holds. A mixture keeps its probability for
// every n-gram that one of its models lists, and new back-off weights share out the rest (Stolcke 2002).
import { groupByKey } from '../core/arrays.js';
import { UsageError } from '../core/errors.js';
import { SENTENCE_START } from '../core/vocabulary.js';
import { levelsOf } from './compact.js';
import { compileLanguageModel, type NgramLevel } from './compile.js';
import {
  CELL_NEXT,
  CELL_STRIDE,
  EMPTY_CONTEXT,
  SLOT_CONTEXT,
  SLOT_NEXT,
  SLOT_STRIDE,
  SLOT_WORD,
  type LanguageModel,
} from './language-model.js';
import { scorerOf, type Mixture, type NgramModel } from './ngram-model.js';
import { NgramTrie } from './ngram-trie.js';

/** Rounded probabilities can sum to a little over one. */
const LEAST_LEFT_OVER = 1e-6;

/** Adds the model's n-grams with no scores, and returns how many word ids it has. */
function addNgrams(model: NgramModel, trie: NgramTrie): number {
  if ('own' in model) return Math.max(addNgrams(model.base, trie), addNgrams(model.own, trie));
  const { known, cells, slots, stateStarts, order } = asHashed(model);
  const wordsOfState: number[][] = [[]];
  const add = (context: number, word: number, next: number): void => {
    const words = [...wordsOfState[context], word];
    trie.add(words, words.length, 0, 0);
    if (next >= stateStarts[words.length]) wordsOfState[next] = words;
  };
  known.forEach((isKnown, word) => isKnown && add(EMPTY_CONTEXT, word, cells[word * CELL_STRIDE + CELL_NEXT]));
  const contexts = slots.filter((_, at) => at % SLOT_STRIDE === SLOT_CONTEXT);
  for (const slot of groupByKey(contexts, stateStarts[order]).order) {
    const at = slot * SLOT_STRIDE;
    if (contexts[slot] !== EMPTY_CONTEXT) add(contexts[slot], slots[at + SLOT_WORD], slots[at + SLOT_NEXT]);
  }
  return known.length;
}

function setBackoffs(contexts: NgramLevel, { context, suffix, logProb }: NgramLevel): void {
  const left = new Float64Array(contexts.word.length).fill(1);
  const leftBelow = left.slice();
  context.forEach((own, ngram) => {
    left[own] -= Math.exp(logProb[ngram]);
    leftBelow[own] -= Math.exp(contexts.logProb[suffix[ngram]]);
  });
  left.forEach((share, own) => {
    contexts.backoff[own] = Math.log(Math.max(share, LEAST_LEFT_OVER) / Math.max(leftBelow[own], LEAST_LEFT_OVER));
  });
}

function levelsOfMixture(mixture: Mixture): NgramLevel[] {
  const trie = new NgramTrie(mixture.order);
  const levels = trie.freeze(addNgrams(mixture, trie));
  const scorer = scorerOf(mixture);
  let states = Int32Array.of(EMPTY_CONTEXT);
  levels.forEach((level, below) => {
    const contextStates = states;
    states = level.word.map((word, ngram) => {
      if (Number.isNaN(level.logProb[ngram])) return EMPTY_CONTEXT;
      level.logProb[ngram] = scorer.score(contextStates[level.context[ngram]], word);
      return word === SENTENCE_START ? scorer.startState : scorer.nextState;
    });
    if (below > 0) setBackoffs(levels[below - 1], level);
  });
  return levels;
}

export function asHashed(model: NgramModel): LanguageModel {
  if ('slots' in model) return model;
  if ('inner' in model) throw new UsageError('only a model with "modifiers": "marked" has n-grams of its own words');
  return compileLanguageModel('own' in model ? levelsOfMixture(model) : levelsOf(model));
}
