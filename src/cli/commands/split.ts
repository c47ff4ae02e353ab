import { Option, type Command } from 'commander';
import { readParts } from '../../api/model-files.js';
import { parseGold, scoreSplits, type Gold } from '../../compounds/gold.js';
import { caveatsOf, SPLITTER_NAMES, type CompoundModel, type SplitterName } from '../../compounds/model.js';
import { loadCompoundProfile } from '../../compounds/profile.js';
import { Splitter } from '../../compounds/splitter.js';
import { splitLines, splitLinesTask, type LinesToSplit } from '../../compounds/tasks.js';
import { counted } from '../../core/counted.js';
import { DataError, UsageError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { withPool, type ThreadPool } from '../../core/thread-pool.js';
import { nameOf } from '../../formats/bytes.js';
import { readAllLines, readLines } from '../../formats/lines.js';
import { isWellFormedTag, sameLanguage } from '../../language/codes.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

/** A shorter list is done before workers could start. */
const LINES_BEFORE_THREADS = 10_000;

interface SplitFlags extends ComputeOptions {
  readonly model?: string;
  readonly lang?: string;
  readonly corpus?: string[];
  readonly treebank?: string[];
  readonly dictionary?: string[];
  readonly method?: SplitterName;
  readonly gold?: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly encoding?: string;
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

async function loadModel(flags: SplitFlags, reporter: Reporter): Promise<CompoundModel> {
  const { model, lang: language, corpus = [], treebank = [], dictionary = [], threads, encoding } = flags;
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
    reporter.warn(`there is no compound profile for ${language}, so a neutral one is used`);
  }
  const { compoundModelFromFiles } = await import('../../compounds/from-files.js');
  return compoundModelFromFiles({ language, corpus, lexicons, method: flags.method, threads, encoding, reporter });
}

async function* splitBatches(
  batches: AsyncIterable<string[]>,
  job: Omit<LinesToSplit, 'lines'>,
  pool: ThreadPool,
): AsyncGenerator<string> {
  let linesRead = 0;
  for await (const lines of batches) {
    linesRead += lines.length;
    if (linesRead <= LINES_BEFORE_THREADS) {
      yield splitLines({ ...job, lines });
      continue;
    }
    const size = Math.ceil(lines.length / pool.size);
    const shares = Array.from({ length: pool.size }, (_, i) => ({
      ...job,
      lines: lines.slice(i * size, (i + 1) * size),
    }));
    yield* await pool.map(splitLinesTask, shares);
  }
}

function describeScores({ rows, skipped }: Gold, splitter: Splitter, json: boolean): string {
  const scores = scoreSplits(rows, (word) => splitter.split(word));
  if (json) return `${JSON.stringify({ ...scores, skipped })}\n`;
  const { accuracy, precision, recall, f1, words } = scores;
  const figures = Object.entries({ accuracy, precision, recall, F1: f1 }).map(
    ([name, value]) => `${name} ${value === null ? 'n/a' : `${value.toFixed(1)}%`}`,
  );
  return `${figures.join(', ')} on ${counted(words, 'word')}${skipped > 0 ? ` (${skipped} more with no cut given)` : ''}\n`;
}

async function split(file: string | undefined, flags: SplitFlags): Promise<void> {
  const { gold: goldFile, json = false, method, encoding } = flags;
  if (file !== undefined && goldFile !== undefined)
    throw new UsageError('--gold holds the words, so give no other file');
  const reporter = createReporter(flags);
  const gold =
    goldFile === undefined
      ? undefined
      : parseGold(await readAllLines(goldFile, { encoding, reporter }), nameOf(goldFile));
  const model = await loadModel(flags, reporter);
  for (const caveat of caveatsOf(model, method)) reporter.warn(caveat);
  const splitter = new Splitter(model, method);
  if (gold) return writeOutput([describeScores(gold, splitter, json)], flags.out);
  const batches = readLines(file ?? '-', { encoding, reporter });
  await withPool(flags.threads, (pool) => writeOutput(splitBatches(batches, { model, method, json }, pool), flags.out));
}

export function configure(command: Command): void {
  command
    .argument('[file]', 'a word a line (default: standard input)')
    .option('--model <dir>', 'split as this model does')
    .option('--lang <code>', 'the language of the words')
    .option('--corpus <files...>', 'text to learn from; bilingual files also give a word alignment')
    .option('--treebank <files...>', 'CoNLL-U files, for word classes and lemmas')
    .option('--dictionary <files...>', 'word lists or Hunspell dictionaries')
    .addOption(new Option('--method <name>', "the splitter (default: the model's, or learned)").choices(SPLITTER_NAMES))
    .option('--gold <file>', 'score against correct cuts: accuracy, precision, recall and F1')
    .option('--json', 'print JSON, a line for each word')
    .option('--out <file>', 'write here (default: standard output)')
    .option('--encoding <name>', 'encoding of texts with no byte-order mark (default: detected)');
  withComputeOptions(command).action(split);
}
