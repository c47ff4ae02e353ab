import type { Command } from 'commander';
import { counted } from '../../core/counted.js';
import { extractXliff } from '../../formats/documents/review.js';
import { checkLanguages } from '../../formats/pairs.js';
import type { LanguagePair } from '../../formats/units.js';
import { formatOf, readDocument, withDocumentOptions, type DocumentFlags } from '../documents.js';
import { refuseToOverwrite } from '../input-options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends DocumentFlags, LanguagePair {
  readonly out?: string;
  readonly quiet?: boolean;
}

async function extract(file: string, flags: Flags): Promise<void> {
  checkLanguages(flags);
  await refuseToOverwrite(flags.out, [file]);
  const reporter = createReporter(flags);
  const document = await readDocument(file, { ...flags, format: await formatOf(file, flags), reporter });
  await writeOutput([extractXliff(document)], flags.out);
  reporter.note(`Extracted ${counted(document.segments.length, 'segment')}`);
}

export function configure(command: Command): void {
  withDocumentOptions(command)
    .argument('<file>', 'a document')
    .requiredOption('--from <language>', "the document's language")
    .requiredOption('--to <language>', 'the language that it is to be translated into')
    .option('--out <file>', 'the XLIFF file to write (default: standard output)')
    .option('--quiet', 'print no summary or warnings')
    .action(extract);
}
