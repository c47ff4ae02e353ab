// Users' modules. A model records the names of what they define, and never a path: only the user names code to run.
import { stat } from 'node:fs/promises';
import loader, { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DataError, fileError, messageOf, UsageError } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import type { Definitions } from './define.js';

export interface PluginSettings {
  /** The user's own features, by name. */
  readonly features?: Record<string, { pattern?: string | string[]; formula?: string; weight?: number }>;
  /** The user's formulas for splitting and merging. */
  readonly splitScore?: string;
  readonly mergeWhen?: string;
  /** What the user's modules defined. `file` is a name for messages, and is never opened. */
  readonly plugins?: readonly { readonly kind: string; readonly name: string; readonly file: string }[];
}

export const NAME_PATTERN = /^\p{L}[\p{L}\p{N}_-]{0,63}$/u;
export const NAME_RULE = 'a name is a letter and then up to 63 letters, digits, hyphens or underscores';

const HOOKS: Readonly<Record<keyof Definitions, readonly string[]>> = {
  feature: ['word', 'phrase'],
  rescorer: ['score'],
  splitter: ['split'],
  merger: ['merge'],
};

interface Plugin {
  readonly kind: keyof Definitions;
  readonly name: string;
  readonly file: string;
  readonly definition: unknown;
}

const MOST_DEPTH = 1000;
const TYPESCRIPT_FILE = /\.m?ts(\?|$)/;

let ownNameRegistered = false;
let typeScriptRegistered = false;

type Resolve = (name: string, context: object, next: (name: string, context: object) => unknown) => unknown;

/** Node 26 warns of `register`, and Node 20 lacks its successor. */
function redirectOwnName(url: string): void {
  const { registerHooks } = loader as { registerHooks?: (hooks: { resolve: Resolve }) => void };
  if (registerHooks)
    return void registerHooks({ resolve: (name, context, next) => next(name === 'fuge-mt' ? url : name, context) });
  const own = JSON.stringify(url);
  const hook = `export const resolve = (name, context, next) => next(name === 'fuge-mt' ? ${own} : name, context);`;
  loader.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Lets a module import `fuge-mt` where the package is not installed beside it, as with a global install. */
function provideOwnPackage(path: string): void {
  if (ownNameRegistered) return;
  try {
    createRequire(path).resolve('fuge-mt/package.json');
  } catch {
    redirectOwnName(pathToFileURL(packageFile('dist', 'index.js')).href);
    ownNameRegistered = true;
  }
}

/** Strips the types from TypeScript modules, where Node does not. */
function provideTypeScript(): void {
  if (typeScriptRegistered || (process.features as { typescript?: unknown }).typescript) return;
  const sucrase = pathToFileURL(createRequire(packageFile('package.json')).resolve('sucrase')).href;
  const hook = `import { readFile } from 'node:fs/promises';
    import sucrase from ${JSON.stringify(sucrase)};
    export async function load(url, context, next) {
      if (!${TYPESCRIPT_FILE}.test(url)) return next(url, context);
      const options = { transforms: ['typescript'], disableESTransforms: true };
      const { code } = sucrase.transform(await readFile(new URL(url), 'utf8'), options);
      return { format: 'module', source: code, shortCircuit: true };
    }`;
  loader.register(`data:text/javascript,${encodeURIComponent(hook)}`);
  typeScriptRegistered = true;
}

function checkedPlugin(definition: Record<string, unknown>, file: string): Plugin {
  const kind = definition.fuge as keyof Definitions;
  const { name, weight = 0, depth = 1 } = definition;
  if (typeof name !== 'string' || !NAME_PATTERN.test(name))
    throw new DataError(`a ${kind} needs a name; ${NAME_RULE}`, { file });
  if (!HOOKS[kind].some((hook) => typeof definition[hook] === 'function'))
    throw new DataError(`the ${kind} "${name}" needs a function called ${HOOKS[kind].join(' or ')}`, { file });
  if (!Number.isFinite(weight)) throw new DataError(`the weight of "${name}" must be a number`, { file });
  if (!Number.isInteger(depth) || Number(depth) < 1 || Number(depth) > MOST_DEPTH)
    throw new DataError(`the depth of "${name}" must be a whole number from 1 to ${MOST_DEPTH}`, { file });
  return { kind, name, file, definition };
}

async function importPlugins(file: string): Promise<Plugin[]> {
  const path = resolve(file);
  const { mtimeMs } = await stat(path).catch((error: unknown) => Promise.reject(fileError(error, file)));
  provideOwnPackage(path);
  if (TYPESCRIPT_FILE.test(path)) provideTypeScript();
  // The time in the address makes a long-lived program see an edited module.
  const exported: object = await import(`${pathToFileURL(path).href}?${mtimeMs}`).catch((error: unknown) =>
    Promise.reject(new DataError(`the module cannot be loaded: ${messageOf(error)}`, { file })),
  );
  const definitions = [...new Set(Object.values(exported).flat())].filter((value) => Object.hasOwn(HOOKS, value?.fuge));
  if (definitions.length === 0)
    throw new DataError(
      'the module exports nothing made by defineFeature, defineRescorer, defineSplitter or defineMerger',
      { file },
    );
  return definitions.map((definition) => checkedPlugin(definition, file));
}

async function importAll(files: readonly string[]): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const file of new Set(files)) plugins.push(...(await importPlugins(file)));
  return plugins;
}

/** The settings with a record of all that the modules define. */
export async function withPlugins<Settings extends PluginSettings>(
  settings: Settings,
  files: readonly string[] = [],
): Promise<Settings> {
  const plugins = await importAll(files);
  const taken = new Set(Object.keys(settings.features ?? {}).map((name) => `feature called "${name}"`));
  if (settings.splitScore !== undefined) taken.add('splitter of your own');
  if (settings.mergeWhen !== undefined) taken.add('merger of your own');
  for (const { kind, name, file } of plugins) {
    const place = kind === 'feature' || kind === 'rescorer' ? `feature called "${name}"` : `${kind} of your own`;
    if (taken.has(place)) throw new UsageError(`${file}: there is already a ${place}`);
    taken.add(place);
  }
  if (plugins.length === 0) return settings;
  return { ...settings, plugins: plugins.map(({ kind, name, file }) => ({ kind, name, file: basename(file) })) };
}

/** The definitions of one kind that the settings record, from the modules that the user has named. */
export async function pluginsOf<Kind extends keyof Definitions>(
  kind: Kind,
  settings: PluginSettings,
  files: readonly string[],
): Promise<Definitions[Kind][]> {
  const recorded = Object.keys(HOOKS).flatMap((own) => (settings.plugins ?? []).filter(({ kind }) => kind === own));
  const plugins = recorded.length > 0 ? await importAll(files) : [];
  // All are checked, so that the complaint is the same whichever component asks first.
  const found = recorded.map(({ kind, name, file }) => {
    const plugin = plugins.find((other) => other.kind === kind && other.name === name);
    if (plugin) return plugin;
    throw new UsageError(
      `the model was trained with the ${kind} "${name}" from ${file}; name that module with --plugin FILE`,
    );
  });
  return found.filter((plugin) => plugin.kind === kind).map(({ definition }) => definition as Definitions[Kind]);
}

/** Runs a user's function, and says whose fault it is if that fails. */
export function blaming<Result>(what: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw new DataError(`${what} failed: ${messageOf(error)}`);
  }
}
