// A bilingual dictionary as plain data. A key is a source entry's engine words with spaces between them; every
// beginning of a multiword key is a key too, perhaps with no rows, so that a search knows when to go on.
import { groupByKey, toShared } from '../core/arrays.js';
import { UNKNOWN, VocabularyBuilder, wordId, wordOf, type Vocabulary } from '../core/vocabulary.js';
import type { DictionaryEntry } from '../formats/dictionaries.js';
import { parseTag, type Tag, type Upos } from '../morphology/tags.js';
import { copiedKind } from '../text/token.js';
import { tokenize } from '../text/tokenizer.js';
import type { FunctionWord } from './rules.js';

/** The rows of key `k` are `starts[k]` up to `starts[k + 1]`. */
export interface Dictionary {
  readonly keys: Vocabulary;
  readonly starts: Int32Array;
  /** Target phrases and tags. */
  readonly strings: Vocabulary;
  /** `ROW` integers a row. */
  readonly rows: Int32Array;
  readonly weights: Float32Array;
}

export interface Translation {
  /** The part of speech is `X` where the dictionary gives none. */
  readonly sourceTag: Tag;
  readonly targetUpos: Upos;
  readonly target: readonly string[];
  readonly weight: number;
  /** Whether it is a function word of the rules, which is not inflected. */
  readonly fixed: boolean;
}

const [TARGET, SOURCE_TAG, TARGET_TAG, FIXED, ROW] = [0, 1, 2, 3, 4];
const SECONDARY_WEIGHT = 0.5;
/** For each compound from which an entry is inferred. */
const INFERRED_WEIGHT = 0.2;
/** A longer entry is an example or a definition. */
const MAX_ENTRY_WORDS = 8;
/** Apertium's stand-in for any personal pronoun. */
const NOT_A_WORD = 'prpers';

function engineWords(text: string): string[] | undefined {
  const words = tokenize(text).map((token) => token.word);
  const usable = words.length > 0 && words.length <= MAX_ENTRY_WORDS;
  return usable && words.every((word) => copiedKind(word) === 0 && word !== NOT_A_WORD) ? words : undefined;
}

/** The rows of `base` are kept. */
export function buildDictionary(
  entries: readonly DictionaryEntry[],
  inferred: readonly DictionaryEntry[],
  functionWords: readonly FunctionWord[],
  base?: Dictionary,
): Dictionary {
  const [keys, strings] = [base?.keys, base?.strings].map((known) =>
    known ? VocabularyBuilder.extending(known) : new VocabularyBuilder(),
  );
  const found: { key: number; row: number[]; weight: number }[] = [];
  const seen = new Map<string, { weight: number }>();
  const addRow = (key: number, row: number[], weight: number): void => {
    const identity = `${key} ${row.join(' ')}`;
    const same = seen.get(identity);
    if (same) same.weight += weight;
    else seen.set(identity, found[found.push({ key, row, weight }) - 1]);
  };
  const add = (entry: DictionaryEntry, weight: number, fixed: boolean): void => {
    const [source, target] = [engineWords(entry.source), engineWords(entry.target)];
    if (!source || !target) return;
    const key = source.map((_, last) => keys.add(source.slice(0, last + 1).join(' ')))[source.length - 1];
    const sourceTag = [entry.sourceTag ?? 'X', entry.sourceFeatures].filter(Boolean).join('|');
    const row = [target.join(' '), sourceTag, entry.targetTag ?? entry.sourceTag ?? 'X'].map((text) =>
      strings.add(text),
    );
    row[FIXED] = Number(fixed);
    addRow(key, row, weight);
  };
  for (let key = 0; base && key + 1 < base.starts.length; key++) {
    for (let at = base.starts[key]; at < base.starts[key + 1]; at++)
      addRow(key, Array.from(base.rows.subarray(at * ROW, (at + 1) * ROW)), base.weights[at]);
  }
  for (const { source, upos, target, weight } of functionWords) add({ source, target, sourceTag: upos }, weight, true);
  for (const entry of entries) add(entry, entry.secondary ? SECONDARY_WEIGHT : 1, false);
  for (const entry of inferred) add(entry, INFERRED_WEIGHT, false);
  const { order, starts } = groupByKey(
    Int32Array.from(found, ({ key }) => key),
    keys.size,
  );
  const sorted = Array.from(order, (index) => found[index]);
  return {
    keys: keys.freeze(),
    starts: toShared(starts),
    strings: strings.freeze(),
    rows: toShared(Int32Array.from(sorted.flatMap(({ row }) => row))),
    weights: toShared(Float32Array.from(sorted, ({ weight }) => weight)),
  };
}

/** Whether an entry is `key` or begins with its words. */
export const beginsEntry = ({ keys }: Dictionary, key: string): boolean => wordId(keys, key) !== UNKNOWN;

export function lookUp({ keys, starts, strings, rows, weights }: Dictionary, key: string): Translation[] {
  const id = wordId(keys, key);
  const translations: Translation[] = [];
  for (let row = starts[id]; row < starts[id + 1]; row++) {
    const text = (column: number): string => wordOf(strings, rows[row * ROW + column]);
    translations.push({
      sourceTag: parseTag(text(SOURCE_TAG)),
      targetUpos: parseTag(text(TARGET_TAG)).upos,
      target: text(TARGET).split(' '),
      weight: weights[row],
      fixed: rows[row * ROW + FIXED] === 1,
    });
  }
  return translations;
}
