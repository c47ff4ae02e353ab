// The one way in for bilingual data: files and folders of any supported format, as a stream of pairs.
import { DataError, describePlace, UsageError, type Place } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { isWellFormedTag, languageOfHeading, languageTag } from '../language/codes.js';
import { nameOf, type Input } from './bytes.js';
import type { Format } from './detect-format.js';
import { withNeutralTags } from './inline-codes.js';
import { listInputFiles, type Listing } from './input-files.js';
import { findSources, readUnits, type Source } from './sources.js';
import { tidyText, VariantChooser, type LanguagePair, type SkipReason, type Unit, type Variant } from './units.js';

export { detectLanguages } from './detect-languages.js';

const MAX_WARNINGS_PER_FILE = 20;
const MAX_NAMES_LISTED = 5;
const SOFTWARE_FORMATS: readonly Format[] = ['gettext', 'xliff', 'tmx', 'json', 'properties'];
const XML_FORMATS: readonly Format[] = ['tmx', 'xliff', 'tbx'];

export interface Pair {
  /** NFC, on one line. Only line-parallel text gives pairs with an empty side, so that its lines keep their places. */
  readonly source: string;
  readonly target: string;
  readonly file: string;
  readonly line: number;
  /** What the file calls the unit, if anything. */
  readonly key?: string;
  /** From a format in which `_`, `&` or `~` may mark a keyboard mnemonic. */
  readonly mayHaveMnemonics?: boolean;
  /** As a termbase or a table's column words it. */
  readonly partOfSpeech?: string;
}

export interface ReadOptions extends LanguagePair {
  readonly reporter?: Reporter;
  /** Warn of a file that cannot be read, and go on. */
  readonly skipBroken?: boolean;
  readonly encoding?: string;
  /** Hears of each unit that gives no pair. */
  readonly onSkipped?: (reason: SkipReason, place: Place) => void;
}

/** A file that is sound but has other languages. */
class OtherLanguages extends DataError {}

/** A substring keeps its whole chunk of the file alive, markup and all. A copy does not. */
const detached = (text: string): string => ` ${text}`.slice(1);

function pairOf([from, to]: [Variant, Variant], { name, format }: Source, { line, key }: Unit): Pair {
  const [source, target] = withNeutralTags(from.content, to.content);
  const isXml = XML_FORMATS.includes(format);
  return {
    source: isXml ? detached(tidyText(source)) : tidyText(source),
    target: isXml ? detached(tidyText(target)) : tidyText(target),
    file: name,
    line,
    key: key && isXml ? detached(key) : key,
    mayHaveMnemonics: SOFTWARE_FORMATS.includes(format),
    partOfSpeech: from.partOfSpeech ?? to.partOfSpeech,
  };
}

