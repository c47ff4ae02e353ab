// The ways to cut a term into parts that can be translated: between its words, and inside its compounds.
import type { Joiner } from '../compounds/joiner.js';
import { hasVowel, jointCount, undoJoint } from '../compounds/spelling.js';
import { INNER_HYPHEN } from '../text/marks.js';
import type { Token } from '../text/token.js';
import { remember } from '../core/memo.js';
import type { EvidenceFinder } from './evidence.js';
import type { WordForms } from './word-forms.js';

/** A part of a term that is translated as one. */
export interface Unit {
  /** In lower case, and without its joint. */
  readonly phrase: string;
  /** As the term has it, where the capitals say something: "USB". Otherwise in lower case. */
  readonly written: string;
  /** Whether it is cut out of a longer word. */
  readonly isPiece: boolean;
  /** For the first part of a compound: how likely the word is to take the joint that it has here. */
  readonly jointChance?: number;
  readonly mayCopy: boolean;
  /** Its translation by the glossary. */
  readonly prescribed?: string;
}

/** A place to cut. The part before it ends at `end`, and the next starts at `start`. */
export interface Cut {
  readonly end: number;
  readonly start: number;
  readonly kind: 'edge' | 'space' | 'hyphen' | 'joint';
}

export interface Lattice {
  /** The term in lower case. */
  readonly text: string;
  /** In order, with both ends of the term. */
  readonly cuts: readonly Cut[];
  /** The readings of what lies between two cuts as one part. */
  unitsOf(from: number, to: number): Unit[];
}

const SHORTEST_PART = 2;
/** Beside a part that nothing translates, a shorter one would be chance. */
const SHORTEST_LONE_PART = 4;
const LONGEST_COMPOUND = 64;
const MAX_CUTS_A_WORD = 4;
const MAX_UNIT_WORDS = 3;

export class TermCutter {
  private readonly bases: Map<string, Map<string, number>> = new Map();

  /** `joiner` is of the source language, if that compounds. */
  constructor(
    private readonly finder: EvidenceFinder,
    private readonly source: WordForms,
    private readonly joiner: Joiner | undefined,
  ) {}

  /** The tokens are words and inner hyphens. */
  latticeOf(tokens: readonly Token[], prescribe: (phrase: string) => string | undefined): Lattice {
    const isKnown = (word: string): boolean =>
      prescribe(word) !== undefined || (this.finder.mayKnow(word) && this.finder.of(word).lemmas.length > 0);
    let [text, cased] = ['', ''];
    const cuts: Cut[] = [{ end: 0, start: 0, kind: 'edge' }];
    const copiedPieces = new Set<number>();
    tokens.forEach((token, index) => {
      if (token.word === INNER_HYPHEN) return;
      if (index > 0) {
        const kind = tokens[index - 1].word === INNER_HYPHEN ? 'hyphen' : 'space';
        cuts.push({ end: text.length, start: text.length + 1, kind });
        text += kind === 'hyphen' ? '-' : ' ';
      }
      const { places, unknownAt } = this.cutWord(token.word, isKnown);
      for (const place of places) cuts.push({ end: text.length + place, start: text.length + place, kind: 'joint' });
      if (unknownAt !== undefined) copiedPieces.add(text.length + unknownAt);
      const telling = /^.+\p{Lu}/u.test(token.text) && token.text.length === token.word.length && !isShouted(tokens);
      cased += text.slice(cased.length) + (telling ? token.text : token.word);
      text += token.word;
    });
    cuts.push({ end: text.length, start: text.length, kind: 'edge' });

    const unitsOf = (from: number, to: number): Unit[] => {
      const [start, end] = [cuts[from].start, cuts[to].end];
      const form = text.slice(start, end);
      const words = form.split(/[ -]/).length;
      const isPiece = cuts[from].kind === 'joint' || cuts[to].kind === 'joint';
      if (words > (isPiece ? 1 : MAX_UNIT_WORDS) && prescribe(form) === undefined) return [];
      const mayCopy = words === 1 && (!isPiece || (to === from + 1 && copiedPieces.has(start)));
      const unit = { written: cased.slice(start, end), isPiece, mayCopy };
      if (cuts[to].kind === 'joint') {
        const bases = [...this.basesOf(form)].filter(([base]) => isKnown(base));
        if (bases.length > 0)
          return bases.map(([phrase, jointChance]) => ({
            ...unit,
            phrase,
            jointChance,
            prescribed: prescribe(phrase),
          }));
      }
      return !isPiece || mayCopy || isKnown(form) ? [{ ...unit, phrase: form, prescribed: prescribe(form) }] : [];
    };
    const units: Unit[][] = [];
    return { text, cuts, unitsOf: (from, to) => (units[from * cuts.length + to] ??= unitsOf(from, to)) };
  }

