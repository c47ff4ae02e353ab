import type { Command } from 'commander';
import { stringify } from 'csv-stringify/sync';
import { readModel } from '../../api/model-files.js';
import { counted } from '../../core/counted.js';
import { DataError, UsageError } from '../../core/errors.js';
import { defused } from '../../formats/formula-guard.js';
import { TermExtractor } from '../../terms/extraction.js';
import { documentsAmong, readDocument, withDocumentOptions, type DocumentFlags } from '../documents.js';
import { refuseToOverwrite } from '../input-options.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends DocumentFlags, ComputeOptions {
  readonly model: string;
  readonly out?: string;
  readonly top: number;
  readonly minCount: number;
}

async function findTerms(paths: string[], flags: Flags): Promise<void> {
  const { out = '-', encoding } = flags;
  if (out !== '-' && !/\.(?:csv|tsv|txt)$/i.test(out)) throw new UsageError('--out must end in .csv or .tsv');
  await refuseToOverwrite(flags.out, paths);
  const reporter = createReporter(flags);
  const model = await readModel(flags.model);
  const { from, to, parts } = model;
  if (!parts.morphology)
    throw new DataError('an imported model knows no grammar, so it cannot find terms', { file: flags.model });
  const extractor = new TermExtractor(model, parts.morphology.source);
  for await (const [file, format] of documentsAmong(paths, flags))
    for (const { source } of (await readDocument(file, { format, from, to, encoding, reporter })).segments)
      extractor.add(source);
  const terms = extractor.terms(flags.minCount).slice(0, flags.top);
  const rows = terms.map(({ term, count, score, context }) => [term, count, score, context].map(defused));
  const isCsv = /\.csv$/i.test(out);
  await writeOutput(
    [stringify([['term', 'count', 'score', 'context'], ...rows], { delimiter: isCsv ? ',' : '\t', bom: isCsv })],
    out,
  );
  reporter.note(`Found ${counted(terms.length, 'term')}`);
}

export function configure(command: Command): void {
  withDocumentOptions(withComputeOptions(command))
    .argument('<file...>', 'documents or folders in the source language; - is standard input')
    .requiredOption('--model <dir>', 'a model, whose text shows what is ordinary')
    .option('--top <n>', 'the most terms to list', wholeNumber(1), 200)
    .option('--min-count <n>', 'how often a term must occur', wholeNumber(1), 2)
    .option('--out <file>', 'a CSV or TSV file, for fuge terms (default: standard output)')
    .action(findTerms);
}
