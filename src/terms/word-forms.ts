// What term translation asks about the words of one language, remembered.
import { LONGEST_WORD } from '../compounds/lexicon.js';
import { loadCompoundProfile } from '../compounds/profile.js';
import { countOfForm } from '../morphology/form-counts.js';
import { grammarOf } from '../morphology/grammar.js';
import type { Inflector } from '../morphology/inflector.js';
import { Realiser } from '../morphology/realiser.js';
import type { Morphology } from '../morphology/morphology.js';
import { isOpenClass, parseTag, uposOf, type Reading } from '../morphology/tags.js';
import { isLexical } from '../text/token.js';
import { likeliest, totalProbability } from '../transfer/sense.js';
import { remember } from '../core/memo.js';

export type GrammaticalNumber = 'Sing' | 'Plur';

export interface WordFacts {
  readonly readings: readonly Reading[];
  /** As a noun if it may well be one, or else as an adjective; a verb form is its own lemma. */
  readonly lemma: string;
  /** The chance of each part of speech. */
  readonly noun: number;
  readonly adjective: number;
  readonly verb: number;
  /** Or any past tense, which often looks the same. */
  readonly pastParticiple: number;
  /** Given that it is a noun: the chance that it is the citation form of each number, and that it is plural. */
  readonly citation: Readonly<Record<GrammaticalNumber, number>>;
  readonly plural: number;
}

const MAX_READINGS = 12;
const MIN_READING_SHARE = 0.005;
/** A word is taken for a noun from this chance on, since terms are mostly nouns. */
const LIKELY_NOUN = 0.1;
const MAX_CITATION_FORMS = 2;
const MIN_CITATION_SHARE = 0.1;
const MAX_INFLECTIONS = 8;
const UNATTESTED_LEMMA = 0.1;
/** A word that occurs this often is analysed by itself. */
const FREQUENT = 20;
const MIN_HEAD_COUNT = 2;
const [SHORTEST_MODIFIER, SHORTEST_HEAD] = [3, 5];

function factsOf(form: string, all: readonly Reading[]): WordFacts {
  const shares = { NOUN: 0, ADJ: 0, VERB: 0 };
  const citation = { Sing: 0, Plur: 0 };
  let [plural, pastParticiple] = [0, 0];
  for (const { tag, probability } of all) {
    const { upos, features } = parseTag(tag);
    const isNoun = upos === 'NOUN' || upos === 'PROPN' || upos === 'X';
    if (upos === 'ADJ' || upos === 'VERB') shares[upos] += probability;
    if (features.Tense === 'Past') pastParticiple += probability;
    if (!isNoun) continue;
    shares.NOUN += probability;
    const number = features.Number === 'Plur' ? 'Plur' : 'Sing';
    if (number === 'Plur') plural += probability;
    if (features.Definite !== 'Def' && (features.Case ?? 'Nom').includes('Nom')) citation[number] += probability;
  }
  const { NOUN: noun, ADJ: adjective, VERB: verb } = shares;
  const part = noun >= LIKELY_NOUN && noun >= adjective / 2 ? 'NOUN' : adjective > verb ? 'ADJ' : undefined;
  return {
    readings: likeliest(all, MAX_READINGS, MIN_READING_SHARE),
    lemma: all.find(({ tag }) => uposOf(tag) === part)?.lemma ?? form,
    noun,
    adjective,
    verb,
    pastParticiple,
    citation: noun > 0 ? { Sing: citation.Sing / noun, Plur: citation.Plur / noun } : { Sing: 1, Plur: 0 },
    plural: noun > 0 ? plural / noun : 0,
  };
}

export class WordForms {
  readonly inflector: Inflector;
  readonly realiser: Realiser;
  readonly compounds: boolean;
  private readonly facts: Map<string, WordFacts> = new Map();
  private readonly generated: Map<string, string[]> = new Map();

  constructor(private readonly morphology: Morphology) {
    this.realiser = new Realiser(morphology);
    this.inflector = this.realiser.inflector;
    this.compounds = loadCompoundProfile(morphology.language).compounds;
  }

  /** Whether the word is neither a word of grammar nor a symbol. */
  isContent(word: string): boolean {
    if (!isLexical(word)) return false;
    return (
      grammarOf(this.morphology.profile)
        .closed.get(word)
        ?.some(({ tag }) => isOpenClass(uposOf(tag))) ?? true
    );
  }

  /** Of several words, the last one's facts, with the lemma of the whole. */
  of(words: string): WordFacts {
    return remember(this.facts, words, () => {
      const [lead, last] = splitLast(words);
      if (lead === '') return this.ofWord(last);
      const facts = this.of(last);
      return { ...facts, lemma: lead + facts.lemma };
    });
  }

  /** A lemma that the text lacks is a guess, and a known word at the end of a compound is a better guide. */
  private ofWord(word: string): WordFacts {
    const { counts } = this.morphology;
    const isRare = this.compounds && countOfForm(counts, word) < FREQUENT;
    for (let at = SHORTEST_MODIFIER; isRare && at <= word.length - SHORTEST_HEAD && word.length <= LONGEST_WORD; at++) {
      const head = word.slice(at);
      if (countOfForm(counts, head) < MIN_HEAD_COUNT) continue;
      const facts = this.of(head);
      if (facts.noun >= LIKELY_NOUN && facts.lemma.length >= SHORTEST_HEAD - 1)
        return { ...facts, lemma: word.slice(0, at) + facts.lemma };
    }
    const readings = this.inflector.analyse(word).map((reading) => {
      const isAttested = reading.lemma === word || this.inflector.knows(reading.lemma);
      return isAttested ? reading : { ...reading, probability: reading.probability * UNATTESTED_LEMMA };
    });
    const total = totalProbability(readings);
    const shares = readings.map((reading) => ({ ...reading, probability: reading.probability / total }));
    return factsOf(word, likeliest(shares, shares.length, 0));
  }

  numberOf(words: string): GrammaticalNumber {
    return this.of(words).plural > 0.5 ? 'Plur' : 'Sing';
  }

  citationForms(lemma: string, number: GrammaticalNumber): string[] {
    if (number === 'Sing') return [lemma];
    return remember(this.generated, `${lemma}\t${number}`, () => {
      const [lead, last] = splitLast(lemma);
      const forms = this.inflector
        .generate(last, 'NOUN|Definite=Ind|Number=Plur')
        .filter(({ form }) => this.of(form).citation.Plur > 0);
      return likeliest(forms, MAX_CITATION_FORMS, MIN_CITATION_SHARE).map(({ form }) => lead + form);
    });
  }

  /** The words themselves, and the other forms of their lemma that the training text has. */
  inflectionsOf(words: string): string[] {
    return remember(this.generated, words, () => {
      const facts = this.of(words);
      const [lead, lemma] = splitLast(facts.lemma);
      const part = facts.noun >= facts.adjective / 2 ? 'NOUN' : 'ADJ';
      const forms = this.inflector.generate(lemma, part).filter(({ attested }) => attested);
      return [...new Set([words, ...forms.slice(0, MAX_INFLECTIONS).map(({ form }) => lead + form)])];
    });
  }
}

function splitLast(words: string): [lead: string, last: string] {
  const at = Math.max(words.lastIndexOf(' '), words.lastIndexOf('-', words.length - 2)) + 1;
  return [words.slice(0, at), words.slice(at)];
}
