import type { FeatureSpec } from '../../decoder/feature.js';
import type { ModelData } from '../model.js';
import type { OptionSource } from '../translate/option-source.js';

export class Recall {
  /** Offered before compounds are coined, so that these options can be modifiers too. */
  readonly additions: OptionSource = { offer: () => ({}) };
  /** Offered last. */
  readonly constraints: OptionSource = { offer: () => ({}) };

  constructor(readonly model: ModelData) {}

  features(): FeatureSpec[] {
    return [];
  }
}
