// How a word is spelled once it is known what becomes of the gap after it.
import { remember } from '../../core/memo.js';
import { INNER_HYPHEN } from '../../text/marks.js';
import { isPlainWord } from '../lexicon.js';
import { lettersClash, sharesConsonant } from '../spelling.js';
import { BEFORE_WORD } from './counts.js';
import { APART, HYPHENATED, LINKED } from './crf.js';
import type { Parts, WordPart } from './parts.js';

/** In words and commas. */
const LONGEST_LIST = 16;

export interface Spelling {
  readonly form: string;
  /** `suspended`: a hyphen and then a space, as in "oversettelses- og tolkevirksomhet". */
  readonly gap: 'open' | 'closed' | 'hyphen' | 'suspended';
}

export class Joints {
  private readonly relinked: Map<string, string> = new Map();

  constructor(private readonly parts: Parts) {}

  /** Undefined for a word that stays as it is, with its gap open. */
  spell(words: readonly WordPart[], labels: readonly number[], at: number): Spelling | undefined {
    const left = words[at];
    const right = words[at + 1] as WordPart | undefined;
    if (labels[at] === APART || !right) {
      if (this.sharesLaterHead(words, labels, at)) return { form: left.form, gap: 'suspended' };
      return left.marked ? { form: left.freeForm, gap: 'open' } : undefined;
    }
    if (labels[at] === HYPHENATED || !isPlainWord(left.form) || !isPlainWord(right.form))
      return { form: left.form, gap: 'hyphen' };
    const form = labels[at] === LINKED ? this.relink(left, right) : left.form;
    if (lettersClash(this.parts.model.profile, form, right.form)) return { form, gap: 'hyphen' };
    const isTriple = sharesConsonant(this.parts.model.profile, form, right.form);
    return { form: isTriple ? form.slice(0, -1) : form, gap: 'closed' };
  }

  /** The likeliest joint before this head. For a word with no mark it must be another than the word has. */
  private relink(left: WordPart, right: WordPart): string {
    return remember(this.relinked, `${left.word} ${right.form}`, () => {
      const forms = this.parts.joiner.modifierForms(left.marked ? left.freeForm : left.form, right.form);
      return forms.find(({ form }) => (left.marked || form !== left.form) && !form.endsWith('-'))?.form ?? left.form;
    });
  }

  /** Whether the word is a modifier in a list that ends in a conjunction and a compound. */
  private sharesLaterHead(words: readonly WordPart[], labels: readonly number[], at: number): boolean {
    const { conjunctions } = this.parts.model.profile;
    for (let last = Math.min(words.length, at + LONGEST_LIST); at < last; at += 2) {
      const next = words[at + 1]?.form ?? '';
      const ends = conjunctions.includes(next);
      if ((!ends && next !== ',') || !words[at].mayLead || !this.isBound(words[at])) return false;
      if (ends) return (labels[at + 2] ?? APART) !== APART || words[at + 3]?.word === INNER_HYPHEN;
    }
    return false;
  }

  /** Marked as a modifier, or with a joint and never seen to stand free. */
  private isBound(part: WordPart): boolean {
    const { parts } = this;
    if (part.marked) return true;
    const isFree = parts.uses(part, BEFORE_WORD) > 0;
    return !isFree && part.freeForm !== part.form && parts.of(part.freeForm).modifierForm === part.form;
  }
}
