// The edge of training: files in, integer corpora out.
import { readTermbases } from '../formats/termbase/read-termbase.js';
import { writeFileAtomically } from '../core/atomic-file.js';
import { sentenceCount, TextBuilder, type SegmentPair, type Text } from '../core/corpus.js';
import { DataError } from '../core/errors.js';
import type { DataSummary, ModelWith } from '../engine/model.js';
import type { LanguageResources, PreparedCorpus, Resources } from '../engine/prepared-corpus.js';
import type { Training } from '../engine/training.js';
import { readDictionary } from '../formats/dictionaries.js';
import type { DictionaryEntry } from '../formats/dictionary/entry.js';
import { readAllLines, readLines } from '../formats/lines.js';
import { readPairs } from '../formats/pairs.js';
import { languageOfArgument, sameLanguage } from '../language/codes.js';
import type { Languages } from '../language/language.js';
import { readTreebank } from '../morphology/conllu.js';
import { isHunspell, readLexicon } from '../morphology/lexicon.js';
import { untaggedTokens } from '../text/markup.js';
import { AnnotationReader } from './annotations.js';
import { CorpusCleaner } from './cleaning.js';
import type { HeldOut } from './hold-out.js';
import { isLarge, withHeldOutLast } from './large-corpus.js';
import { readParallelText, type ParallelText, type Reading } from './parallel-text.js';
import { areEntriesSwapped, CorpusWatch, faultOfText } from './warnings.js';

export interface TrainingData {
  readonly text: ParallelText;
  readonly resources: Resources;
  readonly dev?: readonly SegmentPair[];
  /** The pairs to tune on for want of `dev`, if they have been chosen already. */
  readonly heldOut?: HeldOut;
  readonly summary: DataSummary;
  /** The same text already split and aligned, where several systems share that work. */
  readonly prepared?: PreparedCorpus;
  /** The model that this data goes on top of. */
  readonly base?: ModelWith;
  /** Pairs that count for less. A base is trained from them first. */
  readonly background?: TrainingData;
}

/** The settings of `train` that name its data. */
export interface DataFiles extends Partial<Record<(typeof FILE_LISTS)[number], readonly string[]>> {
  readonly encoding?: string;
  readonly skipBroken?: boolean;
  /** Where to list the pairs that are left out. */
  readonly dropped?: string;
}

export const FILE_LISTS = [
  'background',
  'dev',
  'mono',
  'treebank',
  'lexicon',
  'dictionary',
  'glossary',
  'patterns',
  'splits',
  'alignment',
  'factors',
] as const;

const LINES_IDENTIFIED = 500;

const wordsOf = (segment: string): string[] => untaggedTokens(segment).map(({ word }) => word);

async function readDevPairs(files: readonly string[], options: Reading): Promise<SegmentPair[]> {
  const pairs: SegmentPair[] = [];
  const watch = new CorpusWatch(options, options.reporter);
  for await (const batch of readPairs(files, options)) {
    for (const pair of batch) {
      watch.see(pair);
      if (pair.source !== '' && pair.target !== '') pairs.push({ source: pair.source, target: pair.target });
    }
  }
  watch.finish({ refuse: true });
  if (pairs.length === 0) throw new DataError('no dev pair has text on both sides', { file: files.join(', ') });
  return pairs;
}

async function readMono(files: readonly string[], language: string, options: Reading): Promise<Text> {
  const text = new TextBuilder();
  for (const file of files) {
    const sample: string[] = [];
    for await (const lines of readLines(file, options)) {
      sample.push(...lines.slice(0, LINES_IDENTIFIED - sample.length));
      for (const words of lines.map(wordsOf)) if (words.length > 0) text.addSentence(words);
    }
    const fault = faultOfText(sample, language, language === options.to ? options.from : options.to);
    if (fault) options.reporter.warn(`${file}: ${fault}; a prefix such as ${options.from}: says what it is in`);
  }
  const frozen = text.freeze();
  if (frozen.tokens.length === 0) throw new DataError('there is no text in it', { file: files.join(', ') });
  return frozen;
}

async function readDictionaries(files: readonly string[] = [], options: Reading): Promise<DictionaryEntry[]> {
  const entries: DictionaryEntry[][] = [];
  for (const file of files) entries.push(await readDictionary(file, options));
  return entries.flat();
}

