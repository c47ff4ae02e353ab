// A distributional thesaurus, as JoBimText builds one (Biemann and Riedl 2013). A word's contexts are the pairs of
// words on either side of it, and two words are as similar as the number of their most telling contexts that they share.
import { countTokens, type Corpus } from '../../core/corpus.js';
import { PairIndex } from '../../core/pair-index.js';
import { FIRST_WORD, SENTENCE_END, SENTENCE_START } from '../../core/vocabulary.js';

const CONTEXTS_PER_WORD = 1000;
/** A context of more words than this says nothing of any of them. */
const WORDS_PER_CONTEXT = 1000;
const SIMILAR_WORDS = 200;

/** For each word, its contexts, by falling count times pointwise mutual information. */
function tellingContexts(corpus: Corpus, wordCount: number): number[][] {
  const { tokens, starts } = corpus;
  const [contexts, uses] = [new PairIndex(), new PairIndex()];
  const [contextCounts, useCounts, wordsInContext]: number[][] = [[], [], []];
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    const [first, end] = [starts[sentence], starts[sentence + 1]];
    for (let at = first; at < end; at++) {
      const context = contexts.add(
        at > first ? tokens[at - 1] : SENTENCE_START,
        at + 1 < end ? tokens[at + 1] : SENTENCE_END,
      );
      const use = uses.add(tokens[at], context);
      contextCounts[context] = (contextCounts[context] ?? 0) + 1;
      if (use === useCounts.length) wordsInContext[context] = (wordsInContext[context] ?? 0) + 1;
      useCounts[use] = (useCounts[use] ?? 0) + 1;
    }
  }
  const wordCounts = countTokens(corpus, wordCount);
  const scored = Array.from({ length: wordCount }, (): [context: number, score: number][] => []);
  uses.forEach((word, context, use) => {
    const count = useCounts[use];
    const score = count * Math.log2((count * tokens.length) / (wordCounts[word] * contextCounts[context]));
    if (word >= FIRST_WORD && score > 0 && wordsInContext[context] <= WORDS_PER_CONTEXT)
      scored[word].push([context, score]);
  });
  return scored.map((list) =>
    list
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .slice(0, CONTEXTS_PER_WORD)
      .map(([context]) => context),
  );
}

/** For each id below `wordCount`, the most similar other words, best first. */
export function similarWords(corpus: Corpus, wordCount: number): Int32Array[] {
  const contextsOf = tellingContexts(corpus, wordCount);
  const wordsOf: number[][] = [];
  contextsOf.forEach((contexts, word) => contexts.forEach((context) => (wordsOf[context] ??= []).push(word)));
  const shared = new Int32Array(wordCount);
  return contextsOf.map((contexts, word) => {
    const met: number[] = [];
    for (const context of contexts) {
      for (const other of wordsOf[context]) if (other !== word && shared[other]++ === 0) met.push(other);
    }
    const best = Int32Array.from(met.sort((a, b) => shared[b] - shared[a] || a - b).slice(0, SIMILAR_WORDS));
    for (const other of met) shared[other] = 0;
    return best;
  });
}
