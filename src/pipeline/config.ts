// What `train` is told, by flags, a --config file or a program, checked in one place.
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { ALIGN_METHODS, SYMMETRIZE_NAMES } from '../align/aligner.js';
import { DataError, messageOf, UsageError } from '../core/errors.js';
import { FILE_LISTS } from '../corpus/read.js';
import { MAX_DISTORTION } from '../decoder/options.js';
import { MAX_POP_LIMIT } from '../engine/translation.js';
import { readAllLines } from '../formats/lines.js';
import { splitLanguagePrefix } from '../language/codes.js';
import { languagesOf, type Languages } from '../language/language.js';
import { checkProfile, type Language } from '../language/schema.js';
import { TUNER_NAMES } from '../tune/optimise.js';
import { COMPONENTS, DEFAULT_SETTINGS, FAST_SETTINGS, type ModelSettings } from './components.js';

const whole = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);
const paths = z.union([z.string().transform((path) => [path]), z.array(z.string())]);
const PATH_LISTS = [...FILE_LISTS, 'plugin', 'language'] as const;

const settingsShape: Readonly<Record<string, z.ZodType>> = Object.assign(
  {
    seed: whole(0, 2 ** 31 - 1),
    alignMethod: z.enum(ALIGN_METHODS),
    symmetrize: z.enum(SYMMETRIZE_NAMES),
    tune: z.boolean(),
    tuner: z.enum(TUNER_NAMES),
    fast: z.boolean(),
    popLimit: whole(1, MAX_POP_LIMIT),
    beam: z.number().positive(),
    distortionLimit: whole(0, MAX_DISTORTION),
    optionLimit: whole(1, 1000),
  },
  ...COMPONENTS.map(({ settings }) => settings?.schema(z)),
);

const runShape = {
  ...(Object.fromEntries(PATH_LISTS.map((key) => [key, paths])) as Record<(typeof PATH_LISTS)[number], typeof paths>),
  from: z.string(),
  to: z.string(),
  encoding: z.string(),
  skipBroken: z.boolean(),
  dropped: z.string(),
  base: z.string(),
  out: z.string(),
  threads: whole(1, 256),
  quiet: z.boolean(),
  noTune: z.boolean(),
  weights: z.record(z.string(), z.array(z.number())),
};

const configSchema = z.strictObject({ ...settingsShape, ...runShape }).partial();

/** `words` and `plugins` are recorded by Fuge, and not given. */
type GivenSettings = { -readonly [Name in Exclude<keyof ModelSettings, 'words' | 'plugins'>]?: ModelSettings[Name] };

/** The keys of a `--config` file; docs/settings.md describes each. */
export type TrainConfig = GivenSettings & Partial<z.input<z.ZodObject<typeof runShape>>>;
export type CheckedConfig = GivenSettings & Partial<z.output<z.ZodObject<typeof runShape>>>;

/** `where` names the settings' origin in the message. */
export function checkConfig(config: unknown, where: string): CheckedConfig {
  const { data, error } = configSchema.safeParse(config);
  if (data) return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
  const faults = error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new UsageError(`${where}: ${faults.join('; ')}`);
}

/** The same settings with their paths taken as relative to `folder`. */
export function resolvePaths(config: CheckedConfig, folder: string): CheckedConfig {
  const resolved = { ...config };
  const resolveOne = (path: string): string => {
    const { file } = splitLanguagePrefix(path, []);
    return path.slice(0, path.length - file.length) + resolve(folder, file);
  };
  for (const key of PATH_LISTS) resolved[key] &&= resolved[key].map(resolveOne);
  for (const key of ['out', 'dropped', 'base'] as const) resolved[key] &&= resolve(folder, resolved[key]);
  return resolved;
}

export async function readJsonFile(file: string): Promise<unknown> {
  const text = (await readAllLines(file)).join('\n');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw new DataError(`not valid JSON: ${messageOf(error)}`, { file, line });
  }
}

export async function readConfig(file: string): Promise<CheckedConfig> {
  return resolvePaths(checkConfig(await readJsonFile(file), file), dirname(file));
}

export function settingsOf(config: CheckedConfig): ModelSettings {
  const given = Object.entries(config).filter(([key]) => Object.hasOwn(settingsShape, key));
  return {
    ...DEFAULT_SETTINGS,
    ...(config.fast && FAST_SETTINGS),
    ...(config.noTune && { tune: false }),
    ...Object.fromEntries(given),
    // The user's links are for the source's own words, in its own order.
    ...(config.alignment && { grammar: false }),
  };
}

/** The shipped profiles of the two languages, under a base's, under those that `--language` names. */
export async function languagesOfConfig(
  pair: { from: string; to: string },
  { language = [] }: CheckedConfig,
  ofBase?: Languages,
): Promise<Languages> {
  const own: Language[] = ofBase ? [ofBase.source, ofBase.target] : [];
  for (const file of language) own.push(checkProfile(await readJsonFile(file), file));
  return languagesOf(pair, own);
}
