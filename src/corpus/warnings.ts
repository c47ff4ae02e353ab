// Faults of a whole file, which dropping single pairs does not mend: the wrong languages, no translation at all, or
// sides that have slipped apart.
import type { SegmentPair } from '../core/corpus.js';
import { DataError, describePlace } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import { wordId, type Vocabulary } from '../core/vocabulary.js';
import type { Pair } from '../formats/pairs.js';
import type { LanguagePair } from '../formats/units.js';
import { languageName, sameLanguage } from '../language/codes.js';
import { LanguageCheck } from '../language/identify.js';

/** What the Moses tokeniser writes for brackets, bars and quotes. */
const MOSES_ESCAPE = /&#(?:91|93|124);|(?<=\w )&apos;(?:s|t|re|ll)\b|&quot;(?= \w[^&]{0,200} &quot; [.,])/;

/** Pairs in a window, the fewest that are judged, and how often. */
const [WINDOW, LEAST_WINDOW, STEP] = [30, 20, 10];
const MAX_SLIP = 3;
/** The log lengths of translations correlate at about 0.9, and those of unrelated lines near 0. */
const [RELATED, UNRELATED] = [0.75, 0.45];
/** Of log lengths. Where all lines are about equally long, correlation says nothing. */
const MIN_VARIANCE = 0.03;
/** Unless the sides fit better when moved, they must seem unrelated for this many pairs, or in the whole file. */
const UNRELATED_RUN = 80;

const SAMPLE = 256;
/** Fewer pairs than this say nothing of a file. */
const LEAST_PAIRS = 5;
const MOST = 0.9;
/** A language is named only on the evidence of this many pairs. */
const LEAST_VOTES = 3;

