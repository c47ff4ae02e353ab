import type { ModelWith, PartFormats } from '../engine/model.js';
import { languagesOf, type Languages } from '../language/language.js';
import { readModelFolder, writeModelFolder } from '../model/folder.js';
import type { Manifest } from '../model/manifest.js';
import {
  DEFAULT_SETTINGS,
  PART_FORMATS,
  type ModelData,
  type ModelParts,
  type ModelSettings,
} from '../pipeline/components.js';

// A whole model from and to its folder, with every part in today's layout.

export const FORMATS: PartFormats = { ...PART_FORMATS, terms: { version: 1 } };

/** The parts that are named, where the model has them. */
export async function readParts<Name extends keyof ModelParts>(
  folder: string,
  names: readonly Name[],
): Promise<{ to: string; settings: ModelSettings; parts: Partial<Pick<ModelParts, Name>> }> {
  const { manifest, parts } = await readModelFolder(folder, FORMATS, (name) => names.includes(name as Name));
  return {
    to: manifest.to,
    settings: { ...DEFAULT_SETTINGS, ...manifest.settings },
    parts: parts as Partial<Pick<ModelParts, Name>>,
  };
}

/** A setting, or a section of a language profile, that is newer than the model takes the package's value. */
export function modelOf(manifest: Manifest, parts: Record<string, unknown>): ModelData {
  const { from, to, settings, weights, data, dev } = manifest;
  const languages = languagesOf(manifest, Object.values((parts.languages ?? {}) as Partial<Languages>));
  return {
    from,
    to,
    settings: { ...DEFAULT_SETTINGS, ...settings },
    weights,
    data,
    dev,
    parts: { ...parts, languages } as ModelParts,
  };
}

/** Only term lists need the part `terms`. */
export const servesSentences = (part: string): boolean => part !== 'terms';

export async function readModel(folder: string, withoutTerms: boolean = false): Promise<ModelData> {
  const { manifest, parts } = await readModelFolder(folder, FORMATS, withoutTerms ? servesSentences : undefined);
  return modelOf(manifest, parts);
}

export async function writeModel(folder: string, { parts, ...description }: ModelWith): Promise<void> {
  await writeModelFolder(folder, description, parts, FORMATS);
}

/** A model from elsewhere has none of what the settings could switch on. */
export function asImported(model: ModelWith): ModelData {
  const off = Object.entries(DEFAULT_SETTINGS).map(([name, value]) => [name, value === true ? false : value]);
  const settings = { ...Object.fromEntries(off), ...model.settings, compounds: 'off', lmOrder: model.parts.lm.order };
  return { ...model, settings, parts: { ...model.parts, memory: undefined } };
}
