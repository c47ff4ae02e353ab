// Makes a translation agree, once its compounds are merged: first each noun group within itself, and then the
// predicates and verbs of each clause with its subject.
import type { Origin } from '../../decoder/sentence.js';
import type { DraftWord } from '../../engine/draft.js';
import { listOf, tableOf } from '../../language/language.js';
import type { Realiser } from '../../morphology/realiser.js';
import { isModifier } from '../../text/marks.js';
import { isLexical } from '../../text/token.js';
import type { Clause } from '../analysis.js';
import type { LexemeNotes, SentenceSyntax } from '../parts.js';
import type { AgreementProfile } from '../profile.js';
import { Chooser, type Answer, type Member, type Question } from './choose.js';
import { Declensions, type CaseRole } from './declension.js';
import type { Fluency } from './fluency.js';
import { Forms } from './forms.js';
import { GroupFinder, type Group } from './groups.js';
import type { NounClasses } from './noun-classes.js';

/** A draft while it is revised. Each place holds the words that will stand there: none, one, or an article and one. */
interface Revision {
  readonly draft: readonly DraftWord[];
  readonly syntax: SentenceSyntax;
  readonly links: GroupFinder['links'];
  readonly words: (readonly DraftWord[])[];
}

function rewrite({ words }: Revision, at: number, word: string | undefined): void {
  const item = words[at][words[at].length - 1];
  if (word === undefined) words[at] = words[at].slice(0, -1);
  else if (word !== item.word)
    words[at] = words[at].with(-1, { ...item, word, chosenAs: item.word, copyOf: undefined });
}

/** A group inside a stretch of a like sentence is right as its translator wrote it. */
function isQuoted({ draft, links }: Revision, { start, head, phrase }: Group): boolean {
  const isInStretch = (item: DraftWord): boolean => item.phrase === draft[head].phrase;
  if (!['memory', 'learned'].includes(draft[head].origin) || !draft.slice(start, head).every(isInStretch)) return false;
  return draft.some(
    (item, at) => isInStretch(item) && links[at].some((from) => from < phrase.start || from >= phrase.end),
  );
}

/** These give a word in its dictionary form, whatever the sentence needs. */
const CITED: readonly Origin[] = ['glossary', 'dictionary', 'learned'];
/** Above this chance of being a verb, a predicate is taken for a participle. */
const PARTICIPLE_SHARE = 0.3;
const ADJECTIVE_SHARE = 0.05;
/** What a predicate or a verb that agrees is worth, on the scale of the chooser's costs. */
const CLAUSE_GAIN = 5;

export class Agreement {
  private readonly declensions: Declensions;
  private readonly forms: Forms;
  private readonly chooser: Chooser;
  private readonly copulas: ReadonlySet<string>;
  private readonly pronouns: ReadonlyMap<string, string>;
  /** From either form of a verb to both: singular and plural. */
  private readonly verbs: Map<string, readonly string[]> = new Map();

  constructor(
    private readonly profile: AgreementProfile,
    realiser: Realiser,
    classes: NounClasses,
    private readonly fluency: Fluency,
  ) {
    this.declensions = new Declensions(profile);
    this.forms = new Forms(this.declensions, realiser, classes);
    this.chooser = new Chooser(this.declensions, this.forms);
    this.copulas = new Set(listOf(profile.predicates?.copulas));
    this.pronouns = tableOf(profile.pronouns);
    for (const pair of tableOf(profile.verbs)) for (const form of pair) this.verbs.set(form, pair);
  }

