// What a model knows of single words: their translations, how often they were seen, how often left out.
import { Memo } from '../core/memo.js';
import { wordId } from '../core/vocabulary.js';
import type { ModelWith } from '../engine/model.js';
import { tableEntries, type TableEntry } from '../engine/table-look-up.js';
import { countOfForm } from '../morphology/form-counts.js';
import type { TableParts } from '../tables/trainer.js';
import { withoutMark } from '../text/marks.js';
import { isLexical } from '../text/token.js';

export type SideName = 'source' | 'target';

/** Of the likeliest translation's probability. Below it, most entries are faults of the alignment. */
const LEAST_SHARE = 0.004;
const LEAST_SHORT_SHARE = 0.05;
/** A word that is copied this often is as right as it stands. */
const COPY_SHARE = 0.05;
const LIKELY = 12;
const STEM_LETTERS = 4;
const LONGEST_ENDING = 3;

/** Whether two words may be forms of one, or one may be a compound that holds the other. Either may come first. */
export function isAkin(short: string, long: string): boolean {
  if (short.length > long.length) return isAkin(long, short);
  if (short.length < STEM_LETTERS) return long.length - short.length <= LONGEST_ENDING + 1 && long.startsWith(short);
  if (short.length === STEM_LETTERS) return long.startsWith(short.slice(0, -1)) || long.includes(short);
  return long.includes(short.slice(0, Math.max(STEM_LETTERS, short.length - LONGEST_ENDING)));
}

interface Entry {
  readonly translations: readonly string[];
  /** Function words that may stand for it, such as "må" for "need". */
  readonly shortForms: readonly string[];
  readonly copyShare: number;
}

export class Lexicon {
  private readonly entries: Memo<Entry> = new Memo((word) => this.entryOf(word));
  private readonly novelties: Memo<number> = new Memo((word) => this.noveltyOf(word));

  constructor(
    private readonly model: ModelWith<TableParts>,
    private readonly targetFunctionWords: ReadonlySet<string>,
  ) {}

  /** The content words among the source word's translations. */
  translationsOf(word: string): readonly string[] {
    return this.entries.get(word).translations;
  }

  /** Whether the memory translates the word, and hardly ever leaves it as it is. */
  isOrdinary(word: string): boolean {
    const { translations, copyShare } = this.entries.get(word);
    return translations.length > 0 && copyShare < COPY_SHARE;
  }

  /** Whether `target` is among the translations as it stands, where `translates` also takes its kin. */
  isListed(source: string, target: string): boolean {
    return this.translationsOf(source).includes(withoutMark(target));
  }

  translates(source: string, target: string): boolean {
    const bare = withoutMark(target);
    return isAkin(source, bare) || this.translationsOf(source).some((translation) => isAkin(translation, bare));
  }

  /** As `translates`, but strict enough for a function word, whose rare translations are noise. */
  isLikely(source: string, target: string): boolean {
    return this.translationsOf(source).slice(0, LIKELY).includes(withoutMark(target));
  }

  knows(side: SideName, word: string): boolean {
    return wordId(this.model.parts.words[side], word) !== 0 || this.count(side, word) > 0;
  }

  /** Of a whole word of an open class. */
  count(side: SideName, word: string): number {
    const morphology = this.model.parts.morphology?.[side];
    return morphology ? countOfForm(morphology.counts, word) : 0;
  }

  /** Whether a function word among these is a usual translation of the source word. */
  isShortened(source: string, targets: readonly string[]): boolean {
    return this.entries.get(source).shortForms.some((form) => targets.includes(form));
  }

  /** How surprising it is, in nats, that a sound translation shows no known counterpart of the word. */
  surprise(side: SideName, word: string): number {
    const looseness = this.looseness(side, word);
    if (looseness === 1) return 0;
    const novelty = side === 'source' ? this.novelties.get(word) : 1 / (1 + this.count(side, withoutMark(word)));
    return -Math.log(Math.min(1, looseness + novelty));
  }

  /** How likely the word is to have no link in a pair of the memory. */
  looseness(side: SideName, word: string): number {
    const { links, words } = this.model.parts;
    const id = wordId(words[side], word);
    return links && id !== 0 ? Math.exp(links[side].unlinked[id]) : 1;
  }

  private readonly isContent = (target: string): boolean => isLexical(target) && !this.targetFunctionWords.has(target);

  private entryOf(word: string): Entry {
    const entries = tableEntries(this.model, [word], Infinity);
    const best = Math.max(...entries.map(({ logProb }) => logProb));
    const translations = new Set<string>();
    const shortForms: string[] = [];
    let copyShare = 0;
    for (const { words, logProb } of entries) {
      const share = Math.exp(logProb - best);
      const bare = words.map(withoutMark);
      if (share >= LEAST_SHARE) for (const target of bare) if (this.isContent(target)) translations.add(target);
      if (share >= LEAST_SHORT_SHARE && !words.some(this.isContent)) shortForms.push(...words.filter(isLexical));
      if (bare.includes(word)) copyShare += Math.exp(logProb);
    }
    return { translations: [...translations], shortForms, copyShare };
  }

  /**
   * How likely the word's next translation is to be one that was not seen before: Good and Turing's estimate, from the
   * translations seen once that are not forms of commoner ones.
   */
  private noveltyOf(word: string): number {
    const entries = tableEntries(this.model, [word], Infinity);
    const common = entries.flatMap(({ pair, words }) =>
      pair.count > 1 ? words.map(withoutMark).filter(this.isContent) : [],
    );
    const isOneOff = ({ pair, words }: TableEntry): boolean =>
      pair.count === 1 && !words.some((target) => common.some((other) => isAkin(withoutMark(target), other)));
    const seen = entries.reduce((sum, { pair }) => sum + pair.count, 0);
    return (entries.filter(isOneOff).length + 0.5) / (seen + 1);
  }
}
