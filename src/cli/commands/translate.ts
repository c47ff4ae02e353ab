import { once } from 'node:events';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { LITTLE_TEXT, streamWithLazyThreads } from '../../api/lazy-threads.js';
import { OpenModel } from '../../api/open-model.js';
import { counted } from '../../core/counted.js';
import { describePlace, fileError, UsageError } from '../../core/errors.js';
import { MAX_NBEST, MAX_POP_LIMIT, type Translation } from '../../engine/translation.js';
import { nameOf, readBytes } from '../../formats/bytes.js';
import {
  detectDocumentFormat,
  DOCUMENT_FORMATS,
  translateDocument,
  type DocumentFormat,
} from '../../formats/documents/index.js';
import { readLines } from '../../formats/lines.js';
import type { Batches, Brief } from '../../pipeline/engine-pool.js';
import { refuseToOverwrite } from '../input-options.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

const SNIFF_BYTES = 8192;

interface Flags extends ComputeOptions {
  readonly model: string;
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly format?: DocumentFormat | 'text';
  readonly encoding?: string;
  readonly nbest?: number;
  readonly popLimit?: number;
  readonly glossary?: string[];
  readonly plugin?: string[];
  readonly tokenized?: boolean;
  readonly json?: boolean;
}

/** The first bytes, left in place. A named pipe cannot give them back, and so gives none. */
async function headOf(file: string): Promise<Uint8Array> {
  if (file === '-') {
    await once(process.stdin, 'readable');
    const head = process.stdin.read() as Buffer | null;
    if (head) process.stdin.unshift(head);
    return head ?? new Uint8Array(0);
  }
  try {
    if (!statSync(file).isFile()) return new Uint8Array(0);
    const [head, descriptor] = [new Uint8Array(SNIFF_BYTES), openSync(file, 'r')];
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, length);
  } catch (error) {
    throw fileError(error, file);
  }
}

async function formatOf(file: string, { format, json, nbest, tokenized }: Flags): Promise<DocumentFormat | undefined> {
  const needsLines = json || tokenized || nbest !== undefined;
  if (format === 'text') return undefined;
  const found = format ?? detectDocumentFormat(file, needsLines ? new Uint8Array(0) : await headOf(file));
  if (found && needsLines)
    throw new UsageError(
      `--json, --nbest and --tokenized are for plain text, not ${found}; add --format text to read it so`,
    );
  return found;
}

function nbestLines({ nbest = [] }: Translation, line: number): string {
  return nbest.map(({ text, score }) => `${line}\t${Number(score.toFixed(4))}\t${text}\n`).join('');
}

async function* translateLines(model: OpenModel, file: string, flags: Flags): AsyncGenerator<string> {
  const reporter = createReporter(flags);
  const options = { nbest: flags.nbest, popLimit: flags.popLimit, tokenized: flags.tokenized };
  const lines = readLines(file, { encoding: flags.encoding, reporter });
  // Where the translations go to the terminal, they are their own sign of progress.
  const progress = flags.out === undefined ? undefined : reporter.begin('Translating', await countLines(file, flags));
  let line = 0;
  const detailed = flags.json || flags.nbest !== undefined;
  const stream = (open: OpenModel, batches: Batches): AsyncIterable<Brief[]> =>
    detailed ? open.stream(batches, options) : open.streamText(batches, options);
  for await (const batch of streamWithLazyThreads(model, flags.threads, lines, stream)) {
    const show = (item: Brief): string => {
      line++;
      for (const { message } of item.warnings)
        reporter.warn(`${describePlace({ file: nameOf(file), line })}: ${message}`);
      if (flags.json) return `${JSON.stringify(item)}\n`;
      return detailed ? nbestLines(item as Translation, line) : `${item.text}\n`;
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

async function translateWhole(
  model: OpenModel,
  file: string,
  format: DocumentFormat,
  flags: Flags,
): Promise<Uint8Array> {
  const reporter = createReporter(flags);
  const translate = async (segments: string[]): Promise<string[]> => {
    const progress = reporter.begin(`Translating ${counted(segments.length, 'segment')}`, segments.length);
    const texts: string[] = [];
    const stream = (open: OpenModel, batches: Batches): AsyncIterable<Brief[]> =>
      open.streamText(batches, { popLimit: flags.popLimit });
    for await (const batch of streamWithLazyThreads(model, flags.threads, [segments], stream)) {
      texts.push(...batch.map(({ text }) => text));
      progress.advance(batch.length);
    }
    progress.finish();
    return texts;
  };
  const { from, to } = model.data;
  return translateDocument(await readBytes(file), {
    format,
    fileName: nameOf(file),
    from,
    to,
    encoding: flags.encoding,
    reporter,
    translate,
  });
}

function isLongFile(file: string): boolean {
  try {
    return file !== '-' && statSync(file).size > LITTLE_TEXT;
  } catch (error) {
    throw fileError(error, file);
  }
}

async function run(file: string = '-', flags: Flags): Promise<void> {
  if (!flags.overwrite && file !== '-') await refuseToOverwrite(flags.out, [file, ...(flags.glossary ?? [])]);
  const model = await OpenModel.open(flags.model, {
    threads: isLongFile(file) ? flags.threads : 1,
    glossary: flags.glossary,
    plugins: flags.plugin,
    reporter: createReporter(flags),
  });
  try {
    const format = await formatOf(file, flags);
    await writeOutput(
      format ? [await translateWhole(model, file, format, flags)] : translateLines(model, file, flags),
      flags.out,
    );
  } finally {
    // After a failure, input that is still open must not keep the process alive.
    if (file === '-') process.stdin.destroy();
    await model.close();
  }
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('[file]', 'text, a line for each segment, or a document (default: standard input)')
    .requiredOption('--model <dir>', 'the model folder')
    .option('--out <file>', 'write here, whole or not at all')
    .option('--overwrite', 'allow --out to be the input')
    .addOption(
      new Option('--format <name>', 'read the input as this (default: detected)').choices([...DOCUMENT_FORMATS]),
    )
    .option('--encoding <name>', 'encoding of input that has no byte-order mark (default: detected)')
    .option('--glossary <file...>', 'terms that must be obeyed')
    .option('--plugin <file...>', 'modules of your own that the model was trained with')
    .option('--nbest <n>', 'list n translations of each line: line number, score and text', wholeNumber(1, MAX_NBEST))
    .option(
      '--pop-limit <n>',
      'hypotheses scored for each stack; more is slower and more exact',
      wholeNumber(1, MAX_POP_LIMIT),
    )
    .option('--tokenized', 'no text processing on either side')
    .option('--json', 'a JSON object for each line, with scores, phrases and compounds')
    .action(run);
}
