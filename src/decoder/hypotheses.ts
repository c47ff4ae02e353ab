// The search graph of one sentence, in an arena that is reused. A hypothesis is an index; its record is a few
// integers followed by the features' states. Coverage is the first untranslated word and a bit for each of the
// words from there on, which the distortion limit keeps within 32 bits however long the sentence is.
import { withCapacity } from '../core/arrays.js';

export const NO_HYPOTHESIS = -1;
export const EMPTY_HYPOTHESIS = 0;

export const PARENT = 0;
export const OPTION = 1;
export const SPAN = 2;
/** The next of the hypotheses that were merged into the same winner. */
export const NEXT_MERGED = 3;
/** Hypotheses that agree from this field to the end of the record are merged. */
export const FIRST_GAP = 4;
export const COVERED = 5;
export const END = 6;
export const STATES = 7;

export class Hypotheses {
  readonly stride: number;
  records: Int32Array;
  scores: Float64Array = new Float64Array(4096);
  /** The score plus the estimate for what is left. */
  totals: Float64Array = new Float64Array(4096);
  size: number = 0;

  constructor(stateWidth: number) {
    this.stride = STATES + stateWidth;
    this.records = new Int32Array(4096 * this.stride);
  }

  /** Makes room for a hypothesis at index `size`. */
  reserve(): void {
    if (this.size < this.scores.length) return;
    this.scores = withCapacity(this.scores, this.size + 1);
    this.totals = withCapacity(this.totals, this.size + 1);
    this.records = withCapacity(this.records, this.scores.length * this.stride);
  }

  field(hypothesis: number, field: number): number {
    return this.records[hypothesis * this.stride + field];
  }

  /** Hashes the fields from `FIRST_GAP` up to `end`. */
  hash(hypothesis: number, end: number): number {
    const { records } = this;
    const at = hypothesis * this.stride;
    let hash = 0;
    for (let field = FIRST_GAP; field < end; field++) hash = (Math.imul(hash, 0x9e3779b1) + records[at + field]) | 0;
    return Math.imul(hash, 0x85ebca6b) >>> 8;
  }

  agree(first: number, second: number, end: number): boolean {
    const { records, stride } = this;
    for (let field = FIRST_GAP; field < end; field++) {
      if (records[first * stride + field] !== records[second * stride + field]) return false;
    }
    return true;
  }
}

/** Finds, among the hypotheses of one stack, one that agrees with a new one up to a given field. */
export class HypothesisIndex {
  private slots: Int32Array = new Int32Array(0);
  private mask: number = 0;

  constructor(
    private readonly hypotheses: Hypotheses,
    private readonly endField: number,
  ) {}

  reset(slotCount: number): void {
    this.slots = withCapacity(this.slots, slotCount).fill(NO_HYPOTHESIS, 0, slotCount);
    this.mask = slotCount - 1;
  }

  /** The place in `list` of the hypothesis that agrees; if none does, `place` is recorded and returned. */
  claim(hypothesis: number, list: Int32Array, place: number): number {
    const { slots, mask, hypotheses, endField } = this;
    for (let slot = hypotheses.hash(hypothesis, endField) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === NO_HYPOTHESIS) return (slots[slot] = place);
      if (hypotheses.agree(hypothesis, list[slots[slot]], endField)) return slots[slot];
    }
  }
}
