import type { Command } from 'commander';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { TextBuilder, type Corpus } from '../../core/corpus.js';
import { DataError, UsageError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { RESERVED_NAMES, UNKNOWN, VocabularyBuilder } from '../../core/vocabulary.js';
import { nameOf } from '../../formats/bytes.js';
import { readLines } from '../../formats/lines.js';
import { arpaChunks, readArpa } from '../../lm/arpa.js';
import { splitFields } from '../../lm/arpa-words.js';
import { estimateLanguageModel, MAX_ORDER } from '../../lm/estimate.js';
import { measurePerplexity, type Perplexity } from '../../lm/perplexity.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

const DEFAULT_ORDER = 3;

interface LmOptions extends ComputeOptions {
  readonly order?: number;
  readonly out?: string;
  readonly arpa?: string;
  readonly perplexity?: string;
  readonly json?: boolean;
}

function checkUsage(file: string | undefined, { order, out, arpa, perplexity, json }: LmOptions): void {
  if (arpa === undefined && file === undefined) throw new UsageError('give a text to estimate from, or --arpa FILE');
  if (arpa !== undefined && (file !== undefined || order !== undefined)) {
    throw new UsageError('--arpa reads a finished model, so it takes neither a text to estimate from nor --order');
  }
  if (arpa !== undefined && perplexity === undefined && out === undefined) {
    throw new UsageError('--arpa needs --perplexity TEXT or --out FILE');
  }
  if (json && perplexity === undefined) throw new UsageError('--json needs --perplexity TEXT');
  if (perplexity === '-' && (arpa ?? file) === '-') throw new UsageError('only one file can be standard input');
  if (perplexity !== undefined && out === '-') throw new UsageError('with --perplexity, --out must name a file');
}

async function readTokenized(file: string, vocabulary: VocabularyBuilder, reporter: Reporter): Promise<Corpus> {
  const builder = new TextBuilder(vocabulary);
  const progress = reporter.begin(`Reading ${nameOf(file)}`);
  for await (const lines of readLines(file, { reporter })) {
    for (const line of lines) builder.addSentence(splitFields(line));
    progress.advance(lines.length);
  }
  const corpus = builder.corpus.freeze();
  if (corpus.tokens.length === 0) throw new DataError('there are no words in it', { file: nameOf(file) });
  progress.finish();
  const empty = corpus.starts.filter((start, sentence) => corpus.starts[sentence + 1] === start).length;
  if (empty > 0) reporter.warn(`${nameOf(file)}: empty lines count as sentences, and it has ${empty}`);
  return corpus;
}

function warnOfOddWords(vocabulary: VocabularyBuilder, reporter: Reporter): void {
  const lookalikes = RESERVED_NAMES.filter((name) => vocabulary.find(name) !== UNKNOWN);
  if (lookalikes.length > 0) {
    reporter.warn(`text such as ${lookalikes[0]} counts as an ordinary word; Fuge adds sentence boundaries itself`);
  }
  const spaced = vocabulary.words.find((word) => /\s/.test(word));
  if (spaced) reporter.warn(`only ASCII spaces part words, so ${JSON.stringify(spaced)} counts as one`);
}

function writeArpa(chunks: Iterable<Buffer>, file: string | undefined): Promise<void> {
  if (!file?.toLowerCase().endsWith('.gz')) return writeOutput(chunks, file);
  // A failure destroys the gzip stream, and so reaches the writer.
  return writeOutput(
    pipeline(Readable.from(chunks), createGzip(), () => undefined),
    file,
  );
}

function describePerplexity(result: Perplexity): string[] {
  return [
    `Perplexity: ${result.perplexity.toFixed(3)}`,
    `Perplexity without unknown words: ${result.perplexityWithoutUnknown.toFixed(3)}`,
    `Tokens, with sentence ends: ${result.tokens}`,
    `Unknown words: ${result.unknown}`,
  ];
}

async function run(file: string | undefined, options: LmOptions): Promise<void> {
  checkUsage(file, options);
  const { order = DEFAULT_ORDER, out, arpa, perplexity, json } = options;
  const reporter = createReporter(options);
  const vocabulary = new VocabularyBuilder();
  // Read first, so that a wrong name costs no waiting.
  const heldOut = perplexity === undefined ? undefined : await readTokenized(perplexity, vocabulary, reporter);
  const corpus = file === undefined ? undefined : await readTokenized(file, vocabulary, reporter);
  warnOfOddWords(vocabulary, reporter);
  const model = corpus
    ? estimateLanguageModel(corpus, vocabulary.size, order, reporter)
    : await readArpa(arpa ?? '-', vocabulary);
  if (out !== undefined || !heldOut) await writeArpa(arpaChunks(model, vocabulary.words), out);
  if (!heldOut) return;
  const result = measurePerplexity(model, heldOut);
  const lines = json ? [JSON.stringify(result)] : describePerplexity(result);
  await writeOutput([`${lines.join('\n')}\n`]);
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('[file]', 'tokenised text to estimate from, a sentence a line (- for standard input)')
    .option('--order <n>', `longest n-gram (default: ${DEFAULT_ORDER})`, wholeNumber(1, MAX_ORDER))
    .option('--out <file>', 'ARPA file to write, gzipped if it ends in .gz (default: standard output)')
    .option('--arpa <file>', 'read this model instead of estimating one')
    .option('--perplexity <text>', 'tokenised text to score')
    .option('--json', 'print the perplexity as JSON')
    .action(run);
}
