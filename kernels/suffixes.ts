// Sorts the suffixes of a corpus, in AssemblyScript. src/phrases/suffix-array.ts lays out the memory.
// Arguments of type usize are addresses of 32-bit integers. The last token of a sentence has its top bit set, and so has
// the integer before the first token.

const WORD: i32 = 0x7fffffff;
/** So many words are fetched before any is used, which lets their cache misses overlap. */
const FETCHED_AT_ONCE = 1024;

function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}

function append(places: usize, cursors: usize, word: i32, place: i32): void {
  const cursor = load<i32>(at(cursors, word));
  store<i32>(at(places, cursor), place);
  store<i32>(at(cursors, word), cursor + 1);
}

/** Counts each word one place on in `wordStarts`, and sums the counts up. */
export function findWordStarts(wordStarts: usize, idCount: i32, tokens: usize, length: i32): void {
  for (let place = 0; place < length; place++) {
    const count = at(wordStarts, (load<i32>(at(tokens, place)) & WORD) + 1);
    store<i32>(count, load<i32>(count) + 1);
  }
  for (let start = wordStarts; start < at(wordStarts, idCount); start += 4)
    store<i32>(start, load<i32>(start, 4) + load<i32>(start), 4);
}

export function sortByWord(into: usize, cursors: usize, tokens: usize, length: i32): void {
  for (let place = 0; place < length; place++) append(into, cursors, load<i32>(at(tokens, place)) & WORD, place);
}

/**
 * From suffixes that are `sorted` by some words, to those sorted by one more. Among the suffixes of a word, those that
 * end come first, and the others follow the order of what comes after the word. `scratch` has room for 1,024 words.
 */
export function sortDeeper(
  into: usize,
  cursors: usize,
  tokens: usize,
  length: i32,
  sorted: usize,
  scratch: usize,
): void {
  for (let place = 0; place < length; place++) {
    const token = load<i32>(at(tokens, place));
    if (token < 0) append(into, cursors, token & WORD, place);
  }
  for (let first = 0; first < length; first += FETCHED_AT_ONCE) {
    const count = min(FETCHED_AT_ONCE, length - first);
    for (let k = 0; k < count; k++)
      store<i32>(at(scratch, k), load<i32>(at(tokens, load<i32>(at(sorted, first + k)) - 1)));
    for (let k = 0; k < count; k++) {
      const before = load<i32>(at(scratch, k));
      if (before >= 0) append(into, cursors, before, load<i32>(at(sorted, first + k)) - 1);
    }
  }
}
