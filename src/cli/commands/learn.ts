import { Option, type Command } from 'commander';
import { counted } from '../../core/counted.js';
import { DataError, describePlace, UsageError, type Place } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { withoutMnemonics } from '../../corpus/cleaning-rules.js';
import { CorpusWatch } from '../../corpus/warnings.js';
import { nameOf } from '../../formats/bytes.js';
import { readAllLines } from '../../formats/lines.js';
import { readPairs } from '../../formats/pairs.js';
import { readTermFacts } from '../../formats/termbase/read-termbase.js';
import { termsOfGlossary } from '../../glossary/component.js';
import { checkedEntry, faultOfEntry, looksLikeTermList, mayBeLabel, tidyEntryText } from '../../memory/lessons.js';
import { CorrectionStore, type Repair, type StoreEntry } from '../../memory/store.js';
import { readManifest } from '../../model/manifest.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

type Kind = StoreEntry['kind'];

interface Flags {
  readonly model: string;
  readonly terms?: boolean;
  readonly corrections?: boolean;
  readonly list?: boolean;
  readonly remove?: boolean;
  readonly repair?: boolean;
  readonly json?: boolean;
  readonly encoding?: string;
  readonly quiet?: boolean;
}

const KINDS: readonly Kind[] = ['term', 'correction'];
const MAX_WARNINGS = 20;

const entryCount = (count: number): string => counted(count, 'entry', 'entries');
const kindAsked = ({ terms, corrections }: Flags): Kind | undefined =>
  terms ? 'term' : corrections ? 'correction' : undefined;
const oneCell = (text: string): string => text.replaceAll('\t', ' ');

async function readEntries(files: readonly string[], flags: Flags, reporter: Reporter): Promise<StoreEntry[]> {
  const { from, to } = readManifest(flags.model);
  const [stated, plain]: [StoreEntry[], string[]] = [[], []];
  for (const file of files) {
    const terms = flags.corrections
      ? undefined
      : await readTermFacts(file, { from, to, reporter, encoding: flags.encoding });
    // A termbase lists the preferred translation first, and in the store the last is the newest.
    if (terms) stated.push(...termsOfGlossary(terms).map((term) => checkedEntry({ kind: 'term', ...term })));
    else plain.push(file);
  }
  return plain.length > 0 ? [...stated, ...(await readPlainEntries(plain, flags, reporter))] : stated;
}

async function readPlainEntries(files: readonly string[], flags: Flags, reporter: Reporter): Promise<StoreEntry[]> {
  const { from, to } = readManifest(flags.model);
  const byFile = new Map<string, { source: string; target: string; line: number }[]>();
  for await (const pairs of readPairs(files, { from, to, reporter, encoding: flags.encoding })) {
    for (const pair of pairs) {
      const sides = pair.mayHaveMnemonics ? withoutMnemonics(pair.source, pair.target) : [pair.source, pair.target];
      const [source, target] = sides.map(tidyEntryText);
      if (!byFile.has(pair.file)) byFile.set(pair.file, []);
      if (source !== '' || target !== '') byFile.get(pair.file)?.push({ source, target, line: pair.line });
    }
  }
  let skipped = 0;
  const watch = new CorpusWatch({ from, to }, reporter);
  const labels = new Set<StoreEntry>();
  const entries = [...byFile].flatMap(([file, pairs]) => {
    const isTermList = looksLikeTermList(pairs.map(({ source }) => source));
    const kind = kindAsked(flags) ?? (isTermList ? 'term' : 'correction');
    if (kind === 'correction') for (const pair of pairs) watch.see({ ...pair, file });
    return pairs.flatMap(({ source, target, line }) => {
      const fault = faultOfEntry({ kind, source, target });
      if (fault && ++skipped <= MAX_WARNINGS) reporter.warn(`${describePlace({ file, line })}: skipped: ${fault}`);
      const entry = { kind, source, target };
      const isGuess = kind === 'term' && !flags.terms;
      if (isGuess && mayBeLabel(source, pairs.length)) labels.add(entry);
      return fault ? [] : [entry];
    });
  });
  watch.finish({ refuse: false });
  if (skipped > MAX_WARNINGS) reporter.warn(`${entryCount(skipped)} skipped in all`);
  if (entries.length === 0) throw new DataError('there is nothing in it to learn', { file: files.join(', ') });
  return labels.size > 0 ? withUses(entries, labels, flags.model) : entries;
}

