// IBM Model 1 (Brown et al. 1993) by exact EM, with no translation table. One row t(· | word) follows from the
// word's sentences and from each round's denominators, so rows are recomputed and memory is linear in the tokens.
import { sentenceCount, type Corpus } from '../core/corpus.js';
import { indexOccurrences } from './occurrences.js';
import { UNLINKED } from './symmetrize.js';

export interface Ibm1Input {
  readonly given: Corpus;
  readonly emitted: Corpus;
  /** The ids of both sides lie below this. */
  readonly idCount: number;
  readonly rounds: number;
}

export interface Ibm1Result {
  /** For each emitted token, the position of its likeliest given word. */
  readonly partners: Int16Array;
  /** After each round, in nats. */
  readonly logLikelihoods: number[];
}

class TranslationRow {
  readonly probability: Float64Array;
  private readonly expected: Float64Array;
  private readonly words: Int32Array;

  constructor(
    private readonly emitted: Corpus,
    idCount: number,
  ) {
    this.probability = new Float64Array(idCount);
    this.expected = new Float64Array(idCount);
    this.words = new Int32Array(idCount);
  }

  /** Replays EM for a word that occurs in `sentences`. Only the words of those sentences get a probability. */
  estimate(sentences: Int32Array, denominators: readonly Float32Array[]): void {
    const { probability, expected, words } = this;
    const { tokens, starts } = this.emitted;
    denominators.forEach((denominator, round) => {
      let wordCount = 0;
      for (let k = 0; k < sentences.length; k++) {
        for (let at = starts[sentences[k]], end = starts[sentences[k] + 1]; at < end; at++) {
          if (expected[tokens[at]] === 0) words[wordCount++] = tokens[at];
          expected[tokens[at]] += 1 / denominator[at];
        }
      }
      let total = 0;
      for (let k = 0; k < wordCount; k++) {
        const word = words[k];
        total += probability[word] = (round === 0 ? 1 : probability[word]) * expected[word];
        expected[word] = 0;
      }
      for (let k = 0; k < wordCount; k++) probability[words[k]] /= total;
    });
  }
}

export function trainIbm1({ given, emitted, idCount, rounds }: Ibm1Input): Ibm1Result {
  const { tokens, starts } = emitted;
  const index = indexOccurrences(given, idCount);
  const everySentence = Int32Array.from({ length: sentenceCount(given) }, (_, sentence) => sentence);
  const choices = new Float32Array(tokens.length);
  for (const s of everySentence) choices.fill(given.starts[s + 1] - given.starts[s] + 1, starts[s], starts[s + 1]);

  const row = new TranslationRow(emitted, idCount);
  const { probability } = row;
  const denominators = [choices];
  const partners = new Int16Array(tokens.length);
  const best = new Float32Array(tokens.length);
  const logLikelihoods: number[] = [];
  for (let round = 0; round < rounds; round++) {
    row.estimate(everySentence, denominators);
    const sums = new Float32Array(tokens.length);
    for (let at = 0; at < tokens.length; at++) best[at] = sums[at] = probability[tokens[at]];
    partners.fill(UNLINKED);
    for (let word = 0; word < idCount; word++) {
      row.estimate(index.sentences.subarray(index.starts[word], index.starts[word + 1]), denominators);
      for (let entry = index.starts[word]; entry < index.starts[word + 1]; entry++) {
        const sentence = index.sentences[entry];
        const position = index.positions[entry] - given.starts[sentence];
        const slope = (given.starts[sentence + 1] - given.starts[sentence]) / (starts[sentence + 1] - starts[sentence]);
        for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
          const chance = Math.fround(probability[tokens[at]]);
          sums[at] += chance;
          if (chance < best[at]) continue;
          // The model cannot tell repeats of a word apart, so the one nearest the diagonal wins.
          const diagonal = (at - starts[sentence] + 0.5) * slope - 0.5;
          if (chance === best[at] && Math.abs(position - diagonal) >= Math.abs(partners[at] - diagonal)) continue;
          best[at] = chance;
          partners[at] = position;
        }
      }
    }
    denominators.push(sums);
    logLikelihoods.push(sums.reduce((total, sum, at) => total + Math.log(sum / choices[at]), 0));
  }
  return { partners, logLikelihoods };
}
