import { UNKNOWN, wordOf } from '../core/vocabulary.js';
import { isPlainWord } from './lexicon.js';
import { cutByFrequency } from './methods/frequency.js';
import type { CompoundModel } from './model.js';
import type { Cut } from './segments.js';
import { linkOf } from './spelling.js';

export interface Part {
  /** As written, with its joint: "arbeids". */
  readonly form: string;
  /** As a free word: "arbeid". */
  readonly base: string;
  /** The letters that the joint adds: "s". */
  readonly link: string;
}

export class Splitter {
  constructor(readonly model: CompoundModel) {}

  /** The linguistic cut. A word that stays whole is one part. */
  split(word: string): Part[] {
    return this.splitForTranslation(word);
  }

  /** Cuts a model word, which is in lower case, only where that helps translation. */
  splitForTranslation(word: string): Part[] {
    if (!isPlainWord(word)) return this.partsOf(word, []);
    const { method } = this.model;
    const mean = method.includes('geometric') ? 'geometric' : 'arithmetic';
    return this.partsOf(word, cutByFrequency(this.model, word, { mean, sameTag: method.endsWith('tag') }));
  }

  private partsOf(word: string, cut: Cut): Part[] {
    if (cut.length < 2) return [{ form: word, base: word, link: '' }];
    return cut.map(({ start, end, id, joint }) => {
      const form = word.slice(start, end);
      const base = id === UNKNOWN ? form : wordOf(this.model.lexicon.vocabulary, id);
      return { form, base, link: linkOf(this.model.profile, joint, form) };
    });
  }
}