  /** The words that `form` may be with a joint. */
  private basesOf(form: string): Map<string, number> {
    return remember(this.bases, form, () => {
      const bases = new Map<string, number>();
      const { joiner } = this;
      for (let joint = 0; joiner && joint < jointCount(joiner.model.profile); joint++) {
        const base = undoJoint(joiner.model.profile, joint, form);
        if (base === undefined || !this.mayBePart(base) || !this.finder.mayKnow(base)) continue;
        bases.set(base, joiner.modifierForms(base).find((other) => other.form === form)?.probability ?? 0);
      }
      return bases;
    });
  }

  private mayBePart(word: string): boolean {
    return (
      word.length >= SHORTEST_PART &&
      (word.length > SHORTEST_PART || hasVowel(word)) &&
      (word.length > SHORTEST_PART || this.source.isContent(word))
    );
  }

  /** The places on the ways through the word with fewest known parts; failing those, beside its longest known part. */
  private cutWord(word: string, isKnown: (word: string) => boolean): { places: number[]; unknownAt?: number } {
    const { length } = word;
    if (!this.joiner || length > LONGEST_COMPOUND) return { places: [] };
    const { suffixes } = this.joiner.model.profile;
    const isModifier = (from: number, to: number): boolean =>
      [...this.basesOf(word.slice(from, to)).keys()].some(isKnown);
    const isHead = (from: number): boolean => {
      const head = word.slice(from);
      if (head.length <= SHORTEST_PART || suffixes.includes(head) || !this.source.isContent(head)) return false;
      return isKnown(head) || (head.length > SHORTEST_LONE_PART && isKnown(this.source.of(head).lemma));
    };
    const ways: number[][] = [];
    const firsts: number[] = [];
    const lasts: number[] = [];
    for (let at = SHORTEST_PART; at < length; at++) {
      if (isModifier(0, at)) firsts.push(at);
      if (isHead(at)) lasts.push(at);
    }
    for (const first of firsts) {
      for (const last of lasts) {
        if (first === last) ways.push([first]);
        else if (last - first > SHORTEST_PART && isModifier(first, last)) ways.push([first, last]);
      }
    }
    const shortestPart = (way: readonly number[]): number =>
      Math.min(...[...way, length].map((at, index) => at - (way[index - 1] ?? 0)));
    ways.sort((a, b) => a.length - b.length || shortestPart(b) - shortestPart(a));
    const places = [...new Set(ways.flat())].slice(0, MAX_CUTS_A_WORD).sort((a, b) => a - b);
    if (ways.some((way) => shortestPart(way) > SHORTEST_PART) || isKnown(word)) return { places };
    const [first, last] = [
      firsts.findLast((at) => length - at > SHORTEST_PART) ?? 0,
      lasts.find((at) => at > SHORTEST_PART) ?? length,
    ];
    if (Math.max(first, length - last) < SHORTEST_LONE_PART) return { places };
    return length - last >= first ? { places: [last], unknownAt: 0 } : { places: [first], unknownAt: first };
  }
}

function isShouted(tokens: readonly Token[]): boolean {
  return tokens.length > 1 && tokens.every(({ text }) => text === text.toUpperCase());
}
