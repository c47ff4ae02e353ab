// Arranges a source sentence in the target language's order. The profile gives each kind of move its odds, and a
// classifier, which learns from the corpus's alignment, shifts them: a house style may put its orders' verbs last.
import { sentenceCount, sentenceOf, type Corpus } from '../core/corpus.js';
import { hashPair, hashText } from '../core/hash.js';
import type { Span } from '../decoder/sentence.js';
import { Examples, labelProbabilities, trainClassifier, type Classifier } from '../learn/classifier.js';
import type { Realiser } from '../morphology/realiser.js';
import { parseFeatures } from '../morphology/tags.js';
import { COPIED, copiedKind } from '../text/token.js';
import type { Analyser, Analysis } from './analysis.js';
import { MoveFinder, type Edit, type FiniteForm, type Move } from './moves.js';
import type { Syntax, WordOrder } from './profile.js';

export interface Reading {
  readonly words: readonly string[];
  readonly analysis: Analysis;
  readonly certain: readonly Edit[];
  readonly moves: readonly Move[];
}

export interface Order {
  readonly words: readonly string[];
  /** For each word, the word of the reading that it is, or was added to. */
  readonly from: readonly number[];
  readonly added: readonly boolean[];
}

/** A training pair's target words, and for each source word the places of those that it is linked to. */
export interface Example {
  readonly target: readonly string[];
  readonly links: readonly (readonly number[])[];
}

export interface Choice {
  readonly moves: readonly Move[];
  /** Against the likeliest choice. */
  readonly logOdds: number;
}

/** A move whose log odds are nearer to 0 than this is offered to the search both made and not made. */
const IN_DOUBT = 1.5;
const EPOCHS = 2;
const NO_RULE = -1;
/** The share of the profile's odds that counts beside what has been learned. */
const PRIOR_SHARE = 0.5;

function featuresOf({ kind, cues }: Move): number[] {
  const seed = hashText(kind);
  return [seed, ...cues.map((cue, index) => hashPair(seed + index + 1, hashText(String(cue))))];
}

export function arrange({ words, certain }: Reading, moves: readonly Move[]): Order {
  if (certain.length + moves.length === 0)
    return { words, from: words.map((_, at) => at), added: words.map(() => false) };
  const items = words.map((word, at) => ({ word, from: at, place: at, added: false }));
  for (const { word, place, as, added = false } of certain.concat(...moves.map(({ edits }) => edits))) {
    const item = { word: as ?? items[word].word, from: word, place: place ?? items[word].place, added };
    items[added ? items.length : word] = item;
  }
  const kept = items.filter(({ word }) => word !== '').sort((a, b) => a.place - b.place);
  return {
    words: kept.map(({ word }) => word),
    from: kept.map(({ from }) => from),
    added: kept.map(({ added }) => added),
  };
}

export class Arranger {
  /** With no `order`, sentences are read and nothing is moved. */
  constructor(
    private readonly analyser: Analyser,
    private readonly syntax: Syntax,
    private readonly realiser: Realiser,
    private readonly order?: WordOrder,
    private readonly classifier?: Classifier,
  ) {}

  /** The words of each of `spans` stay together, and no other word gets in among them. */
  read(words: readonly string[], spans: readonly Span[] = [], names: readonly number[] = []): Reading {
    const masked = names.length === 0 ? words : words.map((word, at) => (names.includes(at) ? COPIED.literal : word));
    const analysis = this.analyser.analyse(masked);
    const unmoved = { words, analysis, certain: [], moves: [] };
    if (!this.order) return unmoved;
    const { certain, moves } = new MoveFinder(words, analysis, this.syntax, this.order, this.finiteForm);
    const isAllowed = (edits: readonly Edit[]): boolean => keepsSpans(edits, spans) && keepsCopies(edits, words);
    if (!isAllowed(certain)) return unmoved;
    return { words, analysis, certain, moves: moves.filter(({ edits }) => isAllowed(edits)) };
  }

  /** The log odds that the move is right. */
  oddsOf(move: Move): number {
    const prior = this.order?.moves[move.kind] ?? -Infinity;
    if (!this.classifier || move.cues.length === 0) return prior;
    const [stays, moves] = labelProbabilities(this.classifier, featuresOf(move), NO_RULE);
    return PRIOR_SHARE * prior + Math.log(moves / stays);
  }

