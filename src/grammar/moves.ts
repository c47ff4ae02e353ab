// The moves that could bring a source sentence into the target language's order, after Collins, Koehn and Kučerová
// (2005). The target's profile says which kinds it has; order.ts decides which of them to make.
import { listOf } from '../language/language.js';
import { INNER_HYPHEN } from '../text/marks.js';
import type { Analysis, Clause, NounPhrase } from './analysis.js';
import type { Syntax, WordOrder } from './profile.js';
import { isAdverb, isFinite, isFiniteAuxiliary } from './tags.js';

export type MoveKind = keyof WordOrder['moves'];

/** Words are sorted by their places. A word's place is its index until an edit gives it another. */
export interface Edit {
  readonly word: number;
  readonly place?: number;
  /** Another spelling. The empty one leaves the word out. */
  readonly as?: string;
  /** The word itself stays, and a new one, which counts as part of it, is put in. */
  readonly added?: boolean;
}

export interface Move {
  readonly kind: MoveKind;
  readonly edits: readonly Edit[];
  /** What may tell whether the move is right. */
  readonly cues: readonly (string | number | undefined)[];
  /** For a move that puts in or takes out a comma: the words after it, and which of the two it does. */
  readonly comma?: { readonly before: readonly number[]; readonly wanted: boolean };
}

/** The form that a verb takes when it replaces `auxiliary`: "uses" for "does" and "use". */
export type FiniteForm = (auxiliary: string, verb: string) => string | undefined;

const STEP = 1 / 1024;
/** Places in the gap before a word, in their order. The verbs of an inner clause come before those of an outer one. */
const [CLOSING, CHAINED, COMMA, OPENING] = [-0.9, -0.7, -0.5, -0.3];
const [NEGATION, FULL_VERBS, FINITE_VERB] = [0, 0.05, 0.1];

// prettier-ignore
const TO_THE_END: readonly MoveKind[] = [
  'verbLast', 'verbBracket', 'infinitiveLast', 'imperativeLast', 'participleLast', 'verbAfterInfinitive', 'negationLast',
];

const isDependent = ({ kind }: Clause): boolean => kind === 'subordinate' || kind === 'relative';
const range = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, k) => start + k);
const placed = (words: readonly number[], place: number): Edit[] =>
  words.map((word, rank) => ({ word, place: place + rank * STEP }));

export class MoveFinder {
  /** Edits that need no decision. */
  readonly certain: Edit[] = [];
  readonly moves: Move[] = [];
  /** Clauses whose verb moves with that of the clause before: "close" in "can open and close it". */
  private readonly carried: Set<Clause> = new Set();

  constructor(
    private readonly words: readonly string[],
    private readonly analysis: Analysis,
    private readonly syntax: Syntax,
    private readonly order: WordOrder,
    private readonly finiteForm: FiniteForm,
  ) {
    analysis.clauses.forEach((clause, index) => {
      if (this.carried.has(clause) || clause.verbs.some((verb) => words[verb - 1] === INNER_HYPHEN)) return;
      const verbs = this.withoutSupport(clause);
      this.moveFiniteVerb(clause, verbs);
      this.moveToEnd(clause, verbs, analysis.clauses[index + 1]);
      this.punctuate(clause);
    });
    analysis.nounPhrases.forEach((phrase, index, all) => this.movePossessor(phrase, all[index + 1]));
  }

  private offer(kind: MoveKind, edits: Edit[], cues: Move['cues'], comma?: Move['comma']): void {
    if (this.order.moves[kind] !== undefined && edits.length > 0) this.moves.push({ kind, edits, cues, comma });
  }

  /** The clause's verbs, once "does not use" has become "uses not". */
  private withoutSupport({ verbs, kind }: Clause): readonly number[] {
    const { words } = this;
    const [auxiliary, verb] = verbs;
    if (this.analysis.tags[auxiliary] !== 'Do' || verbs.length < 2) return verbs;
    const as = this.finiteForm(words[auxiliary], words[verb]);
    if (as === undefined) return verbs;
    this.certain.push({ word: auxiliary, as: '' }, { word: verb, as, place: kind === 'imperative' ? verb : auxiliary });
    return verbs.slice(1);
  }

