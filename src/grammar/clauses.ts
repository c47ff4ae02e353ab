// Finds the clauses of a run of chunks in one pass, with a stack of those that are open, and gives each noun phrase
// its role. It knows a language that has its subject before the verb and its object after.
import type { Chunk, NounPhrase } from './chunks.js';
import { isAdverb, isFinite, isFiniteAuxiliary, opensClause, type SyntaxTag } from './tags.js';

export type ClauseKind = 'main' | 'question' | 'imperative' | 'subordinate' | 'relative' | 'infinitive' | 'participial';

export interface Clause {
  kind: ClauseKind;
  /** The conjunction, relative pronoun or "to". */
  readonly opener?: number;
  /** With all that belongs to it, up to the verb. A clause after "and" may have none of its own. */
  subject?: { readonly start: number; readonly end: number };
  /** What the verb agrees with: the subject, or the noun that a relative pronoun stands for. */
  topic?: NounPhrase;
  /** Whether the subject is several phrases joined by "and". */
  joined?: boolean;
  /** What stands before the subject of a main clause, and the comma after that. */
  fronted?: 'phrase' | 'subordinate' | 'infinitive';
  comma?: number;
  /** Auxiliaries first. */
  readonly verbs: number[];
  /** Those between the subject and the last verb, or straight after a lone auxiliary. */
  readonly adverbs: number[];
  /** The heads of what follows the verbs, up to `end`. */
  readonly complements: number[];
  /** Adjectives and participles that are said of the topic. */
  readonly predicates: number[];
  /** Where its own words end, and a mark or another clause begins. */
  end: number;
}

interface OpenClause extends Clause {
  subjectStart?: number;
  /** Whether what comes next still counts among its complements. */
  growing: boolean;
}

type Verbs = Extract<Chunk, { kind: 'verbs' }>;

const isCopula = (tag: SyntaxTag | undefined): boolean => tag === 'Be' || tag === 'Been';
const isPhrasal = ({ kind }: Clause): boolean => kind === 'infinitive' || kind === 'participial';
const isFiniteChain = (chunk: Chunk | undefined): boolean => chunk?.kind === 'verbs' && isFinite(chunk.tag);

class ClauseFinder {
  readonly clauses: Clause[] = [];
  private readonly open: OpenClause[] = [];
  private at: number = 0;

  constructor(
    private readonly chunks: readonly Chunk[],
    /** By word. */
    private readonly tags: readonly SyntaxTag[],
  ) {
    this.begin('main');
    for (; this.at < chunks.length; this.at++) this.read(chunks[this.at]);
  }

  private get top(): OpenClause {
    return this.open[this.open.length - 1];
  }

  /** Of the innermost clause's last verb, or of one `back` places before it. */
  private verbTag(back: number = 0): SyntaxTag | undefined {
    const { verbs } = this.top;
    return verbs.length > back ? this.tags[verbs[verbs.length - 1 - back]] : undefined;
  }

  /** The nearest chunk in that direction that is no adverb. */
  private neighbour(step: number, from: number = this.at): Chunk | undefined {
    let at = from + step;
    while (at >= 0 && (this.chunks[at]?.kind === 'Adv' || this.chunks[at]?.kind === 'Not')) at += step;
    return at < 0 ? undefined : this.chunks[at];
  }

  private begin(kind: ClauseKind, { opener, topic, joined }: Partial<Clause> = {}): OpenClause {
    if (this.open.length > 0) this.top.growing = false;
    // Every field is there from the start, so that all clauses have one shape.
    // prettier-ignore
    const clause = {
      kind, opener, topic, joined, subject: undefined, subjectStart: undefined, fronted: undefined, comma: undefined,
      verbs: [], adverbs: [], complements: [], predicates: [], end: 0, growing: false,
    };
    this.open.push(clause);
    return clause;
  }

  private read(chunk: Chunk): void {
    if (chunk.kind === 'nouns') this.readNouns(chunk.phrase, chunk.start);
    else if (chunk.kind === 'verbs') this.readVerbs(chunk as Verbs);
    else if (opensClause(chunk.kind)) this.readOpener(chunk);
    else if (chunk.kind === 'Stop') {
      this.open.length = 0;
      this.begin('main');
    } else if (chunk.kind === 'Comma') this.readComma(chunk.start);
    else if (chunk.kind === 'Predicative') {
      const { top } = this;
      const before = this.neighbour(-1)?.kind;
      if (
        top.growing &&
        isCopula(this.verbTag()) &&
        (top.complements.length === 0 || before === 'And' || top.kind === 'question')
      )
        top.predicates.push(chunk.end - 1);
      this.addComplement(chunk.end - 1, chunk.end);
    } else if (isAdverb(chunk.kind)) this.readAdverb(chunk);
    else if (this.top.verbs.length === 0 && this.top.subjectStart === undefined && chunk.kind === 'Prep')
      this.top.fronted ??= 'phrase';
  }

  private addComplement(head: number | undefined, end: number): void {
    const { top } = this;
    if (!top.growing) return;
    if (head !== undefined) top.complements.push(head);
    top.end = end;
  }

