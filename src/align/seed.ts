// The first guess at the links, from spelling and from how often two stems meet near the diagonal.
import { MAX_PIECE_WORDS } from './pieces.js';
import { endsClass, LEVELS, STEM_LEVEL } from './side.js';
import { offerLink, type Bitext, type WordRange } from './soft-links.js';
import { SpellingMatcher } from './spelling.js';

/** What the same spelling adds to a Dice coefficient. */
const LOOKALIKE_DICE = 0.3;
/** The part of a token's own meeting that does not count for it. */
const LEFT_OUT = 0.9;
/** Words that always stand at opposite ends, as verbs do in some pairs of languages, must still be found. */
const LEAST_NEARNESS = 0.15;
const UNLINKED_SCORE = 0.001;

/** Takes the difference of two relative positions. */
function nearness(offDiagonal: number): number {
  const near = 1 - Math.abs(offDiagonal);
  return LEAST_NEARNESS + (1 - LEAST_NEARNESS) * near * near * near;
}

class Seeder {
  private readonly matcher: SpellingMatcher;
  /** For each target word: the last source word it was compared with, and how alike they are. */
  private readonly comparedWith: Int32Array;
  private readonly likeness: Float32Array;
  /** For each target stem: its meetings with the current source stem. `met` lists those that have any. */
  private readonly meetings: Float32Array;
  private readonly met: Int32Array;
  private metCount: number = 0;
  private readonly stemOf: Int32Array;
  private readonly scores: Float64Array = new Float64Array(MAX_PIECE_WORDS);

  constructor(private readonly bitext: Bitext) {
    const { wordCount, frequency, classes } = bitext.target;
    this.matcher = new SpellingMatcher(bitext.sourceSpellings, bitext.targetSpellings);
    this.comparedWith = new Int32Array(wordCount).fill(-1);
    this.likeness = new Float32Array(wordCount);
    this.meetings = new Float32Array(frequency.length);
    this.met = new Int32Array(frequency.length);
    this.stemOf = this.comparedWith.map((_, word) => classes[word * LEVELS + STEM_LEVEL]);
  }

  /** Seeds the tokens of the words from `from` up to `to`, which are one stem. */
  seedStem(from: number, to: number): void {
    for (let word = from; word < to; word++) this.survey(word);
    for (let word = from; word < to; word++) this.link(word);
    while (this.metCount > 0) this.meetings[this.met[--this.metCount]] = 0;
  }

  /** Counts the word's meetings, and finds the lookalike of each of its tokens. */
  private survey(word: number): void {
    const { source, occurrences } = this.bitext;
    const { tokens, starts } = this.bitext.target;
    const { matcher, comparedWith, likeness, meetings, stemOf } = this;
    matcher.select(word);
    for (let entry = occurrences.starts[word]; entry < occurrences.starts[word + 1]; entry++) {
      const token = occurrences.positions[entry];
      const s = occurrences.sentences[entry];
      const step = 1 / (starts[s + 1] - starts[s]);
      let offset = step / 2 - (token - source.starts[s] + 0.5) / (source.starts[s + 1] - source.starts[s]);
      let best = 0;
      for (let at = starts[s], end = starts[s + 1]; at < end; at++, offset += step) {
        const other = tokens[at];
        if (comparedWith[other] !== word) {
          comparedWith[other] = word;
          likeness[other] = matcher.likeness(other);
          if (meetings[stemOf[other]] === 0) this.met[this.metCount++] = stemOf[other];
        }
        meetings[stemOf[other]] += nearness(offset);
        if (likeness[other] <= best) continue;
        this.bitext.likeness[token] = best = likeness[other];
        this.bitext.lookalike[token] = other;
      }
    }
  }

  /** Links each token by the square of the Dice coefficient, with most of its own meeting left out. */
  private link(word: number): void {
    const { source, occurrences, slots, lookalike, likeness } = this.bitext;
    const { tokens, starts, frequency } = this.bitext.target;
    const { meetings, stemOf, scores } = this;
    const ownFrequency = source.frequency[source.classes[word * LEVELS + STEM_LEVEL]];
    for (let entry = occurrences.starts[word]; entry < occurrences.starts[word + 1]; entry++) {
      const token = occurrences.positions[entry];
      const s = occurrences.sentences[entry];
      const first = starts[s];
      const length = starts[s + 1] - first;
      const step = 1 / length;
      const alike = lookalike[token];
      const bonus = LOOKALIKE_DICE * likeness[token];
      let offset = step / 2 - (token - source.starts[s] + 0.5) / (source.starts[s + 1] - source.starts[s]);
      let total = UNLINKED_SCORE;
      for (let j = 0; j < length; j++, offset += step) {
        const other = tokens[first + j];
        const near = nearness(offset);
        const dice = (meetings[stemOf[other]] - LEFT_OUT * near) / (ownFrequency + frequency[stemOf[other]]);
        const score = other === alike ? dice + bonus : dice;
        total += scores[j] = score * score * near;
      }
      const share = 1 / total;
      for (let j = 0; j < length; j++) offerLink(slots, token, tokens[first + j], scores[j] * share);
    }
  }
}

export function seedLinks({ bitext, words }: WordRange): void {
  const seeder = new Seeder(bitext);
  for (let word = words.from, first = word; word < words.to; word++) {
    if (!endsClass(bitext.source, word, STEM_LEVEL)) continue;
    seeder.seedStem(first, word + 1);
    first = word + 1;
  }
}
