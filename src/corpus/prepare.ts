// From tokenised pairs to the corpus that components train on.
import { alignCorpus, type AlignEffort } from '../align/aligner.js';
import { alignWithBase } from '../align/with-base.js';
import {
  overVocabulary,
  selectSentences,
  sentenceCount,
  type Alignment,
  type Corpus,
  type Text,
} from '../core/corpus.js';
import type { Trainer } from '../engine/component.js';
import type { CoreParts } from '../engine/model.js';
import {
  selectWritten,
  type LanguageResources,
  type ModelTexts,
  type PreparedCorpus,
  type RawCorpus,
  type Resources,
  type WrittenPairs,
} from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import type { Language } from '../language/schema.js';
import { trainMorphology, type Morphology } from '../morphology/morphology.js';
import { alignEffortFor, freeMemory, quicklyAligned, spreadLinks } from './large-corpus.js';
import type { ParallelText } from './parallel-text.js';
import { morphologyTask, surfaceTask } from './tasks.js';

/** Habits of case and spacing are learned well enough from this many pairs, spread over the corpus. */
const SURFACE_PAIRS = { full: 120_000, fast: 25_000 };

async function align(
  { source, target, alignment: given }: ModelTexts,
  effort: AlignEffort,
  training: Training,
  base?: CoreParts,
): Promise<Alignment> {
  if (given) return given;
  const { settings, pool, reporter, cached } = training;
  const options = { method: settings.alignMethod, symmetrize: settings.symmetrize, effort };
  if (base?.memory) {
    const { bitext } = base.memory;
    const known = {
      source: { ...bitext.source, vocabulary: base.words.source },
      target: { ...bitext.target, vocabulary: base.words.target },
      alignment: bitext.alignment,
    };
    return alignWithBase(source, target, known, { ...options, pool, reporter });
  }
  await freeMemory(source, training);
  const alignment = await cached('alignment', [source, target, options], () =>
    alignCorpus(source, target, { ...options, pool, reporter }),
  );
  await freeMemory(source, training);
  return alignment;
}

/** An alignment that only guides the rewriting is a quick one, and of a sample if the corpus is very large. */
async function alignFirst(
  text: ParallelText,
  onlyGuides: boolean,
  training: Training,
  base?: CoreParts,
): Promise<Pick<RawCorpus, 'whole' | 'guide'> & { written: WrittenPairs }> {
  const { source, target, written } = text;
  const sample = onlyGuides && !text.alignment ? quicklyAligned(source) : undefined;
  if (!sample) {
    const alignment = await align(text, onlyGuides ? 'quick' : alignEffortFor(source), training, base);
    const whole = { source, target, alignment };
    return { whole, guide: whole, written };
  }
  const texts = { source: selectSentences(source, sample), target: selectSentences(target, sample) };
  const alignment = await align(texts, 'quick', training, base);
  return {
    whole: { source, target, alignment: spreadLinks(alignment, sample, sentenceCount(source)) },
    guide: { ...texts, alignment },
    written: selectWritten(written, sample),
  };
}

async function learnMorphology(
  language: Language,
  text: Text,
  { treebank, lexicon, mono }: LanguageResources,
  { pool }: Training,
  base?: Morphology,
): Promise<Morphology> {
  const input = { language, treebank, lexicon, texts: mono ? [text, mono] : [text], base };
  // Copying a large lexicon to a worker would cost more than it saves.
  return lexicon ? trainMorphology(input) : pool.run(morphologyTask, input);
}

/** Extends the target's vocabulary with the words of `mono`. */
function shareVocabulary(target: Text, mono: Text | undefined): { target: Text; mono?: Corpus } {
  if (!mono) return { target };
  const { vocabulary, ...shared } = overVocabulary(mono, target.vocabulary);
  return { target: { ...target, vocabulary }, mono: shared };
}

/** Components that rewrite the words are guided by a first, quick alignment; the result is then aligned afresh. */
export async function prepareWith(
  trainers: readonly Trainer[],
  text: ParallelText,
  resources: Resources,
  training: Training,
  base?: CoreParts,
): Promise<PreparedCorpus> {
  const rewriters = trainers.filter((trainer) => trainer.rewrites?.(training));
  const { whole, guide, written } = await alignFirst(text, rewriters.length > 0, training, base);
  const rewrite = async (): Promise<{ texts: ModelTexts; parts: object }> => {
    let texts: Promise<ModelTexts> = Promise.resolve({
      ...whole,
      mono: resources.target.mono,
      alignment: text.alignment,
    });
    const steps = rewriters.map((trainer) => {
      const step = trainer.rewrite?.(texts, { whole, guide, resources, base }, training);
      texts = step ?? texts;
      return step;
    });
    const parts = Object.assign({}, ...(await Promise.all(steps)).map((step) => step?.parts));
    return { texts: await texts, parts };
  };
  const mostPairs = SURFACE_PAIRS[training.settings.fast ? 'fast' : 'full'];
  const [{ texts, parts }, surface, source, target] = await Promise.all([
    rewrite(),
    runCached(surfaceTask, { written, alignment: guide.alignment, mostPairs, base: base?.surface }, training),
    learnMorphology(training.languages.source, text.source, resources.source, training, base?.morphology?.source),
    learnMorphology(training.languages.target, text.target, resources.target, training, base?.morphology?.target),
  ]);
  return {
    base,
    source: base ? overVocabulary(texts.source, base.words.source) : texts.source,
    ...shareVocabulary(base ? overVocabulary(texts.target, base.words.target) : texts.target, texts.mono),
    alignment:
      rewriters.length > 0 ? await align(texts, alignEffortFor(texts.source), training, base) : whole.alignment,
    written: text.written,
    whole,
    factors: text.factors,
    resources,
    parts: { morphology: { source, target }, surface, ...parts },
  };
}
