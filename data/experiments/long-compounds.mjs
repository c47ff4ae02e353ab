import { defineFeature } from 'fuge-mt';

// Counts the parts of a compound past the second. The state is the number of modifiers just written, up to 2.
export default defineFeature({
  name: 'longCompounds',
  weight: -0.1,
  start: 0,
  word: ({ tag }, modifiers) => ({
    value: modifiers === 2 && tag !== 'X' ? 1 : 0,
    state: tag === 'N-p' ? Math.min(modifiers + 1, 2) : 0,
  }),
});
