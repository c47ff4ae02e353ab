// From tokenised pairs to a split and aligned corpus.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { alignCorpus, type AlignEffort } from '../../align/aligner.js';
import { sharedInt32 } from '../../core/arrays.js';
import { mapCorpus, selectRows, selectSentences, type Alignment, type Corpus, type Text } from '../../core/corpus.js';
import type { StringList } from '../../core/string-list.js';
import { allWords, FIRST_WORD, VocabularyBuilder } from '../../core/vocabulary.js';
import type { WrittenPairs } from '../../memory/translation-memory.js';
import { trainMorphology, type Morphology } from '../../morphology/morphology.js';
import type { SurfaceModel } from '../../text/surface/surface-model.js';
import type { CompoundParts } from '../compounding/parts.js';
import { splitCompounds, splitsEitherSide } from '../compounding/training.js';
import type { Morphologies } from '../model.js';
import { freeMemory } from './large-corpus.js';
import type { ParallelText } from './read-data.js';
import { morphologyTask, surfaceTask } from './table-tasks.js';
import { runCached, type AlignedTexts, type LanguageResources, type Resources, type Training } from './training.js';

export interface PreparedCorpus extends AlignedTexts {
  readonly written: WrittenPairs;
  /** The same sentences before compounds were split, with an alignment of their own. */
  readonly whole: AlignedTexts;
  /** Further target-language text, over the target's vocabulary. */
  readonly mono?: Corpus;
  readonly morphology: Morphologies;
  readonly surface: SurfaceModel;
  readonly resources: Resources;
  readonly compounds: CompoundParts;
}

/** Habits of case and spacing are learned well enough from this many pairs, spread over the corpus. */
const SURFACE_PAIRS = { full: 120_000, fast: 25_000 };

async function align(source: Text, target: Text, effort: AlignEffort, training: Training): Promise<Alignment> {
  const { settings, pool, reporter, cached } = training;
  const options = { method: settings.alignMethod, symmetrize: settings.symmetrize, effort };
  await freeMemory(source, training);
  const alignment = await cached('alignment', [source, target, options], () =>
    alignCorpus(source, target, { ...options, pool, reporter }),
  );
  await freeMemory(source, training);
  return alignment;
}

async function learnMorphology(
  language: string,
  text: Text,
  { treebank, lexicon, mono }: LanguageResources,
  { pool }: Training,
): Promise<Morphology> {
  const input = { language, treebank, lexicon, texts: mono ? [text, mono] : [text] };
  // Copying a large lexicon to a worker would cost more than it saves.
  return lexicon ? trainMorphology(input) : pool.run(morphologyTask, input);
}

/** Extends the target's vocabulary with the words of `mono`. */
function shareVocabulary(target: Text, mono: Text | undefined): { target: Text; mono?: Corpus } {
  if (!mono) return { target };
  const vocabulary = VocabularyBuilder.extending(target.vocabulary);
  const ids = allWords(mono.vocabulary).map((word, id) => (id < FIRST_WORD ? id : vocabulary.add(word)));
  return { target: { ...target, vocabulary: vocabulary.freeze() }, mono: mapCorpus(mono, ids) };
}

/** The splitter is guided by a first, quick alignment of whole words; the parts are then aligned afresh. */
export async function prepareCorpus(
  text: ParallelText,
  resources: Resources,
  training: Training,
): Promise<PreparedCorpus> {
  const splits = splitsEitherSide(training);
  const whole = {
    source: text.source,
    target: text.target,
    alignment: await align(text.source, text.target, splits ? 'quick' : 'full', training),
  };
  const mostPairs = SURFACE_PAIRS[training.settings.fast ? 'fast' : 'full'];
  // These keep the workers busy while this thread learns the splitter.
  const beside = Promise.all([
    runCached(surfaceTask, { written: text.written, alignment: whole.alignment, mostPairs }, training),
    learnMorphology(training.from, text.source, resources.source, training),
    learnMorphology(training.to, text.target, resources.target, training),
  ]);
  const [[surface, source, target], split] = await Promise.all([
    beside,
    nextTurn().then(() => splitCompounds({ whole, resources }, training)),
  ]);
  const alignment = splits ? await align(split.source, split.target, 'full', training) : whole.alignment;
  return {
    source: split.source,
    ...shareVocabulary(split.target, split.mono),
    alignment,
    written: text.written,
    whole,
    morphology: { source, target },
    surface,
    resources,
    compounds: split.parts,
  };
}

function selectAligned({ source, target, alignment }: AlignedTexts, sentences: Int32Array): AlignedTexts {
  const [links, starts] = selectRows(alignment.links, alignment.starts, sentences);
  return {
    source: selectSentences(source, sentences),
    target: selectSentences(target, sentences),
    alignment: { links, starts },
  };
}

function selectStrings(list: StringList, sentences: Int32Array): StringList {
  const [bytes, starts] = selectRows(list.bytes, list.starts, sentences);
  return { bytes, starts };
}

/** Only these sentences, over the same vocabularies. */
export function selectPrepared(corpus: PreparedCorpus, sentences: Int32Array): PreparedCorpus {
  const { sources, targets } = corpus.written;
  const written = { sources: selectStrings(sources, sentences), targets: selectStrings(targets, sentences) };
  return { ...corpus, ...selectAligned(corpus, sentences), written, whole: selectAligned(corpus.whole, sentences) };
}

/** The target side followed by the further text. */
export function allTargetText({ target, mono }: PreparedCorpus): Text {
  if (!mono) return target;
  const tokens = sharedInt32(target.tokens.length + mono.tokens.length);
  tokens.set(target.tokens);
  tokens.set(mono.tokens, target.tokens.length);
  const starts = sharedInt32(target.starts.length + mono.starts.length - 1);
  starts.set(target.starts);
  starts.set(
    mono.starts.map((start) => start + target.tokens.length),
    target.starts.length - 1,
  );
  return { tokens, starts, vocabulary: target.vocabulary };
}