  revise(draft: readonly DraftWord[], syntax: SentenceSyntax, lexemes?: LexemeNotes['lexemes']): DraftWord[] {
    const finder = new GroupFinder(draft, syntax, this.declensions, this.forms, lexemes);
    const revision = { draft, syntax, links: finder.links, words: draft.map((item) => [item]) };
    const groups = finder.groups();
    /** By the source's head. */
    const classes = new Map<number, number>();
    groups.forEach((group, index) => {
      if (isQuoted(revision, group)) return;
      const question = this.questionOf(revision, group, groups[index - 1], groups[index + 1]);
      const answer = this.chooser.choose(question);
      const stands =
        answer &&
        this.attempt(revision, group.given ? Infinity : answer.gain, () =>
          this.writeGroup(revision, group, question, answer),
        );
      if (stands && group.isHead) classes.set(group.phrase.head, answer.nounClass);
    });
    for (const clause of syntax.analysis.clauses) {
      const nounClass = this.classOfTopic(revision, clause, classes);
      if (nounClass === undefined) continue;
      this.attempt(revision, CLAUSE_GAIN, () => this.agreePredicates(revision, clause, nounClass));
      this.attempt(revision, CLAUSE_GAIN, () => this.agreeVerb(revision, clause, nounClass));
    }
    return revision.words.flat();
  }

  /** Makes a change, and takes it back if the language model objects. */
  private attempt({ words }: Revision, gain: number, change: () => void): boolean {
    const before = [...words];
    change();
    const stands =
      words.every((place, at) => place === before[at]) || this.fluency.allows(before.flat(), words.flat(), gain);
    if (!stands) words.splice(0, words.length, ...before);
    return stands;
  }

  private isGenitive({ draft }: Revision, owner: Group | undefined, owned: Group | undefined): boolean {
    if (!this.profile.genitive || !owner || !owned || owned.start !== owner.head + 1 || owned.determiner !== undefined)
      return false;
    if (owner.phrase.role === 'possessor' && owned.phrase.start === owner.phrase.end + 1) return true;
    return this.forms.nouns.get(draft[owner.head].word).readings[0]?.features.Case === 'Gen';
  }

  private questionOf(revision: Revision, group: Group, before: Group | undefined, after: Group | undefined): Question {
    const { draft, syntax, links } = revision;
    const { declensions, forms } = this;
    const { start, head, phrase, isHead } = group;
    const memberAt = (at: number, word: string = draft[at].word): Member => ({
      word,
      bound: draft[at].phrase === draft[head].phrase && !group.given,
    });
    const [previous, next] = [draft[start - 1]?.word, draft[head + 1]?.word] as (string | undefined)[];
    const first = group.determiner === undefined ? undefined : declensions.readWord(draft[start].word);
    const opensClause = links[start - 1]?.some((at) => syntax.analysis.tags[at] === 'Conjunction');
    const preposition =
      first?.preposition ?? (declensions.governsCase(previous) && !opensClause ? previous : undefined);
    const follows = declensions.determiners.get(next ?? '')?.mayFollow && after?.start !== head + 1;
    const owns = this.isGenitive(revision, group, after);
    const owned =
      this.isGenitive(revision, before, group) ||
      (phrase.determination === 'possessive' &&
        !first &&
        !follows &&
        syntax.analysis.tags[phrase.start - 1] === 'Genitive' &&
        previous?.endsWith('s') === true);
    // Another word may be doing a determiner's work: "alle", "noen", a name in the genitive.
    const isPreceded =
      previous !== undefined &&
      !first &&
      (forms.shareOf(previous, 'DET') > 0.3 ||
        forms.shareOf(previous, 'NUM') > 0.3 ||
        links[start - 1].some((at) => at >= phrase.start && at < phrase.end && !declensions.governsCase(previous)));
    const isPartitive =
      phrase.preposition !== undefined && syntax.partitives.includes(phrase.preposition) && before?.head === start - 1;
    // After "and", a phrase may have the case of the one before it.
    const isConjunct = ['And', 'Comma'].includes(syntax.analysis.tags[phrase.start - 1]) && phrase.role !== 'subject';
    const isPlaced = isHead && !isConjunct && start > 0 && (phrase.role === 'object' || phrase.role === 'predicate');
    const role = isPartitive
      ? 'partitive'
      : isPlaced || (isHead && phrase.role === 'subject')
        ? (phrase.role as CaseRole)
        : 'other';
    const article = draft.find(
      ({ phrase: own }, at) => own === draft[head].phrase && links[at].includes(phrase.determiner ?? -1),
    );
    return {
      preposition,
      determiner: first && memberAt(start, first.form),
      adjectives: group.adjectives.map((at) => memberAt(at)),
      noun: draft[head].word,
      given: group.given?.lexeme,
      isCitation: CITED.includes(draft[head].origin),
      follower: follows ? memberAt(head + 1) : undefined,
      role,
      determination: isHead && !isPreceded && !group.interrupted ? phrase.determination : undefined,
      plural:
        group.given?.isPlural ||
        syntax.analysis.tags[links[head].findLast((at) => at <= phrase.head && at >= phrase.start) ?? -1] === 'Nouns',
      settled: article !== undefined && !group.given,
      open: !group.interrupted && !isPreceded && !first?.preposition,
      owns,
      owned,
    };
  }

