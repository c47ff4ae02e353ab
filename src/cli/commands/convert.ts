import { Option, type Command } from 'commander';
import { UsageError } from '../../core/errors.js';
import { CorpusCleaner } from '../../corpus/cleaning.js';
import { extensionOf } from '../../formats/detect-format.js';
import { detectLanguages, readPairs, type Pair } from '../../formats/pairs.js';
import { PAIR_FORMATS, writePairs, type PairFormat } from '../../formats/writers/pair-writers.js';
import { tokenize } from '../../text/tokenizer.js';
import { refuseToOverwrite, withInputOptions, type InputOptions } from '../input-options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

const OTHER_EXTENSIONS = new Map<string, PairFormat>([
  ['xlf', 'xliff'],
  ['txt', 'tsv'],
  ['tab', 'tsv'],
  ['', 'tsv'],
]);

interface ConvertOptions extends InputOptions {
  readonly out?: string;
  readonly format?: PairFormat;
  readonly clean?: boolean;
  readonly quiet?: boolean;
}

function formatOf(out: string = ''): PairFormat {
  const extension = extensionOf(out);
  const format = PAIR_FORMATS.find((name) => name === extension) ?? OTHER_EXTENSIONS.get(extension);
  if (!format) throw new UsageError(`cannot write .${extension}; use --format or one of .${PAIR_FORMATS.join(', .')}`);
  return format;
}

async function* gzipped(chunks: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  yield* pipeline(Readable.from(chunks), createGzip(), () => undefined);
}

async function convert(files: string[], options: ConvertOptions): Promise<void> {
  const { out, dropped } = options;
  const format = options.format ?? formatOf(out);
  if (out !== undefined && out === dropped) throw new UsageError('--out and --dropped name the same file');
  for (const output of [out, dropped]) await refuseToOverwrite(output, files);
  const reporter = createReporter(options);
  const languages = await detectLanguages(files, options);
  if (options.from === undefined || options.to === undefined)
    reporter.note(`Reading ${languages.from} → ${languages.to}`);
  const cleaner = new CorpusCleaner({ ...languages, reporter, keepDropped: dropped !== undefined });
  const { report } = cleaner;
  const cleaning = options.clean || dropped !== undefined;
  const isKept = (pair: Pair): boolean => {
    if (cleaning) return cleaner.judge(pair, tokenize(pair.source).length, tokenize(pair.target).length) === undefined;
    return cleaner.admit(pair);
  };
  async function* kept(): AsyncGenerator<Pair[]> {
    for await (const pairs of readPairs(files, { ...options, ...languages, reporter, onSkipped: report.onSkipped })) {
      yield (cleaning ? pairs.map((pair) => cleaner.prepare(pair)) : pairs).filter(isKept);
    }
  }
  const text = writePairs(kept(), format, languages);
  await writeOutput(/\.gz$/i.test(out ?? '') ? gzipped(text) : text, out);
  cleaner.watch.finish({ refuse: false });
  if (dropped !== undefined) await writeOutput([report.droppedTable()], dropped);
  for (const line of report.lines()) reporter.note(line);
}

export function configure(command: Command): void {
  withInputOptions(command.argument('<file...>', 'bilingual files or folders; - is standard input'))
    .option('--out <file>', 'write here, in the format that the extension names (default: TSV on standard output)')
    .addOption(new Option('--format <name>', 'output format, whatever the extension').choices(PAIR_FORMATS))
    .option('--clean', 'give only the pairs that training keeps (implied by --dropped)')
    .option('--quiet', 'print no report or warnings')
    .action(convert);
}
