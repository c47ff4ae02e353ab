import { sharedInt32 } from '../core/arrays.js';
import { sentenceCount, type Corpus } from '../core/corpus.js';

/** Class `c` occurs at the token indices `positions[starts[c]]` up to `positions[starts[c + 1]]`, ascending. */
export interface Occurrences {
  readonly starts: Int32Array;
  readonly positions: Int32Array;
  /** The sentence of each entry of `positions`. */
  readonly sentences: Int32Array;
}

/** An inverted index of `corpus`, whose ids lie below `idCount`. */
export function indexOccurrences(corpus: Corpus, idCount: number): Occurrences {
  const { tokens } = corpus;
  const starts = sharedInt32(idCount + 2);
  for (let at = 0; at < tokens.length; at++) starts[tokens[at] + 2]++;
  for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
  const positions = sharedInt32(tokens.length);
  const sentences = sharedInt32(tokens.length);
  for (let sentence = 0; sentence < sentenceCount(corpus); sentence++) {
    for (let at = corpus.starts[sentence]; at < corpus.starts[sentence + 1]; at++) {
      const entry = starts[tokens[at] + 1]++;
      positions[entry] = at;
      sentences[entry] = sentence;
    }
  }
  return { starts: starts.subarray(0, idCount + 1), positions, sentences };
}
