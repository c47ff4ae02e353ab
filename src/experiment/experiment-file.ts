// The experiment file, checked and spelled out as a list of systems.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { visit } from 'jsonc-parser';
import { z } from 'zod';
import { UsageError } from '../core/errors.js';
import { readAllLines } from '../formats/lines.js';
import { checkLanguages } from '../formats/pairs.js';
import { splitLanguagePrefix } from '../language/codes.js';
import { checkConfig, readJsonFile, resolvePaths, type CheckedConfig } from '../pipeline/config.js';

const MAX_SEEDS = 100;
const MAX_SYSTEMS = 200;
/** These say where and how a single training runs, which is the experiment's to decide. */
const NOT_FOR_SYSTEMS = ['out', 'dropped'] as const;
/** Data for every system, which is found as the corpus is. */
const SHARED_DATA = ['dev', 'lexicon', 'treebank'] as const;

const oneOrMore = z.union([z.string().transform((item) => [item]), z.array(z.string()).min(1)]);
const settings = z.record(z.string(), z.unknown());

const fileSchema = z.strictObject({
  title: z.string().optional(),
  description: z.string().optional(),
  from: z.string(),
  to: z.string(),
  train: oneOrMore,
  dev: oneOrMore.optional(),
  lexicon: oneOrMore.optional(),
  treebank: oneOrMore.optional(),
  test: oneOrMore,
  seeds: z.int().min(1).max(MAX_SEEDS).default(1),
  settings: settings.default({}),
  systems: z.record(z.string(), settings).optional(),
  grid: z.record(z.string(), z.array(z.unknown()).min(1)).default({}),
  against: oneOrMore.optional(),
  lowercase: z.boolean().default(false),
  curve: z.strictObject({ shares: z.array(z.number().gt(0).max(1)).min(1), systems: oneOrMore.optional() }).optional(),
  rating: z
    .strictObject({
      sentences: z.int().min(1).max(1000).default(20),
      controls: z.int().min(0).max(1000).optional(),
      systems: oneOrMore.optional(),
    })
    .prefault({}),
});

type ExperimentFile = z.output<typeof fileSchema>;

export interface System {
  readonly name: string;
  readonly config: CheckedConfig;
}

export interface Experiment {
  readonly title: string;
  readonly description?: string;
  readonly from: string;
  readonly to: string;
  readonly train: readonly string[];
  readonly test: readonly string[];
  /** How many seeds each system runs with. They count up from its own `seed`, or else from `firstSeed`. */
  readonly seeds: number;
  readonly firstSeed: number;
  readonly systems: readonly System[];
  /** The systems that all others are tested against. Like the other lists of systems, it holds their indices. */
  readonly against: readonly number[];
  readonly lowercase: boolean;
  /** Shares of the training data, ascending and below 1. */
  readonly curve: { readonly shares: readonly number[]; readonly systems: readonly number[] };
  readonly rating: { readonly sentences: number; readonly controls?: number; readonly systems: readonly number[] };
}

/** What the command line changes. Its paths are relative to the working folder. */
export interface Overrides {
  readonly data?: string;
  readonly from?: string;
  readonly to?: string;
  readonly train?: readonly string[];
  readonly dev?: readonly string[];
  readonly test?: readonly string[];
  readonly seeds?: number;
  readonly seed?: number;
}

/** JSON lets the later of two equal keys win in silence, and that would lose a system. */
async function refuseRepeatedKeys(file: string): Promise<void> {
  const open: Set<string>[] = [];
  visit((await readAllLines(file)).join('\n'), {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, _offset, _length, line) {
      if (open.at(-1)?.has(key)) throw new UsageError(`${file}:${line + 1}: "${key}" is given twice`);
      open.at(-1)?.add(key);
    },
  });
}

async function readChecked(file: string, { from, to, train, dev, test, seeds }: Overrides): Promise<ExperimentFile> {
  const json = await readJsonFile(file);
  await refuseRepeatedKeys(file);
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new UsageError(`${file}: expected an object with "from", "to", "train", "test" and "systems"`);
  const given = Object.entries({ from, to, train, dev, test, seeds }).filter(([, value]) => value !== undefined);
  const { data, error } = fileSchema.safeParse(
    { ...json, ...Object.fromEntries(given) },
    { error: ({ input }) => (input === undefined ? 'it is missing' : undefined) },
  );
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new UsageError(`${file}: ${faults.join('; ')}`);
}

