// Over a base: the features that prefer the user's own wording, by the phrase and by the word.
import { hashText } from '../core/hash.js';
import { ABSENT, PairIndex } from '../core/pair-index.js';
import { linksOf, linkSource, linkTarget, sentenceOf } from '../core/corpus.js';
import { vocabularySize, wordOf } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import type { CoreParts } from '../engine/model.js';
import { NO_PAIRS } from '../phrases/bitext.js';
import { corpusStarts } from '../phrases/open.js';
import { withoutMark } from '../text/marks.js';

/**
 * The pairs that the user's own corpus has, and their source words; and for each other pair, the log of how often the
 * user translated its source otherwise.
 */
export const ownPairs: FeatureSpec = {
  name: 'ownPairs',
  defaultWeights: [0.05, 0.05, -0.05],
  create: (offset, phrases) => ({
    scorePhrase(phrase, tally) {
      if (phrases.ownShares[phrase] === 0) return tally.add(offset + 2, Math.log1p(phrases.ownTotals.items[phrase]));
      tally.add(offset, 1);
      tally.add(offset + 1, phrases.sourceStarts.items[phrase + 1] - phrases.sourceStarts.items[phrase]);
    },
  }),
};

/** Target words that begin with the same letters count as forms of one word. */
const STEM_LETTERS = 4;
const NO_WORD = 0;

const stemOf = (word: string): number => hashText(withoutMark(word).slice(0, STEM_LETTERS));

/** How the user translates each source word. In a stack, the latest corpus that has the word speaks for it. */
class OwnWords {
  /** By source word: how often it occurs, and how often with its commonest translation. */
  readonly uses: Int32Array;
  readonly mostLinks: Int32Array;
  private readonly pairs: PairIndex = new PairIndex();
  private readonly links: number[] = [];

  constructor(parts: CoreParts) {
    const { source, target, alignment } = parts.memory?.bitext ?? NO_PAIRS;
    const starts = corpusStarts(parts);
    this.uses = new Int32Array(vocabularySize(parts.words.source));
    this.mostLinks = new Int32Array(this.uses.length);
    const stems = new Int32Array(vocabularySize(parts.words.target));
    for (let corpus = starts.length - 2; corpus > 0; corpus--) {
      const inLater = this.uses.slice();
      for (let sentence = starts[corpus]; sentence < starts[corpus + 1]; sentence++) {
        const [words, others, links] = [
          sentenceOf(source, sentence),
          sentenceOf(target, sentence),
          linksOf(alignment, sentence),
        ];
        let next = 0;
        words.forEach((word, at) => {
          const first = next;
          for (; next < links.length && linkSource(links[next]) === at; next++) {
            const other = others[linkTarget(links[next])];
            if (inLater[word] === 0) this.add(word, (stems[other] ||= stemOf(wordOf(parts.words.target, other))));
          }
          if (inLater[word] > 0) return;
          if (next === first) this.add(word, NO_WORD);
          this.uses[word]++;
        });
      }
    }
  }

  linksOf(word: number, stem: number): number {
    const pair = this.pairs.find(word, stem);
    return pair === ABSENT ? 0 : this.links[pair];
  }

  private add(word: number, stem: number): void {
    const pair = this.pairs.add(word, stem);
    this.links[pair] = (this.links[pair] ?? 0) + 1;
    this.mostLinks[word] = Math.max(this.mostLinks[word], this.links[pair]);
  }
}

/** Sums `valueOf` over the source words that the user has, whatever phrase or match they come in. */
function overOwnWords(own: OwnWords, valueOf: (word: number, links: number) => number): FeatureSpec['create'] {
  return (offset, phrases) => ({
    scorePhrase(phrase, tally) {
      const [first, end] = [phrases.wordStarts.items[phrase], phrases.wordStarts.items[phrase + 1]];
      const start = phrases.sourceStarts.items[phrase];
      for (let place = 0; start + place < phrases.sourceStarts.items[phrase + 1]; place++) {
        const word = phrases.sourceWords.items[start + place];
        if (!own.uses[word]) continue;
        let links = -1;
        for (let at = first; at < end; at++) {
          if ((phrases.links.items[at] >>> place) & 1)
            links = Math.max(links, own.linksOf(word, stemOf(phrases.spell(phrases.words.items[at]))));
        }
        tally.add(offset, valueOf(word, links < 0 ? own.linksOf(word, NO_WORD) : links));
      }
    },
  });
}

/**
 * The log of how much rarer a word's translation is with the user than their usual one; and, where they never used it,
 * how firm their habit is. The second is not tuned: the user's wording is to win, whatever BLEU makes of it.
 */
export function ownWords(parts: CoreParts): FeatureSpec[] {
  const own = new OwnWords(parts);
  const rarity = (word: number, links: number): number => Math.log((links + 1) / (own.mostLinks[word] + 1));
  const habit = (word: number, links: number): number =>
    links === 0 ? (own.mostLinks[word] / (own.uses[word] + 1)) ** 3 : 0;
  return [
    { name: 'ownWords', defaultWeights: [0.05], create: overOwnWords(own, rarity) },
    { name: 'ownHabit', defaultWeights: [-4], fixed: true, create: overOwnWords(own, habit) },
  ];
}
