// Aligns a few new pairs with what a large aligned corpus knows. Its links between words that meet in the new pairs are
// added to them as pairs of one word each, so the work does not grow with the base, and the new pairs can outvote it.
import { IntList } from '../core/arrays.js';
import {
  countTokens,
  linkSource,
  linkTarget,
  sentenceCount,
  sentenceOf,
  joinCorpora,
  mapCorpus,
  type Alignment,
  type Corpus,
  type Text,
} from '../core/corpus.js';
import { ABSENT, PairIndex } from '../core/pair-index.js';
import { allWords, vocabularySize, wordId } from '../core/vocabulary.js';
import { alignCorpus, type AlignOptions } from './aligner.js';

interface AlignedCorpus {
  readonly source: Text;
  readonly target: Text;
  readonly alignment: Alignment;
}

/** Two words that are always linked count as this many new pairs. */
const MOST_HINTS = 8;

function meetingsIn(source: Corpus, target: Corpus): PairIndex {
  const meetings = new PairIndex(source.tokens.length * 4);
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    const others = sentenceOf(target, sentence);
    for (const word of sentenceOf(source, sentence)) for (const other of others) meetings.add(word, other);
  }
  return meetings;
}

function countLinks(source: Corpus, target: Corpus, alignment: Alignment, meetings: PairIndex): Int32Array {
  const counts = new Int32Array(meetings.size);
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    for (let at = alignment.starts[sentence]; at < alignment.starts[sentence + 1]; at++) {
      const from = source.tokens[source.starts[sentence] + linkSource(alignment.links[at])];
      const meeting = meetings.find(from, target.tokens[target.starts[sentence] + linkTarget(alignment.links[at])]);
      if (meeting !== ABSENT) counts[meeting]++;
    }
  }
  return counts;
}

/** Words that `text` lacks become unknown. */
function inWordsOf(text: Text, other: Text): Corpus {
  return mapCorpus(
    other,
    Int32Array.from(allWords(other.vocabulary), (word) => wordId(text.vocabulary, word)),
  );
}

/** The text, and then each hint as a sentence. */
function withHints(text: Text, hints: Int32Array): Text {
  const starts = Int32Array.from({ length: hints.length + 1 }, (_, at) => at);
  return { ...joinCorpora(text, { tokens: hints, starts }), vocabulary: text.vocabulary };
}

export async function alignWithBase(
  source: Text,
  target: Text,
  base: AlignedCorpus,
  options: AlignOptions,
): Promise<Alignment> {
  const meetings = meetingsIn(source, target);
  const [knownSource, knownTarget] = [inWordsOf(source, base.source), inWordsOf(target, base.target)];
  const links = countLinks(knownSource, knownTarget, base.alignment, meetings);
  const sourceCounts = countTokens(knownSource, vocabularySize(source.vocabulary));
  const targetCounts = countTokens(knownTarget, vocabularySize(target.vocabulary));
  const [sources, targets] = [new IntList(), new IntList()];
  meetings.forEach((from, to, meeting) => {
    const share = links[meeting] / Math.sqrt(sourceCounts[from] * targetCounts[to] || 1);
    for (let hints = Math.min(links[meeting], Math.round(MOST_HINTS * share)); hints > 0; hints--) {
      sources.push(from);
      targets.push(to);
    }
  });
  const all = await alignCorpus(withHints(source, sources.view()), withHints(target, targets.view()), options);
  const starts = all.starts.subarray(0, sentenceCount(source) + 1);
  return { starts, links: all.links.subarray(0, starts[sentenceCount(source)]) };
}
