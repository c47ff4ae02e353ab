import { groupByKey, type Groups } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { FIRST_WORD, RESERVED_NAMES } from '../core/vocabulary.js';
import { escapeArpaWord, splitFields } from './arpa-words.js';
import {
  CELL_LOG_PROB,
  CELL_NEXT,
  CELL_STRIDE,
  EMPTY_CONTEXT,
  floatsOf,
  SLOT_CONTEXT,
  SLOT_LOG_PROB,
  SLOT_NEXT,
  SLOT_STRIDE,
  SLOT_WORD,
  STATE_BACKOFF,
  STATE_STRIDE,
  type LanguageModel,
} from './language-model.js';

/** The format's way to write the logarithm of zero. */
const LOG10_ZERO = -99;
const DECIMALS = 7;
const SCALE = 10 ** DECIMALS;
const CHUNK_BYTES = 1 << 18;
const [TAB, NEWLINE, SPACE, MINUS, POINT, ZERO] = Buffer.from('\t\n -.0');

/** Gathers the file as bytes, which is several times faster than joining strings. */
class ArpaBuffer {
  length: number = 0;
  private readonly bytes: Buffer;
  private readonly spellings: Buffer;
  private readonly offsets: Int32Array;

  constructor(spellings: readonly string[], order: number) {
    this.spellings = Buffer.from(spellings.join(''));
    this.offsets = new Int32Array(spellings.length + 1);
    let longest = 0;
    spellings.forEach((spelling, id) => {
      const size = Buffer.byteLength(spelling);
      this.offsets[id + 1] = this.offsets[id] + size;
      longest = Math.max(longest, size);
    });
    // Beyond a chunk, there is room for the longest line and for all headings.
    this.bytes = Buffer.alloc(2 * CHUNK_BYTES + order * (longest + 1));
  }

  text(text: string): void {
    this.length += this.bytes.write(text, this.length);
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  word(id: number): void {
    const { bytes, spellings, offsets } = this;
    let { length } = this;
    for (let at = offsets[id], end = offsets[id + 1]; at < end; at++) bytes[length++] = spellings[at];
    this.length = length;
  }

  log10(naturalLog: number): void {
    const scaled = Math.round(Math.abs(naturalLog) * Math.LOG10E * SCALE);
    if (scaled === 0) return this.byte(ZERO);
    if (scaled === Infinity) return this.text(String(LOG10_ZERO));
    if (naturalLog < 0) this.byte(MINUS);
    const whole = Math.floor(scaled / SCALE);
    if (whole < 10) this.byte(ZERO + whole);
    else this.text(String(whole));
    this.byte(POINT);
    let rest = (scaled % SCALE) | 0;
    for (let place = DECIMALS - 1; place >= 0; place--, rest = (rest / 10) | 0) {
      this.bytes[this.length + place] = ZERO + (rest % 10);
    }
    this.length += DECIMALS;
  }

  take(): Buffer {
    const chunk = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return chunk;
  }
}

function spell(id: number, words: readonly string[]): string {
  if (id < FIRST_WORD) return RESERVED_NAMES[id];
  if (splitFields(words[id])[0] !== words[id]) {
    throw new DataError(
      `an ARPA file cannot hold the word ${JSON.stringify(words[id])}, which is empty or has a space`,
    );
  }
  return escapeArpaWord(words[id]);
}

function slotsByContext({ slots, stateStarts, order }: LanguageModel): Groups {
  const contexts = new Int32Array(slots.length / SLOT_STRIDE);
  for (let slot = 0; slot < contexts.length; slot++) contexts[slot] = slots[slot * SLOT_STRIDE + SLOT_CONTEXT];
  return groupByKey(contexts, stateStarts[order]);
}

/** The model as an ARPA file, in chunks of whole lines. `words` is indexed by id. */
export function* arpaChunks(model: LanguageModel, words: readonly string[]): Iterable<Buffer> {
  const { order, known, stateStarts, slots, cells } = model;
  const [slotFloats, cellFloats, stateFloats] = [slots, cells, model.states].map(floatsOf);
  const out = new ArpaBuffer(
    Array.from(known, (isKnown, id) => (isKnown ? spell(id, words) : '')),
    order,
  );
  const groups = slotsByContext(model);
  const firstOfLength = (length: number): number => groups.starts[stateStarts[length - 1]];
  // The automaton does not store the words of a state: they are those of the n-gram that introduces it.
  const contextOfState = new Int32Array(stateStarts[order]);
  const wordOfState = new Int32Array(stateStarts[order]);
  const writeWords = (context: number, word: number): void => {
    if (context !== EMPTY_CONTEXT) {
      writeWords(contextOfState[context], wordOfState[context]);
      out.byte(SPACE);
    }
    out.word(word);
  };
  const writeLine = (length: number, context: number, word: number, logProb: number, next: number): void => {
    const introducesState = next >= stateStarts[length];
    if (introducesState) {
      contextOfState[next] = context;
      wordOfState[next] = word;
    }
    out.log10(logProb);
    out.byte(TAB);
    writeWords(context, word);
    if (length < order) {
      out.byte(TAB);
      out.log10(introducesState ? stateFloats[next * STATE_STRIDE + STATE_BACKOFF] : 0);
    }
    out.byte(NEWLINE);
  };

  out.text(`\\data\\\nngram 1=${known.reduce((sum, isKnown) => sum + isKnown, 0)}\n`);
  for (let length = 2; length <= order; length++) {
    out.text(`ngram ${length}=${firstOfLength(length + 1) - firstOfLength(length)}\n`);
  }
  out.text('\n\\1-grams:\n');
  for (let word = 0; word < known.length; word++) {
    const at = word * CELL_STRIDE;
    if (known[word]) writeLine(1, EMPTY_CONTEXT, word, cellFloats[at + CELL_LOG_PROB], cells[at + CELL_NEXT]);
    if (out.length >= CHUNK_BYTES) yield out.take();
  }
  for (let length = 2; length <= order; length++) {
    out.text(`\n\\${length}-grams:\n`);
    for (let i = firstOfLength(length), end = firstOfLength(length + 1); i < end; i++) {
      const at = groups.order[i] * SLOT_STRIDE;
      writeLine(
        length,
        slots[at + SLOT_CONTEXT],
        slots[at + SLOT_WORD],
        slotFloats[at + SLOT_LOG_PROB],
        slots[at + SLOT_NEXT],
      );
      if (out.length >= CHUNK_BYTES) yield out.take();
    }
  }
  out.text('\n\\end\\\n');
  yield out.take();
}

/** The same as lines, with no line ends. */
export function* arpaLines(model: LanguageModel, words: readonly string[]): Iterable<string> {
  for (const chunk of arpaChunks(model, words)) yield* chunk.toString().slice(0, -1).split('\n');
}
