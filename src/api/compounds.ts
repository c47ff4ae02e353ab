// Splitting and merging on their own, for programs and for the two commands.
import { DEFAULT_MERGER, Merger, MERGER_NAMES, type MergerName } from '../compounds/merge/merger.js';
import { TextMerger } from '../compounds/merge/text.js';
import { caveatsOf, SPLITTER_NAMES, type CompoundModel, type Part, type SplitterName } from '../compounds/model.js';
import { loadCompoundProfile } from '../compounds/profile.js';
import { Splitter } from '../compounds/splitter.js';
import { checkChoice, DataError, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import { asSegments } from '../engine/translation.js';
import { isWellFormedTag, sameLanguage } from '../language/codes.js';
import { readParts } from './model-files.js';

/** Give `model`, or `language` with files to learn from. */
export interface SplitOptions {
  /** A model folder. */
  readonly model?: string;
  readonly language?: string;
  readonly corpus?: readonly string[];
  readonly treebank?: readonly string[];
  readonly dictionary?: readonly string[];
  /** Default: the model's, or `learned`. */
  readonly method?: SplitterName;
  readonly threads?: number;
  readonly encoding?: string;
  readonly reporter?: Reporter;
}

export interface MergeOptions {
  /** A model folder. */
  readonly model: string;
  /** Default: `crf`. */
  readonly method?: MergerName;
}

async function storedModel(folder: string, language?: string): Promise<CompoundModel> {
  const names = ['targetCompounds', 'sourceCompounds'] as const;
  const { parts } = await readParts(folder, names);
  const models = names.flatMap((name) => parts[name] ?? []);
  const model = models.find(({ profile }) => language === undefined || sameLanguage(profile.language, language));
  if (model) return model;
  const known = models.map(({ profile }) => profile.language).join(' and ');
  const cause = known
    ? `this model splits ${known}, not ${language}`
    : 'this model splits no compounds; train it with --compounds on, or use --lang and --corpus';
  throw new DataError(cause, { file: folder });
}

async function modelOf(options: SplitOptions): Promise<CompoundModel> {
  const { model, language, corpus = [], treebank = [], dictionary = [], reporter } = options;
  const lexicons = [...treebank, ...dictionary];
  const hasFiles = corpus.length + lexicons.length > 0;
  if (model !== undefined && hasFiles) {
    throw new UsageError('give either --model or files to learn from (--corpus, --treebank, --dictionary), not both');
  }
  if (model !== undefined) return storedModel(model, language);
  if (language === undefined || !hasFiles) {
    throw new UsageError('give --model, or --lang with any of --corpus, --treebank and --dictionary');
  }
  if (!isWellFormedTag(language)) throw new UsageError(`"${language}" is not a language code such as nb or de`);
  if (!loadCompoundProfile(language).compounds) {
    reporter?.warn(`there is no compound profile for ${language}, so a neutral one is used`);
  }
  const { compoundModelFromFiles } = await import('../compounds/from-files.js');
  return compoundModelFromFiles({ ...options, language, lexicons });
}

export async function openSplitter(options: SplitOptions): Promise<Splitter> {
  checkChoice('method', options.method, SPLITTER_NAMES);
  const model = await modelOf(options);
  for (const caveat of caveatsOf(model, options.method)) options.reporter?.warn(caveat);
  return new Splitter(model, options.method);
}

export async function openMerger({ model, method = DEFAULT_MERGER }: MergeOptions): Promise<TextMerger> {
  checkChoice('method', method, MERGER_NAMES);
  const { to, settings, parts } = await readParts(model, ['targetCompounds', 'merging']);
  const { targetCompounds, merging } = parts;
  if (!targetCompounds || !merging) {
    const cause = settings.compounds === 'off' ? 'compounds were off' : `"${to}" is not split`;
    throw new UsageError(`the model in ${model} cannot merge: it has no compounds on its target side (${cause})`);
  }
  return new TextMerger(new Merger(targetCompounds, merging, method));
}

/** The parts of each word. A word that stays whole is one part. */
export async function split(words: readonly string[], options: SplitOptions): Promise<Part[][]> {
  const splitter = await openSplitter(options);
  return asSegments(words).map((word) => splitter.split(word.normalize('NFC')));
}

/** Each line with the parts of its compounds joined. */
export async function merge(lines: readonly string[], options: MergeOptions): Promise<string[]> {
  const merger = await openMerger(options);
  return asSegments(lines).map((line) => merger.merge(line));
}