  private readAdverb({ start, end }: Chunk): void {
    const { top } = this;
    if (top.verbs.length === 0 && top.subjectStart === undefined) top.fronted ??= 'phrase';
    const next = this.neighbour(1);
    if (next?.kind === 'verbs' && next.tag !== 'To') return;
    if (top.growing && top.complements.length === 0 && isFiniteAuxiliary(this.verbTag())) top.adverbs.push(start);
    const isJoiner = this.chunks[this.at - 1]?.kind === 'And';
    if (!isJoiner) this.addComplement(undefined, end);
  }

  private readOpener({ kind, start }: Chunk): void {
    const before = this.chunks[this.at - 1] as Chunk | undefined;
    if (before?.kind === 'Conjunction' && kind === 'Conjunction') return;
    const next = this.neighbour(1);
    if (kind === 'Question' && this.isFresh() && next?.kind === 'verbs' && isFiniteAuxiliary(next.tag)) return;
    const antecedent = before?.kind === 'Comma' ? this.chunks[this.at - 2] : before;
    const topic = kind === 'Relative' && antecedent?.kind === 'nouns' ? antecedent.phrase : undefined;
    if (this.isFresh()) this.top.fronted = 'subordinate';
    this.begin(kind === 'Relative' ? 'relative' : 'subordinate', { opener: start, topic });
  }

  /** Whether the innermost clause has neither subject nor verb yet. */
  private isFresh(clause: OpenClause = this.top): boolean {
    return clause.verbs.length === 0 && clause.subjectStart === undefined;
  }

  private readComma(position: number): void {
    const [next, after] = [this.chunks[this.at + 1], this.chunks[this.at + 2]] as (Chunk | undefined)[];
    const isList =
      this.chunks[this.at - 1]?.kind === 'nouns' &&
      !this.startsClause(this.at + 1) &&
      ((next?.kind === 'nouns' && (after?.kind === 'Comma' || after?.kind === 'And')) ||
        (next?.kind === 'And' && after?.kind === 'nouns' && !this.startsClause(this.at + 2)));
    if (isList) return;
    this.top.growing = false;
    while (this.open.length > 1 && (this.top.verbs.length > 0 || this.isFresh())) {
      if (next?.kind === 'And' || this.chunks[this.at - 1]?.kind === 'Conjunction') break;
      this.open.pop();
    }
    if (this.isFresh()) this.top.comma = position;
  }

  /** Whether the chunks from `first` are a noun phrase, with prepositional phrases perhaps, and a finite verb. */
  private startsClause(first: number): boolean {
    for (let at = first; this.chunks[at]?.kind === 'nouns'; at += 2) {
      if (isFiniteChain(this.neighbour(1, at))) return true;
      if (this.chunks[at + 1]?.kind !== 'Prep') break;
    }
    return false;
  }

  private readNouns(phrase: NounPhrase, start: number): void {
    const before = this.neighbour(-1);
    const isPronoun = this.tags[phrase.head] === 'Subject';
    if (before?.kind === 'Prep' && !isPronoun) {
      [phrase.role, phrase.preposition] = ['prepositional', before.start];
      return this.addComplement(phrase.head, phrase.end);
    }
    const { top } = this;
    if (top.kind === 'question' && !top.subject) {
      top.subject = { start, end: phrase.end };
      [top.topic, phrase.role, top.end] = [phrase, 'subject', phrase.end];
      return;
    }
    const earlier = this.neighbour(-1, this.at - 1);
    const sister = before?.kind === 'And' && earlier?.kind === 'nouns' ? earlier.phrase : undefined;
    if (this.isFresh() && !sister) return this.takeSubject(phrase, start);
    if (this.startsClause(this.at) && this.beginForSubject(before, isPronoun)) return this.takeSubject(phrase, start);
    if (sister) {
      [phrase.role, phrase.preposition] = [sister.role, sister.preposition];
      top.joined ||= sister === top.topic;
    } else if (before?.kind === 'verbs' || (top.kind === 'question' && top.complements.length === 0)) {
      phrase.role = isCopula(this.verbTag()) ? 'predicate' : 'object';
    }
    this.addComplement(phrase.head, phrase.end);
  }

  private takeSubject(phrase: NounPhrase, start: number): void {
    [this.top.subjectStart, this.top.topic] = [start, phrase];
  }

  /** Makes the innermost clause one that lacks a subject, unless the verb ahead belongs to a clause that has one. */
  private beginForSubject(before: Chunk | undefined, isPronoun: boolean): boolean {
    const waiting = this.open.findLast(({ verbs }) => verbs.length === 0);
    const isJoined = before?.kind === 'And' || before?.kind === 'Comma';
    if (before?.kind === 'nouns' && (isPronoun || !waiting || !this.isFresh(waiting))) this.begin('relative');
    else if (waiting && this.isFresh(waiting) && (before?.kind === 'nouns' || (isPronoun && !isJoined)))
      this.open.length = this.open.indexOf(waiting) + 1;
    else if (waiting && !isPronoun && !(isJoined && this.top.verbs.length > 0 && this.isFresh(waiting))) return false;
    else if (!isJoined) this.begin('subordinate');
    else {
      while (this.open.length > 1 && isPhrasal(this.top)) this.open.pop();
      const isSister = before?.kind === 'And' && this.top.kind === 'subordinate';
      const afterComma = this.chunks[this.at - 2]?.kind === 'Comma';
      if (isSister && (!afterComma || waiting)) this.open.pop();
      else this.open.length = 0;
      this.begin(this.open.length > 0 ? 'subordinate' : 'main');
    }
    return true;
  }

