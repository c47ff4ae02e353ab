// What a reviewer has made of the rows of a term list.
import type { Example, TermFacts, TermResult, TermRow } from '../../src/server/shapes.js';
import type { Drafts } from '../kit/drafts.js';
import type { Proposals } from '../review/rows.js';

export interface Choice {
  readonly text: string;
  /** What was typed last. It stays among the candidates, so that a look at those does not lose it. */
  readonly typed?: string;
  readonly reviewed: boolean;
  /** Left out, these are as the file has them; empty, they are removed. */
  readonly gender?: TermFacts['gender'] | '';
  readonly status?: TermFacts['status'] | '';
}

const MOST_DECIDED = 200;

export class TermChoices {
  constructor(
    readonly rows: readonly TermRow[],
    readonly made: Drafts<Choice>,
    readonly proposals: Proposals<TermResult>,
  ) {}

  /** The reviewer's choice, or else a translation that a person has put in the file, or else the best candidate. */
  of(row: number): Choice {
    const { target, isDraft } = this.rows[row];
    const reviewed = target !== '' && !isDraft;
    const text = reviewed ? target : (this.proposals.get(row)?.candidates[0]?.text ?? target);
    return this.made.get(row) ?? { text, reviewed };
  }

  /** Whatever the reviewer does to a row makes it reviewed, unless `change` says otherwise. */
  change(row: number, change: Partial<Choice>): void {
    this.made.set(row, { ...this.of(row), reviewed: true, ...change });
  }

  /** The file's facts, as the reviewer has changed them. Its forms are those of its own translation. */
  factsOf(row: number): TermFacts {
    const { facts, target } = this.rows[row];
    const { text, gender = facts.gender, status = facts.status } = this.of(row);
    const forms = text === target || target === '' ? facts.forms : undefined;
    return { ...facts, forms, gender: gender || undefined, status: status || undefined };
  }

  /** The rows with a term and a translation that a person stands for. */
  accepted(): number[] {
    return [...this.rows.keys()].filter((row) => {
      const { reviewed, text } = this.of(row);
      return reviewed && text.trim() !== '' && this.rows[row].term !== '';
    });
  }

  /** The accepted terms that share a word with these rows. */
  decidedFor(rows: readonly number[]): Example[] {
    const wordsOf = (row: number): string[] => this.rows[row].term.toLowerCase().split(/[ -]/);
    const words = new Set(rows.flatMap(wordsOf));
    return this.accepted()
      .filter((row) => this.factsOf(row).status !== 'forbidden' && wordsOf(row).some((word) => words.has(word)))
      .slice(-MOST_DECIDED)
      .map((row) => ({ source: this.rows[row].term, target: this.of(row).text }));
  }

  confidenceOf(row: number): number {
    return this.proposals.get(row)?.candidates[0]?.confidence ?? 0;
  }
}
