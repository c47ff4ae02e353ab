// Finds the noun groups of a translation, a noun with the determiner and adjectives before it, by their links to the
// analysed source. The target language needs no parser.
import type { DraftWord } from '../../engine/draft.js';
import { INNER_HYPHEN, isModifier } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';
import type { NounPhrase } from '../analysis.js';
import type { GivenNoun, LexemeNotes, SentenceSyntax } from '../parts.js';
import { isAttribute, isCommonNoun, isNoun, type SyntaxTag } from '../tags.js';
import type { Declensions } from './declension.js';
import type { Forms } from './forms.js';

/** All positions are in the draft. */
export interface Group {
  /** The first word, which is the determiner if there is one. */
  readonly start: number;
  /** Where the compound begins, and its last part. */
  readonly compound: number;
  readonly head: number;
  readonly determiner?: number;
  readonly adjectives: readonly number[];
  /** Whether a number, a name or another word that does not agree stands between determiner and noun. */
  readonly interrupted: boolean;
  /** The source phrase, and whether this noun stands for its head. */
  readonly phrase: NounPhrase;
  readonly isHead: boolean;
  readonly given?: GivenNoun;
}

const isPronoun = (tag: SyntaxTag): boolean => tag === 'Subject' || tag === 'Pronoun' || tag === 'Relative';
/** How likely a word must be an adjective, if it translates one, and if it does not. */
const [LIKELY, CERTAIN] = [0.01, 0.7];

export class GroupFinder {
  /** For each word of the draft, the words of the analysed sentence that it translates. */
  readonly links: readonly (readonly number[])[];
  private readonly tags: readonly SyntaxTag[];

  constructor(
    private readonly draft: readonly DraftWord[],
    private readonly syntax: SentenceSyntax,
    private readonly declensions: Declensions,
    private readonly forms: Forms,
    private readonly lexemes: NonNullable<LexemeNotes['lexemes']> = [],
  ) {
    this.links = draft.map(({ sources }) => sources.map((at) => syntax.from[at]));
    this.tags = syntax.analysis.tags;
  }

  groups(): Group[] {
    const groups: Group[] = [];
    for (let head = this.draft.length - 1; head >= 0; head--) {
      const group = this.groupAt(head);
      if (!group) continue;
      groups.unshift(group);
      head = group.start;
    }
    return groups;
  }

  private givenAt(at: number): GivenNoun | undefined {
    const { origin, sources, phrase, word } = this.draft[at];
    const isLast = this.draft[at + 1]?.phrase !== phrase;
    const found = this.lexemes.find(({ start, end }) => sources.some((from) => from >= start && from < end));
    const isGiven = (origin === 'glossary' && isLast) || found?.paradigm.includes(word);
    return isGiven && found ? { lexeme: found.lexeme, isPlural: found.isPlural } : undefined;
  }

  private translates(at: number, isSuch: (tag: SyntaxTag) => boolean): boolean {
    return this.links[at]?.some((word) => isSuch(this.tags[word])) ?? false;
  }

  private isPart(at: number): boolean {
    return at >= 0 && (isModifier(this.draft[at].word) || this.draft[at + 1]?.word === INNER_HYPHEN);
  }

  private groupAt(head: number): Group | undefined {
    const { draft, forms, declensions } = this;
    const { word, origin } = draft[head];
    const noun = this.links[head].findLast((at) => isCommonNoun(this.tags[at]));
    if (noun === undefined || !isLexical(word) || this.isPart(head) || origin === 'copied' || origin === 'name') return;
    const phrase = this.syntax.analysis.nounPhrases.findLast(({ start, end }) => start <= noun && noun < end);
    if (!phrase || declensions.readWord(word).determiner) return;
    const given = this.givenAt(head);
    if (forms.nouns.get(word).readings.length === 0 && !given) return;
    let compound = head;
    while (this.isPart(compound - 1)) compound--;
    const isHead = noun === phrase.head;
    // It is an adjective that stands for a noun: "standard", "Excel".
    if (
      !isHead &&
      this.links[head + 1]?.some((at) => at > noun && at <= phrase.head) &&
      this.translates(head + 1, isNoun)
    )
      return;

    const isInside = (at: number): boolean => this.links[at].every((from) => from >= phrase.start && from < phrase.end);
    const adjectives: number[] = [];
    let [start, interrupted] = [compound, false];
    for (let at = compound - 1; at >= 0; at--) {
      if (this.isDeterminer(at, phrase))
        return { start: at, compound, head, determiner: at, adjectives, interrupted, phrase, isHead, given };
      const isAfterAdjective = adjectives[0] === at + 1;
      if (this.isAdjective(at, isInside(at))) adjectives.unshift(at);
      else if (isAfterAdjective && this.translates(at, (tag) => tag === 'Comma' || tag === 'And') && isInside(at))
        continue;
      else if (this.links[at].length === 0 || !isInside(at) || forms.shareOf(draft[at].word, 'ADP') > 0) break;
      else if (this.translates(at, isCommonNoun) && !this.isPart(at) && !copiedKind(draft[at].word))
        return { start, compound, head, adjectives: [], interrupted: true, phrase, isHead, given };
      else interrupted ||= !this.isPart(at) && !this.translates(at, (tag) => tag === 'Adv' || tag === 'Not');
      start = at;
    }
    return { start, compound, head, adjectives, interrupted, phrase, isHead, given };
  }

  /** The same words are pronouns too. */
  private isDeterminer(at: number, phrase: NounPhrase): boolean {
    const { preposition, determiner } = this.declensions.readWord(this.draft[at].word);
    if (!determiner || this.isPart(at - 1)) return false;
    if (preposition || this.links[at].some((from) => from >= phrase.start && from < phrase.end)) return true;
    const isOwn = phrase.determiner !== undefined || this.draft[at].phrase === this.draft[at + 1].phrase;
    if (this.links[at].length === 0) return isOwn;
    return !this.translates(at, isPronoun) && this.translates(at, (tag) => tag === 'Det' || tag === 'Prep');
  }

  private isAdjective(at: number, isInside: boolean): boolean {
    const { word, origin } = this.draft[at];
    if (!isLexical(word) || this.isPart(at) || origin === 'copied' || origin === 'name') return false;
    const share = this.forms.shareOf(word, 'ADJ');
    if (isInside && this.translates(at, isAttribute)) return share >= LIKELY;
    return (
      share >= CERTAIN &&
      !this.translates(at, (tag) => tag === 'Adv') &&
      (isInside || this.translates(at, (tag) => isAttribute(tag) || tag === 'Participle'))
    );
  }
}