/** Returns why the source gave no pair, if it gave none. */
async function* readSource(source: Source, options: ReadOptions): AsyncGenerator<Pair[], string | undefined> {
  const { from, to, encoding, reporter = silentReporter } = options;
  const skipped: Record<SkipReason, number> = { broken: 0, unfinished: 0, 'no translation': 0 };
  const chooser = new VariantChooser(options);
  // Held back, since the units of a file in other languages are not worth reporting.
  let unmatched = 0;
  const skip = (reason: SkipReason, line?: number): void => {
    skipped[reason]++;
    if (reason === 'broken' || chooser.matched) options.onSkipped?.(reason, { file: source.name, line });
    else unmatched++;
  };
  let firstFault: DataError | undefined;
  const onBroken = (cause: string, place: Place): void => {
    firstFault ??= new DataError(cause, place);
    skip('broken', place.line);
    if (skipped.broken <= MAX_WARNINGS_PER_FILE) reporter.warn(`${describePlace(place)}: unit skipped: ${cause}`);
  };
  let [unitCount, usable] = [0, false];
  for await (const units of readUnits(source, {
    expected: [from, to],
    found: source.found,
    encoding,
    reporter,
    onBroken,
  })) {
    const pairs: Pair[] = [];
    for (const unit of units) {
      const before = pairs.length;
      for (const variants of chooser.choose(unit)) {
        const pair = pairOf(variants, source, unit);
        const complete = pair.source !== '' && pair.target !== '' && !unit.unfinished;
        if (complete || source.format === 'lines') pairs.push(pair);
        usable ||= complete;
      }
      if (pairs.length === before) skip(unit.unfinished ? 'unfinished' : 'no translation', unit.line);
    }
    for (; chooser.matched && unmatched > 0; unmatched--) options.onSkipped?.('no translation', { file: source.name });
    unitCount += units.length;
    if (pairs.length > 0) yield pairs;
  }
  if (skipped.broken > MAX_WARNINGS_PER_FILE) reporter.warn(`${source.name}: ${skipped.broken} broken units in all`);
  if (usable) return undefined;
  if (firstFault && unitCount === 0) throw firstFault;
  const mismatch = chooser.mismatch();
  if (mismatch) throw new OtherLanguages(mismatch, { file: source.name });
  if (unitCount === 0) return 'holds no units';
  const unfinished = skipped.unfinished > 0 ? ` (${skipped.unfinished} marked fuzzy or unfinished)` : '';
  const which = unitCount === 1 ? 'its only unit does not have' : `none of its ${unitCount} units has`;
  return `${which} both a source and a finished translation${unfinished}`;
}

function summarise(lines: readonly string[]): string {
  const more = lines.length > MAX_NAMES_LISTED ? [`and ${lines.length - MAX_NAMES_LISTED} more`] : [];
  return [...lines.slice(0, MAX_NAMES_LISTED), ...more].map((line) => `\n  ${line}`).join('');
}

export function checkLanguages({ from, to }: LanguagePair): void {
  const odd = [from, to].find((code) => !isWellFormedTag(code));
  if (odd !== undefined) {
    const meant = languageOfHeading(odd);
    throw new UsageError(`"${odd}" is not a language code such as en, nb or pt-BR${meant ? `; write ${meant}` : ''}`);
  }
  if (languageTag(from) === languageTag(to)) throw new UsageError(`${from} and ${to} are the same language`);
}

/** Batches of pairs, in the order of the files. To find no pair at all is an error that says why. */
export async function* readPairs(files: readonly Input[], options: ReadOptions): AsyncGenerator<Pair[]> {
  checkLanguages(options);
  const { from, to, reporter = silentReporter } = options;
  const listing: Listing = await listInputFiles(files, [from, to]);
  const sources = findSources(listing, options);
  const onBrokenFile = (error: DataError): void => {
    if (!options.skipBroken) {
      if (sources.length + listing.broken.length > 1) error.message += ' (--skip-broken goes on without this file)';
      throw error;
    }
    reporter.warn(`${error.message}; skipping what is left of this file`);
  };
  listing.broken.forEach(onBrokenFile);
  const barren: string[] = [];
  let anyPair = false;
  for (const source of sources) {
    try {
      const batches = readSource(source, options);
      let next = await batches.next();
      try {
        for (; !next.done; next = await batches.next()) {
          anyPair ||= next.value.some((pair) => pair.source !== '' && pair.target !== '');
          yield next.value;
        }
      } finally {
        await batches.return(undefined);
      }
      if (next.value !== undefined) barren.push(`${source.name}: ${next.value}`);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (error instanceof OtherLanguages && source.found) barren.push(error.message);
      else onBrokenFile(error);
    }
  }
  const unused = [...barren, ...listing.passedOver.map(({ name, reason }) => `${name}: ${reason}`)];
  if (!anyPair) throw new DataError(`no ${from}–${to} pairs in ${files.map(nameOf).join(', ')}${summarise(unused)}`);
  if (unused.length > 0) reporter.warn(`no ${from}–${to} pairs in ${unused.length} of the files:${summarise(unused)}`);
}
