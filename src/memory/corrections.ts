// Carries corrections over to other sentences. A correction is only indexed when it arrives; it is aligned, and compared
// with what the model would have written, when a sentence first needs it. So start-up does not grow much with their number.
import type { CompoundParts } from '../compounds/parts.js';
import type { SegmentPair } from '../core/corpus.js';
import { Memo } from '../core/memo.js';
import type { Untaught } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { tableEntries } from '../engine/table-look-up.js';
import type { Demand } from '../glossary/demands.js';
import { TermFinder, type Term } from '../glossary/term-finder.js';
import { squashed, Wordings } from '../glossary/wording.js';
import { untaggedTokens } from '../text/markup.js';
import { isLexical, type Token } from '../text/token.js';
import { haveOneStem } from './align-correction.js';
import { editMatch } from './edit-distance.js';
import type { NearMatch } from './near-matches.js';
import { stretchesOf } from './stretches.js';
import { Student, type StudiedPair, type Study } from './study-correction.js';

interface Comparison {
  /** What the model would have written, in lower case. */
  readonly text: string;
  readonly words: readonly string[];
  /** Its distance from the correction, in tokens. */
  readonly edits: number;
}

interface Correction {
  readonly written: SegmentPair;
  readonly words: readonly string[];
  /** The words in the order that the search sees. */
  arranged?: readonly string[];
  study?: Study;
  untaught?: Comparison;
}

interface LearnedPair extends StudiedPair {
  readonly correction: Correction;
  /** It is the table's first choice, or a form of it, so there is nothing to learn. */
  readonly isUsual: boolean;
  /** The table does not have it in any form, so it is likely to be the user's own term. */
  readonly isNew: boolean;
  /** Among the corrections that have these words: most agree with it; or hardly any disagree, or the one before agrees. */
  readonly hasMajority: boolean;
  readonly isUnopposed: boolean;
}

/** A longer correction comes back as an exact match, but teaches nothing further. */
const MAX_STUDIED_TOKENS = 100;
/** Of the corrections that hold a word, this many of the latest are asked for its pairs, or tried as near matches. */
const [ASKED_PER_WORD, TRIED_PER_WORD] = [8, 200];
const COMPARED = 4;
/** Against this many corrections with another wording, a change must be made twice in a row. */
const OPPOSITION = 3;
/** A correction that changes more than this many tokens, and more than this share of them, is a rewording. */
const [FEW_EDITS, SMALL_SHARE] = [3, 0.35];
/** Lower than for the memory, since a correction is better evidence of what its user wants. */
const NEAR = 0.6;
const MIN_STRETCH_WORDS = 2;

export class Corrections {
  private readonly byWord: Map<string, Correction[]> = new Map();
  readonly finder: TermFinder;
  private readonly wordings: Wordings;
  private readonly student: Student;
  private readonly pairsFrom: Memo<LearnedPair[]> = new Memo((word) => this.latestPairsFrom(word));
  private readonly partsOf: Map<string, readonly string[]> = new Map();

  constructor(
    private readonly model: ModelWith<CompoundParts>,
    readonly untaught: Untaught,
  ) {
    this.finder = new TermFinder(model);
    this.wordings = new Wordings(model);
    this.student = new Student(model);
  }

  /** Oldest first, and all before the first sentence. */
  add(written: SegmentPair, tokens: readonly Token[]): void {
    if (tokens.length > MAX_STUDIED_TOKENS) return;
    const words: string[] = [];
    for (const token of tokens) {
      let parts = this.partsOf.get(token.word);
      if (!parts) this.partsOf.set(token.word, (parts = this.untaught.reader.read([token]).words));
      words.push(...parts);
    }
    const correction = { written, words };
    for (const word of words) {
      const known = this.byWord.get(word);
      if (!known) this.byWord.set(word, [correction]);
      else if (known[known.length - 1] !== correction) known.push(correction);
    }
  }

  /** The phrases of the sentence for which the latest correction that has them changed the model's wording. */
  demandsOf(source: SourceSentence): Demand[] {
    if (this.byWord.size === 0) return [];
    const found = this.finder.find(source, (word) => this.pairsFrom.get(word));
    return found.flatMap(({ term, start, end, inflections }) => {
      const isOutranked = found.some((other) => other.start === start && other.end === end && !other.inflections);
      // Before a noun, "the folder" is no phrase of its own.
      const isMisplaced =
        term.core !== undefined && term.words.at(-1) === term.core.words.at(-1) && this.finder.leadsNoun(source, end);
      if (isMisplaced || (inflections && (term.core || isOutranked)) || !this.isLesson(term)) return [];
      const wording = this.wordings.of(term.target, inflections, end - start, 'learned');
      return wording ? [{ start, end, wording, fixesCase: term.target !== term.target.toLowerCase() }] : [];
    });
  }

