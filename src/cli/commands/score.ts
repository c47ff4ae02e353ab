import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { DataError, UsageError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { withPool } from '../../core/thread-pool.js';
import { nameOf } from '../../formats/bytes.js';
import { readAllLines, unequalLinesError } from '../../formats/lines.js';
import { METRIC_NAMES, METRICS, type MetricName, type Standing } from '../../metrics/compare.js';
import { MAX_SEGMENT_WORDS } from '../../metrics/error-rates.js';
import { BOOTSTRAP_SAMPLES, RANDOMISATION_ROUNDS } from '../../metrics/significance.js';
import { compareTask } from '../../metrics/tasks.js';
import { splitAtSpaces } from '../../metrics/tokens.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface ScoreOptions extends ComputeOptions {
  readonly ref: string[];
  readonly json?: boolean;
  readonly lowercase?: boolean;
  readonly confidence?: boolean;
}

/** One file's standings, in the order of `METRIC_NAMES`. */
interface Result {
  readonly file: string;
  readonly standings: readonly Standing[];
}

/** With fewer lines than this, starting workers takes longer than scoring. */
const LEAST_LINES_FOR_WORKERS = 3000;
const SIGNIFICANT = 0.05;

/** Blank lines that an editor left after the last segment are dropped; any other difference in length is refused. */
async function readSegments(inputs: readonly string[], reporter: Reporter): Promise<string[][]> {
  const texts: string[][] = [];
  for (const input of inputs) texts.push(await readAllLines(input, { reporter }));
  const counts = texts.map((lines) => lines.length);
  const segments = Math.min(...counts);
  const hasSurplus = (lines: string[]): boolean =>
    lines.slice(segments).some((line) => segments === 0 || line.trim() !== '');
  if (texts.some(hasSurplus)) throw unequalLinesError(inputs, counts);
  return texts.map((lines, index) => {
    if (lines.length > segments) reporter.warn(`${nameOf(inputs[index])}: ignoring blank lines after line ${segments}`);
    return lines.slice(0, segments);
  });
}

function checkLines(file: string, lines: readonly string[], reporter: Reporter): void {
  if (lines.length === 0) throw new DataError('has no lines to score', { file });
  lines.forEach((line, index) => {
    if (line.length <= MAX_SEGMENT_WORDS || splitAtSpaces(line).length <= MAX_SEGMENT_WORDS) return;
    const cause = `over ${MAX_SEGMENT_WORDS} words on one line; put each segment on a line of its own`;
    throw new DataError(cause, { file, line: index + 1 });
  });
  const decomposed = lines.findIndex((line) => line !== line.normalize());
  if (decomposed < 0) return;
  reporter.warn(`${file}:${decomposed + 1}: not in Unicode NFC; such letters do not match their composed forms`);
}

function asJson({ file, standings }: Result): object {
  const byMetric = (field: keyof Standing): object | undefined =>
    standings[0][field] === undefined
      ? undefined
      : Object.fromEntries(METRIC_NAMES.map((name, k) => [name, standings[k][field]]));
  return { file, ...byMetric('score'), p: byMetric('p'), intervals: byMetric('interval') };
}

function tableRows({ file, standings }: Result): string[][] {
  const figure = (name: MetricName, value: number): string => value.toFixed(name === 'nist' ? 4 : 2);
  const rows = [[file], ['  95% interval'], ['  p']];
  standings.forEach(({ score, interval, p }, k) => {
    rows[0].push(figure(METRIC_NAMES[k], score));
    if (interval) rows[1].push(interval.map((end) => figure(METRIC_NAMES[k], end)).join('-'));
    if (p !== undefined) rows[2].push(`${p < SIGNIFICANT ? '*' : ''}${p.toFixed(4)}`);
  });
  return rows.filter((cells) => cells.length > 1);
}

function asTable(results: readonly Result[], options: ScoreOptions): string[] {
  const rows = [['File', ...METRIC_NAMES.map((name) => METRICS[name].label)], ...results.flatMap(tableRows)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const lines = rows.map((cells) =>
    cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
  );
  const casing = options.lowercase ? 'case ignored' : 'case kept (TER ignores it)';
  lines.push('', `References: ${options.ref.length}; ${casing}; 13a tokens for BLEU and NIST.`);
  if (options.confidence) lines.push(`Intervals: ${BOOTSTRAP_SAMPLES} bootstrap samples.`);
  if (results.length > 1) {
    lines.push(`p: against the first file, ${RANDOMISATION_ROUNDS} randomisations; * is below ${SIGNIFICANT}.`);
  }
  return lines;
}

async function score(files: string[], options: ScoreOptions): Promise<void> {
  const inputs = [...files, ...options.ref];
  if (inputs.indexOf('-') !== inputs.lastIndexOf('-')) throw new UsageError('only one file can be standard input');
  const reporter = createReporter(options);
  const written = await readSegments(inputs, reporter);
  written.forEach((lines, index) => checkLines(nameOf(inputs[index]), lines, reporter));
  const texts = options.lowercase ? written.map((lines) => lines.map((line) => line.toLowerCase())) : written;
  const systems = texts.slice(0, files.length);
  const references = texts[0].map((_, line) => texts.slice(files.length).map((lines) => lines[line]));

  const task = { systems, references, intervals: options.confidence ?? false, seed: options.seed ?? 1 };
  const comparisons = METRIC_NAMES.map((metric) => ({ ...task, metric }));
  const isSmall = systems.length * references.length < LEAST_LINES_FOR_WORKERS;
  const threads = isSmall ? 1 : (options.threads ?? availableParallelism());
  const byMetric = await withPool(threads, (pool) => pool.map(compareTask, comparisons));

  const results = files.map((file, system) => ({ file, standings: byMetric.map((standings) => standings[system]) }));
  const lines = options.json ? [JSON.stringify(results.map(asJson))] : asTable(results, options);
  await writeOutput(lines.map((line) => `${line}\n`));
}

export function configure(command: Command): void {
  command
    .usage('<hypothesis...> --ref <file...> [options]')
    .argument('<hypothesis...>', 'translations, a segment a line (- for standard input); the first is the baseline')
    .requiredOption('--ref <file...>', 'reference translations, line for line')
    .option('--lowercase', 'ignore case in every metric')
    .option('--confidence', 'add a 95% bootstrap interval to each score')
    .option('--json', 'print the scores as JSON, unrounded');
  withComputeOptions(command).action(score);
}
