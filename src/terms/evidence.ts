// What the memory and the dictionary say of one source word or phrase, in all its forms, by target lemma.
import { splitWord } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import { UNKNOWN, wordId } from '../core/vocabulary.js';
import { knownVariants } from '../morphology/variants.js';
import type { ModelData } from '../pipeline/components.js';
import { transferModelOf } from '../transfer/component.js';
import { isConstruction } from '../transfer/sense.js';
import { remember } from '../core/memo.js';
import { Transfer } from '../transfer/transfer.js';
import { Concordance, type Place, type Rendering, type Use } from './concordance.js';
import { wordsAsPhrase, wordsOfPhrase } from './text-counts.js';
import type { WordForms } from './word-forms.js';

/** Sums of the weights of uses. */
class Tally {
  all: number = 0;
  readonly sourcePlace: Record<Place, number> = { alone: 0, modifier: 0, head: 0 };
  readonly targetPlace: Record<Place, number> = { alone: 0, modifier: 0, head: 0 };
  sameSourceForm: number = 0;
  inShortSegments: number = 0;
  own: number = 0;
  /** Of the uses as a modifier in the source, those that are bound in the target. */
  bound: number = 0;
  /** The plain number of uses. */
  count: number = 0;

  add({ weight, sourcePlace, targetPlace, length, rendering, isOwn }: Use, sameForm: boolean, step: number): void {
    this.all += weight;
    this.sourcePlace[sourcePlace] += weight;
    this.targetPlace[targetPlace] += weight;
    if (isOwn) this.own += weight;
    if (sameForm) this.sameSourceForm += weight;
    if (length <= SHORT_SEGMENT) this.inShortSegments += weight;
    if (rendering.bound && sourcePlace === 'modifier') this.bound += weight;
    this.count += step;
  }
}

export interface LemmaEvidence {
  readonly lemma: string;
  readonly tally: Tally;
  readonly forms: Map<Rendering, Tally>;
  /** Ascending. */
  readonly sentences: number[];
  /** The use in the sentence that shows it best. */
  example?: Use;
  /** Its chance by the dictionary. */
  dictionary: number;
}

export interface Evidence {
  readonly total: Tally;
  /** Most used first. */
  readonly lemmas: readonly LemmaEvidence[];
  /** Where it occurs, ascending. */
  readonly sentences: Int32Array;
}

const SHORT_SEGMENT = 4;
/** An example is best about this long: more than the word alone, and quick to read. */
const EXAMPLE_LENGTH = 5;
const MAX_LEMMAS = 8;
const MAX_VARIANTS = 2;

export class EvidenceFinder {
  private readonly concordance: Concordance | undefined;
  private readonly splitter: Splitter | undefined;
  private readonly transfer: Transfer | undefined;
  private readonly ids: Map<string, number[]> = new Map();
  private readonly found: Map<string, Evidence> = new Map();
  private hidden: ReadonlySet<number> = new Set();

  constructor(
    private readonly model: ModelData,
    private readonly source: WordForms,
    private readonly target: WordForms,
  ) {
    const { memory, sourceCompounds } = model.parts;
    const transferModel = transferModelOf(model.parts);
    this.concordance = memory && new Concordance(model, memory, source, target);
    this.splitter = sourceCompounds && new Splitter(sourceCompounds);
    this.transfer = transferModel && new Transfer(transferModel);
  }

  /** From now on, these sentences of the memory and no others are left out. */
  hide(sentences: readonly number[]): void {
    this.hidden = new Set(sentences);
    this.found.clear();
  }

  /** The ids of the model words that the phrase becomes. */
  idsOf(phrase: string): number[] {
    const { splitter } = this;
    return remember(this.ids, phrase, () =>
      wordsOfPhrase(phrase)
        .flatMap((word) => (splitter ? splitWord(word, splitter, 'free-forms') : word))
        .map((word) => wordId(this.model.parts.words.source, word)),
    );
  }

  /** A quick test of whether a piece of a word may be a word. */
  mayKnow(word: string): boolean {
    return (
      this.source.inflector.knows(word) ||
      wordId(this.model.parts.words.source, word) !== UNKNOWN ||
      this.listed(word).length > 0
    );
  }

  of(phrase: string): Evidence {
    return remember(this.found, phrase, () => {
      const evidence = this.gather(phrase, this.source.inflectionsOf(phrase));
      if (evidence.lemmas.length > 0 || /[ -]/.test(phrase)) return evidence;
      const variants = knownVariants(phrase, this.model.from, (word) => this.source.inflector.knows(word));
      return this.gather(
        phrase,
        variants.slice(0, MAX_VARIANTS).map(({ word }) => word),
      );
    });
  }

  private listed(word: string): { lemma: string; probability: number }[] {
    return (this.transfer?.senses.of(word) ?? []).flatMap(({ translation, probability, tag }) =>
      translation && !isConstruction(translation) && tag !== 'PROPN'
        ? { lemma: wordsAsPhrase(translation.words), probability }
        : [],
    );
  }

  private gather(phrase: string, forms: readonly string[]): Evidence {
    const total = new Tally();
    const lemmas = new Map<string, LemmaEvidence>();
    const entryOf = (lemma: string): LemmaEvidence =>
      remember(lemmas, lemma, () => ({ lemma, tally: new Tally(), forms: new Map(), sentences: [], dictionary: 0 }));
    for (const form of forms) {
      const ids = this.idsOf(form);
      if (!this.concordance || ids.includes(UNKNOWN)) continue;
      const { uses, step } = this.concordance.usesOf(ids);
      for (const use of uses) {
        if (this.hidden.has(use.sentence)) continue;
        const entry = entryOf(use.rendering.lemma);
        let ofForm = entry.forms.get(use.rendering);
        if (!ofForm) entry.forms.set(use.rendering, (ofForm = new Tally()));
        total.add(use, form === phrase, step);
        entry.tally.add(use, form === phrase, step);
        ofForm.add(use, form === phrase, step);
        entry.sentences.push(use.sentence);
        if (!entry.example || Math.abs(use.length - EXAMPLE_LENGTH) < Math.abs(entry.example.length - EXAMPLE_LENGTH))
          entry.example = use;
      }
    }
    for (const { lemma, probability } of this.listed(phrase))
      entryOf(this.target.of(lemma).lemma).dictionary += probability;
    const support = ({ tally, dictionary }: LemmaEvidence): number =>
      tally.all + dictionary * (1 + total.all / 10) + (tally.own * total.all) / (total.own + 1);
    const likeliest = [...lemmas.values()].sort((a, b) => support(b) - support(a)).slice(0, MAX_LEMMAS);
    for (const { sentences } of likeliest) sentences.sort((a, b) => a - b);
    const sentences = Int32Array.from(([] as number[]).concat(...likeliest.map((entry) => entry.sentences))).sort();
    return { total, lemmas: likeliest, sentences };
  }
}
