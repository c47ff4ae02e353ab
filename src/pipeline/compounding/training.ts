// The stages of training that have to do with compounds.
import { loadCompoundProfile } from '../../compounds/profile.js';
import { reducedTags, TAG_MODIFIER } from '../../compounds/reduced-tags.js';
import { splitText } from '../../compounds/split-text.js';
import { Splitter } from '../../compounds/splitter.js';
import { trainCompoundModel, type CompoundModel, type SplitterName } from '../../compounds/train.js';
import { mapCorpus, type Alignment, type Text } from '../../core/corpus.js';
import { estimateTask } from '../../lm/tasks.js';
import { flipAlignment } from '../../phrases/bitext.js';
import type { ModelData } from '../model.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import type { Training } from '../train/training.js';
import type { CompoundParts } from './parts.js';

const TAG_LM_ORDER = 3;

export interface SplitTexts {
  readonly source: Text;
  readonly target: Text;
  /** The target-language text of `--mono`, split the same way. */
  readonly mono?: Text;
  readonly parts: CompoundParts;
}

export function splitsEitherSide({ from, to, settings }: Training): boolean {
  return settings.compounds === 'on' && [from, to].some((language) => loadCompoundProfile(language).compounds);
}

/** Learns a splitter for each side that compounds, and splits that side. */
export async function splitCompounds(
  { whole, resources }: Pick<PreparedCorpus, 'whole' | 'resources' | 'morphology'>,
  training: Training,
): Promise<SplitTexts> {
  const { from, to, settings } = training;
  const learn = (
    language: string,
    text: Text,
    other: Text,
    alignment: Alignment,
    mono?: Text,
  ): CompoundModel | undefined => {
    if (settings.compounds === 'off' || !loadCompoundProfile(language).compounds) return undefined;
    const method = settings.splitter as SplitterName | undefined;
    return trainCompoundModel({ language, text, method, parallel: { other, alignment }, mono });
  };
  const sourceCompounds = learn(
    from,
    whole.source,
    whole.target,
    flipAlignment(whole.alignment),
    resources.source.mono,
  );
  const targetCompounds = learn(to, whole.target, whole.source, whole.alignment, resources.target.mono);
  const splitTarget = (text: Text): Text =>
    targetCompounds ? splitText(text, new Splitter(targetCompounds), 'marked-modifiers') : text;
  return {
    source: sourceCompounds ? splitText(whole.source, new Splitter(sourceCompounds), 'free-forms') : whole.source,
    target: splitTarget(whole.target),
    mono: resources.target.mono && splitTarget(resources.target.mono),
    parts: { sourceCompounds, targetCompounds },
  };
}

/** The parts that are learned from the split, aligned corpus. `lmText` is its target side with any `--mono` text. */
export async function learnCoalescence(
  lmText: Text,
  { compounds: parts }: PreparedCorpus,
  { settings, pool }: Training,
): Promise<CompoundParts> {
  if (!parts.targetCompounds) return {};
  const reduced = reducedTags(lmText, parts.targetCompounds);
  const input = { corpus: mapCorpus(lmText, reduced), idCount: TAG_MODIFIER + 1, order: TAG_LM_ORDER };
  return { tags: { reduced, lm: settings.tagLm ? (await pool.run(estimateTask, input)).model : undefined } };
}

/** The parts that are learned from what the model translates, before its weights are tuned. */
export async function learnFromOutput(
  _model: ModelData,
  _corpus: PreparedCorpus,
  _training: Training,
): Promise<CompoundParts> {
  return {};
}