async function withUses(entries: StoreEntry[], labels: ReadonlySet<StoreEntry>, folder: string): Promise<StoreEntry[]> {
  const [{ readModel }, { useOfLabel }] = await Promise.all([
    import('../../api/model-files.js'),
    import('../../memory/labels.js'),
  ]);
  const model = await readModel(folder);
  return entries.map((entry) => (labels.has(entry) ? { ...entry, usedAs: useOfLabel(model, entry) } : entry));
}

/** Sources, one to a line. What follows a tab is ignored, so the lines of `--list` will do. */
async function readSources(files: readonly string[], { encoding }: Flags): Promise<Map<string, Place>> {
  const sources = new Map<string, Place>();
  for (const file of files) {
    const lines = await readAllLines(file, { encoding });
    lines.forEach((line, i) => sources.set(tidyEntryText(line.split('\t')[0]), { file: nameOf(file), line: i + 1 }));
  }
  return sources;
}

function describeRepair(repair: Repair | undefined): string[] {
  if (!repair) return ['The store is sound; nothing was changed.'];
  const { entries, expected, exact, remnants, keptIn } = repair;
  const kept = `The damaged files are kept in ${keptIn}.`;
  if (exact) return [`Recovered ${entryCount(entries.length)}; nothing was lost.`, kept];
  const outOf = expected === undefined ? '; how many there were is not known' : ` of ${expected.toLocaleString('en')}`;
  return [
    `Recovered ${entryCount(entries.length)}${outOf}.`,
    ...remnants.slice(0, MAX_WARNINGS).map((source) => `Lost, and its source reads: ${source}`),
    'Where the damage hit a change or a removal, the entry may be back as it was before; --list shows them all.',
    kept,
  ];
}

async function run(given: string[], flags: Flags): Promise<void> {
  if ((flags.list || flags.repair) && given.length > 0)
    throw new UsageError(`${flags.list ? '--list' : '--repair'} takes no files`);
  const files = given.length > 0 ? given : ['-'];
  const reporter = createReporter(flags);
  const store = new CorrectionStore(flags.model, { languages: readManifest(flags.model) });
  if (flags.repair) return writeOutput(describeRepair(await store.repair()).map((line) => `${line}\n`));
  if (!flags.list && !flags.remove) {
    const entries = await readEntries(files, flags, reporter);
    await store.add(entries);
    const counts = KINDS.map((kind) => [entries.filter((entry) => entry.kind === kind).length, kind] as const);
    return reporter.note(
      `Learned ${counts.flatMap(([count, kind]) => (count > 0 ? [counted(count, kind)] : [])).join(' and ')}`,
    );
  }
  const entries = (await store.entries()).filter(({ kind }) => kind === (kindAsked(flags) ?? kind));
  if (flags.list) {
    const lineOf = (entry: StoreEntry): string =>
      flags.json ? JSON.stringify(entry) : [entry.source, entry.target, entry.kind].map(oneCell).join('\t');
    return writeOutput([entries.map((entry) => `${lineOf(entry)}\n`).join('')]);
  }
  const sources = await readSources(files, flags);
  const removed = await store.remove(entries.filter(({ source }) => sources.has(oneCell(source))));
  if (removed === 0)
    throw new DataError('none of its lines is the source of an entry; --list shows them', { file: files.join(', ') });
  const known = new Set(entries.map(({ source }) => oneCell(source)));
  const unknown = [...sources].filter(([source]) => source !== '' && !known.has(source));
  for (const [source, place] of unknown.slice(0, MAX_WARNINGS))
    reporter.warn(`${describePlace(place)}: no entry has the source ${JSON.stringify(source)}`);
  reporter.note(`Removed ${removed.toLocaleString('en')} of ${entryCount(entries.length)}`);
}

export function configure(command: Command): void {
  command
    .argument('[file...]', 'bilingual files or folders (default: source<TAB>target lines on standard input)')
    .requiredOption('--model <dir>', 'the model folder')
    .addOption(
      new Option(
        '--terms',
        'the pairs are terms, to be obeyed (default for a file of nothing but short phrases)',
      ).conflicts('corrections'),
    )
    .option('--corrections', 'the pairs are corrected segments (default otherwise)')
    .addOption(
      new Option('--list', 'print what has been learned, oldest first: source, target and kind').conflicts('remove'),
    )
    .option('--json', 'with --list, a JSON object for each entry')
    .option('--remove', 'forget the entries whose sources the files list, one to a line')
    .addOption(
      new Option('--repair', 'recover what is whole in a damaged store, and keep the damaged files').conflicts([
        'list',
        'remove',
      ]),
    )
    .option('--encoding <name>', 'encoding of files that have no byte-order mark (default: detected)')
    .option('--quiet', 'print no summary or warnings')
    .action(run);
}
