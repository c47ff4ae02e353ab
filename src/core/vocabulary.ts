// Words as integers. The first three ids are reserved and are in no hash slot, so no text can reach them.
import { sharedInt32, sharedUint16 } from './arrays.js';
import { hashText, slotCountFor } from './hash.js';

export const UNKNOWN = 0;
export const SENTENCE_START = 1;
export const SENTENCE_END = 2;
export const FIRST_WORD = 3;
/** How the reserved ids print. The same strings in a text are ordinary words with other ids. */
export const RESERVED_NAMES: readonly string[] = ['<unk>', '<s>', '</s>'];

/** Word `id` is `characters[offsets[id]]` up to `characters[offsets[id + 1]]`; a slot holds an id, or 0. */
export interface Vocabulary {
  readonly characters: Uint16Array;
  readonly offsets: Int32Array;
  readonly slots: Int32Array;
}

/** The number of ids, the reserved ones included. */
export function vocabularySize(vocabulary: Vocabulary): number {
  return vocabulary.offsets.length - 1;
}

/** The id of `text`, or of its slice from `start` to `end`; `UNKNOWN` if there is none. */
export function wordId(vocabulary: Vocabulary, text: string, start: number = 0, end: number = text.length): number {
  const { characters, offsets, slots } = vocabulary;
  const mask = slots.length - 1;
  const length = end - start;
  for (let slot = hashText(text, start, end) & mask; slots[slot] !== UNKNOWN; slot = (slot + 1) & mask) {
    const id = slots[slot];
    const offset = offsets[id];
    if (offsets[id + 1] - offset !== length) continue;
    let same = 0;
    while (same < length && characters[offset + same] === text.charCodeAt(start + same)) same++;
    if (same === length) return id;
  }
  return UNKNOWN;
}

export function wordOf({ characters, offsets }: Vocabulary, id: number): string {
  let word = '';
  for (let at = offsets[id]; at < offsets[id + 1]; at++) word += String.fromCharCode(characters[at]);
  return word;
}

/** Every word, indexed by id. */
export function allWords(vocabulary: Vocabulary): string[] {
  return Array.from({ length: vocabularySize(vocabulary) }, (_, id) => wordOf(vocabulary, id));
}

export class VocabularyBuilder {
  /** Indexed by id. */
  readonly words: string[] = [...RESERVED_NAMES];
  private readonly ids: Map<string, number> = new Map();

  /** A builder that keeps the ids of `vocabulary`. */
  static extending(vocabulary: Vocabulary): VocabularyBuilder {
    const builder = new VocabularyBuilder();
    for (let id = FIRST_WORD; id < vocabularySize(vocabulary); id++) builder.add(wordOf(vocabulary, id));
    return builder;
  }

  get size(): number {
    return this.words.length;
  }

  add(word: string): number {
    let id = this.ids.get(word);
    if (id === undefined) {
      id = this.words.push(word) - 1;
      this.ids.set(word, id);
    }
    return id;
  }

  find(word: string): number {
    return this.ids.get(word) ?? UNKNOWN;
  }

  freeze(): Vocabulary {
    const { words } = this;
    const offsets = sharedInt32(words.length + 1);
    words.forEach((word, id) => (offsets[id + 1] = offsets[id] + word.length));
    const characters = sharedUint16(offsets[words.length]);
    const slots = sharedInt32(slotCountFor(words.length));
    const mask = slots.length - 1;
    words.forEach((word, id) => {
      for (let i = 0; i < word.length; i++) characters[offsets[id] + i] = word.charCodeAt(i);
      if (id < FIRST_WORD) return;
      let slot = hashText(word) & mask;
      while (slots[slot] !== UNKNOWN) slot = (slot + 1) & mask;
      slots[slot] = id;
    });
    return { characters, offsets, slots };
  }
}
