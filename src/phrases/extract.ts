// Finds the translations of one occurrence of a source phrase: the target spans that are consistent with the word
// alignment (Och and Ney 2004), with their word-based orientations (Koehn et al. 2005).
import { withCapacity } from '../core/arrays.js';
import { linkSource, linkTarget } from '../core/corpus.js';
import type { Bitext } from './bitext.js';
import { DISCONTINUOUS, MONOTONE, SWAP } from './phrases.js';

export interface ExtractionOptions {
  readonly maxLength: number;
  /** By word id, a kind above 0 for words that are copied. Both sides of a pair must hold the same kinds in order. */
  readonly copied: { readonly source: Uint8Array; readonly target: Uint8Array };
}

/** A target word's links: a bit for each word of the source phrase, and above those, these. */
const [TO_PREVIOUS, TO_NEXT, TO_OUTSIDE] = [1 << 28, 1 << 29, 1 << 30];
const TO_PHRASE = TO_PREVIOUS - 1;

function orientation(straight: number, crossed: number): number {
  return (straight === 0) === (crossed === 0) ? DISCONTINUOUS : straight ? MONOTONE : SWAP;
}

function copiedSignature(kinds: Uint8Array, tokens: Int32Array, start: number, end: number): number {
  let signature = 0;
  for (let at = start; at < end; at++) if (kinds[tokens[at]]) signature = signature * 8 + kinds[tokens[at]];
  return signature;
}

const BLOCK_BITS = 4;

/** For each block of places, the sentence that holds its first. From there, any place's sentence is a few steps on. */
function sentencesOfBlocks(starts: Int32Array): Int32Array {
  const sentences = new Int32Array((starts[starts.length - 1] >> BLOCK_BITS) + 1);
  for (let sentence = 0, block = 0; sentence + 1 < starts.length; sentence++)
    while (block << BLOCK_BITS < starts[sentence + 1]) sentences[block++] = sentence;
  return sentences;
}

/** Its fields describe the spans that `extract` found last. Places count tokens from the start of the corpus. */
export class PairExtractor {
  readonly places: Int32Array;
  readonly lengths: Int32Array;
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** For each word of the target sentence, and for its two edges. */
  private marks: Int32Array = new Int32Array(128);
  /** The place that `marks[0]` stands for. */
  private origin: number = 0;
  private readonly blockSentences: Int32Array;

  constructor(
    private readonly bitext: Bitext,
    private readonly options: ExtractionOptions,
  ) {
    const column = (): Int32Array => new Int32Array(options.maxLength ** 2);
    [this.places, this.lengths, this.before, this.after] = [column(), column(), column(), column()];
    this.blockSentences = sentencesOfBlocks(bitext.source.starts);
  }

  /** For the target word at `place`, a bit for each word of the latest source phrase that it is linked to. */
  linksAt(place: number): number {
    return this.marks[place - this.origin] & TO_PHRASE;
  }

  /** Returns the number of target spans. */
  extract(place: number, length: number): number {
    const { source, target, alignment } = this.bitext;
    const { maxLength, copied } = this.options;
    let sentence = this.blockSentences[place >> BLOCK_BITS];
    while (source.starts[sentence + 1] <= place) sentence++;
    const start = place - source.starts[sentence];
    const words = target.starts[sentence + 1] - target.starts[sentence];
    const marks = (this.marks = withCapacity(this.marks, words + 2));
    const origin = (this.origin = target.starts[sentence] - 1);
    for (let at = 1; at <= words; at++) marks[at] = 0;
    // The two sentence starts count as linked, and so do the two ends.
    marks[0] = TO_OUTSIDE | (start === 0 ? TO_PREVIOUS : 0);
    marks[words + 1] = TO_OUTSIDE | (place + length === source.starts[sentence + 1] ? TO_NEXT : 0);
    let first = words + 1;
    let last = 0;
    for (let at = alignment.starts[sentence], end = alignment.starts[sentence + 1]; at < end; at++) {
      const from = linkSource(alignment.links[at]) - start;
      const to = linkTarget(alignment.links[at]) + 1;
      if (from < 0 || from >= length) {
        marks[to] |= TO_OUTSIDE | (from === -1 ? TO_PREVIOUS : from === length ? TO_NEXT : 0);
        continue;
      }
      marks[to] |= 1 << from;
      first = Math.min(first, to);
      last = Math.max(last, to);
    }
    if (last === 0) return 0;
    for (let at = first; at <= last; at++) if (marks[at] & TO_OUTSIDE) return 0;

    const signature = copiedSignature(copied.source, source.tokens, place, place + length);
    let found = 0;
    // Unlinked words at either edge of the target span may be taken in.
    for (let from = first; last - from < maxLength && (from === first || marks[from] === 0); from--) {
      for (let to = last; to - from < maxLength && (to === last || marks[to] === 0); to++) {
        if (copiedSignature(copied.target, target.tokens, origin + from, origin + to + 1) !== signature) continue;
        this.places[found] = origin + from;
        this.lengths[found] = to - from + 1;
        this.before[found] = orientation(marks[from - 1] & TO_PREVIOUS, marks[from - 1] & TO_NEXT);
        this.after[found++] = orientation(marks[to + 1] & TO_NEXT, marks[to + 1] & TO_PREVIOUS);
      }
    }
    return found;
  }
}
