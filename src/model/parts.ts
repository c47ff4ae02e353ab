import type { Vocabulary } from '../core/vocabulary.js';
import type { LanguageModel } from '../lm/language-model.js';
import type { PhraseTable } from '../phrases/phrase-table.js';
import type { SurfaceModel } from '../text/surface/surface-model.js';
import { readModelFolder } from './folder.js';
import type { ModelDescription } from './manifest.js';

/** The parts that every model has, trained or imported. Each is plain data and a file of its own. */
export interface CoreParts {
  readonly words: { readonly source: Vocabulary; readonly target: Vocabulary };
  readonly phrases: PhraseTable;
  readonly lm: LanguageModel;
  readonly surface?: SurfaceModel;
}

export interface StoredModel<Parts extends CoreParts = CoreParts> extends ModelDescription {
  readonly parts: Parts;
}

export async function readModel<Parts extends CoreParts>(folder: string): Promise<StoredModel<Parts>> {
  const { manifest, parts } = await readModelFolder(folder);
  const { from, to, settings, weights, data, dev } = manifest;
  return { from, to, settings, weights, data, dev, parts: parts as unknown as Parts };
}
