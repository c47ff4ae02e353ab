import { wordId, wordOf } from '../core/vocabulary.js';
import { jointProbability } from './joint-model.js';
import type { CompoundModel } from './model.js';
import { bestOf, readModifier } from './segments.js';
import { applyJoint, hasVowel, joinForms, jointCount } from './spelling.js';

export interface ModifierForm {
  /** With its joint. It ends in "-" where a hyphen is wanted. */
  readonly form: string;
  readonly probability: number;
}

export class Joiner {
  constructor(readonly model: CompoundModel) {}

  /** The forms that a noun may take before `head`, best first. The probabilities sum to 1. */
  modifierForms(word: string, head: string = ''): ModifierForm[] {
    const { profile, lexicon, joints } = this.model;
    if (!hasVowel(word) || /\d/.test(word + head)) return [{ form: `${word}-`, probability: 1 }];
    const id = wordId(lexicon.vocabulary, word);
    const forms: ModifierForm[] = [];
    for (let joint = 0; joint < jointCount(profile); joint++) {
      const form = applyJoint(profile, joint, word);
      if (form) forms.push({ form, probability: jointProbability(joints, profile, { base: word, id, joint }) });
    }
    const total = forms.reduce((sum, { probability }) => sum + probability, 0);
    return forms
      .map(({ form, probability }) => ({ form, probability: probability / total }))
      .sort((a, b) => b.probability - a.probability);
  }

  /** The word that a modifier is when it stands alone: "arbeids" gives "arbeid". */
  freeForm(form: string): string {
    const { profile, lexicon, joints } = this.model;
    const best = bestOf(readModifier(this.model, form, 0, form.length), ({ id, joint }) => {
      const base = wordOf(lexicon.vocabulary, id);
      return (lexicon.counts[id] + 1) * jointProbability(joints, profile, { base, id, joint });
    });
    return best ? wordOf(lexicon.vocabulary, best.id) : form;
  }

  /** Writes parts as one word. Each modifier must have its joint already. */
  join(forms: readonly string[]): string {
    return joinForms(this.model.profile, forms);
  }
}
