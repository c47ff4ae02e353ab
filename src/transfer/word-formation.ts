// Senses for words that the dictionary lacks: through the word they are derived from, or through their parts.
import { jointCount, undoJoint } from '../compounds/spelling.js';
import { isOpenClass, tagOfNonWord, uposOf } from '../morphology/tags.js';
import type { LookUp } from './look-up.js';
import type { TransferModel } from './model.js';
import { satisfies } from './pattern.js';
import { likeliest, scaled, totalProbability, type Sense } from './sense.js';
import { remember } from '../core/memo.js';

const MAX_SENSES = 40;
const MIN_SENSE_SHARE = 0.005;
/** A word whose senses have this much probability is not taken apart. */
const SETTLED = 0.9;
const SHORTEST_PART = 3;
const LONGEST_COMPOUND = 48;
/** Short parts turn up by chance; the weight of a cut by the length of a part, from `SHORTEST_PART` on. */
const SHORT_PART_WEIGHTS = [0.15, 0.6];
const MAX_PART_SENSES = 10;
const MAX_MODIFIER_SENSES = 4;
const MODIFIER_PARTS = ['NOUN', 'ADJ', 'VERB', 'ADV'] as const;
/** How likely a modifier is to be each of those. */
const MODIFIER_WEIGHTS = [1, 0.25, 0.04, 0.01];
const MIN_PART_SHARE = 0.03;
/** The weight of the possibility that a word is none of the compounds or derived words that it could be. */
const DOUBT = 0.1;

const WHOLE_WORD_MODIFIER = 0.2;
const SAME_SPELLING_MODIFIER = 0.05;
const UNTRANSLATED_MODIFIER = 0.01;
/** The weight of leaving a word as it is if the target text has it too. Short words are alike by chance. */
const SAME_SPELLING = 0.2;
const SURE_SAME_LENGTH = 8;
/** With less probability than this in all, a word counts as untranslated. */
const MIN_TRANSLATED = 0.001;
const SHORTEST_COPIED_MODIFIER = 4;
const SHORTEST_LONE_HEAD = 5;

const partWeight = (part: string): number => SHORT_PART_WEIGHTS[part.length - SHORTEST_PART] ?? 1;

export class WordSenses {
  private readonly words: Map<string, Sense[]> = new Map();
  private readonly heads: Map<string, Sense[]> = new Map();
  private readonly modifiers: Map<string, Sense[]> = new Map();
  private readonly bases: readonly RegExp[];

  constructor(
    private readonly model: TransferModel,
    private readonly lookUp: LookUp,
  ) {
    this.bases = model.rules.derivations.map(({ base }) => new RegExp(base[0]));
  }

  /** Every sense of an engine word, likeliest first. A word that nothing translates gets its readings alone. */
  of(form: string): Sense[] {
    return remember(this.words, form, () => {
      let senses = this.translated(form);
      const readings = this.lookUp.readingsOf(form);
      // A name or a loan word that the target language writes the same way.
      if (tagOfNonWord(form) === undefined && this.lookUp.target.knows(form)) {
        const doubt = 1 - Math.min(1, totalProbability(senses));
        const probability = isOpenClass(uposOf(readings[0].tag))
          ? Math.max(doubt, SAME_SPELLING * Math.min(1, form.length / SURE_SAME_LENGTH) ** 2)
          : 0;
        senses = [...senses, { form, lemma: form, tag: 'PROPN', probability, translation: { words: [form] } }];
      }
      const total = totalProbability(senses);
      if (total < MIN_TRANSLATED) return readings.map((reading) => ({ form, ...reading }));
      return likeliest(scaled(senses, 1 / total), MAX_SENSES, MIN_SENSE_SHARE);
    });
  }