function correlation(xs: readonly number[], ys: readonly number[], slip: number): number {
  let [n, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (let at = Math.max(0, -slip); at < xs.length - Math.max(0, slip); at++, n++) {
    x += xs[at];
    y += ys[at + slip];
    xx += xs[at] ** 2;
    yy += ys[at + slip] ** 2;
    xy += xs[at] * ys[at + slip];
  }
  const [varianceX, varianceY] = [xx / n - (x / n) ** 2, yy / n - (y / n) ** 2];
  if (Math.min(varianceX, varianceY) < MIN_VARIANCE) return NaN;
  return (xy / n - (x * y) / n ** 2) / Math.sqrt(varianceX * varianceY);
}

/** Compares the lengths of the two sides, in a window that slides over the file. */
class SlipWatch {
  private readonly sources: number[] = [];
  private readonly targets: number[] = [];
  private readonly lines: number[] = [];
  private seen: number = 0;
  private unrelated: { fromLine: number; fromPair: number } | undefined;

  /** Returns the fault, once there is one. */
  see({ source, target, line }: Pair): string | undefined {
    if (source === '' || target === '') return undefined;
    this.sources.push(Math.log(source.length));
    this.targets.push(Math.log(target.length));
    this.lines.push(line);
    return ++this.seen % STEP === 0 && this.seen >= WINDOW ? this.judge(UNRELATED_RUN) : undefined;
  }

  finish(): string | undefined {
    return this.seen >= LEAST_WINDOW ? this.judge(Math.min(UNRELATED_RUN, this.seen)) : undefined;
  }

  private judge(leastRun: number): string | undefined {
    const { sources, targets, lines } = this;
    for (const list of [sources, targets, lines]) list.splice(0, list.length - WINDOW);
    if (!(correlation(sources, targets, 0) < UNRELATED)) return (this.unrelated = undefined);
    const advice = 'is a line missing or added at or before that?';
    for (let slip = -MAX_SLIP; slip <= MAX_SLIP; slip++) {
      if (!(correlation(sources, targets, slip) > RELATED)) continue;
      const where = `${Math.abs(slip)} ${slip > 0 ? 'below' : 'above'}`;
      return `in lines ${lines[0]} to ${lines.at(-1)} each source seems to belong with the target ${where}; ${advice}`;
    }
    this.unrelated ??= { fromLine: lines[0], fromPair: this.seen - lines.length };
    if (this.seen - this.unrelated.fromPair < leastRun) return undefined;
    return `in lines ${this.unrelated.fromLine} to ${lines.at(-1)} the two sides seem unrelated; ${advice}`;
  }
}

/** The language that the texts are in instead of `language`, if that is clear. */
function otherLanguageOf(texts: readonly string[], language: string, partner: string): string | undefined {
  const check = new LanguageCheck(language, partner);
  const found = check.otherLanguage(texts.join(' '));
  if (found === undefined) return undefined;
  // Single words such as "file" and "die" say little, and a few long quotations must not outvote the rest.
  const votes = texts.filter((text) => check.otherLanguage(text) !== undefined).length;
  return votes >= Math.max(LEAST_VOTES, texts.length / 50) ? found : undefined;
}

const seemsToBeIn = (found: string, stated: string): string =>
  `to be in ${found === 'und' ? 'another script' : languageName(found)}, not ${languageName(stated)}`;

/** For monolingual text, given some of its lines. */
export function faultOfText(lines: readonly string[], language: string, partner: string): string | undefined {
  const found = otherLanguageOf(lines, language, partner);
  return found && `it seems ${seemsToBeIn(found, language)}`;
}

/** Single words have no function words to tell their language by, but the corpus knows most of them. */
export function areEntriesSwapped(entries: readonly SegmentPair[], source: Vocabulary, target: Vocabulary): boolean {
  const known = (text: string, words: Vocabulary): number => +(wordId(words, text.toLowerCase()) !== 0);
  const votes = entries.map(
    (entry) =>
      known(entry.source, target) +
      known(entry.target, source) -
      known(entry.source, source) -
      known(entry.target, target),
  );
  const swapped = votes.filter((vote) => vote > 0).length;
  return swapped >= LEAST_VOTES && swapped >= MOST * votes.filter((vote) => vote !== 0).length;
}

interface Fault {
  readonly cause: string;
  /** Nothing in the file is worth learning. */
  readonly isFatal?: boolean;
}

function faultOfSample(sample: readonly Pair[], { from, to }: LanguagePair): Fault | undefined {
  if (sample.length < LEAST_PAIRS) return undefined;
  const mostAre = (test: (pair: Pair) => boolean): boolean => sample.filter(test).length >= MOST * sample.length;
  for (const side of ['source', 'target'] as const) {
    if (mostAre((pair) => !/\p{L}/u.test(pair[side])))
      return { cause: `the ${side} side holds no words; is it the right file or column?`, isFatal: true };
  }
  if (sameLanguage(from, to)) return undefined;
  if (mostAre(({ source, target }) => source === target))
    return { cause: 'both sides hold the same text, so there is no translation in it', isFatal: true };
  const [sources, targets] = [sample.map(({ source }) => source), sample.map(({ target }) => target)];
  const [source, target] = [otherLanguageOf(sources, from, to), otherLanguageOf(targets, to, from)];
  // Close relatives share their function words, so the source need only fit the target's language.
  const fitsTarget = source !== undefined && (source === 'und' || !otherLanguageOf(sources, to, from));
  if (fitsTarget && !otherLanguageOf(targets, from, to) && target !== undefined) {
    const found = `the sources are in ${languageName(to)} and the targets in ${languageName(from)}`;
    return { cause: `the languages are swapped: ${found}; change the order of the files or columns`, isFatal: true };
  }
  const [side, found, stated] = source === undefined ? ['targets', target, to] : ['sources', source, from];
  return found === undefined ? undefined : { cause: `the ${side} seem ${seemsToBeIn(found, stated)}` };
}

/** One file's pairs as they stream past. */
class FileWatch {
  private escaped: boolean = false;
  private slips: SlipWatch | undefined = new SlipWatch();
  /** Evenly spread: every `stride`th pair. */
  private sample: Pair[] = [];
  private stride: number = 1;
  private seen: number = 0;

  constructor(
    readonly file: string,
    private readonly reporter: Reporter,
  ) {}

  see(pair: Pair): void {
    if (!this.escaped && (pair.source.includes('&') || pair.target.includes('&'))) this.checkEscapes(pair);
    this.reportSlip(this.slips?.see(pair));
    if (pair.source === '' || pair.target === '' || this.seen++ % this.stride !== 0) return;
    if (this.sample.push(pair) < 2 * SAMPLE) return;
    this.sample = this.sample.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  finish(languages: LanguagePair): Fault | undefined {
    const fault = faultOfSample(this.sample, languages);
    if (!fault?.isFatal) this.reportSlip(this.slips?.finish());
    return fault;
  }

  private reportSlip(fault: string | undefined): void {
    if (fault === undefined) return;
    this.slips = undefined;
    this.reporter.warn(`${this.file}: ${fault}`);
  }

  private checkEscapes(pair: Pair): void {
    const escape = MOSES_ESCAPE.exec(`${pair.source} ${pair.target}`)?.[0];
    if (escape === undefined) return;
    this.escaped = true;
    const advice = 'which is learned as it stands; if the corpus was escaped for Moses, use the raw text';
    this.reporter.warn(`${describePlace(pair)}: holds the escape ${escape} ${advice}`);
  }
}

/** Watches the pairs of any number of files, one file after another, and warns once of each fault. */
export class CorpusWatch {
  private watch: FileWatch | undefined;
  private readonly faults: (Fault & { file: string })[] = [];
  private anyUsable: boolean = false;

  constructor(
    private readonly languages: LanguagePair,
    private readonly reporter: Reporter,
  ) {}

  see(pair: Pair): void {
    if (this.watch?.file !== pair.file) {
      this.endFile();
      this.watch = new FileWatch(pair.file, this.reporter);
    }
    this.watch.see(pair);
  }

  /** With `refuse`, it is an error if no file holds translations between the two languages. */
  finish({ refuse }: { refuse: boolean }): void {
    this.endFile();
    const [first] = this.faults;
    if (refuse && first && !this.anyUsable) throw new DataError(first.cause, { file: first.file });
    for (const { file, cause } of this.faults.splice(0)) this.reporter.warn(`${file}: ${cause}`);
  }

  private endFile(): void {
    if (!this.watch) return;
    const fault = this.watch.finish(this.languages);
    if (fault) this.faults.push({ ...fault, file: this.watch.file });
    this.anyUsable ||= !fault?.isFatal;
    this.watch = undefined;
  }
}
