// The model's target words as users' features see them.
import { Parts } from '../compounds/merge/parts.js';
import type { CompoundParts, TargetTags } from '../compounds/parts.js';
import { REDUCED_TAG_NAMES } from '../compounds/reduced-tags.js';
import { DataError } from '../core/errors.js';
import { FIRST_WORD, RESERVED_NAMES } from '../core/vocabulary.js';
import { displayWord, isModifier, withoutMark } from '../text/marks.js';
import type { FeatureWord, WordCounts } from './define.js';

/** A word's reduced and full tag. At the sentence's edges, both are `<s>` or `</s>`. */
export interface Tags {
  readonly tag: string;
  readonly fullTag: string;
}

export function wordCounts({ targetCompounds, merging }: CompoundParts): WordCounts {
  const parts = targetCompounds && merging && new Parts(targetCompounds, merging.counts);
  return {
    frequency: (text) => parts?.total(parts.of(text)) ?? 0,
    joined: (left, right) => parts?.countJoined(parts.of(left), parts.of(right)) ?? 0,
    apart: (left, right) => parts?.countApart(parts.of(left), parts.of(right)) ?? 0,
  };
}

export const shownText = (word: string): string => displayWord(withoutMark(word));

export class TargetWords {
  private readonly tags: TargetTags;

  constructor({ tags }: CompoundParts) {
    if (!tags) throw new DataError('the model has no tags, so it cannot have features of your own');
    this.tags = tags;
  }

  /** `standIn` is the word's id, or that of the known word whose tags it takes. */
  describe(word: string, standIn: number): FeatureWord {
    const { tag, fullTag } = this.tagsOf(standIn);
    return { text: shownText(word), tag: isModifier(word) ? 'N-p' : tag === 'N' ? 'N' : 'X', fullTag };
  }

  /** A number for each word id. `numberOf` is asked once for each pair of tags. */
  mapTags(numberOf: (tags: Tags) => number): Int32Array {
    const { extended, reduced } = this.tags;
    const known: (number | undefined)[] = [];
    const stride = FIRST_WORD + REDUCED_TAG_NAMES.length;
    return Int32Array.from(extended.ofWord, (tag, id) =>
      id < FIRST_WORD
        ? numberOf(this.tagsOf(id))
        : (known[tag * stride + (reduced?.[id] ?? 0)] ??= numberOf(this.tagsOf(id))),
    );
  }

  private tagsOf(id: number): Tags {
    if (id < FIRST_WORD) return { tag: RESERVED_NAMES[id], fullTag: RESERVED_NAMES[id] };
    const { extended, reduced } = this.tags;
    const fullTag = extended.names[extended.ofWord[id]];
    const unsplitTag = /^NOUN(\||$)/.test(fullTag) ? 'N' : 'X';
    return { tag: reduced ? REDUCED_TAG_NAMES[reduced[id] - FIRST_WORD] : unsplitTag, fullTag };
  }
}
