// CoNLL-U, the format of Universal Dependencies: a word a line in ten columns, a blank line after each sentence.
import { DataError } from '../core/errors.js';
import { readAllLines } from '../formats/lines.js';
import { tokenize } from '../text/tokenizer.js';
import { isUpos, type Upos } from './tags.js';

export interface TreebankWord {
  /** As written, in NFC. */
  readonly form: string;
  /** The form itself where the treebank gives none. */
  readonly lemma: string;
  readonly upos: Upos;
  /** As in the file, such as `Definite=Def|Number=Sing`; empty if there are none. */
  readonly features: string;
}

export type Treebank = readonly (readonly TreebankWord[])[];

const WORD_ID = /^\d+$/;
const RANGE_ID = /^(\d+)-(\d+)$/;
/** An empty node stands for a word that is not in the text. */
const EMPTY_NODE_ID = /^\d+\.\d+$/;
const COLUMNS_NEEDED = 4;

export function looksLikeConllu(lines: readonly string[]): boolean {
  return lines.slice(0, 100).some((line) => /^\d+\t[^\t]+\t[^\t]+\t[A-Z_]+\t/.test(line));
}

/**
 * The words of a multiword token, as they are met in text. Those that the tokeniser also parts (`today's`) stay apart.
 * Otherwise (`zum` for `zu dem`) the written form takes the first word's reading, and any further features of the rest.
 */
function asWritten(form: string, words: readonly TreebankWord[]): readonly TreebankWord[] {
  const tokens = tokenize(form);
  if (tokens.length === words.length) return words.map((word, i) => ({ ...word, form: tokens[i].text }));
  const features = words.flatMap(({ features }) => features.split('|').filter(Boolean));
  const byName = new Map(features.toReversed().map((feature) => [feature.split('=')[0], feature]));
  return [{ ...words[0], form, features: [...byName.values()].sort().join('|') }];
}

export function parseConllu(lines: readonly string[], file: string): TreebankWord[][] {
  const sentences: TreebankWord[][] = [];
  let sentence: TreebankWord[] = [];
  let range: { form: string; first: number; last: number } | undefined;
  for (const [index, line] of lines.entries()) {
    const row = line.normalize('NFC').trim();
    if (row === '' || row.startsWith('#')) continue;
    const columns = row.split('\t').map((column) => column.trim());
    const [id, form, lemma, upos, , features = '_'] = columns;
    const [, first, last] = RANGE_ID.exec(id) ?? [];
    if (first !== undefined) range = { form, first: Number(first), last: Number(last) };
    if (first !== undefined || EMPTY_NODE_ID.test(id)) continue;
    const place = { file, line: index + 1 };
    if (!WORD_ID.test(id) || columns.length < COLUMNS_NEEDED) {
      throw new DataError('expected a CoNLL-U word: number, form, lemma and part of speech, separated by tabs', place);
    }
    const tag = upos.toUpperCase().replace(/^CONJ$/, 'CCONJ');
    if (!isUpos(tag)) throw new DataError(`expected a universal part-of-speech tag, found "${upos}"`, place);
    // Word numbers mark the sentences more surely than blank lines, which editors add and remove.
    if (id === '1' || sentences.length === 0) sentences.push((sentence = []));
    sentence.push({ form, lemma: lemma === '_' ? form : lemma, upos: tag, features: features === '_' ? '' : features });
    if (!range || Number(id) === range.first || (Number(id) > range.first && Number(id) < range.last)) continue;
    if (Number(id) === range.last && range.first < range.last && range.form)
      sentence.push(...asWritten(range.form, sentence.splice(range.first - range.last - 1)));
    range = undefined;
  }
  if (sentences.length === 0) throw new DataError('the treebank holds no sentences', { file });
  return sentences;
}

/** The sentences of all the files, in order. */
export async function readTreebank(files: readonly string[]): Promise<Treebank> {
  const treebanks: Treebank[] = [];
  for (const file of files) treebanks.push(parseConllu(await readAllLines(file), file));
  return treebanks.flat();
}
