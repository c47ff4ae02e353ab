// The first guess at the links, from spelling and from how often two stems meet near the diagonal, in AssemblyScript.
// src/align/seed.ts lays out the memory. Arguments of type usize are addresses, and the fields of records are in bytes.

/** What the same spelling adds to a Dice coefficient. */
const LOOKALIKE_DICE = 0.3;
/** The part of a token's own meeting that does not count for it. */
const LEFT_OUT = 0.9;
/** Words that always stand at opposite ends, as verbs do in some pairs of languages, must still be found. */
const LEAST_NEARNESS = 0.15;
const UNLINKED_SCORE = 0.001;
/** src/align/soft-links.ts has the same three numbers. */
const CERTAIN = 127.0;
const WORD_BITS = 24;
const LEAST_PROBABILITY = 0.03;

/** A target word. It remembers the last source word that it was compared with, plus one, and how alike they are. */
const STEM: usize = 0;
const HASH: usize = 4;
const SIGNATURE: usize = 8;
const FIRST_LETTER: usize = 16;
const END_OF_LETTERS: usize = 20;
const COMPARED_WITH: usize = 24;
const LIKENESS: usize = 28;
const WORD_BYTES: usize = 32;

/** A target stem: its meetings with the source stem in hand, and its tokens in the corpus. */
const MEETINGS: usize = 0;
const FREQUENCY: usize = 4;
const STEM_BYTES: usize = 8;

/** A source token. `link` fills in the first five fields. The words of its target sentence come last. */
const SLOTS: usize = 0;
const LOOKALIKE: usize = 12;
const BEST_LIKENESS: usize = 16;
const POSITION: usize = 20;
const SOURCE_LENGTH: usize = 24;
const TARGET_LENGTH: usize = 28;
const ROW: usize = 32;

let words: usize = 0;
let letters: usize = 0;
let stems: usize = 0;
/** Lists the stems that have any meetings. */
let met: usize = 0;
let metEnd: usize = 0;
/** For each letter, a bit for each of its places in the source word. */
let places: usize = 0;
let scores: usize = 0;

let sourceWord = 0;
let sourceHash = 0;
let sourceSignature: i64 = 0;
let sourceLetters = 0;

export function layOut(
  wordsAt: usize,
  lettersAt: usize,
  stemsAt: usize,
  metAt: usize,
  placesAt: usize,
  scoresAt: usize,
): void {
  words = wordsAt;
  letters = lettersAt;
  stems = stemsAt;
  met = metEnd = metAt;
  places = placesAt;
  scores = scoresAt;
}

/** The source word whose tokens `link` gets next. */
export function selectWord(word: i32, hash: i32, lowSignature: u32, highSignature: u32, letterCount: i32): void {
  sourceWord = word + 1;
  sourceHash = hash;
  sourceSignature = ((<i64>highSignature) << 32) | (<i64>lowSignature);
  sourceLetters = letterCount;
}

function wordAt(cell: usize): usize {
  return words + load<u32>(cell) * WORD_BYTES;
}

function endOf(token: usize): usize {
  return token + ROW + 4 * load<u32>(token, TARGET_LENGTH);
}

/** Takes the difference of two relative positions. */
function nearness(offDiagonal: f64): f64 {
  const near = 1 - abs(offDiagonal);
  return LEAST_NEARNESS + (1 - LEAST_NEARNESS) * near * near * near;
}

function stepOf(token: usize): f64 {
  return 1 / <f64>load<i32>(token, TARGET_LENGTH);
}

/** How far the first word of the target sentence is off the diagonal. */
function firstOffset(token: usize): f64 {
  return stepOf(token) / 2 - (<f64>load<i32>(token, POSITION) + 0.5) / <f64>load<i32>(token, SOURCE_LENGTH);
}

