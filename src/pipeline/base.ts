// What a model that is built on a base takes over from it, and what the two must agree on.
import { isDeepStrictEqual } from 'node:util';
import { DataError, UsageError } from '../core/errors.js';
import type { LanguagePair } from '../formats/units.js';
import { sameLanguage } from '../language/codes.js';
import type { ModelData, ModelSettings } from './components.js';
import { settingsOf, type CheckedConfig } from './config.js';

/** These say how a training is run, and are the user's to choose each time. */
const OF_THE_RUN = ['seed', 'tune', 'tuner', 'fast', 'plugins'];
/** These are the base's unless they are given. Any other setting has shaped the base's parts, and cannot change. */
const CHANGEABLE = [
  'popLimit',
  'beam',
  'distortionLimit',
  'optionLimit',
  'alignMethod',
  'symmetrize',
  'lmOrder',
  'features',
];

export function checkBase(
  base: ModelData,
  { from = base.from, to = base.to }: Partial<LanguagePair>,
  folder: string,
): void {
  if (!sameLanguage(from, base.from) || !sameLanguage(to, base.to)) {
    const cause = `the base translates ${base.from} → ${base.to}, and the new model is to translate ${from} → ${to}`;
    throw new DataError(cause, { file: folder });
  }
  if (!base.parts.surface) {
    const cause = 'an imported model cannot be a base, since it lacks the pairs behind its tables';
    throw new DataError(`${cause}; give those with --background`, { file: folder });
  }
}

export function settingsOver(base: ModelData, config: CheckedConfig): ModelSettings {
  const settings: Record<string, unknown> = { ...settingsOf(config) };
  const inherited: Record<string, unknown> = { ...base.settings };
  for (const name of Object.keys({ ...settings, ...inherited })) {
    const isGiven = Object.hasOwn(config, name);
    if (OF_THE_RUN.includes(name) || (isGiven && CHANGEABLE.includes(name))) continue;
    if (isGiven && !isDeepStrictEqual(settings[name], inherited[name])) {
      const had = inherited[name] === undefined ? 'at its default' : JSON.stringify(inherited[name]);
      throw new UsageError(`the base was trained with ${name} ${had}, which a model on top of it cannot change`);
    }
    settings[name] = inherited[name];
  }
  return settings as unknown as ModelSettings;
}
