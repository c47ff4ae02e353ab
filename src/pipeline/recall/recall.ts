import type { FeatureSpec } from '../../decoder/feature.js';
import type { ModelData } from '../model.js';
import type { OptionSource } from '../translate/option-source.js';
import type { Lessons } from './lessons.js';

export class Recall {
  /** Offered before compounds are coined, so that these options can be modifiers too. */
  readonly additions: OptionSource = { offer: () => ({}) };
  /** Offered last. */
  readonly constraints: OptionSource = { offer: () => ({}) };

  constructor(readonly model: ModelData) {}

  lessons: Lessons = { terms: [], corrections: [] };

  teach(lessons: Lessons): void {
    this.lessons = lessons;
  }

  features(): FeatureSpec[] {
    return [];
  }
}
