// Chooses the features of one noun group, after Toutanova, Suzuki and Ruopp (2008), and writes its words. Every
// well-formed version of the group is tried. The cheapest wins: it suits the noun, the source and the preposition,
// and changes little of what the search chose. Costs are on the scale of negative log probabilities.
import { listOf } from '../../language/language.js';
import type { Lexeme } from '../../morphology/realiser.js';
import { parseFeatures, type Features } from '../../morphology/tags.js';
import type { Determination } from '../chunks.js';
import type { CaseRole, Declension, Declensions, Determiner } from './declension.js';
import { isUsualFor, type Form, type Forms } from './forms.js';

/** A word of the group. A `bound` one came in one phrase with the noun, so a translator once wrote them together. */
export interface Member {
  readonly word: string;
  readonly bound: boolean;
}

/** All that the choice depends on. */
export interface Question {
  readonly preposition?: string;
  readonly determiner?: Member;
  readonly adjectives: readonly Member[];
  readonly noun: string;
  /** The noun as the user gave it. */
  readonly given?: Lexeme;
  /** Whether the noun comes from a word list. Otherwise a translator wrote it so, and a new form is a risk. */
  readonly isCitation: boolean;
  /** A possessive after the noun. */
  readonly follower?: Member;
  readonly role: CaseRole;
  /** The source's, if the noun stands for the head of its phrase. */
  readonly determination?: Determination;
  readonly plural: boolean;
  /** Whether the source's determiner was translated in one phrase with the noun. */
  readonly settled: boolean;
  /** Whether an article may be put in or taken out. */
  readonly open: boolean;
  /** Whether it is a genitive, and whether it follows one. */
  readonly owns: boolean;
  readonly owned: boolean;
}

export interface Answer {
  /** How much less it costs than the words as they were. */
  readonly gain: number;
  readonly nounClass: number;
  readonly determiner?: string;
  readonly adjectives: readonly string[];
  readonly noun: string;
  readonly follower?: string;
}

type Words = Omit<Answer, 'gain'>;

interface Frame {
  readonly determiner?: Determiner;
  readonly declension: Declension;
  readonly cost: number;
}

const CHANGE = { free: 0.5, bound: 2, noun: 1, article: 1, newForm: 2 };
/** For a number, or a definiteness, that is not the source's. */
const [OTHER_NUMBER, OTHER_DEFINITENESS, NO_ARTICLE] = [3, 3, 2];
/** For an ending alone before an adjective, or an article where the ending would do: "nye filen", "den filen". */
const [ARTICLE_LACKING, ARTICLE_NEEDLESS] = [5, 1.5];
/** The share of those costs that counts where the memory itself chose the article. */
const SETTLED_SHARE = 0.3;
/** Past this, something has been misread, and the group is left alone. */
const MOST = 8;

export class Chooser {
  private readonly withoutArticle: ReadonlySet<string>;
  private readonly genitive: Features;

  constructor(
    private readonly declensions: Declensions,
    private readonly forms: Forms,
  ) {
    this.withoutArticle = new Set(listOf(declensions.profile.withoutArticle));
    this.genitive = parseFeatures(declensions.profile.genitive);
  }

  choose(question: Question): Answer | undefined {
    const { classCount } = this.declensions;
    const caseCosts = this.declensions.caseCosts(question.preposition, question.role);
    const classCosts = this.classCosts(question);
    const versions: { frame: Frame; cell: number; prior: number }[] = [];
    for (const frame of this.framesOf(question)) {
      for (let cell = 0; cell < caseCosts.length * classCount; cell++) {
        const prior = frame.cost + caseCosts[Math.floor(cell / classCount)] + classCosts[cell % classCount];
        if (prior < MOST) versions.push({ frame, cell, prior });
      }
    }
    let best: Words | undefined;
    let [least, asChosen] = [MOST, MOST];
    // Making a version's forms is the costly part, and none can win that suits less well than the words as they are.
    for (const { frame, cell, prior } of versions.sort((a, b) => a.prior - b.prior)) {
      if (prior >= asChosen) break;
      const [words, changes] = this.write(question, frame, cell);
      if (changes === 0) asChosen = prior;
      if (changes !== undefined && prior + changes < least) [best, least] = [words, prior + changes];
    }
    return best && { gain: asChosen - least, ...best };
  }

  private classCosts({ noun, plural, given }: Question): number[] {
    const genderCosts = this.forms.genderCostsOf(noun, given);
    // "information" is often "Informationen".
    const otherNumber = given ? MOST : isUsualFor(this.forms.nouns.get(noun), plural) ? OTHER_NUMBER / 4 : OTHER_NUMBER;
    const least = Math.min(...genderCosts);
    return [...genderCosts.map((cost) => cost - least + (plural ? otherNumber : 0)), plural ? 0 : otherNumber];
  }

