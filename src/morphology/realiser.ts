// From a lemma and features to the form that is written. A compound has the gender and the paradigm of its head.
import { Memo, RECENT, remember } from '../core/memo.js';
import { countOfForm } from './form-counts.js';
import { Inflector, type Inflection } from './inflector.js';
import type { Morphology } from './morphology.js';
import { featureFit, makeTag, parseTag, uposOf, valuesAgree, type Features, type Upos } from './tags.js';

/** A lower-case word, or the parts of a compound with their joints: `['arbeids', 'område']`. */
export type Word = string | readonly string[];

export interface Lexeme {
  readonly lemma: Word;
  readonly upos: Upos;
  /** `Masc`, `Fem`, `Com` or `Neut`, where a glossary or dictionary gives it. */
  readonly gender?: string;
  /** Whole forms by their features, as in `{ 'Definite=Ind|Number=Plur': 'konti' }`. They overrule the paradigm. */
  readonly forms?: Readonly<Record<string, string>>;
}

/** A word that occurs this often is inflected on its own evidence, and not on its head's. */
const FREQUENT = 20;
const SHORTEST_PART = 3;
const LONGEST_JOINT = 2;
/** A head of this length needs no known word in front of it. */
const TELLING_HEAD = 6;
const LEAST_NOUN_SHARE = 0.3;
/** That a lemma is in use is no sign that its plural is spelled the same. */
const UNCHANGED_DISCOUNT = 0.3;
const UNATTESTED_LEMMA = 0.1;
/** Common gender is the masculine and the feminine fallen together. */
export const SAME_GENDER: Readonly<Record<string, string>> = { Com: 'Com,Fem,Masc', Masc: 'Com,Masc', Fem: 'Com,Fem' };

function ranked(forms: Iterable<Inflection>): Inflection[] {
  const merged = new Map<string, Inflection>();
  let total = 0;
  for (const inflection of forms) {
    const { form, probability } = inflection;
    merged.set(form, { ...inflection, probability: probability + (merged.get(form)?.probability ?? 0) });
    total += probability;
  }
  return Array.from(merged.values(), (each) => ({ ...each, probability: each.probability / total })).sort(
    (a, b) => b.probability - a.probability,
  );
}

export class Realiser {
  readonly inflector: Inflector;
  private readonly generated: Map<string, Inflection[]> = new Map();
  private readonly heads: Memo<string> = new Memo((word) => this.headOf(word), RECENT);

  constructor(readonly morphology: Morphology) {
    this.inflector = new Inflector(morphology);
  }

  /** The likeliest form, or the lemma if the language has no such form. */
  realise(lexeme: Lexeme, features: Features): string {
    return this.formsOf(lexeme, features)[0]?.form ?? [lexeme.lemma].flat().join('');
  }

  /** The forms that have `features`, likeliest first. Features that the language lacks are ignored. */
  formsOf({ lemma, upos, gender, forms = {} }: Lexeme, features: Features): Inflection[] {
    for (const [own, form] of Object.entries(forms)) {
      const isWanted = featureFit(features, parseTag(`${upos}|${own}`).features, 0, 0) > 0;
      if (isWanted) return [{ form, probability: 1, attested: true }];
    }
    const [lead, head] = this.cut(lemma, upos);
    const own = upos === 'NOUN' ? (gender ?? this.genderOf(head)) : undefined;
    const gendered =
      own === undefined ? [] : this.generate(head, upos, { ...features, Gender: SAME_GENDER[own] ?? own });
    const found = gendered.length > 0 ? gendered : this.generate(head, upos, features);
    return lead === '' ? found : found.map((inflection) => ({ ...inflection, form: lead + inflection.form }));
  }

