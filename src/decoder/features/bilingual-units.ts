// A bilingual language model (Niehues et al. 2011): n-grams of target words, each paired with the source words
// that it is linked to. It sees source context across phrase boundaries, and the order of the source words.
import { sharedInt32 } from '../../core/arrays.js';
import type { Corpus } from '../../core/corpus.js';
import { hashPair } from '../../core/hash.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../../core/pair-index.js';
import { FIRST_WORD, UNKNOWN } from '../../core/vocabulary.js';
import { forEachLink, type Bitext } from '../../phrases/bitext.js';
import type { UnitOf } from './sequence-model.js';

export interface BilingualCorpus {
  readonly corpus: Corpus;
  readonly idCount: number;
  /** From a target word and the hash of its source words to a unit, less `FIRST_WORD`. */
  readonly units: PairTable;
}

export function bilingualCorpus(bitext: Bitext): BilingualCorpus {
  const { source, target } = bitext;
  const tokens = sharedInt32(target.tokens.length);
  forEachLink(bitext, (from, to) => (tokens[to] = hashPair(tokens[to], source.tokens[from])));
  const units = new PairIndex();
  for (let at = 0; at < tokens.length; at++) tokens[at] = FIRST_WORD + units.add(target.tokens[at], tokens[at]);
  return { corpus: { tokens, starts: target.starts }, idCount: FIRST_WORD + units.size, units: units.freeze() };
}

export function bilingualUnit(units: PairTable): UnitOf {
  return (phrases, at, phrase) => {
    let sources = 0;
    let position = phrases.sourceStarts.items[phrase];
    for (let links = phrases.links.items[at]; links !== 0; links >>>= 1, position++) {
      if (links & 1) sources = hashPair(sources, phrases.sourceWords.items[position]);
    }
    const unit = findPair(units, phrases.words.items[at], sources);
    return unit === ABSENT ? UNKNOWN : FIRST_WORD + unit;
  };
}