  /** The senses of `form` as the first part of a compound, with its joint undone. */
  ofModifier(form: string): Sense[] {
    return remember(this.modifiers, form, () => {
      const { sourceCompounds: profile } = this.model;
      const senses: Sense[] = [];
      for (let joint = 0; joint < jointCount(profile); joint++) {
        const lemma = undoJoint(profile, joint, form);
        if (lemma === undefined || lemma.length < SHORTEST_PART - 1) continue;
        const share = profile.joints[joint]?.share ?? 1;
        MODIFIER_PARTS.forEach((tag, index) => {
          senses.push(
            ...this.lookUp.sensesOfReading(form, { lemma, tag, probability: share * MODIFIER_WEIGHTS[index] }),
          );
        });
      }
      // An inflected form, a derived word or a compound itself.
      const others = this.translated(form)
        .filter(({ tag }) => uposOf(tag) === 'NOUN')
        .map((sense) => ({ ...sense, tag: 'NOUN' }));
      senses.push(...scaled(others, WHOLE_WORD_MODIFIER));
      if (form.length >= SHORTEST_COPIED_MODIFIER && this.lookUp.target.knows(form)) {
        senses.push({
          form,
          lemma: form,
          tag: 'NOUN',
          probability: SAME_SPELLING_MODIFIER,
          translation: { words: [form] },
        });
      }
      const merged = new Map<unknown, Sense>();
      for (const sense of senses) {
        const key =
          sense.translation && 'words' in sense.translation
            ? `${sense.tag} ${sense.translation.words.join(' ')}`
            : sense;
        merged.set(key, { ...sense, probability: sense.probability + (merged.get(key)?.probability ?? 0) });
      }
      return likeliest(
        scaled([...merged.values()], 1 / (totalProbability(senses) + DOUBT)),
        MAX_MODIFIER_SENSES,
        MIN_PART_SHARE,
      );
    });
  }

  /** The senses that the compound patterns make of a modifier's and a head's. */
  compose(modifiers: readonly Sense[], heads: readonly Sense[]): Sense[] {
    const senses: Sense[] = [];
    if (modifiers.length === 0) return senses;
    for (const { match, write } of this.model.rules.compounds) {
      const suited = heads.filter((sense) => satisfies(sense, match[1]));
      for (const modifier of modifiers.filter((sense) => satisfies(sense, match[0]))) {
        for (const head of suited) {
          const [form, lemma] = [modifier.form + head.form, modifier.form + head.lemma];
          for (const template of write) {
            const probability = modifier.probability * head.probability * template.weight;
            senses.push({
              form,
              lemma,
              tag: head.tag,
              probability,
              translation: { template, parts: [modifier, head] },
            });
          }
        }
      }
    }
    return senses;
  }

  /** The dictionary's senses, and for what doubt they leave, those of a derived word and of a compound. */
  private translated(form: string): Sense[] {
    return remember(this.heads, form, () => {
      let senses = this.lookUp.sensesOfWord(form);
      if (totalProbability(senses) >= SETTLED) return senses;
      const doubt = 1 - totalProbability(senses);
      const formed = [...this.derived(form), ...this.compounded(form)];
      senses = [...senses, ...scaled(formed, doubt / (totalProbability(formed) + DOUBT))];
      return likeliest(senses, MAX_SENSES, MIN_SENSE_SHARE);
    });
  }

  private derived(form: string): Sense[] {
    const senses: Sense[] = [];
    this.model.rules.derivations.forEach(({ word, base, match, write }, index) => {
      for (const { lemma, tag, probability } of this.lookUp.readingsOf(form)) {
        if (!this.bases[index].test(lemma) || !satisfies({ form, lemma, tag }, word)) continue;
        const root = lemma.replace(this.bases[index], base[1]);
        if (root.length < SHORTEST_PART) continue;
        for (const part of match[0].parts.flatMap((upos) =>
          this.lookUp.sensesOfReading(root, { lemma: root, tag: upos, probability: probability }),
        )) {
          for (const template of write) {
            const translation = { template, parts: [part], upos: uposOf(tag) };
            senses.push({ form, lemma, tag, probability: part.probability * template.weight, translation });
          }
        }
      }
    });
    return senses;
  }

  private compounded(form: string): Sense[] {
    const { compounds, prefixes, suffixes } = this.model.sourceCompounds;
    if (!compounds || form.length > LONGEST_COMPOUND) return [];
    const senses: Sense[] = [];
    for (let cut = SHORTEST_PART; cut <= form.length - SHORTEST_PART; cut++) {
      const [left, right] = [form.slice(0, cut), form.slice(cut)];
      if (suffixes.includes(right) || prefixes.includes(left)) continue;
      const open = this.translated(right).filter(({ tag }) => isOpenClass(uposOf(tag)));
      if (open.length === 0) continue;
      const heads = scaled(likeliest(open, MAX_PART_SENSES, MIN_PART_SHARE), partWeight(right));
      let modifiers = scaled(this.ofModifier(left), partWeight(left));
      if (modifiers.length === 0 && cut >= SHORTEST_COPIED_MODIFIER && right.length >= SHORTEST_LONE_HEAD) {
        modifiers = [
          { form: left, lemma: left, tag: 'NOUN', probability: UNTRANSLATED_MODIFIER, translation: { words: [left] } },
        ];
      }
      senses.push(...this.compose(modifiers, heads));
    }
    return senses;
  }
}
