// The language model's veto. The analysis can err, and where it does the words that the search chose are usually a
// sequence that translators have written. Where the model has seen neither version, it has little to say.
import { SENTENCE_END, UNKNOWN, wordId, type Vocabulary } from '../../core/vocabulary.js';
import type { DraftWord } from '../../engine/draft.js';
import { EMPTY_CONTEXT, type Scorer } from '../../lm/language-model.js';
import { scorerOf, type NgramModel } from '../../lm/ngram-model.js';
import { isModifier } from '../../text/marks.js';

/** In nats: how much less likely a revision may be than the draft, and a new form than the one it replaces. */
const [MOST_LOSS, NEW_FORM] = [1, 1];
/** A further loss is allowed for each unit of cost that the revision saves. */
const PER_GAIN = 1;

export class Fluency {
  private readonly scorer: Scorer;

  constructor(
    lm: NgramModel,
    private readonly vocabulary: Vocabulary,
  ) {
    this.scorer = scorerOf(lm);
  }

  allows(draft: readonly DraftWord[], revised: readonly DraftWord[], gain: number): boolean {
    return this.logProbability(revised) > this.logProbability(draft) - MOST_LOSS - PER_GAIN * gain;
  }

  /** A form that the corpus never held counts as the one that it was made from, out of context. */
  private logProbability(words: readonly DraftWord[]): number {
    const { scorer, vocabulary } = this;
    let [sum, state] = [0, scorer.startState];
    for (const { word, chosenAs } of words) {
      // It is the head of a compound that the words before it agree with.
      if (isModifier(word)) continue;
      const id = wordId(vocabulary, word);
      const isNew = id === UNKNOWN && chosenAs !== undefined;
      sum += isNew ? scorer.score(EMPTY_CONTEXT, wordId(vocabulary, chosenAs)) - NEW_FORM : scorer.score(state, id);
      state = isNew ? EMPTY_CONTEXT : scorer.nextState;
    }
    return sum + scorer.score(state, SENTENCE_END);
  }
}
