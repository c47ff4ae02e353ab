// Tells languages apart by their function words. That takes one pass over the text and
// no model, and on short or technical text it finds no evidence instead of guessing.
import { slotCountFor } from '../core/hash.js';
import { languageOf, shippedLanguages, type Language, type LanguageRef } from './language.js';

const MIN_LETTERS_FOR_SCRIPT = 8;
const BEYOND_LATIN = /[\u0370-\u1DFF\u3040-\uD7FF]/;
const SPACE = 0x20;
const HASH_START = 0x811c9dc5 | 0;

/** Open addressing on the hashes of words. A slot's bits are the languages that have the word; 0 is an empty slot. */
interface WordTable {
  readonly languages: readonly string[];
  readonly hashes: Int32Array;
  readonly bits: Int32Array;
}

/** By the languages and word lists that were added to those of the package. */
const tables = new Map<string, WordTable>();

/** FNV-1a. Setting one bit makes the capitals of ASCII and Latin-1 lower case. */
const extendHash = (hash: number, code: number): number => Math.imul(hash ^ (code | 0x20), 0x01000193);

function slotOf({ hashes, bits }: WordTable, hash: number): number {
  let slot = (hash ^ (hash >>> 15)) & (bits.length - 1);
  while (bits[slot] !== 0 && hashes[slot] !== hash) slot = (slot + 1) & (bits.length - 1);
  return slot;
}

function loadTable(first: readonly Language[]): WordTable {
  const lists: Record<string, string> = {};
  for (const { code, functionWords } of [...first, ...shippedLanguages()])
    if (functionWords) lists[code] ??= functionWords;
  const size = slotCountFor(2 * Object.values(lists).join(' ').split(' ').length);
  const table = { languages: Object.keys(lists), hashes: new Int32Array(size), bits: new Int32Array(size) };
  Object.values(lists).forEach((list, language) => {
    // A single ASCII letter is as often a variable or a key.
    for (const word of list.split(' ').filter((word) => !/^[a-z]$/.test(word))) {
      const hash = [...word].reduce((sum, letter) => extendHash(sum, letter.charCodeAt(0)), HASH_START);
      const slot = slotOf(table, hash);
      table.hashes[slot] = hash;
      table.bits[slot] |= 1 << language;
    }
  });
  return table;
}

/** Counts, for each language, the words of `text` that are its function words, and returns how many there are in all. */
function countEvidence(table: WordTable, text: string, counts: Int32Array): number {
  let found = 0;
  let hash = HASH_START;
  for (let i = 0, length = text.length; i <= length; i++) {
    const code = i < length ? text.charCodeAt(i) : SPACE;
    if (code !== SPACE) {
      hash = extendHash(hash, code);
      continue;
    }
    let bits = table.bits[slotOf(table, hash)];
    if (bits !== 0 && found++ === 0) counts.fill(0);
    for (; bits !== 0; bits &= bits - 1) counts[31 - Math.clz32(bits & -bits)]++;
    hash = HASH_START;
  }
  return found;
}

/** Checks text against the language that it is said to be in. */
export class LanguageCheck {
  private readonly table: WordTable;
  private readonly counts: Int32Array;
  private readonly own: number;
  private readonly partner: number;

  /** A language with no word list can only be told from `partner`, the other language of the corpus. */
  constructor(language: LanguageRef, partner: LanguageRef) {
    const pair = [language, partner].map(languageOf);
    const listed = pair.filter(({ functionWords }) => functionWords);
    const key = listed.map(({ code, functionWords }) => code + functionWords).join();
    tables.set(key, (this.table = tables.get(key) ?? loadTable(listed)));
    this.counts = new Int32Array(this.table.languages.length);
    [this.own, this.partner] = pair.map(({ code }) => this.table.languages.indexOf(code));
  }

  /** The language that `text` is clearly in instead (`und` for another script), or undefined. */
  otherLanguage(text: string): string | undefined {
    // Every language with a word list is written in Latin script.
    if (this.own >= 0 && BEYOND_LATIN.test(text)) {
      const foreign = text.match(/(?!\p{Script=Latin})\p{L}/gu)?.length ?? 0;
      if (foreign >= MIN_LETTERS_FOR_SCRIPT && foreign * 2 > text.length) return 'und';
    }
    const { counts, own, partner, table } = this;
    if (countEvidence(table, text, counts) < 2) return undefined;
    if (own < 0)
      return counts[partner] >= 4 && counts[partner] * 20 > text.length ? table.languages[partner] : undefined;
    let best = own;
    for (let language = 0; language < counts.length; language++) if (counts[language] > counts[best]) best = language;
    const margin = counts[best] - counts[own];
    const isClear = counts[own] === 0 ? margin >= 2 : margin >= 3 && margin > counts[own];
    return isClear ? table.languages[best] : undefined;
  }
}
