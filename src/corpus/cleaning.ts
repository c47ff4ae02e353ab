// Decides, pair by pair as they stream past, what training learns from. Of earlier pairs only two hashes are kept.
import { IntList } from '../core/arrays.js';
import { hashText } from '../core/hash.js';
import { PairIndex } from '../core/pair-index.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import type { Pair } from '../formats/pairs.js';
import type { LanguagePair } from '../formats/units.js';
import { sameLanguage } from '../language/codes.js';
import { LanguageCheck } from '../language/identify.js';
import {
  hasWildRatio,
  isMisaligned,
  isNearCopy,
  isProse,
  isSpacedOut,
  withoutMnemonics,
  withoutSharedWords,
} from './cleaning-rules.js';
import { CorpusReport, type DropReason } from './report.js';
import { CorpusWatch } from './warnings.js';

const MAX_TOKENS = 80;
/** A few tokens can still be huge, as when a file is pasted in as Base64. */
const MAX_CHARACTERS = 4000;
const MNEMONIC_MARKER = /[_&~]/;

export interface CleaningOptions extends LanguagePair {
  /** Hears of faults in a whole file. */
  readonly reporter?: Reporter;
  /** Keep the dropped pairs for `report.droppedTable()`. */
  readonly keepDropped?: boolean;
}

export class CorpusCleaner {
  readonly report: CorpusReport;
  readonly watch: CorpusWatch;
  /** For each pair that `judge` kept, how many duplicates of it were dropped. */
  readonly repeats: IntList = new IntList();
  private readonly seen: PairIndex = new PairIndex(1 << 16);
  private readonly sourceCheck: LanguageCheck;
  private readonly targetCheck: LanguageCheck;
  /** Between two varieties of a language, most text is rightly the same. */
  private readonly copiesAreGood: boolean;

  constructor(options: CleaningOptions) {
    this.report = new CorpusReport(options.keepDropped ?? false);
    this.watch = new CorpusWatch(options, options.reporter ?? silentReporter);
    this.sourceCheck = new LanguageCheck(options.from, options.to);
    this.targetCheck = new LanguageCheck(options.to, options.from);
    this.copiesAreGood = sameLanguage(options.from, options.to);
  }

  /** The pair as it should be tokenised: without keyboard mnemonics. */
  prepare(pair: Pair): Pair {
    if (!pair.mayHaveMnemonics || !(MNEMONIC_MARKER.test(pair.source) || MNEMONIC_MARKER.test(pair.target)))
      return pair;
    const [source, target] = withoutMnemonics(pair.source, pair.target);
    return { ...pair, source, target };
  }

  /** Why the prepared pair is dropped, or undefined if it is kept. Either way it is counted. */
  judge(pair: Pair, sourceTokens: number, targetTokens: number): DropReason | undefined {
    return this.record(pair, this.faultOf(pair, sourceTokens, targetTokens));
  }

  /** Counts a pair without cleaning. Only one with an empty side is turned away. */
  admit(pair: Pair): boolean {
    return this.record(pair, pair.source === '' || pair.target === '' ? 'empty' : undefined) === undefined;
  }

  private record(pair: Pair, reason: DropReason | undefined): DropReason | undefined {
    this.watch.see(pair);
    this.report.add(pair, reason);
    return reason;
  }

  private faultOf({ source, target }: Pair, sourceTokens: number, targetTokens: number): DropReason | undefined {
    if (sourceTokens === 0 || targetTokens === 0) return 'empty';
    if (Math.max(source.length, target.length) > MAX_CHARACTERS) return 'too long';
    if (isSpacedOut(source, target) || isSpacedOut(target, source)) return 'spaced-out letters';
    if (Math.max(sourceTokens, targetTokens) > MAX_TOKENS) return 'too long';
    if (hasWildRatio(source, target, sourceTokens, targetTokens)) return 'length ratio';
    const fault = this.languageFault(source, target);
    if (fault) return fault;
    if (isMisaligned(source, target)) return 'misaligned';
    const id = this.seen.add(hashText(source), hashText(target));
    if (id === this.repeats.length) return void this.repeats.push(0);
    this.repeats.items[id]++;
    return 'duplicate';
  }

  private languageFault(source: string, target: string): DropReason | undefined {
    if (source === target) return isProse(source) && !this.copiesAreGood ? 'untranslated' : undefined;
    // Quoted titles and commands are the same on both sides, so they are no evidence.
    const isForeign = (check: LanguageCheck, text: string, other: string): boolean =>
      check.otherLanguage(withoutSharedWords(text, other)) !== undefined;
    if (this.targetCheck.otherLanguage(target) !== undefined) {
      if (isNearCopy(source, target) && !this.copiesAreGood) return 'untranslated';
      if (isForeign(this.targetCheck, target, source)) return 'wrong language';
    }
    const suspect = this.sourceCheck.otherLanguage(source) !== undefined;
    return suspect && isForeign(this.sourceCheck, source, target) ? 'wrong language' : undefined;
  }
}
