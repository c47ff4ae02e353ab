// From the decoder's words to words that are ready to be written: which are joined, and how.
import { AS_MODIFIER, BEFORE_HYPHEN, BEFORE_WORD } from '../../compounds/merge/counts.js';
import { APART, CLOSED, HYPHENATED } from '../../compounds/merge/crf.js';
import { Joints, type Spelling } from '../../compounds/merge/joints.js';
import { DEFAULT_MERGER, Merger, type MergeModel } from '../../compounds/merge/merger.js';
import type { WordPart } from '../../compounds/merge/parts.js';
import { hasInnerCapital } from '../../compounds/merge/text.js';
import type { CompoundModel } from '../../compounds/model.js';
import { UsageError } from '../../core/errors.js';
import { UNKNOWN, wordId } from '../../core/vocabulary.js';
import type { Origin } from '../../decoder/sentence.js';
import type { DraftWord } from '../../engine/draft.js';
import type { ModelWith } from '../../engine/model.js';
import type { SourceSentence } from '../../engine/source-sentence.js';
import { asModifier, INNER_HYPHEN, isSymbol, withoutMark } from '../../text/marks.js';
import { isLexical, type Token } from '../../text/token.js';
import { VERB } from '../coining/roles.js';
import type { CompoundParts, CompoundSettings, CustomMerger } from '../parts.js';
import { staysApart } from './bonds.js';

/** A user has spelled these out, so their hyphens stay and no joint is added to them. */
const FIXED_ORIGINS: readonly Origin[] = ['glossary', 'learned'];
const OFTEN = 10;

export class DraftMerger {
  private readonly merger: Merger;
  private readonly joints: Joints;

  constructor(
    private readonly model: ModelWith<CompoundParts, CompoundSettings>,
    compounds: CompoundModel,
    merging: MergeModel,
    private readonly custom?: CustomMerger,
  ) {
    this.merger = new Merger(compounds, merging, model.settings.merger ?? DEFAULT_MERGER, {
      labeller: model.parts.outputLabeller,
    });
    this.joints = new Joints(this.merger.parts);
  }

  merge(source: SourceSentence, given: readonly DraftWord[]): DraftWord[] {
    const draft = given.some(({ word }) => word === INNER_HYPHEN) ? this.mendHyphens(source, given) : given;
    const words = draft.map(({ word }) => this.merger.parts.of(word));
    const fixed = draft.map(
      (item, at) => at + 1 < draft.length && !words[at].marked && !mayJoinUnmarked(item, draft[at + 1]),
    );
    const labels = this.custom ? this.customLabels(this.custom, words) : this.merger.label(words, fixed);
    const merged: DraftWord[] = [];
    for (let at = 0; at < draft.length; at++) {
      const item = draft[at];
      const next = draft[at + 1] as DraftWord | undefined;
      if (labels[at] !== APART && next && next.word !== INNER_HYPHEN && staysApart(source, item, next))
        labels[at] = APART;
      if (labels[at] !== APART && next && needsHyphen(source, item, next)) labels[at] = HYPHENATED;
      const spelling = next?.word === INNER_HYPHEN ? undefined : this.joints.spell(words, labels, at);
      if (spelling) merged.push(...spelled(item, spelling));
      else merged.push(words[at].marked ? { ...item, word: words[at].form } : item);
    }
    return merged;
  }

  wereJoined(forms: readonly string[]): boolean {
    const { parts } = this.merger;
    return forms.slice(1).every((form, at) => parts.countJoined(parts.of(forms[at]), parts.of(form)) > 0);
  }

  private mendHyphens(source: SourceSentence, draft: readonly DraftWord[]): DraftWord[] {
    const mended: DraftWord[] = [];
    draft.forEach((item, at) => {
      const left = mended.at(-1);
      const verdict = item.word === INNER_HYPHEN ? this.judgeHyphen(source, left, item, draft[at + 1]) : 'keep';
      if (verdict === 'keep') mended.push(item);
      else if (verdict === 'close' && left) {
        const { marked, modifierForm } = this.merger.parts.of(left.word);
        if (!marked) mended[mended.length - 1] = { ...left, word: asModifier(modifierForm) };
      }
    });
    return mended;
  }