/** Later settings win, but features add up. */
function combine(earlier: CheckedConfig, later: CheckedConfig): CheckedConfig {
  const features = earlier.features && later.features && { ...earlier.features, ...later.features };
  return { ...earlier, ...later, ...(features && { features }) };
}

function spellOutSystems(written: ExperimentFile, file: string, base: CheckedConfig): System[] {
  const check = (config: unknown, where: string): CheckedConfig => {
    const checked = checkConfig(config, `${file}: ${where}`);
    const misplaced =
      NOT_FOR_SYSTEMS.find((key) => key in checked) ??
      (['from', 'to'] as const).find((key) => key in checked && checked[key] !== written[key]);
    if (misplaced) throw new UsageError(`${file}: ${where}: "${misplaced}" cannot be set for a system`);
    return resolvePaths(checked, dirname(file));
  };
  const grid = Object.entries(written.grid);
  const named = Object.entries(written.systems ?? (grid.length > 0 ? { '': {} } : {}));
  const count = grid.reduce((product, [, values]) => product * values.length, named.length);
  if (count === 0) throw new UsageError(`${file}: name at least one system in "systems", or give a "grid"`);
  if (count > MAX_SYSTEMS) throw new UsageError(`${file}: that makes ${count} systems; the limit is ${MAX_SYSTEMS}`);
  const shared = combine(base, check(written.settings, 'settings'));
  let systems = named.map(([name, own]) => ({ name, config: combine(shared, check(own, `system "${name}"`)) }));
  for (const [key, values] of grid) {
    const choices = values.map((value) => ({
      label: `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
      config: check({ [key]: value }, 'grid'),
    }));
    systems = systems.flatMap(({ name, config }) =>
      choices.map((choice) => ({ name: `${name} ${choice.label}`.trim(), config: combine(config, choice.config) })),
    );
  }
  const odd = systems.find(
    ({ name }, at) => name.trim() === '' || systems.findIndex((other) => other.name === name) < at,
  );
  if (odd) throw new UsageError(`${file}: every system needs a name of its own, and "${odd.name}" is not one`);
  return systems;
}

export async function readExperiment(file: string, overrides: Overrides = {}): Promise<Experiment> {
  const written = await readChecked(file, overrides);
  const { from, to, seeds, description, lowercase, curve, rating } = written;
  checkLanguages({ from, to });
  const locate = (key: 'train' | 'test' | (typeof SHARED_DATA)[number]): string[] =>
    (written[key] ?? []).map((pattern) => {
      const argument = pattern.replaceAll('{from}', from).replaceAll('{to}', to);
      const name = splitLanguagePrefix(argument, [from, to]).file;
      const path = resolve((overrides as Record<string, unknown>)[key] ? '.' : (overrides.data ?? dirname(file)), name);
      const found = [path, `${path}.gz`].find((candidate) => existsSync(candidate)) ?? path;
      return argument.slice(0, argument.length - name.length) + found;
    });
  const located = SHARED_DATA.filter((key) => written[key]).map((key) => [key, locate(key)]);
  const systems = spellOutSystems(written, file, Object.fromEntries(located));
  const indicesOf = (key: string, names: readonly string[] = systems.map(({ name }) => name)): number[] =>
    [...new Set(names)].map((name) => {
      const index = systems.findIndex((system) => system.name === name);
      if (index >= 0) return index;
      const known = systems.map((system) => `"${system.name}"`).join(', ');
      throw new UsageError(`${file}: ${key}: no system is called "${name}"; there are ${known}`);
    });
  return {
    title: written.title ?? 'Experiment',
    description,
    from,
    to,
    train: locate('train'),
    test: locate('test'),
    seeds,
    firstSeed: overrides.seed ?? 1,
    systems,
    against: indicesOf('against', written.against ?? [systems[0].name]),
    lowercase,
    curve: {
      shares: [...new Set(curve?.shares)].filter((share) => share < 1).sort((a, b) => a - b),
      systems: indicesOf('curve.systems', curve ? curve.systems : []),
    },
    rating: { ...rating, systems: indicesOf('rating.systems', rating.systems) },
  };
}
