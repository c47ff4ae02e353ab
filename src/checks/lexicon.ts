// What a model knows of single words: their translations, how often they were seen, how often left out.
import { Memo } from '../core/memo.js';
import { wordId } from '../core/vocabulary.js';
import type { ModelWith } from '../engine/model.js';
import { tableEntries } from '../engine/table-look-up.js';
import { countOfForm } from '../morphology/form-counts.js';
import type { TableParts } from '../tables/trainer.js';
import { withoutMark } from '../text/marks.js';
import { isLexical } from '../text/token.js';

export type SideName = 'source' | 'target';

const MOST_TRANSLATIONS = 30;
/** Of the likeliest translation's probability. Below it, most entries are faults of the alignment. */
const LEAST_SHARE = 0.01;
/** A word that is copied this often is as right as it stands. */
const COPY_SHARE = 0.05;
const STEM_LETTERS = 4;
const LONGEST_ENDING = 3;

/** Whether two words may be forms of one, or one may be a compound that holds the other. */
export function isAkin(one: string, other: string): boolean {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  if (short.length < STEM_LETTERS) return long.startsWith(short) && long.length - short.length <= LONGEST_ENDING + 1;
  const stem = short.slice(0, Math.max(STEM_LETTERS - +(short.length === STEM_LETTERS), short.length - LONGEST_ENDING));
  return stem.length < STEM_LETTERS ? long.startsWith(stem) || long.includes(short) : long.includes(stem);
}

interface Entry {
  readonly translations: readonly string[];
  readonly copyShare: number;
}

export class Lexicon {
  private readonly entries: Memo<Entry> = new Memo((word) => this.entryOf(word));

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

  translates(source: string, target: string): boolean {
    const bare = withoutMark(target);
    return isAkin(source, bare) || this.translationsOf(source).some((translation) => isAkin(translation, bare));
  }

  knows(side: SideName, word: string): boolean {
    return wordId(this.model.parts.words[side], word) !== 0 || this.count(side, word) > 0;
  }

  /** Of a whole word of an open class. */
  count(side: SideName, word: string): number {
    const morphology = this.model.parts.morphology?.[side];
    return morphology ? countOfForm(morphology.counts, word) : 0;
  }

  /** How likely the word is to have no counterpart in a pair of the memory. */
  looseness(side: SideName, word: string): number {
    const { links, words } = this.model.parts;
    return links ? Math.exp(links[side].unlinked[wordId(words[side], word)]) : 1;
  }

  private entryOf(word: string): Entry {
    const entries = tableEntries(this.model, [word], MOST_TRANSLATIONS);
    const best = Math.max(...entries.map(({ logProb }) => logProb));
    const translations = entries
      .filter(({ logProb }) => logProb >= best + Math.log(LEAST_SHARE))
      .flatMap(({ words }) => words.map(withoutMark))
      .filter((target) => isLexical(target) && !this.targetFunctionWords.has(target));
    const copies = entries.filter(({ words }) => words.some((target) => withoutMark(target) === word));
    const copyShare = copies.reduce((sum, { logProb }) => sum + Math.exp(logProb), 0);
    return { translations: [...new Set(translations)], copyShare };
  }
}
