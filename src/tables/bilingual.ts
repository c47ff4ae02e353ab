// A bilingual language model (Niehues et al. 2011): n-grams of target words, each paired with the source words
// that it is linked to. It sees source context across phrase boundaries, and the order of the source words.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sharedInt32 } from '../core/arrays.js';
import { hashPair } from '../core/hash.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../core/pair-index.js';
import { FIRST_WORD, UNKNOWN } from '../core/vocabulary.js';
import { sequenceModel, type UnitOf } from '../decoder/features/sequence-model.js';
import type { Component } from '../engine/component.js';
import type { TrainingCorpus } from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import { mix, type NgramModel } from '../lm/ngram-model.js';
import { estimateTask } from '../lm/tasks.js';
import { forEachLink } from '../phrases/bitext.js';

const ORDER = 3;

export interface BilingualParts {
  /** `units` leads from a target word and the hash of its source words to a unit, less `FIRST_WORD`. */
  readonly bilingual?: { readonly units: PairTable; readonly lm: NgramModel };
}

export interface BilingualSettings {
  readonly bilingualLm: boolean;
}

async function train(
  { sample, base }: TrainingCorpus<BilingualParts>,
  training: Training<BilingualSettings>,
): Promise<BilingualParts> {
  const { source, target } = sample;
  if (!training.settings.bilingualLm || source.tokens.length === 0) return {};
  // This thread counts the units once the workers have their jobs.
  await nextTurn();
  const tokens = sharedInt32(target.tokens.length);
  forEachLink(sample, (from, to) => (tokens[to] = hashPair(tokens[to], source.tokens[from])));
  const units = base?.bilingual ? PairIndex.extending(base.bilingual.units) : new PairIndex();
  for (let at = 0; at < tokens.length; at++) tokens[at] = FIRST_WORD + units.add(target.tokens[at], tokens[at]);
  const input = { corpus: { tokens, starts: target.starts }, idCount: FIRST_WORD + units.size, order: ORDER };
  const { model } = await runCached(estimateTask, input, training);
  return { bilingual: { units: units.freeze(), lm: mix(base?.bilingual?.lm, model) } };
}

/** A hash of the source words that the word at `at` is linked to. */
export const linkedSources: UnitOf = (phrases, at, phrase) => {
  let sources = 0;
  let position = phrases.sourceStarts.items[phrase];
  for (let links = phrases.links.items[at]; links !== 0; links >>>= 1, position++) {
    if (links & 1) sources = hashPair(sources, phrases.sourceWords.items[position]);
  }
  return sources;
};

function bilingualUnit(units: PairTable): UnitOf {
  return (phrases, at, phrase) => {
    const unit = findPair(units, phrases.words.items[at], linkedSources(phrases, at, phrase));
    return unit === ABSENT ? UNKNOWN : FIRST_WORD + unit;
  };
}

export const bilingualComponent: Component<BilingualParts, BilingualSettings> = {
  name: 'bilingual',
  parts: { bilingual: { version: 2 } },
  settings: {
    defaults: { bilingualLm: true },
    fast: { bilingualLm: false },
    schema: (z) => ({ bilingualLm: z.boolean() }),
  },
  trainer: () => ({ train }),
  open: ({ parts: { bilingual } }) => ({
    features: bilingual && [sequenceModel('bilingualLm', 0.04, bilingual.lm, bilingualUnit(bilingual.units))],
  }),
};
