// What a reviewer has made of the segments of a document.
import type { SegmentList, SegmentTranslation } from '../api.js';
import type { Drafts } from '../kit/drafts.js';
import { isSure } from '../kit/parts.js';
import type { Proposals } from '../review/rows.js';

export interface Choice {
  readonly text: string;
  readonly isConfirmed: boolean;
  /** The text that the model was last taught for this segment. */
  readonly taught?: string;
}

const tagsOf = (text: string): string => (text.match(/<\/?[gx]\d+\/?>/g) ?? []).sort().join(' ');

export class SegmentChoices {
  constructor(
    readonly segments: SegmentList['segments'],
    readonly made: Drafts<Choice>,
    readonly proposals: Proposals<SegmentTranslation>,
  ) {}

  of(row: number): Choice {
    return this.made.get(row) ?? { text: this.proposals.get(row)?.text ?? '', isConfirmed: false };
  }

  change(row: number, change: Partial<Choice>): void {
    this.made.set(row, { ...this.of(row), ...change });
  }

  /** Why the text cannot be confirmed, if it cannot. */
  faultOf(row: number): string | undefined {
    const [{ text }, tags] = [this.of(row), tagsOf(this.segments[row].source)];
    if (text.trim() === '') return 'the translation is empty';
    return tagsOf(text) === tags
      ? undefined
      : `the translation must have ${tags ? `each of these tags once: ${tags}` : 'no tags'}`;
  }

  needsLook(row: number): boolean {
    const { origin, confidence = 0, warnings = [] } = this.proposals.get(row) ?? {};
    return !this.of(row).isConfirmed && (warnings.length > 0 || (origin !== 'exact' && !isSure(confidence)));
  }

  /** The confirmed rows that the model has yet to hear of. */
  untaught(): [row: number, text: string][] {
    return this.made
      .entries()
      .flatMap(([row, { text, isConfirmed, taught }]) => (isConfirmed && text !== taught ? [[Number(row), text]] : []));
  }

  /** What goes into the file. Text that was typed and not confirmed is a draft, like the model's. */
  translationOf(row: number, withDrafts: boolean): SegmentTranslation | null {
    const own = this.made.get(row);
    if (own?.isConfirmed) return { text: own.text, origin: 'reviewed' };
    if (!withDrafts) return null;
    return own ? { text: own.text, origin: 'machine' } : (this.proposals.get(row) ?? null);
  }
}