  /** The forms that differ from `word`, read as a `upos`, in `changes` alone; likeliest first. */
  reinflect(word: Word, upos: Upos, changes: Features, gender?: string): Inflection[] {
    const [lead, head] = this.cut(word, upos);
    const readings = this.readingsOf(head, upos).filter(
      ({ features }) => !gender || !features.Gender || valuesAgree(features.Gender, SAME_GENDER[gender] ?? gender),
    );
    return ranked(
      readings.flatMap(({ lemma, features, probability }) => {
        if (probability < readings[0].probability / 10) return [];
        // A verb's features hang together, so a change of verb form replaces them all.
        const kept = changes.VerbForm === undefined ? features : {};
        return this.generate(lemma, upos, { ...kept, ...changes }).map(({ form, attested, probability: share }) => ({
          form: lead + form,
          attested,
          probability: probability * share * (attested ? 1 : UNATTESTED_LEMMA),
        }));
      }),
    );
  }

  /** The likeliest gender of a noun in any of its forms; undefined in a language that has none. */
  genderOf(noun: Word): string | undefined {
    const votes = new Map<string, number>();
    for (const { features, probability } of this.readingsOf(this.cut(noun, 'NOUN')[1], 'NOUN')) {
      if (features.Gender) votes.set(features.Gender, (votes.get(features.Gender) ?? 0) + probability);
    }
    return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  /** The readings of a form as a `upos`, likeliest first. One whose lemma is in use counts for more. */
  readingsOf(form: string, upos: Upos): { lemma: string; features: Features; probability: number }[] {
    return this.inflector
      .analyse(form)
      .filter(({ tag }) => uposOf(tag) === upos)
      .map(({ lemma, tag, probability }) => ({
        lemma,
        features: parseTag(tag).features,
        probability: probability * (lemma === form || this.inflector.knows(lemma) ? 1 : UNATTESTED_LEMMA),
      }))
      .sort((a, b) => b.probability - a.probability);
  }

  /** The word as what stays the same, and the head that inflects. */
  cut(word: Word, upos: Upos): [lead: string, head: string] {
    const parts = typeof word === 'string' ? [word] : word;
    const whole = parts.join('');
    const last = parts[parts.length - 1];
    const afterHyphen = last.slice(last.lastIndexOf('-', last.length - 2) + 1);
    const head = upos === 'NOUN' ? this.heads.get(afterHyphen) : afterHyphen;
    return [whole.slice(0, whole.length - head.length), head];
  }

  /** The longest noun in use that ends a rare word. */
  private headOf(word: string): string {
    const count = (form: string): number => countOfForm(this.morphology.counts, form);
    const own = count(word);
    if (own >= FREQUENT || !this.morphology.profile.tables.some(({ paradigms }) => paradigms[0]?.features)) return word;
    // An ending is no head, though it may be a word too: "ens" in "bildens".
    const [reading] = this.readingsOf(word, 'NOUN');
    const stem = reading && count(reading.lemma) > own ? reading.lemma.length : word.length;
    for (let at = SHORTEST_PART; at <= Math.min(word.length, stem + 1) - SHORTEST_PART; at++) {
      const head = word.slice(at);
      if (count(head) <= own) continue;
      let leads = head.length >= TELLING_HEAD;
      for (let joint = 0; !leads && joint <= LONGEST_JOINT && at - joint >= SHORTEST_PART; joint++)
        leads = count(word.slice(0, at - joint)) > 0;
      const share = this.readingsOf(head, 'NOUN').reduce((sum, { probability }) => sum + probability, 0);
      if (leads && share >= LEAST_NOUN_SHARE) return this.heads.get(head);
    }
    return word;
  }

  private generate(lemma: string, upos: Upos, features: Features): Inflection[] {
    const tag = makeTag(upos, features);
    const isChanged = upos === 'NOUN' && features.Number === 'Plur';
    return remember(this.generated, `${lemma}\t${tag}`, () =>
      ranked(
        this.inflector.generate(lemma, tag).map((inflection) => {
          const discount = isChanged && inflection.attested && inflection.form === lemma ? UNCHANGED_DISCOUNT : 1;
          return { ...inflection, probability: inflection.probability * discount };
        }),
      ),
    );
  }
}
