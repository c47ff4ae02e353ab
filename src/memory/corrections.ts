// Carries corrections over to other sentences. A correction is only indexed when it arrives; it is aligned, and compared
// with what the model would have written, when a sentence first needs it. So start-up does not grow much with their number.
import type { CompoundParts } from '../compounds/parts.js';
import { Memo } from '../core/memo.js';
import type { Lessons, Untaught } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { tableEntries } from '../engine/table-look-up.js';
import type { Demand } from '../glossary/demands.js';
import { TermFinder, type Term } from '../glossary/term-finder.js';
import { WordUses, type WordUse } from '../glossary/word-uses.js';
import { squashed, Wordings } from '../glossary/wording.js';
import { untaggedTokens } from '../text/markup.js';
import { isLexical } from '../text/token.js';
import { haveOneStem } from './align-correction.js';
import { CHANGED, editMatch } from '../text/edit-distance.js';
import { useOfLabel } from './labels.js';
import type { NearMatch } from './near-matches.js';
import { stretchesOf } from './stretches.js';
import { Student, type StudiedPair, type Study } from './study-correction.js';
import type { MemoryParts } from './translation-memory.js';

interface Comparison {
  /** What the model would have written, in lower case. */
  readonly text: string;
  readonly words: readonly string[];
  /** Its distance from the correction, in tokens. */
  readonly edits: number;
  /** How many of its tokens the correction kept. */
  readonly kept: number;
  /** What the correction has between the tokens that it kept. */
  readonly changes: readonly (readonly string[])[];
}

type Taught = Lessons['corrections'][number];

interface Correction {
  readonly written: Taught;
  readonly words: readonly string[];
  /** The words in the order that the search sees. */
  arranged?: readonly string[];
  study?: Study;
  untaught?: Comparison;
  label?: { readonly use: WordUse | undefined };
}

interface LearnedPair extends StudiedPair {
  readonly correction: Correction;
  /** It is the table's first choice, or a form of it, so there is nothing to learn. */
  readonly isUsual: boolean;
  /** The corrections that agree with it, its own too, and how many there are that have these words. */
  readonly agreeing: readonly Correction[];
  readonly asked: number;
  /** The correction before it that has these words agrees. */
  readonly isRepeated: boolean;
  /** How often the memory translates these words in another way. */
  readonly rivals: number;
}

/** A longer correction comes back as an exact match, but teaches nothing further. */
const MAX_STUDIED_TOKENS = 100;
/** Of the corrections that hold a word, this many of the latest are asked for its pairs, or tried as near matches. */
const [ASKED_PER_WORD, TRIED_PER_WORD] = [8, 200];
const COMPARED = 4;
/** Against this many corrections with another wording, a change must be made twice in a row. */
const OPPOSITION = 3;
/** A correction that changes more than this many tokens, and more than this share of them, is a rewording. */
const [FEW_EDITS, SMALL_SHARE] = [6, 0.35];
/** A change is pointed if it is the only one, and at least so many tokens were kept. */
const LEAST_KEPT = 2;
/** One correction outweighs this many pairs of the memory, two its square, and so on. */
const WEIGHT = 5;
/** Higher than for the memory, whose stretches have tuned weights and a better alignment. */
const NEAR = 0.75;
const NEAR_FORMER = 0.5;
const MIN_STRETCH_WORDS = 2;

export class Corrections {
  private byWord: Map<string, Correction[]> = new Map();
  readonly finder: TermFinder;
  private readonly wordings: Wordings;
  private readonly student: Student;
  private pairsFrom: Memo<LearnedPair[]> = new Memo((word) => this.latestPairsFrom(word));
  private readonly partsOf: Map<string, readonly string[]> = new Map();
  private readonly uses: WordUses;
  /** By their text, so that what was worked out for one outlives a change of the others. */
  private current: Map<string, Correction> = new Map();

  constructor(
    private readonly model: ModelWith<CompoundParts & MemoryParts>,
    private readonly untaught: Untaught,
  ) {
    this.finder = new TermFinder(model);
    this.wordings = new Wordings(model);
    this.student = new Student(model);
    this.uses = new WordUses(model);
  }

