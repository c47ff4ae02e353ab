// Features of the words in a phrase pair that have no link: dropped from the source, or added to the target.
import type { LinkHabits } from '../../phrases/link-habits.js';
import type { FeatureSpec } from '../feature.js';
import type { PhraseStore } from '../phrase-store.js';

/** A bit for each source word of the phrase that has a link. */
function linkedSources(phrases: PhraseStore, phrase: number): number {
  let linked = 0;
  for (let at = phrases.wordStarts.items[phrase]; at < phrases.wordStarts.items[phrase + 1]; at++)
    linked |= phrases.links.items[at];
  return linked;
}

const isFromTable = (phrases: PhraseStore, phrase: number): boolean => phrases.originOf(phrase) === 'table';

/** How many source words and target words have no link, then the log probabilities of their having none. */
export function unlinkedWords({ source, target }: LinkHabits): FeatureSpec {
  return {
    name: 'unlinkedWords',
    defaultWeights: [0.02, 0.05, 0.07, 0.02],
    create: (offset, phrases) => ({
      scorePhrase(phrase, tally) {
        if (!isFromTable(phrases, phrase)) return;
        const sourceStarts = phrases.sourceStarts.items;
        for (
          let at = sourceStarts[phrase], linked = linkedSources(phrases, phrase);
          at < sourceStarts[phrase + 1];
          at++, linked >>= 1
        ) {
          if (linked & 1) continue;
          tally.add(offset, 1);
          tally.add(offset + 2, source.unlinked[phrases.sourceWords.items[at]]);
        }
        for (let at = phrases.wordStarts.items[phrase]; at < phrases.wordStarts.items[phrase + 1]; at++) {
          if (phrases.links.items[at] !== 0) continue;
          tally.add(offset + 1, 1);
          tally.add(offset + 3, target.unlinked[phrases.words.items[at]]);
        }
      },
    }),
  };
}

/**
 * Counts pairs with a negation that has no link and no negation on the other side. To BLEU a lost "not" is one word
 * among many; to a reader it turns the meaning round. So the weight is not left to tuning.
 */
export function strayNegation({ source, target }: LinkHabits): FeatureSpec {
  return {
    name: 'strayNegation',
    defaultWeights: [-1],
    fixed: true,
    create: (offset, phrases) => ({
      scorePhrase(phrase, tally) {
        if (!isFromTable(phrases, phrase)) return;
        let surplus = 0;
        let stray = false;
        const sourceStarts = phrases.sourceStarts.items;
        for (
          let at = sourceStarts[phrase], linked = linkedSources(phrases, phrase);
          at < sourceStarts[phrase + 1];
          at++, linked >>= 1
        ) {
          if (!source.negates[phrases.sourceWords.items[at]]) continue;
          surplus++;
          stray ||= !(linked & 1);
        }
        for (let at = phrases.wordStarts.items[phrase]; at < phrases.wordStarts.items[phrase + 1]; at++) {
          if (!target.negates[phrases.words.items[at]]) continue;
          surplus--;
          stray ||= phrases.links.items[at] === 0;
        }
        if (stray && surplus !== 0) tally.add(offset, 1);
      },
    }),
  };
}
