// The first guess at the links, from spelling and from how often two stems meet near the diagonal.
import { offerLink, type Bitext, type Range } from './soft-links.js';
import { SpellingMatcher } from './spelling.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { T } from './tuning.js';

export interface SeedInput {
  readonly bitext: Bitext;
  /** Source words; no stem's words are divided between two ranges. */
  readonly words: Range;
}

function findLookalikes({ bitext, words }: SeedInput): void {
  const { occurrences, target, lookalike, likeness } = bitext;
  const matcher = new SpellingMatcher(bitext.sourceSpellings, bitext.targetSpellings);
  const comparedWith = new Int32Array(target.wordCount).fill(-1);
  const known = new Float32Array(target.wordCount);
  for (let word = words.from; word < words.to; word++) {
    matcher.select(word);
    for (let entry = occurrences.starts[word]; entry < occurrences.starts[word + 1]; entry++) {
      const token = occurrences.positions[entry];
      const sentence = occurrences.sentences[entry];
      let best = 0;
      for (let at = target.starts[sentence], end = target.starts[sentence + 1]; at < end; at++) {
        const other = target.tokens[at];
        if (comparedWith[other] !== word) known[other] = matcher.likeness(other);
        comparedWith[other] = word;
        if (known[other] <= best) continue;
        likeness[token] = best = known[other];
        lookalike[token] = other;
      }
    }
  }
}

function nearness(offDiagonal: number): number {
  return 1 / (1 + 25 * offDiagonal * offDiagonal);
}

export function seedLinks(input: SeedInput): void {
  findLookalikes(input);
  const { source, target, occurrences, slots, lookalike, likeness } = input.bitext;
  const stems = source.levels[T.seedLevel];
  const { classOf, frequency } = target.levels[T.seedLevel];
  const meetings = new Float32Array(frequency.length);
  const metBy = new Int32Array(frequency.length).fill(-1);
  const scores = new Float64Array(MAX_PIECE_WORDS);
  for (let stem = stems.classOf[input.words.from]; stems.firstWord[stem] < input.words.to; stem++) {
    const firstEntry = occurrences.starts[stems.firstWord[stem]];
    const endEntry = occurrences.starts[stems.firstWord[stem + 1]];
    // The first sweep counts the meetings, the second turns them into links.
    for (let sweep = 0; sweep < 2; sweep++) {
      for (let entry = firstEntry; entry < endEntry; entry++) {
        const token = occurrences.positions[entry];
        const sentence = occurrences.sentences[entry];
        const first = target.starts[sentence];
        const length = target.starts[sentence + 1] - first;
        const step = 1 / length;
        const place = (token - source.starts[sentence] + 0.5) / (source.starts[sentence + 1] - source.starts[sentence]);
        let total = 0;
        for (let j = 0; j < length; j++) {
          const word = target.tokens[first + j];
          const other = classOf[word];
          const near = nearness((j + 0.5) * step - place);
          if (sweep === 0) {
            meetings[other] = (metBy[other] === stem ? meetings[other] : 0) + near;
            metBy[other] = stem;
          } else {
            const dice = Math.min(1, (meetings[other] - 0.9 * near) / (stems.frequency[stem] + frequency[other]));
            const score = dice + (word === lookalike[token] ? T.seedSim * likeness[token] : 0);
            total += scores[j] = score * score * near;
          }
        }
        if (sweep === 1)
          for (let j = 0; j < length; j++) offerLink(slots, token, j, scores[j] / (total + T.seedPow * 0.001));
      }
    }
  }
}