async function readResources(config: DataFiles, { source, target }: Languages, options: Reading): Promise<Resources> {
  const { from, to } = options;
  const compounding = target.compounds?.compounds || !source.compounds?.compounds ? to : from;
  const filesIn = (language: string, named: readonly string[] = [], otherwise: string): string[] =>
    named.flatMap((argument) => {
      const { file, language: stated = otherwise } = languageOfArgument(argument, [from, to]);
      if (sameLanguage(stated, from) || sameLanguage(stated, to)) return sameLanguage(stated, language) ? [file] : [];
      throw new DataError(`its name says that it is in "${stated}"; if it is not, write ${otherwise}:${file}`, {
        file,
      });
    });
  // A Hunspell dictionary has one language, so it is a lexicon under whichever flag it comes.
  const hunspell: string[] = [];
  for (const path of config.dictionary ?? []) if (await isHunspell(path)) hunspell.push(path);
  const resourcesOf = async (language: string): Promise<LanguageResources> => {
    const mono = filesIn(language, config.mono, to);
    const treebanks = filesIn(language, config.treebank, compounding);
    const lexicons = filesIn(language, [...(config.lexicon ?? []), ...hunspell], compounding);
    const splits = filesIn(language, config.splits, compounding);
    return {
      mono: mono.length > 0 ? await readMono(mono, language, options) : undefined,
      treebank: treebanks.length > 0 ? await readTreebank(treebanks) : undefined,
      lexicon: lexicons.length > 0 ? await readLexicon(lexicons) : undefined,
      splits: await Promise.all(splits.map(async (file) => ({ file, lines: await readAllLines(file) }))),
    };
  };
  return {
    source: await resourcesOf(from),
    target: await resourcesOf(to),
    dictionary: await readDictionaries(
      config.dictionary?.filter((path) => !hunspell.includes(path)),
      options,
    ),
    patternFiles: config.patterns ?? [],
    glossary: await readTermbases(config.glossary ?? [], options),
  };
}

/** What describes the languages serves the background already; the rest goes with the user's own pairs. */
function shareOut({ source, target, ...rest }: Resources): [general: Resources, particular: Resources] {
  const general = { source: { ...source, mono: undefined }, target: { ...target, mono: undefined } };
  return [
    { ...general, dictionary: [], patternFiles: [], glossary: [] },
    { ...rest, source: { mono: source.mono }, target: { mono: target.mono } },
  ];
}

export async function readTrainingData(
  files: readonly string[],
  config: DataFiles,
  training: Training,
): Promise<TrainingData> {
  const { from, to, reporter } = training;
  const reading = { from, to, reporter, encoding: config.encoding, skipBroken: config.skipBroken };
  const dev = config.dev && (await readDevPairs(config.dev, reading));
  const resources = await readResources(config, training.languages, reading);
  let droppedTable = '';
  const read = async (
    some: readonly string[],
    given: DataFiles = {},
  ): Promise<Pick<TrainingData, 'text' | 'summary'>> => {
    const cleaner = new CorpusCleaner({ from, to, reporter, keepDropped: config.dropped !== undefined });
    const text = await readParallelText(some, reading, cleaner, await AnnotationReader.open(given), training.pool);
    const { report } = cleaner;
    for (const line of report.lines()) reporter.note(line);
    droppedTable += droppedTable ? report.droppedTable().replace(/^.*\n/, '') : report.droppedTable();
    if (config.dropped !== undefined) await writeFileAtomically(config.dropped, droppedTable);
    const pairs = sentenceCount(text.source);
    if (pairs === 0 && some.length > 0)
      throw new DataError(`no pair is left to train on: ${report.lines().join('; ')}`);
    const [sourceWords, targetWords] = [text.source.tokens.length, text.target.tokens.length];
    return { text, summary: { pairs, sourceWords, targetWords, dropped: report.total().dropped } };
  };
  let own: Pick<TrainingData, 'text' | 'summary' | 'heldOut'> = await read(files, config);
  if (!dev && isLarge(own.text.source)) own = { ...own, ...withHeldOutLast(own.text) };
  for (const list of ['dictionary', 'glossary'] as const) {
    if (areEntriesSwapped(resources[list], own.text.source.vocabulary, own.text.target.vocabulary))
      reporter.warn(`${config[list]?.join(', ')}: its columns seem to be swapped; head them ${to} and ${from}`);
  }
  if (!config.background?.length) return { ...own, resources, dev };
  const [general, particular] = shareOut(resources);
  return { ...own, resources: particular, dev, background: { ...(await read(config.background)), resources: general } };
}
