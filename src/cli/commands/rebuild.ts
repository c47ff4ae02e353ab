import type { Command } from 'commander';
import { counted } from '../../core/counted.js';
import { DataError } from '../../core/errors.js';
import { nameOf, readBytes } from '../../formats/bytes.js';
import { detectDocumentFormat } from '../../formats/documents/format-list.js';
import { reviewedTranslations } from '../../formats/documents/review.js';
import { detectLanguages } from '../../formats/pairs.js';
import { formatOf, readDocument, withDocumentOptions, type DocumentFlags } from '../documents.js';
import { refuseToOverwrite } from '../input-options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends DocumentFlags {
  readonly original: string;
  readonly out?: string;
  readonly from?: string;
  readonly to?: string;
  readonly quiet?: boolean;
}

async function rebuild(file: string, flags: Flags): Promise<void> {
  const { original, out, encoding } = flags;
  await refuseToOverwrite(out, [file, original]);
  const reporter = createReporter(flags);
  const xliff = { name: nameOf(file), bytes: await readBytes(file) };
  if (detectDocumentFormat(undefined, xliff.bytes) !== 'xliff')
    throw new DataError('not XLIFF; give the file that "fuge extract" wrote', { file: xliff.name });
  const languages = await detectLanguages([xliff], { from: flags.from, to: flags.to });
  const document = await readDocument(original, {
    ...languages,
    format: await formatOf(original, flags),
    encoding,
    reporter,
  });
  const translations = await reviewedTranslations(xliff, document);
  await writeOutput([await document.write(translations)], out);
  const [empty, drafts] = [undefined, 'machine'].map(
    (origin) => translations.filter((own) => own?.origin === origin).length,
  );
  if (empty > 0)
    reporter.warn(`${xliff.name}: ${counted(empty, 'segment')} with no translation left as in the original`);
  if (drafts > 0) reporter.warn(`${xliff.name}: ${counted(drafts, 'draft')} used that nobody has confirmed or edited`);
  reporter.note(`Put in ${counted(translations.length - empty, 'translation')}`);
}

export function configure(command: Command): void {
  withDocumentOptions(command)
    .argument('<file>', 'the XLIFF file')
    .requiredOption('--original <file>', 'the document that it was extracted from')
    .option('--out <file>', 'the translated document (default: standard output)')
    .option('--from <language>', 'source language (default: as the XLIFF says)')
    .option('--to <language>', 'target language (default: as the XLIFF says)')
    .option('--quiet', 'print no summary or warnings')
    .action(rebuild);
}
