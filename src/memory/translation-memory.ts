// The training pairs, as written and as aligned model words, with an index from source words to sentences.
import { groupByKey, IntList, toShared } from '../core/arrays.js';
import { sentenceCount, type Corpus } from '../core/corpus.js';
import type { WrittenPairs } from '../engine/prepared-corpus.js';
import type { Bitext } from '../phrases/bitext.js';

export interface TranslationMemory extends WrittenPairs {
  readonly bitext: Bitext;
  /** Laid out as a corpus: row `w` lists the sentences whose source holds the word `w`, ascending. */
  readonly postings: Corpus;
}

export function buildMemory(written: WrittenPairs, bitext: Bitext, sourceIdCount: number): TranslationMemory {
  const { tokens, starts } = bitext.source;
  const [words, sentences] = [new IntList(tokens.length + 1), new IntList(tokens.length + 1)];
  const lastSeenIn = new Int32Array(sourceIdCount).fill(-1);
  for (let sentence = 0; sentence < sentenceCount(bitext.source); sentence++) {
    for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
      if (lastSeenIn[tokens[at]] === sentence) continue;
      lastSeenIn[tokens[at]] = sentence;
      words.push(tokens[at]);
      sentences.push(sentence);
    }
  }
  const byWord = groupByKey(words.view(), sourceIdCount);
  const postings = { tokens: toShared(byWord.order.map((at) => sentences.items[at])), starts: toShared(byWord.starts) };
  const source = { tokens, starts };
  const target = { tokens: bitext.target.tokens, starts: bitext.target.starts };
  return {
    sources: written.sources,
    targets: written.targets,
    repeats: written.repeats,
    bitext: { source, target, alignment: bitext.alignment },
    postings,
  };
}

export interface MemoryParts {
  readonly memory?: TranslationMemory;
  /** From the hash of a source to its places in the memory. */
  readonly exactIndex?: Corpus;
}
