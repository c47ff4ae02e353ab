// Whether a target word suits the place of the source word that it translates: a noun does not suit an order, nor an
// infinitive a finite verb. The alignment shows which kinds of source word each target word stands for, and a rare or
// new word is judged by its ending. This is a target word's tag in context, with no tagger for its language.
import { allocateShared } from '../core/arrays.js';
import type { FeatureSpec } from '../decoder/feature.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import { kindOfNote } from '../engine/word-notes.js';
import { assignRows, endingRow, NO_ROW } from '../neural/network.js';
import { forEachLink } from '../phrases/bitext.js';
import { INNER_HYPHEN, isModifier } from '../text/marks.js';
import { ADJECTIVE_KINDS, KINDS, type Kind } from './notes.js';

export interface FitModel {
  /** By target word id: its own row, or else that of its ending. */
  readonly rows: Int32Array;
  /** By row and kind: minus the log probability that the word stands for that kind, in steps of `COST_STEP`. */
  readonly costs: Uint8Array;
}

const COST_STEP = 1 / 16;
/** A source word with no link costs what a fair translation would, so that leaving it out is no way to save. */
const UNLINKED_COST = 1.5 / COST_STEP;
/** A word's ending weighs as much as this many of its own links; all words together weigh the same for an ending. */
const BACK_OFF = 3;

// prettier-ignore
const GROUPS: readonly (readonly Kind[])[] = [
  ['Noun', 'Nouns', 'Modifier', 'DefiniteNoun', 'DefiniteNouns', 'Possessor'],
  ['Base', 'Present', 'Third', 'Past', 'Participle', 'Gerund', 'Imperative', 'Infinitive', 'Passive', 'Perfect', 'Progressive', 'Governing'],
  ADJECTIVE_KINDS,
];
const [VERBS, ADJECTIVES, OTHER_WORDS, JOINED_ADJECTIVES, LOST_VERBS] = [1, 2, 3, 4, 5];
const GROUP_OF_KIND = KINDS.map((kind) => GROUPS.findIndex((group) => group.includes(kind))).map((group) =>
  group < 0 ? OTHER_WORDS : group,
);

function smoothed(counts: Float32Array, row: number, prior: ArrayLike<number>): Float32Array {
  const own = counts.subarray(row * KINDS.length, (row + 1) * KINDS.length);
  const total = own.reduce((sum, count) => sum + count, BACK_OFF);
  return own.map((count, kind) => (count + BACK_OFF * prior[kind]) / total);
}

export function learnFit(texts: AlignedTexts): FitModel | undefined {
  const { source, target } = texts;
  const { notes } = source;
  if (!notes?.length) return undefined;
  const { own, ending, rowCount } = assignRows(target);
  const counts = new Float32Array(rowCount * KINDS.length);
  const uses = new Int32Array(own.length);
  forEachLink(texts, (_from, to) => uses[target.tokens[to]]++);
  forEachLink(texts, (from, to) => {
    const [word, kind] = [target.tokens[to], kindOfNote(notes[from])];
    // Row 0 is free to count all links. An ending speaks for rare words, so each word has one vote in it.
    counts[NO_ROW * KINDS.length + kind]++;
    counts[ending[word] * KINDS.length + kind] += 1 / uses[word];
    if (own[word] !== NO_ROW) counts[own[word] * KINDS.length + kind]++;
  });
  const overall = smoothed(
    counts,
    NO_ROW,
    KINDS.map(() => 1 / KINDS.length),
  );
  const costs = allocateShared(Uint8Array, counts.length);
  const store = (row: number, shares: Float32Array): void =>
    shares.forEach((share, kind) => {
      costs[row * KINDS.length + kind] = Math.min(255, Math.round(-Math.log(share) / COST_STEP));
    });
  const ofEnding = Array.from({ length: rowCount }, (_, row) => smoothed(counts, row, overall));
  ofEnding.forEach((shares, row) => store(row, shares));
  own.forEach((row, word) => row !== NO_ROW && store(row, smoothed(counts, row, ofEnding[ending[word]])));
  return { rows: own.map((row, word) => (row === NO_ROW ? ending[word] : row)), costs };
}

/** For each source word, the fit of the best word that it is linked to; how many adjectives are made modifiers, and how many verbs are left out. */
export function wordFit({ rows, costs }: FitModel): FeatureSpec {
  return {
    name: 'wordFit',
    defaultWeights: [0.05, 0.05, 0.05, 0, -0.3, -0.2],
    create(offset, phrases) {
      let notes: Int32Array | undefined;
      return {
        beginSentence: (sentence) => void (notes = sentence.notes),
        scoreOption(phrase, start, end, tally) {
          const [first, last] = [phrases.wordStarts.items[phrase], phrases.wordStarts.items[phrase + 1] - 1];
          const { links, words } = phrases;
          for (let from = start; notes && from < end; from++) {
            const kind = kindOfNote(notes[from]);
            let least = Infinity;
            for (let at = first; at <= last; at++) {
              if (((links.items[at] >>> (from - start)) & 1) === 0) continue;
              const row = rows[words.items[at]] ?? endingRow(phrases.spell(words.items[at]));
              least = Math.min(least, costs[row * KINDS.length + kind]);
            }
            tally.add(offset + GROUP_OF_KIND[kind], -COST_STEP * (least === Infinity ? UNLINKED_COST : least));
            if (least === Infinity && GROUP_OF_KIND[kind] === VERBS) tally.add(offset + LOST_VERBS, 1);
          }
          if (!notes || GROUP_OF_KIND[kindOfNote(notes[end - 1])] !== ADJECTIVES) return;
          const ending = phrases.spell(words.items[last]);
          if (isModifier(ending) && ending !== INNER_HYPHEN) tally.add(offset + JOINED_ADJECTIVES, 1);
        },
      };
    },
  };
}