  private readVerbs(chain: Verbs): void {
    const before = this.neighbour(-1);
    if (this.top.kind === 'question' && this.top.verbs.length === 1 && !isFinite(chain.tag) && chain.tag !== 'To')
      this.top.complements.length = 0;
    else if (isFinite(chain.tag)) this.findFiniteClause(chain, before);
    else this.beginNonFinite(chain, before);
    const { top } = this;
    let first = this.at;
    while (first > 0 && (this.chunks[first - 1].kind === 'Adv' || this.chunks[first - 1].kind === 'Not')) first--;
    if (top.verbs.length === 0) this.clauses.push(top);
    if (top.subjectStart !== undefined && top.topic && top.verbs.length === 0) {
      top.subject = { start: top.subjectStart, end: this.chunks[first].start };
      top.topic.role = 'subject';
    }
    for (let at = first; at < this.at; at++) top.adverbs.push(this.chunks[at].start);
    top.adverbs.push(...chain.adverbs);
    top.verbs.push(...chain.verbs);
    [top.end, top.growing] = [chain.end, true];
    if (this.verbTag() === 'Participle' && isCopula(this.verbTag(1))) top.predicates.push(chain.end - 1);
  }

  private findFiniteClause(chain: Verbs, before: Chunk | undefined): void {
    const waiting = this.open.findLast(({ verbs }) => verbs.length === 0);
    const finite = this.open.findLast((clause) => clause.verbs.length > 0 && !isPhrasal(clause));
    if (finite && (!waiting || (before?.kind === 'And' && this.open.indexOf(finite) > this.open.indexOf(waiting)))) {
      this.top.growing = false;
      this.open.length = this.open.indexOf(finite);
      const kind = finite.kind === 'subordinate' || finite.kind === 'relative' ? finite.kind : 'main';
      this.begin(kind, before?.kind === 'And' ? { topic: finite.topic, joined: finite.joined } : {});
    } else if (waiting) {
      this.open.length = this.open.indexOf(waiting) + 1;
      const asks = isFiniteAuxiliary(chain.tag) && chain.verbs.length === 1 && this.neighbour(1)?.kind === 'nouns';
      if (waiting.kind !== 'main' || !this.isFresh()) return;
      if (asks && !waiting.fronted) waiting.kind = 'question';
      else if (chain.tag === 'Do' && chain.verbs.length > 1) waiting.kind = 'imperative';
    } else this.begin('main');
  }

  private beginNonFinite(chain: Verbs, before: Chunk | undefined): void {
    const { top } = this;
    const isJoined = before?.kind === 'And' || before?.kind === 'Comma';
    if (isJoined && top.verbs.length > 0 && chain.tag !== 'To') {
      // "can open and close", "is opened and closed": the second verb is in the same kind of clause as its like.
      const sister = this.open.findLast(({ verbs }) => this.tags[verbs[verbs.length - 1]] === chain.tag);
      const kind = sister?.kind === 'imperative' || (!sister && chain.tag === 'Base') ? 'imperative' : undefined;
      const { predicates } = this.begin(kind ?? (chain.tag === 'Base' ? 'infinitive' : 'participial'), {
        topic: sister?.topic,
      });
      if (chain.tag === 'Participle' && sister?.predicates.length) predicates.push(chain.end - 1);
    } else if (chain.tag === 'Base' && this.isFresh() && top.kind === 'main') top.kind = 'imperative';
    else if (this.isFresh() && top.opener !== undefined && before?.start === top.opener)
      top.kind = chain.tag === 'To' ? 'infinitive' : 'participial';
    else {
      const isSubject = chain.tag === 'Gerund' && before?.kind !== 'Prep' && top.kind !== 'relative';
      if (this.isFresh() && isSubject && !this.hasCommaBeforeVerb()) top.subjectStart = chain.start;
      else if (this.isFresh()) top.fronted = top.fronted === 'subordinate' ? top.fronted : 'infinitive';
      if (chain.tag === 'To') this.begin('infinitive', { opener: chain.start });
      else this.begin(chain.tag === 'Base' ? 'imperative' : 'participial');
    }
  }

  private hasCommaBeforeVerb(): boolean {
    return this.chunks.slice(this.at).find((chunk) => chunk.kind === 'Comma' || isFiniteChain(chunk))?.kind === 'Comma';
  }
}

/** In the order of their first verbs. `tags` are by word. */
export function clausesOf(chunks: readonly Chunk[], tags: readonly SyntaxTag[]): Clause[] {
  return new ClauseFinder(chunks, tags).clauses.filter(({ verbs }) => verbs.length > 0);
}
