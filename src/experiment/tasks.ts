import { reducedTag, TAG_OTHER } from '../compounds/reduced-tags.js';
import { defineTask } from '../core/task.js';
import type { DraftWord } from '../pipeline/translate/draft.js';
import { defineEngineTask } from '../pipeline/translate/engine-pool.js';
import { INNER_HYPHEN, isModifier } from '../text/marks.js';
import { scoreSystems } from './scores.js';

export interface TestTranslation {
  readonly text: string;
  /** The parts of each word that merging made. */
  readonly merged: readonly (readonly string[])[];
  /** Modifiers that the decoder left with no possible head after them. */
  readonly stranded: number;
}

export const testTask = defineEngineTask('experiment/test', (sources: readonly string[], engine): TestTranslation[] => {
  const { compounding } = engine.sentences;
  const { targetCompounds } = engine.model.parts;
  let stranded = 0;
  const isStranded = ({ word }: DraftWord, at: number, draft: readonly DraftWord[]): boolean =>
    targetCompounds !== undefined &&
    isModifier(word) &&
    word !== INNER_HYPHEN &&
    (at + 1 === draft.length || reducedTag(targetCompounds, draft[at + 1].word) === TAG_OTHER);
  // Merging repairs stranded modifiers, so they have to be counted on their way in.
  const { merge } = compounding;
  compounding.merge = (source, draft) => {
    stranded += draft.filter(isStranded).length;
    return merge.call(compounding, source, draft);
  };
  try {
    return sources.map((source) => {
      stranded = 0;
      const { text, compounds } = engine.translate(source);
      return { text, merged: compounds.map(({ parts }) => parts), stranded };
    });
  } finally {
    compounding.merge = merge;
  }
});

export const scoreTask = defineTask('experiment/score', scoreSystems);
