import type { FeatureSpec } from '../../decoder/feature.js';
import type { ModelData } from '../model.js';
import type { OptionSource } from '../translate/option-source.js';

export function transferOptionSources(_model: ModelData): OptionSource[] {
  return [];
}

export function transferFeatures(_model: ModelData): FeatureSpec[] {
  return [];
}
