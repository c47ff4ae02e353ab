// The training pairs, as written and as aligned model words, with an index from source words to sentences.
import { joinArrays, sharedInt32 } from '../core/arrays.js';
import { joinRows, sentenceCount, type Corpus } from '../core/corpus.js';
import type { StringList } from '../core/string-list.js';
import type { WrittenPairs } from '../engine/prepared-corpus.js';
import type { Bitext } from '../phrases/bitext.js';

export interface TranslationMemory extends WrittenPairs {
  readonly bitext: Bitext;
  /** Laid out as a corpus: row `w` lists the sentences whose source holds the word `w`, ascending. */
  readonly postings: Corpus;
  /** Over a base: the sentence at which each later corpus starts. The last is the user's own. */
  readonly laterStarts?: readonly number[];
}

function postingsOf(source: Corpus, idCount: number): Corpus {
  const { tokens, starts } = source;
  const forEachPosting = (visit: (word: number, sentence: number) => unknown): void => {
    const lastSeenIn = new Int32Array(idCount).fill(-1);
    for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
      for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
        if (lastSeenIn[tokens[at]] !== sentence) visit(tokens[at], sentence);
        lastSeenIn[tokens[at]] = sentence;
      }
    }
  };
  const rowStarts = sharedInt32(idCount + 1);
  forEachPosting((word) => rowStarts[word + 1]++);
  for (let word = 0; word < idCount; word++) rowStarts[word + 1] += rowStarts[word];
  const [sentences, cursors] = [sharedInt32(rowStarts[idCount]), rowStarts.slice()];
  forEachPosting((word, sentence) => (sentences[cursors[word]++] = sentence));
  return { tokens: sentences, starts: rowStarts };
}

export function buildMemory(written: WrittenPairs, bitext: Bitext, sourceIdCount: number): TranslationMemory {
  const { tokens, starts } = bitext.source;
  const source = { tokens, starts };
  const target = { tokens: bitext.target.tokens, starts: bitext.target.starts };
  return {
    sources: written.sources,
    targets: written.targets,
    repeats: written.repeats,
    bitext: { source, target, alignment: bitext.alignment },
    postings: postingsOf(source, sourceIdCount),
  };
}

export function joinWritten(first: WrittenPairs, second: WrittenPairs): WrittenPairs {
  const join = (side: 'sources' | 'targets'): StringList => {
    const [bytes, starts] = joinRows(
      [first[side].bytes, first[side].starts],
      [second[side].bytes, second[side].starts],
    );
    return { bytes, starts };
  };
  const repeatsOf = ({ repeats, sources }: WrittenPairs): Int32Array =>
    repeats ?? new Int32Array(sentenceCount(sources));
  return {
    sources: join('sources'),
    targets: join('targets'),
    repeats: joinArrays(repeatsOf(first), repeatsOf(second)),
  };
}

/** The last corpus alone, if there are several. */
export function ownMemory(memory: TranslationMemory): TranslationMemory | undefined {
  const first = memory.laterStarts?.at(-1);
  if (first === undefined) return undefined;
  const from = <Rows extends { starts: Int32Array }>(rows: Rows): Rows => ({
    ...rows,
    starts: rows.starts.subarray(first),
  });
  const { sources, targets, bitext, postings } = memory;
  const own = { source: from(bitext.source), target: from(bitext.target), alignment: from(bitext.alignment) };
  return buildMemory({ sources: from(sources), targets: from(targets) }, own, sentenceCount(postings));
}

export interface MemoryParts {
  readonly memory?: TranslationMemory;
  /** For each corpus, from the hash of a source to its places there. */
  readonly exactIndex?: readonly Corpus[];
}
