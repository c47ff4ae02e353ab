// Candidates as they come from a thread, before the list as a whole is considered.
import type { TermCandidate, TermOrigin, TermPart } from './term.js';

export interface ProposedPart extends TermPart {
  /** Its source lemma in its role, and its target lemma, by which a list is kept consistent. */
  readonly lemmas?: readonly [source: string, target: string];
  /** A sentence of the memory that has this translation. */
  readonly example?: number;
}

export interface Proposal extends Pick<TermCandidate, 'untranslated' | 'gender' | 'forms'> {
  readonly text: string;
  readonly origin: TermOrigin;
  readonly parts: readonly ProposedPart[];
  /** Its chance among the term's candidates. */
  readonly share: number;
  /** What its own features add to the log odds that it is right. */
  readonly support: number;
  /** Set if it is the user's own translation of the whole term, which is not ranked. */
  readonly certainty?: number;
  /** Set by the rankers that go by the target text alone. */
  readonly measure?: number;
}

export interface Proposals {
  readonly term: string;
  readonly proposals: readonly Proposal[];
  readonly unknown: string[];
}
