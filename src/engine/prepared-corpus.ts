import { toShared } from '../core/arrays.js';
import {
  joinCorpora,
  selectLinks,
  selectRows,
  selectSentences,
  type Alignment,
  type Corpus,
  type Text,
} from '../core/corpus.js';
import type { StringList } from '../core/string-list.js';
import type { DictionaryEntry } from '../formats/dictionary/entry.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import type { Treebank } from '../morphology/conllu.js';
import type { LexiconEntry } from '../morphology/lexicon.js';
import { joinBitexts, NO_PAIRS } from '../phrases/bitext.js';
import type { CoreParts } from './model.js';

// The corpus that components train on: in the model's words, and aligned.

export interface AlignedTexts {
  readonly source: Text;
  readonly target: Text;
  readonly alignment: Alignment;
}

export interface LanguageResources {
  readonly mono?: Text;
  readonly treebank?: Treebank;
  readonly lexicon?: readonly LexiconEntry[];
  /** The user's own cuts of compounds. */
  readonly splits?: readonly { readonly file: string; readonly lines: readonly string[] }[];
}

/** All that the user gave beside the parallel text. */
export interface Resources {
  readonly source: LanguageResources;
  readonly target: LanguageResources;
  readonly dictionary: readonly DictionaryEntry[];
  /** Files of the user's own patterns. */
  readonly patternFiles: readonly string[];
  readonly glossary: readonly TermEntry[];
}

export interface WrittenPairs {
  readonly sources: StringList;
  readonly targets: StringList;
  /** How many more times the files had each pair. */
  readonly repeats?: Int32Array;
}

export interface ModelTexts {
  readonly source: Text;
  readonly target: Text;
  /** The target-language text of `--mono`. */
  readonly mono?: Text;
  /** The user's own links. A component that changes the words must carry them along. */
  readonly alignment?: Alignment;
}

/**
 * Where a model is built on a base, this holds the user's own pairs alone, over vocabularies that go on from the base's.
 * A component then starts from its parts in `base`; a part that it does not return stays as the base has it.
 */
export interface PreparedCorpus<Parts = unknown> extends AlignedTexts {
  readonly base?: CoreParts & Parts;
  readonly written: WrittenPairs;
  /** The same sentences before any component rewrote them, with an alignment of their own. It may leave some out. */
  readonly whole: AlignedTexts;
  /** The user's own factors, each with a value for every word of `whole.target`. */
  readonly factors?: readonly Text[];
  /** Further target-language text, over the target's vocabulary. */
  readonly mono?: Corpus;
  readonly resources: Resources;
  /** What was learned on the way. */
  readonly parts: Required<Pick<CoreParts, 'morphology' | 'surface'>> & Partial<Parts>;
}

/** What components see while they rewrite the words. */
export interface RawCorpus<Parts = unknown> extends Pick<PreparedCorpus<Parts>, 'whole' | 'resources' | 'base'> {
  /** The sentences that have been aligned: `whole` itself, or an even sample of a very large corpus. */
  readonly guide: AlignedTexts;
}

export interface TrainingCorpus<Parts = unknown> extends PreparedCorpus<Parts> {
  /** All of it, or evenly spread sentences of a very large corpus. */
  readonly sample: PreparedCorpus<Parts>;
}

/** The two sides and their links alone, to hand to another thread. */
export const bitextOf = ({ source, target, alignment }: AlignedTexts): AlignedTexts => ({ source, target, alignment });

function selectAligned({ source, target, alignment }: AlignedTexts, sentences: Int32Array): AlignedTexts {
  return {
    source: selectSentences(source, sentences),
    target: selectSentences(target, sentences),
    alignment: selectLinks(alignment, sentences),
  };
}

function selectStrings(list: StringList, sentences: Int32Array): StringList {
  const [bytes, starts] = selectRows(list.bytes, list.starts, sentences);
  return { bytes, starts };
}

export function selectWritten({ sources, targets, repeats }: WrittenPairs, sentences: Int32Array): WrittenPairs {
  return {
    sources: selectStrings(sources, sentences),
    targets: selectStrings(targets, sentences),
    repeats: repeats && toShared(sentences.map((sentence) => repeats[sentence])),
  };
}

/** Only these sentences, over the same vocabularies. */
export function selectPrepared(corpus: PreparedCorpus, sentences: Int32Array): PreparedCorpus {
  const written = selectWritten(corpus.written, sentences);
  const factors = corpus.factors?.map((values) => selectSentences(values, sentences));
  const whole = selectAligned(corpus.whole, sentences);
  return { ...corpus, ...selectAligned(corpus, sentences), written, whole, factors };
}

/** The target side followed by the further text. */
export function allTargetText({ target, mono }: PreparedCorpus): Text {
  return mono ? { ...joinCorpora(target, mono), vocabulary: target.vocabulary } : target;
}

/** The base's pairs, if there is one, followed by the corpus's. */
export function allPairs(corpus: PreparedCorpus): AlignedTexts {
  if (!corpus.base) return bitextOf(corpus);
  const { source, target, alignment } = joinBitexts(corpus.base.memory?.bitext ?? NO_PAIRS, corpus);
  return {
    source: { ...source, vocabulary: corpus.source.vocabulary },
    target: { ...target, vocabulary: corpus.target.vocabulary },
    alignment,
  };
}
