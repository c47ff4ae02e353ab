import type { Command } from 'commander';
import { readModel } from '../../api/model-files.js';
import { DataError } from '../../core/errors.js';
import { nameOf } from '../../formats/bytes.js';
import { BANDS, MatchBands, noCounts, type BandCounts } from '../../memory/match-bands.js';
import { CorrectionStore } from '../../memory/store.js';
import { documentsAmong, readDocument, withDocumentOptions, type DocumentFlags } from '../documents.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends DocumentFlags, ComputeOptions {
  readonly model: string;
  readonly json?: boolean;
}

interface Analysis {
  readonly file: string;
  readonly segments: number;
  readonly words: number;
  readonly bands: BandCounts;
}

function analysisOf(file: string, parts: readonly BandCounts[]): Analysis {
  const [bands, all] = [noCounts(), { segments: 0, words: 0 }];
  for (const counts of parts)
    for (const band of BANDS)
      for (const sum of [bands[band], all]) {
        sum.segments += counts[band].segments;
        sum.words += counts[band].words;
      }
  return { file, ...all, bands };
}

function tableOf({ file, bands, ...all }: Analysis): string {
  const row = (name: string, ...cells: (string | number)[]): string =>
    `  ${name.padEnd(12)}${cells.map((cell) => cell.toLocaleString('en').padStart(10)).join('')}\n`;
  const rows = BANDS.map((band) => row(band, bands[band].segments, bands[band].words));
  return `${file}\n${row('Match', 'Segments', 'Words')}${rows.join('')}${row('total', all.segments, all.words)}`;
}

async function analyse(paths: string[], flags: Flags): Promise<void> {
  const reporter = createReporter(flags);
  const model = await readModel(flags.model);
  const { from, to } = model;
  const learned = await new CorrectionStore(flags.model, { languages: model }).entries();
  const bands = new MatchBands(
    model,
    learned.filter(({ kind }) => kind === 'correction'),
  );
  const files: Analysis[] = [];
  for await (const [file, format] of documentsAmong(paths, flags)) {
    const { segments } = await readDocument(file, { format, from, to, encoding: flags.encoding, reporter });
    const counts = noCounts();
    for (const { source } of segments) bands.count(source, counts);
    files.push(analysisOf(nameOf(file), [counts]));
  }
  if (files.length === 0) throw new DataError('no file in a format that can be translated', { file: paths.join(', ') });
  const total = analysisOf(
    'All files',
    files.map((file) => file.bands),
  );
  if (flags.json) return writeOutput([`${JSON.stringify({ files, total: { ...total, file: undefined } })}\n`]);
  return writeOutput([[...files, ...(files.length > 1 ? [total] : [])].map(tableOf).join('\n')]);
}

export function configure(command: Command): void {
  withDocumentOptions(withComputeOptions(command))
    .argument('<file...>', 'documents or folders; - is standard input')
    .requiredOption('--model <dir>', 'the model whose memory and corrections are matched')
    .option('--json', 'the counts as JSON')
    .action(analyse);
}