  /** Oldest first. */
  replaceAll(pairs: readonly Taught[]): void {
    const earlier = this.current;
    [this.current, this.byWord] = [new Map(), new Map()];
    this.pairsFrom = new Memo((word) => this.latestPairsFrom(word));
    for (const written of pairs) {
      const key = `${written.source}\n${written.target}\n${written.isFormer}`;
      const correction = earlier.get(key) ?? { written, words: this.wordsOf(written.source) };
      this.current.set(key, correction);
      for (const word of correction.words) {
        const known = this.byWord.get(word);
        if (!known) this.byWord.set(word, [correction]);
        else if (known[known.length - 1] !== correction) known.push(correction);
      }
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
      if (end - start === 1 && !this.uses.fits(source, start, this.useOf(term))) return [];
      const wording = this.wordings.of({ target: term.target }, inflections, end - start, 'learned');
      return wording ? [{ start, end, wording, fixesCase: term.target !== term.target.toLowerCase() }] : [];
    });
  }

  /** `rival` is the similarity of the memory's near match, which a correction must reach. */
  nearMatchOf({ words }: SourceSentence, rival: number = 0): NearMatch | undefined {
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
    const least = best?.correction.written.isFormer ? NEAR_FORMER : Math.max(NEAR, rival);
    if (!best || best.similarity < least || this.untaughtOf(best.correction).edits === 0) return undefined;
    const { correction, similarity, places } = best;
    const shortest = correction.written.isFormer ? 1 : Math.min(MIN_STRETCH_WORDS, words.length);
    return {
      similarity,
      written: correction.written,
      stretches: stretchesOf(this.studyOf(correction).aligned, places, shortest, 'learned'),
    };
  }

  private arrangedOf(correction: Correction): readonly string[] {
    const { untaught } = this;
    return (correction.arranged ??= untaught.arrange(
      untaught.reader.read(untaggedTokens(correction.written.source)),
    ).words);
  }

  private wordsOf(source: string): string[] {
    const tokens = untaggedTokens(source);
    return (tokens.length > MAX_STUDIED_TOKENS ? [] : tokens).flatMap((token) => {
      let parts = this.partsOf.get(token.word);
      if (!parts) this.partsOf.set(token.word, (parts = this.untaught.reader.read([token]).words));
      return parts;
    });
  }

  private useOf({ correction, words }: LearnedPair): WordUse | undefined {
    return (
      this.uses.at(correction.words, correction.words.indexOf(words[0])) ??
      (correction.label ??= { use: useOfLabel(this.model, correction.written) }).use
    );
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
      const own = latest.target.toLowerCase().replaceAll(' ', '');
      const known = tableEntries(this.model, latest.words, Infinity);
      const usual = squashed(known[0]?.words ?? []);
      const others = known.filter(({ words }) => squashed(words) !== own && !haveOneStem(squashed(words), own));
      return {
        ...latest,
        isUsual: usual === own || (!latest.core && haveOneStem(usual, own)),
        agreeing: pairs.filter(({ target }) => target === latest.target).map(({ correction }) => correction),
        asked: pairs.length,
        isRepeated: pairs.at(-2)?.target === latest.target,
        rivals: others.reduce((sum, { pair }) => sum + Math.max(1, pair.count), 0),
      };
    });
  }

  /** Whether the pair is a change that is meant to last: a pointed one, or one whose examples outweigh the memory's. */
  private isLesson(pair: LearnedPair): boolean {
    const { correction, target, core, agreeing, asked, rivals } = pair;
    const opposing = asked - agreeing.length;
    if (pair.isUsual || (core && this.isReplaced(core))) return false;
    if (opposing >= Math.max(OPPOSITION, agreeing.length) && !pair.isRepeated) return false;
    const { text, words, edits, kept, changes } = this.untaughtOf(correction);
    const own = target.toLowerCase();
    if (edits === 0 || text.includes(own) || (!core && words.some((word) => haveOneStem(word, own)))) return false;

    const { length } = own.split(' ');
    const isWholeChange = changes.some(
      (change) => change.length === length && (change.join(' ') === own || haveOneStem(change.join(' '), own)),
    );
    if (isWholeChange && kept >= LEAST_KEPT && edits <= length) return true;
    const lead = agreeing.length - opposing;
    const isReworded = kept === 0 || edits > Math.max(FEW_EDITS, SMALL_SHARE * words.length);
    // One example may be misaligned, unless the words around it were kept. For an unknown word the risk is worth it.
    const isSure = agreeing.length > 1 || isWholeChange || (!isReworded && rivals === 0 && !core);
    return isSure && lead > 0 && WEIGHT ** lead > rivals;
  }

  private untaughtOf(correction: Correction): Comparison {
    if (correction.untaught) return correction.untaught;
    const text = this.untaught.translate(this.untaught.reader.read(untaggedTokens(correction.written.source)));
    const [before, after] = [text, correction.written.target].map((side) =>
      untaggedTokens(side).map(({ word }) => word),
    );
    const { similarity, places } = editMatch(after, before);
    const changes: string[][] = [[]];
    after.forEach((word, at) => (places[at] === CHANGED ? changes[changes.length - 1].push(word) : changes.push([])));
    const edits = Math.round((1 - similarity) * Math.max(before.length, after.length));
    return (correction.untaught = {
      text: text.toLowerCase(),
      words: before,
      edits,
      kept: changes.length - 1,
      changes,
    });
  }

  /** Whether a later correction has another translation for the same words. */
  private isReplaced({ words, target }: Term): boolean {
    return this.pairsFrom
      .get(words[0])
      .some((pair) => pair.words.join(' ') === words.join(' ') && pair.target !== target);
  }
}