  nearMatchOf({ words }: SourceSentence): NearMatch | undefined {
    if (this.byWord.size === 0) return undefined;
    const shared = new Map<Correction, number>();
    for (const word of new Set(words.filter(isLexical))) {
      const holders = this.byWord.get(word)?.slice(-TRIED_PER_WORD).reverse() ?? [];
      for (const correction of holders) shared.set(correction, (shared.get(correction) ?? 0) + 1);
    }
    const [best] = Array.from(shared, ([correction, count]) => ({
      correction,
      share: count / Math.max(words.length, correction.words.length),
    }))
      .sort((a, b) => b.share - a.share)
      .slice(0, COMPARED)
      .map(({ correction }) => ({ correction, ...editMatch(words, this.arrangedOf(correction)) }))
      .sort((a, b) => b.similarity - a.similarity);
    if (!best || best.similarity < NEAR) return undefined;
    const { correction, similarity, places } = best;
    const least = Math.min(MIN_STRETCH_WORDS, words.length);
    return {
      similarity,
      written: correction.written,
      stretches: stretchesOf(this.studyOf(correction).aligned, places, least, 'learned'),
    };
  }

  private arrangedOf(correction: Correction): readonly string[] {
    const { untaught } = this;
    return (correction.arranged ??= untaught.arrange(
      untaught.reader.read(untaggedTokens(correction.written.source)),
    ).words);
  }

  private studyOf(correction: Correction): Study {
    return (correction.study ??= this.student.study(this.arrangedOf(correction), correction.written.target));
  }

  private latestPairsFrom(word: string): LearnedPair[] {
    const bySource = new Map<string, (StudiedPair & { correction: Correction })[]>();
    for (const correction of this.byWord.get(word)?.slice(-ASKED_PER_WORD) ?? []) {
      for (const pair of this.studyOf(correction).pairs) {
        const key = pair.words.join(' ');
        if (pair.words[0] === word) bySource.set(key, [...(bySource.get(key) ?? []), { ...pair, correction }]);
      }
    }
    return Array.from(bySource.values(), (pairs) => {
      const latest = pairs[pairs.length - 1];
      const agreeing = pairs.filter(({ target }) => target === latest.target).length;
      const known = tableEntries(this.model, latest.words, Infinity).map(({ words }) => squashed(words));
      const usual = known[0] ?? '';
      const own = latest.target.toLowerCase().replaceAll(' ', '');
      return {
        ...latest,
        isUsual: usual === own || (!latest.core && haveOneStem(usual, own)),
        isNew: !known.some((other) => other === own || haveOneStem(other, own)),
        hasMajority: 2 * agreeing > pairs.length,
        isUnopposed: pairs.length - agreeing < OPPOSITION || pairs.at(-2)?.target === latest.target,
      };
    });
  }

  /**
   * Whether the pair is a change that is meant to last. A correction's only change is. One among a few must agree with
   * most corrections that have these words. One in a rewording may be for that sentence alone.
   */
  private isLesson({ correction, target, core, isUsual, isNew, hasMajority, isUnopposed }: LearnedPair): boolean {
    if (isUsual || !(hasMajority || isUnopposed) || (core && this.isReplaced(core))) return false;
    const { text, words, edits } = this.untaughtOf(correction);
    const own = target.toLowerCase();
    if (text.includes(own) || (!core && words.some((word) => haveOneStem(word, own)))) return false;
    const isOnlyChange = edits <= own.split(' ').length;
    return (
      isOnlyChange ||
      (hasMajority && edits <= (core ? FEW_EDITS : Math.max(FEW_EDITS * (isNew ? 2 : 1), SMALL_SHARE * words.length)))
    );
  }

  private untaughtOf(correction: Correction): Comparison {
    if (correction.untaught) return correction.untaught;
    const text = this.untaught.translate(this.untaught.reader.read(untaggedTokens(correction.written.source)));
    const [before, after] = [text, correction.written.target].map((side) =>
      untaggedTokens(side).map(({ word }) => word),
    );
    const edits = Math.round((1 - editMatch(before, after).similarity) * Math.max(before.length, after.length));
    return (correction.untaught = { text: text.toLowerCase(), words: before, edits });
  }

  /** Whether a later correction has another translation for the same words. */
  private isReplaced({ words, target }: Term): boolean {
    return this.pairsFrom
      .get(words[0])
      .some((pair) => pair.words.join(' ') === words.join(' ') && pair.target !== target);
  }
}