  private moveFiniteVerb(clause: Clause, [verb]: readonly number[]): void {
    const { words } = this;
    const { tags } = this.analysis;
    const { kind, subject, fronted, comma, adverbs } = clause;
    const [first] = clause.verbs;
    const before = adverbs.filter((at) => at < (kind === 'imperative' ? verb : first));
    // An adverb that ends the clause is its predicate, as in "if it is not here", and stays after the verb.
    const isLast = (at: number): boolean => [undefined, 'Stop', 'Comma'].includes(tags[at + 1]);
    const after = adverbs.filter((at) => at > first && (tags[at] === 'Not' || !isLast(at)));
    if (isDependent(clause)) {
      const cues = [words[clause.opener ?? -1], words[after[0]], words[first], tags[after[0] + 1]];
      this.offer('adverbBeforeVerb', placed(after, first + OPENING), cues);
    } else if (kind === 'imperative' && before.length > 0 && tags[before[0]] === 'Not') {
      this.offer('verbBeforeProhibition', placed([verb], before[0] + OPENING), [words.at(-1)]);
    } else if (kind === 'main' && isFinite(tags[first])) {
      if (before.length > 0)
        this.offer('verbBeforeAdverb', placed([verb], before[0] + OPENING), [words[before[0]], !subject ? 1 : 0]);
      if (!subject || !fronted) return;
      const cues = [
        `${fronted} ${comma === undefined}`,
        `${words[0]} ${comma === undefined}`,
        words[subject.start - 1],
      ];
      this.offer('verbSecond', placed([verb], subject.start + OPENING), cues);
    }
  }

  /** Sends verbs to the end of their clause, the finite one last, with the negation before them. */
  private moveToEnd(clause: Clause, verbs: readonly number[], next: Clause | undefined): void {
    const { words } = this;
    const { tags } = this.analysis;
    const { kind, opener } = clause;
    const last = verbs[verbs.length - 1];
    const isShared =
      next && !next.subject && tags[last + 1] === 'And' && next.verbs[0] === last + 2 && tags[last + 2] === tags[last];
    const body = isShared && next.verbs.length === 1 ? next : clause;
    if (body !== clause) this.carried.add(body);
    if (TO_THE_END.every((move) => this.order.moves[move] === undefined)) return;
    const { complements } = body;
    const hasParticle = listOf(this.syntax.particles).includes(words[last + 1]) && tags[last + 2] !== 'Prep';
    const lastVerbs = body !== clause ? range(last, last + 3) : hasParticle ? [last + 1, last] : [last];
    const afterVerbs = Math.max(...lastVerbs) + 1;
    const end = Math.max(body.end, afterVerbs);
    const chain = [...lastVerbs, ...verbs.slice(0, -1).reverse()];
    const cues = [
      words[clause.verbs[0]],
      words[last],
      `${tags[last]} ${words[opener ?? -1]}`,
      `${tags[last]} ${tags[afterVerbs]}`,
      words[afterVerbs],
      `${tags[end]} ${end < words.length - 1 && words[end]}`,
      `${tags[last]} ${Math.min(6, complements.length)}`,
      `${tags[last]} ${tags[clause.verbs[0] - 1]} ${tags[end]}`,
      `${words.at(-1) === '.'} ${clause.verbs[0] === 0}`,
    ];
    const toEnd = (moved: readonly number[], gap: number): Edit[] => placed(moved, gap + FULL_VERBS);
    let moved: readonly number[] = chain;
    if (isDependent(clause)) this.offer('verbLast', toEnd(chain, end + CLOSING), cues);
    else if (kind === 'main' || kind === 'question') {
      moved = verbs.length > 1 && tags[last] !== 'Gerund' ? chain.slice(0, -1) : [];
      if (end > afterVerbs || verbs.length > 2) this.offer('verbBracket', toEnd(moved, end + CLOSING), cues);
    } else if (kind === 'infinitive') {
      if (end > afterVerbs || verbs.length > 1)
        this.offer('infinitiveLast', this.infinitiveLast(clause, chain, end), cues);
    } else if (end > afterVerbs) {
      this.offer(kind === 'imperative' ? 'imperativeLast' : 'participleLast', toEnd(chain, end + CLOSING), cues);
    }

    const isChained = next?.kind === 'infinitive' && next.opener === end && complements.length === 0;
    if (isChained && isDependent(clause))
      this.offer('verbAfterInfinitive', placed(moved, next.end + CHAINED + FINITE_VERB), cues.slice(0, 2));

    const negation = clause.adverbs.find((at) => tags[at] === 'Not');
    const [object] = this.analysis.nounPhrases.filter(({ head }) => head === complements[0]);
    if (negation !== undefined && object && object.role !== 'predicate') {
      const sort = `${object.role} ${object.determination}`;
      const own = [sort, `${sort} ${moved.length > 0}`, words[afterVerbs], words[last], words[clause.verbs[0]]];
      const isMovable = object.role !== 'object' || object.determination !== 'indefinite';
      if (isMovable) this.offer('negationLast', placed([negation], end + CLOSING + NEGATION), own);
    }
  }