  /**
   * Phrases that begin or end in a hyphen come from compounds with a name or an abbreviation. Beside another word the
   * hyphen may be wrong: a verb takes none, and two ordinary nouns close up.
   */
  private judgeHyphen(
    source: SourceSentence,
    left: DraftWord | undefined,
    hyphen: DraftWord,
    right: DraftWord | undefined,
  ): 'keep' | 'drop' | 'close' {
    const { words } = source;
    if (left?.word === INNER_HYPHEN) return 'drop';
    const isInSource =
      hyphen.sources.some((at) => words[at] === INNER_HYPHEN) ||
      left?.sources.some((at) => words[at + 1] === INNER_HYPHEN);
    if (isInSource || (right && isLexical(right.word) && FIXED_ORIGINS.includes(hyphen.origin))) return 'keep';
    if (!left || !right || !(isLexical(right.word) || isSymbol(right.word) || right.word === INNER_HYPHEN))
      return 'drop';
    if (staysApart(source, left, right)) return 'drop';
    // Within one phrase, a translator wrote them so.
    if (left.phrase === right.phrase) return 'keep';
    const { parts } = this.merger;
    const [first, second] = [parts.of(left.word), parts.of(right.word)];
    if ((isLexical(left.word) && !first.mayLead) || (isLexical(right.word) && !second.mayFollow)) return 'drop';
    const isOrdinary = (part: WordPart): boolean => part.id !== UNKNOWN && !part.modifierForm.endsWith('-');
    const isBorrowed = left.origin === 'copied' || left.sources.some((at) => words[at] === left.word);
    const { coining, words: vocabularies } = this.model.parts;
    const isVerb = coining?.targetRoles[wordId(vocabularies.target, left.word)] === VERB;
    if (!isBorrowed && (isVerb || this.neverLeads(first))) return 'drop';
    if (!isOrdinary(first) || left.origin === 'copied') return 'keep';
    const wasChosen = left.origin === 'coined' && left.phrase === hyphen.phrase;
    return !wasChosen && isOrdinary(second) && (first.isHead || first.marked) ? 'close' : 'keep';
  }

  /** Whether the word has often stood before another, and never joined to it. */
  private neverLeads(part: WordPart): boolean {
    const { parts } = this.merger;
    const joined = parts.uses(part, AS_MODIFIER) + parts.uses(part, BEFORE_HYPHEN);
    return (
      joined === 0 && parts.uses(part, BEFORE_WORD) > OFTEN && parts.uses(part, BEFORE_WORD) > 0.8 * parts.total(part)
    );
  }

  private customLabels(custom: CustomMerger, words: readonly WordPart[]): number[] {
    const tagOf = ({ marked, isHead }: WordPart): string => (marked ? 'N-p' : isHead ? 'N' : 'X');
    const shown = words.map((part) => ({ word: part.word === INNER_HYPHEN ? '-' : part.form, tag: tagOf(part) }));
    const closed: unknown = custom(shown);
    if (!Array.isArray(closed) || closed.length < words.length - 1)
      throw new UsageError(`the merger must return true or false for each of the ${words.length - 1} gaps`);
    return words.map((left, at) => {
      const mayClose = (left.mayLead || isLexical(left.form)) && isLexical(words[at + 1]?.form ?? '');
      return closed[at] && mayClose ? CLOSED : APART;
    });
  }
}

function spelled(item: DraftWord, { form, gap }: Spelling): DraftWord[] {
  if (gap === 'hyphen')
    return [
      { ...item, word: form },
      { ...item, word: INNER_HYPHEN, sources: [], copyOf: undefined },
    ];
  const word = gap === 'closed' ? asModifier(form) : gap === 'suspended' ? `${form}-` : form;
  if (word === item.word) return [item];
  return [{ ...item, word, copyOf: word === asModifier(item.word) ? item.copyOf : undefined }];
}

/** Whether the word is the source's own, written there as an abbreviation or, among lower-case words, as a name. */
function keepsCapitals({ tokens, tokenOfWord }: SourceSentence, { word, sources }: DraftWord): boolean {
  return sources.some((at) => {
    const index = tokenOfWord[at];
    const { text, word: own } = tokens[index];
    if (text === own || own !== withoutMark(word)) return false;
    const isLower = (token: Token | undefined): boolean => token?.text === token?.word && isLexical(token?.word ?? '');
    return hasInnerCapital(text) || (isLower(tokens[index - 1]) && isLower(tokens[index + 1]));
  });
}

/** A new compound sets off a copied head, and any part that keeps the source's capitals: "konto-ID". */
function needsHyphen(source: SourceSentence, left: DraftWord, right: DraftWord): boolean {
  if (left.phrase === right.phrase) return false;
  return right.origin === 'copied' || keepsCapitals(source, left) !== keepsCapitals(source, right);
}

/** Words that a translator wrote apart in one phrase stay apart, and so do a glossary's, whose spelling is fixed. */
function mayJoinUnmarked(left: DraftWord, right: DraftWord): boolean {
  return left.phrase !== right.phrase && !FIXED_ORIGINS.includes(left.origin);
}