/** To the source word: from 0 for an unrelated word to 1 for the same. */
function likenessOf(word: usize): f64 {
  if (load<i32>(word, HASH) === sourceHash) return 1;
  if (popcnt(load<i64>(word, SIGNATURE) & sourceSignature) < 2) return 0;
  // The longest common subsequence, by the bit-vector method of Crochemore et al. (2001).
  const first = load<u32>(word, FIRST_LETTER);
  const end = load<u32>(word, END_OF_LETTERS);
  let unmatched = -1;
  for (let letter = first; letter < end; letter++) {
    const matches = unmatched & load<i32>(places + 4 * <usize>load<u16>(letters + 2 * letter));
    unmatched = (unmatched + matches) | (unmatched - matches);
  }
  const share = <f64>(2 * popcnt(~unmatched)) / <f64>(sourceLetters + end - first);
  const excess = max(0, 2 * share - 1);
  return excess * excess * excess;
}

/** Counts the meetings of the tokens from `first` up to `end`. */
export function survey(first: usize, end: usize): void {
  for (let token = first; token < end; token = endOf(token)) {
    const step = stepOf(token);
    for (let cell = token + ROW, stop = endOf(token), offset = firstOffset(token); cell < stop; cell += 4) {
      const stem = stems + load<u32>(wordAt(cell), STEM) * STEM_BYTES;
      const meetings = load<f32>(stem, MEETINGS);
      if (meetings === 0) {
        store<usize>(metEnd, stem);
        metEnd += 4;
      }
      store<f32>(stem, <f32>(<f64>meetings + nearness(offset)), MEETINGS);
      offset += step;
    }
  }
}

export function forgetMeetings(): void {
  for (; metEnd > met; metEnd -= 4) store<f32>(load<usize>(metEnd - 4), 0, MEETINGS);
}

function findLookalike(token: usize): void {
  let best: f32 = 0;
  let lookalike = 0;
  for (let cell = token + ROW, stop = endOf(token); cell < stop; cell += 4) {
    const word = wordAt(cell);
    if (load<i32>(word, COMPARED_WITH) !== sourceWord) {
      store<i32>(word, sourceWord, COMPARED_WITH);
      store<f32>(word, <f32>likenessOf(word), LIKENESS);
    }
    if (load<f32>(word, LIKENESS) <= best) continue;
    best = load<f32>(word, LIKENESS);
    lookalike = load<i32>(cell);
  }
  store<i32>(token, lookalike, LOOKALIKE);
  store<f32>(token, best, BEST_LIKENESS);
}

/** Scores each word by the square of the Dice coefficient, with most of its own meeting left out. Returns their sum. */
function scoreWords(token: usize, ownFrequency: f64): f64 {
  const lookalike = load<i32>(token, LOOKALIKE);
  const bonus = LOOKALIKE_DICE * <f64>load<f32>(token, BEST_LIKENESS);
  const step = stepOf(token);
  let offset = firstOffset(token);
  let total = UNLINKED_SCORE;
  for (let cell = token + ROW, stop = endOf(token), out = scores; cell < stop; cell += 4, out += 8) {
    const stem = stems + load<u32>(wordAt(cell), STEM) * STEM_BYTES;
    const near = nearness(offset);
    const dice = (<f64>load<f32>(stem, MEETINGS) - LEFT_OUT * near) / (ownFrequency + <f64>load<i32>(stem, FREQUENCY));
    const score = load<i32>(cell) === lookalike ? dice + bonus : dice;
    store<f64>(out, score * score * near);
    total += score * score * near;
    offset += step;
  }
  return total;
}

/** Gives each token from `first` up to `end` its lookalike, and its three heaviest links in order. */
export function link(first: usize, end: usize, ownFrequency: f64): void {
  for (let token = first; token < end; token = endOf(token)) {
    findLookalike(token);
    const share = 1 / scoreWords(token, ownFrequency);
    let heaviest = 0;
    let second = 0;
    let third = 0;
    for (let cell = token + ROW, stop = endOf(token), score = scores; cell < stop; cell += 4, score += 8) {
      const probability = load<f64>(score) * share;
      if (probability < LEAST_PROBABILITY) continue;
      const slot = ((<i32>(probability * CERTAIN + 0.5)) << WORD_BITS) | load<i32>(cell);
      third = max(third, min(second, slot));
      second = max(second, min(heaviest, slot));
      heaviest = max(heaviest, slot);
    }
    store<i32>(token, heaviest, SLOTS);
    store<i32>(token, second, SLOTS + 4);
    store<i32>(token, third, SLOTS + 8);
  }
}