  /** "To" goes with its verb. Where it tells a purpose, it is left at the front too, to become "um". */
  private infinitiveLast({ opener, verbs }: Clause, chain: readonly number[], end: number): Edit[] {
    const { tags } = this.analysis;
    const marker = range(opener ?? verbs[0], verbs[0]).find((at) => tags[at] === 'To');
    const place = end + CLOSING + FULL_VERBS;
    if (marker === undefined || listOf(this.syntax.semiModals).includes(this.words[marker - 1]))
      return placed(chain, place);
    const edits = placed([...chain.slice(0, -1), marker, chain[chain.length - 1]], place);
    const isGoverned = this.analysis.clauses.some(
      (clause) => clause.end === marker && (clause.complements.length === 0 || clause.predicates.includes(marker - 1)),
    );
    if (isGoverned || marker !== opener) return edits;
    return edits.map((edit) => (edit.word === marker ? { ...edit, added: true } : edit));
  }

  private punctuate(clause: Clause): void {
    const { words } = this;
    const { tags, clauses } = this.analysis;
    const { kind, subject, fronted, comma, opener, verbs } = clause;
    const addComma = (move: MoveKind, before: number[], cues: Move['cues']): void => {
      const [word] = before;
      if (word === 0 || ['Comma', 'Stop', 'Mark', 'And'].includes(tags[word - 1])) return;
      this.offer(move, [{ word, as: ',', added: true, place: word + COMMA }], cues, { before, wanted: true });
    };
    if (kind === 'main' && subject) {
      const inner = clauses.find(
        (other) => isDependent(other) && other.verbs[0] > subject.start && other.verbs[0] < subject.end,
      );
      if (inner && tags[subject.end - 1] !== 'Comma')
        addComma('commaAfterClause', [subject.end, verbs[0]], [inner.kind]);
    }
    if (kind === 'main' && subject && fronted) {
      const before = [subject.start, subject.end - 1, verbs[0]];
      const cues = [fronted, words[0], words[(comma ?? subject.start) + 1]];
      if (comma !== undefined) {
        const move =
          fronted === 'subordinate'
            ? 'noCommaAfterClause'
            : fronted === 'phrase'
              ? 'noCommaAfterPhrase'
              : 'noCommaAfterInfinitive';
        this.offer(move, [{ word: comma, as: '' }], cues, { before: [comma + 1, ...before], wanted: false });
      } else if (fronted === 'subordinate') {
        const start = isAdverb(tags[subject.start - 1]) ? subject.start - 1 : subject.start;
        addComma('commaAfterClause', [start, ...before], cues);
      }
    } else if (isDependent(clause) && (opener ?? subject) !== undefined) {
      const start = opener ?? subject?.start ?? 0;
      if (opener === undefined && (kind === 'relative' || isFiniteAuxiliary(tags[verbs[0]])))
        this.offer('opener', [{ word: start, as: this.syntax.opener, added: true, place: start + OPENING }], []);
      const first = tags[start - 1] === 'Prep' || tags[start - 1] === 'Conjunction' ? start - 1 : start;
      if (!isAdverb(tags[first - 1]))
        addComma('commaBeforeClause', [first, start], [words[opener ?? -1], kind, tags[first - 1]]);
    }
  }

  /** "the user's file" becomes "the file of the user". */
  private movePossessor(owner: NounPhrase, owned: NounPhrase | undefined): void {
    if (owner.role !== 'possessor' || owned?.start !== owner.end + 1 || owned.role === 'possessor') return;
    const { partitive, determiners } = this.syntax;
    const edits: Edit[] = [
      { word: owned.start, as: determiners.definite.split(' ')[0], added: true, place: owned.start + OPENING },
      { word: owner.end, as: partitive },
      ...placed([owner.end, ...range(owner.start, owner.end)], owned.end - 1 + STEP),
    ];
    this.offer('possessorLast', edits, [owner.determination, this.analysis.tags[owner.head], this.words[owner.head]]);
  }
}
