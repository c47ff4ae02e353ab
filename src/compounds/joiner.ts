import { Memo, RECENT } from '../core/memo.js';
import { ABSENT, findPair } from '../core/pair-index.js';
import { UNKNOWN, wordId, wordOf } from '../core/vocabulary.js';
import { JointOdds, type JointContext } from './joint-model.js';
import { LearnedCutter } from './learned/cutter.js';
import { BASE_FORM, guessLemma, inflectionsOf, isOnlyName, isPlainWord, lemmaOf } from './lexicon.js';
import type { CompoundModel } from './model.js';
import { bestOf, readModifier } from './segments.js';
import { applyJoint, hasVowel, inCaseOf, isCapitalised, joinForms, jointCount, undoJoint } from './spelling.js';
import { spareSlot } from './usage.js';

export interface ModifierForm {
  /** With its joint. It ends in "-" where a hyphen is wanted. */
  readonly form: string;
  readonly probability: number;
}

/** How likely a hyphen is after a word with no history. */
const HYPHEN = { word: 0.01, copied: 0.3, name: 0.8, abbreviation: 0.98 };
/** The share of the probability that goes to the joint with which this very compound was seen. */
const SEEN_COMPOUND = 0.8;
const LEAST_PROBABILITY = 0.002;

export class Joiner {
  private readonly odds: JointOdds;
  private readonly cutter: LearnedCutter;
  /** A noun's inflections come together, and each asks for the joints of their lemma. */
  private readonly usualJoints: Memo<ModifierForm[]> = new Memo((base) => this.jointsOf(base, ''), RECENT);
  private readonly lastParts: Memo<number> = new Memo((word) => this.lastPartOf(word));

  constructor(readonly model: CompoundModel) {
    this.odds = new JointOdds(model.usage.joints, model.profile);
    this.cutter = new LearnedCutter(model, model.weights);
  }

  /**
   * The forms that a noun may take before `head`, best first and in the noun's own case; the probabilities sum to 1.
   * The noun may be inflected. Give all of a longer modifier ("nyckelord", not "ord"): its length bears on the joint.
   */
  modifierForms(word: string, head: string = ''): ModifierForm[] {
    const lower = word.toLowerCase();
    if (!isPlainWord(lower)) return [{ form: word.endsWith('-') ? word : `${word}-`, probability: 1 }];
    const hyphen = this.hyphenProbability(word, head);
    const forms = [{ form: `${word}-`, probability: hyphen }];
    for (const { base, weight } of this.basesOf(lower)) {
      for (const joined of head === '' ? this.usualJoints.get(base) : this.jointsOf(base, head.toLowerCase())) {
        const form = inCaseOf(word, joined.form);
        const probability = (1 - hyphen) * weight * joined.probability;
        const same = forms.find((other) => other.form === form);
        if (same) same.probability += probability;
        else forms.push({ form, probability });
      }
    }
    return normalised(forms.filter(({ probability }) => probability >= LEAST_PROBABILITY)).sort(
      (a, b) => b.probability - a.probability,
    );
  }

  /** The word that a modifier is when it stands alone: "arbeids" gives "arbeid". */
  freeForm(form: string): string {
    const written = form.length > 1 && form.endsWith('-') ? form.slice(0, -1) : form;
    const lower = written.toLowerCase();
    if (!isPlainWord(lower) || !hasVowel(lower)) return written;
    const { profile, lexicon, usage } = this.model;
    const known = bestOf(readModifier(this.model, lower, 0, lower.length), ({ id, joint }) => {
      const context = { base: wordOf(lexicon.vocabulary, id), lastPartAt: usage.lastPartAt[id] };
      const inflected = lemmaOf(lexicon, id) !== id;
      return (usage.asModifier[id] + (inflected ? 0.02 : 0.2)) * this.odds.probability(context, joint);
    });
    if (known) return inCaseOf(written, wordOf(lexicon.vocabulary, known.id));
    const guesses = profile.joints.flatMap(({ drop }, joint) => {
      const base = drop === '' ? undoJoint(profile, joint, lower) : undefined;
      return base === undefined ? [] : [{ base, probability: this.odds.probability(this.contextOf(base), joint) }];
    });
    // A word is taken to end as it is written unless the link is all but required.
    const guess = bestOf(guesses, ({ base, probability }) => (base === lower ? 0.6 : probability));
    return inCaseOf(written, guess?.base ?? lower);
  }

  /** Writes parts as one word. Each modifier must have its joint already. */
  join(forms: readonly string[]): string {
    return joinForms(this.model.profile, forms);
  }

