// Tells languages apart by their function words (data/function-words.json). That takes one pass over the text and
// no model, and on short or technical text it finds no evidence instead of guessing.
import { readFileSync } from 'node:fs';
import { hashText, slotCountFor } from '../core/hash.js';
import { packageFile } from '../core/package-files.js';
import { baseLanguage } from './languages.js';

const MIN_LETTERS_FOR_SCRIPT = 8;
const BEYOND_LATIN = /[\u0370-\u1DFF\u3040-\uD7FF]/;

interface WordTable {
  readonly languages: readonly string[];
  /** Open addressing on the word's hash. A slot's bits are the languages that have the word; 0 is an empty slot. */
  readonly bits: Int32Array;
  readonly words: string[];
}

let loaded: WordTable | undefined;

function loadTable(): WordTable {
  const lists = JSON.parse(readFileSync(packageFile('data', 'function-words.json'), 'utf8')) as Record<string, string>;
  const size = slotCountFor(4 * Object.values(lists).join(' ').split(' ').length);
  const table = { languages: Object.keys(lists), bits: new Int32Array(size), words: new Array<string>(size).fill('') };
  Object.values(lists).forEach((list, language) => {
    for (const word of list.split(' ')) {
      const slot = slotOf(table, word, 0, word.length);
      table.words[slot] = word;
      table.bits[slot] |= 1 << language;
    }
  });
  return table;
}

function slotOf({ bits, words }: WordTable, text: string, start: number, end: number): number {
  for (let slot = hashText(text, start, end) & (bits.length - 1); ; slot = (slot + 1) & (bits.length - 1)) {
    if (bits[slot] === 0 || (words[slot].length === end - start && text.startsWith(words[slot], start))) return slot;
  }
}

/** Counts, for each language, the words of `text` that are its function words. Words end at spaces only. */
function countEvidence(table: WordTable, text: string, counts: Int32Array): void {
  const lower = text.toLowerCase();
  counts.fill(0);
  for (let start = 0; start < lower.length;) {
    const space = lower.indexOf(' ', start);
    const end = space < 0 ? lower.length : space;
    // A single ASCII letter is as often a variable or a key.
    const isWord = end - start > 1 || lower.charCodeAt(start) > 0x7f;
    let bits = isWord && end - start < 10 ? table.bits[slotOf(table, lower, start, end)] : 0;
    for (; bits !== 0; bits &= bits - 1) counts[31 - Math.clz32(bits & -bits)]++;
    start = end + 1;
  }
}

/** Checks text against the language that it is said to be in. */
export class LanguageCheck {
  private readonly table: WordTable = (loaded ??= loadTable());
  private readonly counts: Int32Array = new Int32Array(this.table.languages.length);
  private readonly own: number;
  private readonly partner: number;

  /** A language with no word list can only be told from `partner`, the other language of the corpus. */
  constructor(language: string, partner: string) {
    const base = baseLanguage(language);
    this.own = this.table.languages.indexOf(base);
    this.partner = this.table.languages.indexOf(baseLanguage(partner));
  }

  /** The language that `text` is clearly in instead (`und` for another script), or undefined. */
  otherLanguage(text: string): string | undefined {
    // Every language with a word list is written in Latin script.
    if (this.own >= 0 && BEYOND_LATIN.test(text)) {
      const foreign = text.match(/(?!\p{Script=Latin})\p{L}/gu)?.length ?? 0;
      if (foreign >= MIN_LETTERS_FOR_SCRIPT && foreign * 2 > text.length) return 'und';
    }
    const { counts, own, partner, table } = this;
    countEvidence(table, text, counts);
    if (own < 0)
      return counts[partner] >= 4 && counts[partner] * 20 > text.length ? table.languages[partner] : undefined;
    let best = own;
    for (let language = 0; language < counts.length; language++) if (counts[language] > counts[best]) best = language;
    const margin = counts[best] - counts[own];
    const isClear = counts[own] === 0 ? margin >= 2 : margin >= 3 && margin > counts[own];
    return isClear ? table.languages[best] : undefined;
  }
}