  /** The determiner that it has. An article, or the lack of one, may give way to what the source has. */
  private framesOf(question: Question): Frame[] {
    const { bare, suffixed, possessed, articles, determiners } = this.declensions;
    const { adjectives, follower, owned, open, settled, determination } = question;
    const own = question.determiner && determiners.get(question.determiner.word);
    if (own && !own.article) return [{ determiner: own, declension: own.declension, cost: 0 }];
    if (owned && !own) return [{ declension: possessed, cost: 0 }];
    const isDefinite = determination === 'definite' || follower !== undefined;
    const isIndefinite = determination === 'indefinite' && !follower;
    const strength = settled && !follower ? SETTLED_SHARE : 1;
    const [ifDefinite, ifIndefinite] = [isIndefinite, isDefinite].map(
      (clashes) => +clashes * strength * OTHER_DEFINITENESS,
    );
    const needsArticle = adjectives.length > 0 && !this.withoutArticle.has(adjectives[0].word);
    const goesWithout = adjectives.length > 0 && !needsArticle;
    const frames: Frame[] = [];
    if (!own || open) {
      const lack = isDefinite && suffixed && adjectives.length === 0 ? OTHER_DEFINITENESS : NO_ARTICLE;
      frames.push({
        declension: goesWithout ? possessed : bare,
        cost: (isDefinite || isIndefinite) && !goesWithout ? strength * lack : 0,
      });
      if (goesWithout) frames.push({ declension: bare, cost: 0 });
      if (suffixed)
        frames.push({ declension: suffixed, cost: ifDefinite + (needsArticle && open ? ARTICLE_LACKING : 0) });
    }
    for (const determiner of articles.filter((article) => article === own || open)) {
      const isNeedless = suffixed && open && determiner.article === 'definite' && adjectives.length === 0;
      if (determiner !== own && (isNeedless || goesWithout)) continue;
      const cost =
        (determiner.article === 'definite' ? ifDefinite : ifIndefinite) + (isNeedless ? ARTICLE_NEEDLESS : 0);
      frames.push({ determiner, declension: determiner.declension, cost });
    }
    return frames;
  }

  private write(question: Question, { determiner, declension }: Frame, cell: number): [Words, number] | [] {
    const { forms, declensions } = this;
    const { classCount, plural, genders, cases, determiners } = declensions;
    const nounClass = cell % classCount;
    let cost = 0;
    const take = (member: Member, { word, doubt }: Form): string => {
      if (word !== member.word) cost += doubt + (member.bound ? CHANGE.bound : CHANGE.free);
      return word;
    };
    const spell = (member: Member | undefined, spellings: readonly string[]): string => {
      const word = member && spellings.includes(member.word) ? member.word : spellings[0];
      return member ? take(member, { word, doubt: 0 }) : word;
    };

    const given = question.determiner;
    const following = question.follower && determiners.get(question.follower.word);
    if (determiner?.forms[cell].length === 0 || following?.forms[cell].length === 0) return [];
    const isSame = determiner === (given && determiners.get(given.word));
    if (!isSame) cost += CHANGE.article + (given?.bound ? CHANGE.bound : 0);

    const genderCosts = forms.genderCostsOf(question.noun, question.given);
    const gender = genders[nounClass] ?? genders[genderCosts.indexOf(Math.min(...genderCosts))];
    const inCase = cases[Math.floor(cell / classCount)];
    const number = { Number: nounClass === plural ? 'Plur' : 'Sing' };
    const features = Object.assign(
      {},
      declension.noun,
      number,
      question.owns ? this.genitive : { Case: inCase || 'Nom' },
    );
    const noun = question.given
      ? forms.givenNoun(question.given, features, gender)
      : forms.noun(question.noun, features, gender);
    if (!noun) return [];
    if (noun.word !== question.noun)
      cost +=
        noun.doubt +
        (question.given ? CHANGE.free : CHANGE.noun) +
        (noun.isNew && !question.isCitation ? CHANGE.newForm : 0);
    const answer = {
      nounClass,
      determiner: determiner && spell(isSame ? given : undefined, determiner.forms[cell]),
      adjectives: question.adjectives.map((member) =>
        take(member, forms.adjective(member.word, declension.adjective[cell])),
      ),
      noun: noun.word,
      follower: following && spell(question.follower, following.forms[cell]),
    };
    return [answer, cost];
  }
}
