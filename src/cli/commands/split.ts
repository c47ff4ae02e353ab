import { Option, type Command } from 'commander';
import { openSplitter, type SplitOptions } from '../../api/compounds.js';
import { parseGold, scoreSplits, type Gold } from '../../compounds/gold.js';
import { SPLITTER_NAMES } from '../../compounds/model.js';
import type { Splitter } from '../../compounds/splitter.js';
import { splitLines, splitLinesTask, type LinesToSplit } from '../../compounds/tasks.js';
import { counted } from '../../core/counted.js';
import { UsageError } from '../../core/errors.js';
import { withPool, type ThreadPool } from '../../core/thread-pool.js';
import { nameOf } from '../../formats/bytes.js';
import { readAllLines, readLines } from '../../formats/lines.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

/** A shorter list is done before workers could start. */
const LINES_BEFORE_THREADS = 10_000;

interface SplitFlags extends ComputeOptions, Omit<SplitOptions, 'language'> {
  readonly lang?: string;
  readonly lattice?: boolean;
  readonly gold?: string;
  readonly json?: boolean;
  readonly out?: string;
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
  const splitter = await openSplitter({ ...flags, language: flags.lang, reporter });
  if (gold) return writeOutput([describeScores(gold, splitter, json)], flags.out);
  const batches = readLines(file ?? '-', { encoding, reporter });
  const job = { model: splitter.model, method, json, lattice: flags.lattice };
  await withPool(flags.threads, (pool) => writeOutput(splitBatches(batches, job, pool), flags.out));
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
    .addOption(new Option('--lattice', 'write each line as a lattice of its cuts, in PLF').conflicts(['json', 'gold']))
    .option('--json', 'print JSON, a line for each word')
    .option('--out <file>', 'write here (default: standard output)')
    .option('--encoding <name>', 'encoding of texts with no byte-order mark (default: detected)');
  withComputeOptions(command).action(split);
}
