// The `agreement` section of a profile, compiled for look-up. A noun's class is its gender, or else the plural, where
// the genders fall together. A cell is a class in a case, numbered row by row.
import { listOf, tableOf } from '../../language/language.js';
import { parseFeatures, type Features } from '../../morphology/tags.js';
import { costedItems, type AgreementProfile } from '../profile.js';

export interface Declension {
  /** By cell: a key of the profile's `adjectiveForms`. */
  readonly adjective: readonly string[];
  readonly noun: Features;
}

export interface Determiner {
  /** By cell: its spellings, the usual one first. None where it has no such form. */
  readonly forms: readonly (readonly string[])[];
  readonly declension: Declension;
  readonly article?: 'definite' | 'indefinite';
  /** It may stand after a definite noun instead, as in "filen din". */
  readonly mayFollow: boolean;
}

export type CaseRole = keyof NonNullable<AgreementProfile['cases']>['roles'];

const cellsOf = (table: string): string[] => listOf(table).filter((item) => item !== '|');

export class Declensions {
  readonly genders: readonly string[];
  /** The class of plurals, which is the last. */
  readonly plural: number;
  readonly classCount: number;
  /** One nameless case in a language that has none. */
  readonly cases: readonly string[];
  /** For a phrase with no determiner; one whose noun is made definite by an ending; and one after a genitive. */
  readonly bare: Declension;
  readonly suffixed: Declension | undefined;
  readonly possessed: Declension;
  readonly articles: readonly Determiner[];
  /** By each of their forms. */
  readonly determiners: Map<string, Determiner> = new Map();
  /** From "im" to "in+dem", and back. */
  readonly expansions: ReadonlyMap<string, string>;
  readonly contractions: ReadonlyMap<string, string>;
  /** The cost of each case, after a preposition or in a role. */
  private readonly afterPreposition: Map<string, number[]> = new Map();
  private readonly inRole: Map<string, number[]> = new Map();

  constructor(readonly profile: AgreementProfile) {
    this.genders = listOf(profile.genders);
    this.plural = this.genders.length;
    this.classCount = this.plural + 1;
    this.cases = profile.cases ? listOf(profile.cases.names) : [''];
    const named: Partial<Record<string, Declension>> = {};
    for (const [name, { adjective, noun }] of Object.entries(profile.declensions))
      named[name] = { adjective: cellsOf(adjective), noun: parseFeatures(noun) };
    this.bare = named.bare as Declension;
    this.suffixed = named.suffixed;
    this.possessed = named.possessed ?? this.bare;

    const determiners = profile.determiners.flatMap(({ stems, forms, declension, article, mayFollow = false }) =>
      (stems ? listOf(stems) : ['']).map((stem): Determiner => {
        const spell = (item: string): string[] =>
          item === '?' ? [] : item.split('/').map((ending) => stem + (ending === '-' ? '' : ending));
        return { forms: cellsOf(forms).map(spell), declension: named[declension] as Declension, article, mayFollow };
      }),
    );
    for (const determiner of determiners)
      for (const form of determiner.forms.flat()) this.determiners.set(form, determiner);
    this.articles = determiners.filter(({ article }) => article);

    this.expansions = tableOf(profile.contractions);
    this.contractions = new Map(Array.from(this.expansions, ([short, long]) => [long, short]));
    const costsOf = (list: string): number[] => {
      const costs = new Map(costedItems(list));
      return this.cases.map((name) => costs.get(name) ?? Infinity);
    };
    for (const [list, prepositions] of Object.entries(profile.cases?.prepositions ?? {}))
      for (const preposition of listOf(prepositions)) this.afterPreposition.set(preposition, costsOf(list));
    for (const [role, list] of Object.entries(profile.cases?.roles ?? {})) this.inRole.set(role, costsOf(list));
  }

  /** A word as the preposition and the determiner that it holds, if it holds them. */
  readWord(word: string): { preposition?: string; form: string; determiner?: Determiner } {
    const [first, second] = this.expansions.get(word)?.split('+') ?? [];
    const form = second ?? word;
    return { preposition: first, form, determiner: this.determiners.get(form) };
  }

  governsCase(word: string | undefined): word is string {
    return word !== undefined && this.afterPreposition.has(word);
  }

  /** By case. A preposition overrules the role. */
  caseCosts(preposition: string | undefined, role: CaseRole): readonly number[] {
    return this.afterPreposition.get(preposition ?? '') ?? this.inRole.get(role) ?? [0];
  }
}
