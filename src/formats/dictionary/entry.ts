import type { Grammar } from './grammar.js';

export interface DictionaryEntry {
  /** NFC, in the dictionary's own case; the words of a multiword entry are parted by single spaces. */
  readonly source: string;
  readonly target: string;
  /** A universal part of speech, such as `NOUN`. */
  readonly sourceTag?: string;
  readonly targetTag?: string;
  /** Universal features that the entry fixes, sorted: `Gender=Fem|Number=Plur`. */
  readonly sourceFeatures?: string;
  readonly targetFeatures?: string;
  /** The end of a multiword entry that is not inflected: `up` in `give up`. It is part of `source` too. */
  readonly sourceTail?: string;
  readonly targetTail?: string;
  /** Marked as not the usual translation, or given for a later sense. */
  readonly secondary?: boolean;
}

export interface Side extends Grammar {
  readonly text: string;
  readonly tail?: string;
}

export function entryOf(source: Side, target: Side, secondary: boolean): DictionaryEntry {
  return {
    source: source.text,
    target: target.text,
    sourceTag: source.tag,
    targetTag: target.tag,
    sourceFeatures: source.features,
    targetFeatures: target.features,
    sourceTail: source.tail,
    targetTail: target.tail,
    secondary,
  };
}
