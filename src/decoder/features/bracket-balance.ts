import { withCapacity } from '../../core/arrays.js';
import { wordId } from '../../core/vocabulary.js';
import { CLOSE_QUOTE, OPEN_QUOTE } from '../../text/token.js';
import type { FeatureSpec } from '../feature.js';

/** Opening and closing marks alternate. */
const MARKS = [OPEN_QUOTE, CLOSE_QUOTE, '(', ')', '[', ']'];
const BITS_PER_KIND = 4;
const DEPTH_MASK = 2 ** BITS_PER_KIND - 1;

/** Minus the number of quotation marks and brackets with no partner. The state is the depth of each kind. */
export const bracketBalance: FeatureSpec = {
  name: 'unbalanced',
  defaultWeights: [0.25],
  create(offset, phrases) {
    const markIds = MARKS.map((mark) => wordId(phrases.vocabulary, mark) || -1);
    let hasMarks: Uint8Array = new Uint8Array(1024);
    return {
      stateWidth: 1,
      estimate(phrase) {
        hasMarks = withCapacity(hasMarks, phrase + 1);
        hasMarks[phrase] = 0;
        for (let at = phrases.wordStarts.items[phrase]; at < phrases.wordStarts.items[phrase + 1]; at++) {
          if (markIds.includes(phrases.words.items[at])) hasMarks[phrase] = 1;
        }
      },
      extend(states, from, to, { phrase }, tally) {
        states[to] = states[from];
        if (!hasMarks[phrase]) return;
        for (let at = phrases.wordStarts.items[phrase]; at < phrases.wordStarts.items[phrase + 1]; at++) {
          const mark = markIds.indexOf(phrases.words.items[at]);
          if (mark < 0) continue;
          const shift = (mark >> 1) * BITS_PER_KIND;
          const depth = (states[to] >> shift) & DEPTH_MASK;
          const closes = mark & 1;
          if (closes ? depth === 0 : depth === DEPTH_MASK) tally.add(offset, -1);
          else states[to] += (closes ? -1 : 1) << shift;
        }
      },
      finish(states, from, tally) {
        for (let depths = states[from]; depths !== 0; depths >>= BITS_PER_KIND)
          tally.add(offset, -(depths & DEPTH_MASK));
      },
    };
  },
};
