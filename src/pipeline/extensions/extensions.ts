import type { FeatureSpec } from '../../decoder/feature.js';
import type { CustomMerger } from '../compounding/compounding.js';
import type { ModelData } from '../model.js';

/** What the user adds to an engine. */
export interface Extensions {
  readonly features?: readonly FeatureSpec[];
  readonly merger?: CustomMerger;
}

export async function loadExtensions(_model: ModelData, _plugins: readonly string[]): Promise<Extensions> {
  return {};
}
