// What to tell a user whose model had to copy many words.

/** Of the source words. Text from a model's own field has about 1%. */
const MANY = 0.04;

/** Names the remedies that the model was trained without. */
export function adviceOnUnknown(share: number, has: { base: boolean; dictionary: boolean }): string[] {
  if (!(share >= MANY)) return [];
  const remedies = [
    ...(has.base ? [] : ['a general model (train --base)']),
    has.dictionary ? 'more pairs from this field' : 'a bilingual dictionary (--dictionary)',
    'a word list, to inflect new words (--lexicon)',
  ];
  return [
    `${Math.round(100 * share)}% of the words are unknown to the model. These would help: ${remedies.join('; ')}`,
  ];
}