  private hyphenProbability(word: string, head: string): number {
    const { lexicon, profile, usage, hyphenUses, translations } = this.model;
    const isAbbreviation = (text: string): boolean => !hasVowel(text.toLowerCase()) || /\p{N}/u.test(text);
    const shouted = head !== '' && head === head.toUpperCase() && word === word.toUpperCase();
    if (head !== '' && (isAbbreviation(head) || (!shouted && /^.+\p{Lu}/u.test(head)))) return HYPHEN.abbreviation;
    const lower = word.toLowerCase();
    if (!shouted && lower !== word && /^.+\p{Lu}/u.test(word)) return HYPHEN.abbreviation;
    const id = wordId(lexicon.vocabulary, lower);
    let prior = HYPHEN.word;
    if (!hasVowel(lower) || word.length === 1) prior = HYPHEN.abbreviation;
    else if (isOnlyName(lexicon.traits[id])) prior = HYPHEN.name;
    else if (id === UNKNOWN && lower !== word && isCapitalised(word) && !profile.capitalNouns) prior = HYPHEN.name;
    else if (lexicon.paradigms[id] === 0) prior += HYPHEN.copied * Math.min(1, translations?.copied.at(id) ?? 0);
    // Any noun takes a hyphen now and then, before an abbreviation or in a command, so those count for less.
    const hyphens = hyphenUses[id] * (lexicon.paradigms[id] === 0 ? 1 : 0.3);
    return (hyphens + prior) / (hyphens + usage.asModifier[id] + 1);
  }

  /** The word itself and what it may be an inflection of, each with its probability of being what is meant. */
  private basesOf(word: string): { base: string; weight: number }[] {
    const { lexicon, profile, usage } = this.model;
    const id = wordId(lexicon.vocabulary, word);
    const lemma = id === UNKNOWN ? guessLemma(lexicon, word, 0, inflectionsOf(profile, word)) : lexicon.lemmas[id];
    if (lemma === UNKNOWN) return [{ base: word, weight: 1 }];
    const isBase = lexicon.traits[id] & BASE_FORM || lexicon.counts[id] > 3 * lexicon.counts[lemma];
    const own = usage.asModifier[id] + (isBase ? 1 : 0.3);
    const other = isBase ? Math.min(0.5, usage.asModifier[lemma] / 10) : usage.asModifier[lemma] + 0.5;
    return [
      { base: word, weight: own / (own + other) },
      { base: wordOf(lexicon.vocabulary, lemma), weight: other / (own + other) },
    ];
  }

  private contextOf(base: string): JointContext {
    const { lexicon, usage } = this.model;
    const id = wordId(lexicon.vocabulary, base);
    // Training has cut the words of the corpus already.
    return { base, lastPartAt: lexicon.counts[id] > 0 ? usage.lastPartAt[id] : this.lastParts.get(base) };
  }

  private lastPartOf(word: string): number {
    const { cut, probability } = this.cutter.best(word);
    return probability > 0.5 ? cut[cut.length - 1].start : 0;
  }

  private jointsOf(base: string, head: string): ModifierForm[] {
    const { profile, lexicon, usage } = this.model;
    const context = this.contextOf(base);
    const slot = wordId(lexicon.vocabulary, base) || spareSlot(lexicon, base);
    const pair = findPair(usage.pairs, slot, lemmaOf(lexicon, wordId(lexicon.vocabulary, head)));
    const forms: ModifierForm[] = [];
    for (let joint = 0; joint < jointCount(profile); joint++) {
      const form = applyJoint(profile, joint, base);
      if (form === undefined) continue;
      const seen = pair !== ABSENT && usage.pairJoints[pair] === joint ? SEEN_COMPOUND / (1 - SEEN_COMPOUND) : 0;
      forms.push({ form, probability: this.odds.probability(context, joint) + seen });
    }
    return normalised(forms);
  }
}

const joiners: WeakMap<CompoundModel, Joiner> = new WeakMap();

/** This thread's joiner for the model. Coining and merging ask it about the same words. */
export function joinerOf(model: CompoundModel): Joiner {
  if (!joiners.has(model)) joiners.set(model, new Joiner(model));
  return joiners.get(model) as Joiner;
}

function normalised(forms: readonly ModifierForm[]): ModifierForm[] {
  const total = forms.reduce((sum, { probability }) => sum + probability, 0);
  return forms.map(({ form, probability }) => ({ form, probability: probability / total }));
}