  private writeGroup(revision: Revision, group: Group, question: Question, answer: Answer): void {
    const { draft, words } = revision;
    const { start, head } = group;
    group.adjectives.forEach((at, index) => rewrite(revision, at, answer.adjectives[index]));
    rewrite(revision, head, answer.noun);
    if (answer.follower) rewrite(revision, head + 1, answer.follower);
    if (answer.determiner === question.determiner?.word) return;

    const { preposition } = question;
    const contracted = this.declensions.contractions.get(`${preposition}+${answer.determiner}`);
    const added = (word: string): DraftWord => ({ ...draft[start], word, sources: [], copyOf: undefined });
    if (this.declensions.expansions.has(draft[start].word)) {
      rewrite(revision, start, contracted ?? answer.determiner);
      if (!contracted) words[start] = [added(preposition as string), ...words[start]];
    } else if (contracted) {
      rewrite(revision, start - 1, contracted);
      if (question.determiner) rewrite(revision, start, undefined);
    } else if (question.determiner) rewrite(revision, start, answer.determiner);
    else words[start] = [added(answer.determiner as string), ...words[start]];
  }

  private classOfTopic(
    { draft, links, syntax }: Revision,
    clause: Clause,
    classes: ReadonlyMap<number, number>,
  ): number | undefined {
    const { topic, joined } = clause;
    const { genders, plural } = this.declensions;
    if (!topic) return undefined;
    // A verb that disagrees with the topic in the source shows that the analysis has the wrong one.
    const isPlural = joined === true || topic.plural;
    if (syntax.numbers[clause.verbs[0]] === (isPlural ? 'Sing' : 'Plur')) return undefined;
    if (joined) return syntax.numbers[clause.verbs[0]] === 'Plur' ? plural : undefined;
    const pronoun = this.pronouns.get(draft.find((_, at) => links[at].includes(topic.head))?.word ?? '');
    if (classes.has(topic.head) || pronoun === undefined) return classes.get(topic.head);
    return genders.includes(pronoun) ? genders.indexOf(pronoun) : plural;
  }

  private agreePredicates(revision: Revision, { verbs, predicates }: Clause, nounClass: number): void {
    const { draft, links, syntax } = revision;
    const { forms } = this;
    const copula = draft.findIndex(
      ({ word }, at) => this.copulas.has(word) && links[at].some((from) => verbs.includes(from)),
    );
    if (copula < 0) return;
    for (const predicate of predicates) {
      const at = links.findLastIndex((from) => from.includes(predicate));
      const word = draft[at]?.word ?? '';
      if (at <= copula || !isLexical(word) || isModifier(word) || forms.shareOf(word, 'ADJ') < ADJECTIVE_SHARE)
        continue;
      const isParticiple =
        syntax.analysis.tags[predicate] === 'Participle' || forms.shareOf(word, 'VERB') > PARTICIPLE_SHARE;
      if (isParticiple && !this.profile.predicates?.participles) continue;
      rewrite(revision, at, forms.adjective(word, this.declensions.bare.adjective[nounClass]).word);
    }
  }

  private agreeVerb(revision: Revision, { verbs, topic }: Clause, nounClass: number): void {
    const { draft, links } = revision;
    if (this.verbs.size === 0 || topic?.role !== 'subject') return;
    const at = draft.findIndex(({ word }, place) => this.verbs.has(word) && links[place].includes(verbs[0]));
    const forms = this.verbs.get(draft[at]?.word);
    if (forms) rewrite(revision, at, forms[+(nounClass === this.declensions.plural)]);
  }
}