  /** The likeliest moves, and if one of those that move words is in doubt, the other choice too. */
  choicesFor({ moves }: Reading): Choice[] {
    const odds = moves.map((move) => this.oddsOf(move));
    const likeliest = { moves: moves.filter((_, index) => odds[index] > 0), logOdds: 0 };
    const margins = odds.map((own, index) => (moves[index].comma ? Infinity : Math.abs(own)));
    const margin = Math.min(...margins);
    if (margin >= IN_DOUBT) return [likeliest];
    const doubtful = margins.indexOf(margin);
    return [
      likeliest,
      { moves: moves.filter((_, index) => odds[index] > 0 !== (index === doubtful)), logOdds: -margin },
    ];
  }

  private readonly finiteForm: FiniteForm = (auxiliary, verb) => {
    const features = this.syntax.support[auxiliary] as string | undefined;
    if (!features) return features === '' ? verb : undefined;
    const wanted = parseFeatures(features);
    return this.realiser.formsOf({ lemma: verb, upos: 'VERB' }, wanted).find(({ attested }) => attested)?.form;
  };
}

function keepsSpans(edits: readonly Edit[], spans: readonly Span[]): boolean {
  return spans.every(([start, end]) => {
    const moved = edits.filter(
      ({ word, place, added }) => word >= start && word < end && place !== undefined && !added,
    );
    return edits.every(({ word, place, added }) => {
      if (place === undefined) return true;
      if (word < start || word >= end || added) return place < start || place > end - 1 || (word > start && word < end);
      return moved.length === end - start || (place > start - 1 && place < end);
    });
  });
}

/** Placeholders such as `%s` are told apart by their order. */
function keepsCopies(edits: readonly Edit[], words: readonly string[]): boolean {
  return edits.every(({ word, place = word, added }) => {
    const passed = words.slice(Math.min(word + 1, Math.ceil(place)), Math.max(word, Math.ceil(place)));
    return added || !copiedKind(words[word]) || !passed.some(copiedKind);
  });
}

/** For each move, whether the example's target makes it; undefined where the links do not tell. */
export function judgeMoves(reading: Reading, { target, links }: Example): (boolean | undefined)[] {
  const linksOf = (word: number): readonly number[] => links[word];
  const centres = reading.words.map((_, word) => linksOf(word).reduce((sum, at) => sum + at, 0) / linksOf(word).length);
  const places = reading.words.map((_, word) => word);
  const apply = (edits: readonly Edit[], to: number[]): number[] => {
    for (const { word, place, added } of edits) if (place !== undefined && !added) to[word] = place;
    return to;
  };
  apply(reading.certain, places);
  return reading.moves.map(({ edits, comma }) => {
    if (comma) {
      const first = Math.min(...comma.before.flatMap(linksOf));
      return first === Infinity
        ? undefined
        : target.slice(Math.max(0, first - 2), first + 1).includes(',') === comma.wanted;
    }
    // The pairs of words that the move puts in the target's order, less those that it takes out of it.
    const moved = apply(edits, [...places]);
    let gain = 0;
    for (const { word } of edits) {
      centres.forEach((centre, other) => {
        const change = Math.sign(moved[word] - moved[other]) - Math.sign(places[word] - places[other]);
        gain += change * (Math.sign(centres[word] - centre) || 0);
      });
    }
    if (gain > 0) apply(edits, places);
    return gain === 0 ? undefined : gain > 0;
  });
}

/** A judged move as a row to learn from: 1 if it is made and else 0, and then its features. */
export const exampleRow = (move: Move, isMade: boolean): number[] => [+isMade, ...featuresOf(move)];

export function learnMoves(tables: readonly Corpus[], start?: Classifier): Classifier {
  const examples = new Examples();
  for (const table of tables) {
    for (let row = 0; row < sentenceCount(table); row++) {
      const [isMade, ...features] = sentenceOf(table, row);
      examples.add(features, NO_RULE, isMade);
    }
  }
  return trainClassifier(examples, 2, EPOCHS, start);
}
