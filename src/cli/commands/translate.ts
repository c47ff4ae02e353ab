import { statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { LITTLE_TEXT, streamWithLazyThreads } from '../../api/lazy-threads.js';
import { OpenModel } from '../../api/open-model.js';
import { describePlace, fileError, UsageError } from '../../core/errors.js';
import { MAX_NBEST, MAX_POP_LIMIT, type Candidate, type Translation } from '../../engine/translation.js';
import { nameOf } from '../../formats/bytes.js';
import {
  detectDocumentFormat,
  formatOfName,
  FORMATS,
  type DocumentFormat,
} from '../../formats/documents/format-list.js';
import { readLines } from '../../formats/lines.js';
import type { Batches, Brief } from '../../pipeline/engine-pool.js';
import { formatOf, isFolder, withDocumentOptions } from '../documents.js';
import { refuseToOverwrite } from '../input-options.js';
import { share, wholeNumber, withComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import type { SearchModeFlags } from '../search-modes.js';
import { createReporter } from '../terminal-reporter.js';
import type { TranslateFlags } from '../translate-documents.js';

/** Names that promise a format which is never written here. */
const OTHER_OUTPUT = /\.(?:pdf|rtf|doc|odt|tmx|tbx|xlsx?|pptx|vtt)$/i;
const NOT_IN_MODES = ['nbest', 'tokenized', 'glossary', 'previous', 'minConfidence', 'format'];

interface Flags extends TranslateFlags, SearchModeFlags {
  readonly nbest?: number;
  readonly nbestFormat?: 'plain' | 'moses';
  readonly glossary?: string[];
  readonly tokenized?: boolean;
}

async function inputFormat(file: string, flags: Flags): Promise<DocumentFormat> {
  if (!flags.tokenized && flags.nbest === undefined) return formatOf(file, flags);
  const found = flags.format ?? detectDocumentFormat(file, new Uint8Array(0)) ?? 'text';
  if (found === 'text') return found;
  throw new UsageError(`--nbest and --tokenized are for plain text, not ${found}; add --format text to read it so`);
}

/** Whether `--out` asks for XLIFF of a document in another format. Any other change of format is refused. */
function convertsToXliff(format: DocumentFormat, { out, json, nbest, format: given }: Flags): boolean {
  const named = formatOfName(out);
  if (out === undefined || json || nbest !== undefined || named === format) return false;
  if (named === 'xliff') return true;
  const isFree = format === 'text' && given !== undefined;
  const mayBe = /\.xml$/i.test(out) && ['xliff', 'html', 'resx', 'qt', 'stringsdict'].includes(format);
  if (isFree || mayBe || (named === undefined && !OTHER_OUTPUT.test(out))) return false;
  throw new UsageError(
    `${out} names another format than the input's, which is ${format}; write ${FORMATS[format].extensions[0]}, or .xlf for review`,
  );
}

const rounded = (value: number): number => Number(value.toFixed(4));

/** Moses counts lines from 0, and escapes the bar. */
function mosesLine({ text, features, score }: Candidate, line: number): string {
  const values = Object.entries(features).map(([name, own]) => `${name}= ${own.map(rounded).join(' ')}`);
  return `${line - 1} ||| ${text.replaceAll('|', '&#124;')} ||| ${values.join(' ')} ||| ${rounded(score)}\n`;
}

function nbestLines({ nbest = [] }: Translation, line: number, { nbestFormat }: Flags): string {
  const plainLine = ({ text, score }: Candidate): string => `${line}\t${rounded(score)}\t${text}\n`;
  return nbest.map((candidate) => (nbestFormat === 'moses' ? mosesLine : plainLine)(candidate, line)).join('');
}

async function* translateLines(model: OpenModel, file: string, flags: Flags): AsyncGenerator<string> {
  const reporter = createReporter(flags);
  const options = { nbest: flags.nbest, popLimit: flags.popLimit, tokenized: flags.tokenized };
  const lines = readLines(file, { encoding: flags.encoding, reporter });
  // Where the translations go to the terminal, they are their own sign of progress.
  const progress = flags.out === undefined ? undefined : reporter.begin('Translating', await countLines(file, flags));
  let line = 0;
  const detailed = flags.json || flags.nbest !== undefined || flags.minConfidence !== undefined;
  const stream = (open: OpenModel, batches: Batches): AsyncIterable<Brief[]> =>
    detailed ? open.stream(batches, options) : open.streamText(batches, options);
  for await (const batch of streamWithLazyThreads(model, flags.threads, lines, stream)) {
    const show = (item: Brief): string => {
      line++;
      for (const { message } of item.warnings)
        reporter.warn(`${describePlace({ file: nameOf(file), line })}: ${message}`);
      if (flags.json) return `${JSON.stringify(item)}\n`;
      if (flags.nbest !== undefined) return nbestLines(item as Translation, line, flags);
      return ((item as Translation).confidence ?? 1) < (flags.minConfidence ?? 0) ? '\n' : `${item.text}\n`;
    };
    yield batch.map(show).join('');
    progress?.advance(batch.length);
  }
  progress?.finish();
}

async function countLines(file: string, { encoding }: Flags): Promise<number | undefined> {
  if (file === '-' || !statSync(file).isFile()) return undefined;
  let count = 0;
  for await (const lines of readLines(file, { encoding })) count += lines.length;
  return count;
}

function isLongFile(file: string): boolean {
  try {
    return file !== '-' && statSync(file).size > LITTLE_TEXT;
  } catch (error) {
    throw fileError(error, file);
  }
}

async function translate(model: OpenModel, file: string, flags: Flags): Promise<void> {
  const { out, previous = [] } = flags;
  if (isFolder(file)) return (await import('../translate-documents.js')).translateFolder(model, file, flags);
  const format = await inputFormat(file, flags);
  const asXliff = convertsToXliff(format, flags);
  if (asXliff && previous.length > 0)
    throw new UsageError('--previous keeps the format of the input, so --out cannot be XLIFF');
  if (format === 'text' && !asXliff && previous.length === 0)
    return writeOutput(translateLines(model, file, flags), out);
  const { translateDocumentFile } = await import('../translate-documents.js');
  return translateDocumentFile(model, { file, format, out, previous, asXliff }, flags);
}

async function run(file: string = '-', flags: Flags): Promise<void> {
  if ((flags.previous?.length ?? 0) > 2) throw new UsageError('--previous takes OLD, or OLD_SOURCE OLD');
  if (!flags.overwrite && file !== '-' && !isFolder(file))
    await refuseToOverwrite(flags.out, [file, ...(flags.glossary ?? []), ...(flags.force ? [flags.force] : [])]);
  if (flags.nbestFormat !== undefined && flags.nbest === undefined)
    throw new UsageError('--nbest-format needs --nbest');
  if (flags.latticeWeight !== undefined && !flags.lattice) throw new UsageError('--lattice-weight needs --lattice');
  if (flags.force !== undefined || flags.lattice)
    return (await import('../search-modes.js')).translateInMode(file, flags);
  const model = await OpenModel.open(flags.model, {
    threads: isFolder(file) || isLongFile(file) ? flags.threads : 1,
    glossary: flags.glossary,
    plugins: flags.plugin,
    withoutTerms: true,
    reporter: createReporter(flags),
  });
  try {
    if (flags.minConfidence !== undefined && !model.data.parts.confidence)
      throw new UsageError('--min-confidence needs a model that was tuned, or trained with --dev');
    await translate(model, file, flags);
  } finally {
    // After a failure, input that is still open must not keep the process alive.
    if (file === '-') process.stdin.destroy();
    await model.close();
  }
}

export function configure(command: Command): void {
  withDocumentOptions(withComputeOptions(command))
    .argument('[file]', 'text, a line for each segment, a document or a folder (default: standard input)')
    .requiredOption('--model <dir>', 'the model folder')
    .option('--out <file>', 'write here, whole or not at all')
    .option('--overwrite', 'allow --out to be the input')
    .option('--previous <file...>', "the last release's translation, after its source unless it is bilingual")
    .option('--min-confidence <share>', 'leave segments under this confidence untranslated', share)
    .addOption(
      new Option('--notes <which>', 'comments with origin and warnings (default: by format)').choices(['all', 'none']),
    )
    .option('--glossary <file...>', 'terms that must be obeyed')
    .option('--plugin <file...>', 'modules of your own that the model was trained with')
    .option('--nbest <n>', 'list n translations of each line: line number, score and text', wholeNumber(1, MAX_NBEST))
    .addOption(
      new Option('--nbest-format <name>', 'moses: id ||| text ||| features ||| score').choices(['plain', 'moses']),
    )
    .addOption(
      new Option('--force <file>', 'derive these references, line for line, or say why not (JSON)').conflicts([
        ...NOT_IN_MODES,
        'lattice',
        'popLimit',
      ]),
    )
    .addOption(new Option('--lattice', "each line is a word lattice in Moses's PLF").conflicts(NOT_IN_MODES))
    .option('--lattice-weight <w>', "of a path's log probability, from 0 to 1 (default: 0.1)", share)
    .option(
      '--pop-limit <n>',
      'hypotheses scored for each stack; more is slower and more exact',
      wholeNumber(1, MAX_POP_LIMIT),
    )
    .option('--tokenized', 'no text processing on either side')
    .option('--json', 'a JSON object for each segment, with scores, phrases and compounds')
    .action(run);
}
