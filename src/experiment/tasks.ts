import { reducedTag, TAG_OTHER } from '../compounds/reduced-tags.js';
import { defineTask } from '../core/task.js';
import type { DraftWord } from '../engine/draft.js';
import { defineEngineTask } from '../pipeline/engine-pool.js';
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
  const { targetCompounds } = engine.model.parts;
  const isStranded = ({ word }: DraftWord, at: number, draft: readonly DraftWord[]): boolean =>
    targetCompounds !== undefined &&
    isModifier(word) &&
    word !== INNER_HYPHEN &&
    (at + 1 === draft.length || reducedTag(targetCompounds, draft[at + 1].word) === TAG_OTHER);
  return sources.map((source) => {
    const choices = engine.render(source);
    const { text, compounds } = engine.describe(source, choices);
    // Merging repairs stranded modifiers, so they are counted in the words that the search chose.
    const stranded = choices[0].renderings.flatMap(({ chosen }) => chosen.filter(isStranded)).length;
    return { text, merged: compounds.map(({ parts }) => parts), stranded };
  });
});

export const scoreTask = defineTask('experiment/score', scoreSystems);
