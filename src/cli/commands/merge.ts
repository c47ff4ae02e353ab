import { Option, type Command } from 'commander';
import { openMerger } from '../../api/compounds.js';
import { MERGER_NAMES, type MergerName } from '../../compounds/merge/merger.js';
import { addJoins, joinScores, joinsOf } from '../../compounds/merge/score.js';
import type { TextMerger } from '../../compounds/merge/text.js';
import { counted } from '../../core/counted.js';
import { DataError, UsageError } from '../../core/errors.js';
import { readAllLines, readLines } from '../../formats/lines.js';
import { refuseToOverwrite } from '../input-options.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface MergeOptions extends ComputeOptions {
  readonly model: string;
  readonly method: MergerName;
  readonly gold?: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly encoding?: string;
}

function scoreReport(merger: TextMerger, lines: string[], right: string[], gold: string, json?: boolean): string {
  if (lines.length !== right.length)
    throw new DataError(`it has ${counted(right.length, 'line')}, but the text has ${lines.length}`, { file: gold });
  const counts = { made: 0, wanted: 0, right: 0 };
  lines.forEach((line, at) => {
    const wanted = joinsOf(line, right[at]);
    if (!wanted)
      throw new DataError('this line is not the same words as that of the text', { file: gold, line: at + 1 });
    addJoins(counts, merger.joins(line), wanted);
  });
  const scores = joinScores(counts);
  if (json) return `${JSON.stringify({ ...counts, ...scores })}\n`;
  const shares = Object.entries(scores).map(([name, value]) => `${name}\t${value.toFixed(4)}\n`);
  return `joins\t${counts.wanted}\nmade\t${counts.made}\n${shares.join('')}`;
}

async function merge(file: string = '-', options: MergeOptions): Promise<void> {
  const { gold, out, json, encoding } = options;
  if (gold === '-' && file === '-') throw new UsageError('the text and --gold cannot both be standard input');
  await refuseToOverwrite(out, gold === undefined ? [file] : [file, gold]);
  const reading = { encoding, reporter: createReporter(options) };
  const merger = await openMerger(options);
  if (gold !== undefined) {
    const [lines, right] = [await readAllLines(file, reading), await readAllLines(gold, reading)];
    return writeOutput([scoreReport(merger, lines, right, gold, json)], out);
  }
  const show = (source: string): string =>
    json ? JSON.stringify({ source, text: merger.merge(source) }) : merger.merge(source);
  async function* merged(): AsyncGenerator<string> {
    for await (const lines of readLines(file, reading)) yield lines.map((line) => `${show(line)}\n`).join('');
  }
  await writeOutput(merged(), out);
}

export function configure(command: Command): void {
  command
    .argument('[file]', "text in the model's target language (default: standard input)")
    .requiredOption('--model <dir>', 'merge as this model has learned to')
    .addOption(new Option('--method <name>', 'the merger').choices(MERGER_NAMES).default('crf'))
    .option('--gold <file>', 'score against the correct text: precision, recall and F1 of the joins')
    .option('--json', 'print JSON, a line for each line')
    .option('--out <file>', 'write here (default: standard output)')
    .option('--encoding <name>', 'encoding of texts with no byte-order mark (default: detected)');
  withComputeOptions(command).action(merge);
}
