// A text may hold "<s>" as an ordinary word. In an ARPA file such a word takes a backslash in front,
// so that only the real boundaries and the unknown word are spelt bare.
import { SENTENCE_END, SENTENCE_START, UNKNOWN, type VocabularyBuilder } from '../core/vocabulary.js';

const RESERVED_IDS: ReadonlyMap<string, number> = new Map([
  ['<unk>', UNKNOWN],
  ['<UNK>', UNKNOWN],
  ['<s>', SENTENCE_START],
  ['</s>', SENTENCE_END],
]);
const LOOKS_RESERVED = /^\\*<(?:unk|UNK|\/?s)>$/;

export function escapeArpaWord(word: string): string {
  return LOOKS_RESERVED.test(word) ? `\\${word}` : word;
}

export function addArpaWord(vocabulary: VocabularyBuilder, spelling: string): number {
  return RESERVED_IDS.get(spelling) ?? vocabulary.add(LOOKS_RESERVED.test(spelling) ? spelling.slice(1) : spelling);
}

/** The fields of a line, or the words of tokenised text. As in KenLM, only ASCII spaces part them. */
export function splitFields(line: string): string[] {
  return line.match(/[^ \t-\r\0]+/g) ?? [];
}
