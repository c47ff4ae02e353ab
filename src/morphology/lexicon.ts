// Word forms of one language, from a treebank, a word list or a Hunspell dictionary.
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, fileError } from '../core/errors.js';
import { looksLikeConllu, parseConllu, type Treebank } from './conllu.js';
import { readHunspell } from './hunspell.js';
import { readAllLines } from '../formats/lines.js';
import { isUpos, type Upos } from './tags.js';

/** One reading of a form. A form may have several entries. */
export interface LexiconEntry {
  /** NFC and lower-case, like the lemma. */
  readonly form: string;
  /** From a Hunspell dictionary this is the listed stem, which is usually the lemma. */
  readonly lemma?: string;
  readonly upos?: Upos;
  /** How often it occurs, where the source says. */
  readonly count?: number;
  /** Whether the source always writes it with a capital: a name, an abbreviation or a German noun. */
  readonly capitalised: boolean;
}

export function lexiconOfTreebank(treebank: Treebank): LexiconEntry[] {
  const entries = new Map<string, LexiconEntry & { count: number; capitalised: boolean }>();
  for (const word of treebank.flat()) {
    const [form, lemma] = [word.form.toLowerCase(), word.lemma.toLowerCase()];
    const key = `${form}\t${lemma}\t${word.upos}`;
    const entry = entries.get(key) ?? { form, lemma, upos: word.upos, count: 0, capitalised: true };
    entry.count++;
    entry.capitalised &&= lemma !== word.lemma;
    entries.set(key, entry);
  }
  return [...entries.values()];
}

const GROUPED_DIGITS = /^\d{1,3}(?:[.,\s']\d{3})+$/;
const ONE_WORD = /^[\p{L}\p{M}\p{N}'’.:-]*\p{L}[\p{L}\p{M}\p{N}'’.:-]*$/u;

function countIn(field: string): number | undefined {
  const plain = field.normalize('NFKC');
  const count = Number(GROUPED_DIGITS.test(plain) ? plain.replace(/\D/g, '') : plain.replace(',', '.'));
  return /^\d/.test(plain) && Number.isFinite(count) ? Math.ceil(count) : undefined;
}

function fieldsOf(line: string): string[] {
  const separator = ['\t', ';', ','].find((mark) => line.includes(mark)) ?? ' ';
  const fields = line.normalize('NFC').match(new RegExp(`"[^"]*"|[^${separator}]+`, 'g')) ?? [];
  return fields.map((field) => field.trim().replace(/^"|"$/g, '')).filter((field) => field !== '');
}

/** A word a line, with a count, a lemma and a part of speech beside it if known; the count may come first. */
function parseWordList(lines: readonly string[]): LexiconEntry[] {
  const entries: LexiconEntry[] = [];
  for (const line of lines) {
    const fields = fieldsOf(line);
    const [written = '', ...rest] = fields.filter((field) => countIn(field) === undefined);
    // Comments, titles and phrases are no words.
    if (!ONE_WORD.test(written)) continue;
    const form = written.toLowerCase();
    const lemma = rest.find((field) => !isUpos(field) && ONE_WORD.test(field))?.toLowerCase();
    const count = fields.map(countIn).find((value) => value !== undefined);
    entries.push({ form, lemma, upos: rest.find(isUpos), count, capitalised: form !== written });
  }
  return entries;
}

const affixFileOf = (dictionaryFile: string): string => dictionaryFile.replace(/\.dic$/i, '.aff');

/** The .dic files that `path` stands for: itself, the partner of an .aff file, or those in a folder. */
async function hunspellFiles(path: string): Promise<string[]> {
  try {
    if (/\.aff$/i.test(path)) return [path.replace(/\.aff$/i, '.dic')];
    if (!(await stat(path)).isDirectory()) return /\.dic$/i.test(path) ? [path] : [];
    const files = (await readdir(path)).sort().map((name) => join(path, name));
    return files.filter((file) => /\.dic$/i.test(file) && existsSync(affixFileOf(file)));
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Whether `path` is a Hunspell dictionary: a .dic file, an .aff file, or a folder that holds both. */
export async function isHunspell(path: string): Promise<boolean> {
  return (await hunspellFiles(path)).length > 0;
}

async function readOne(path: string): Promise<LexiconEntry[]> {
  const dictionaries = await hunspellFiles(path);
  if (dictionaries.length === 0) {
    const lines = await readAllLines(path);
    const isTreebank = /\.conllu(\.gz)?$/i.test(path) || looksLikeConllu(lines);
    return isTreebank ? lexiconOfTreebank(parseConllu(lines, path)) : parseWordList(lines);
  }
  const entries: LexiconEntry[] = [];
  for (const file of dictionaries) {
    await readHunspell(file, affixFileOf(file), (written, stem) => {
      const form = written.toLowerCase();
      entries.push({ form, lemma: stem.toLowerCase(), capitalised: form !== written });
    });
  }
  return entries;
}

/** Each file is a CoNLL-U treebank, a word list, a Hunspell .dic or .aff file, or a folder that holds those two. */
export async function readLexicon(files: readonly string[]): Promise<LexiconEntry[]> {
  let lexicon: LexiconEntry[] = [];
  for (const file of files) {
    const entries = await readOne(file);
    if (entries.length === 0) throw new DataError('no words found', { file });
    lexicon = lexicon.concat(entries);
  }
  return lexicon;
}
