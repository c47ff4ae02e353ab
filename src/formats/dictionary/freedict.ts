// FreeDict in dictd form: an index of `headword, offset, length` lines, and articles laid out for reading.
//
//   Akzent /akˈtsɛnt/ <n, masc>      headword, pronunciation, grammar
//   1. accent, brytning              translations of a sense; unnumbered if there is only one
//   besondere Aussprache             a definition, in dictionaries made from Wiktionary
import { existsSync } from 'node:fs';
import { DataError } from '../../core/errors.js';
import { readBytes } from '../bytes.js';
import { readAllLines } from '../lines.js';
import { tidyText, type ReadContext } from '../units.js';
import { entryOf, type DictionaryEntry, type Side } from './entry.js';
import { grammarOf } from './grammar.js';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MAX_ARTICLE_BYTES = 1 << 16;
const DICTD_EXTENSION = /\.(index|dict(\.[dg]z)?)$/i;
const REMARK = /^(\s+"|\s*(see|see also|note|synonyms?|antonyms?):)/i;
const ASIDE = /\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g;

/** The index and the articles, if `file` is either of them or their common stem. */
export function dictdFiles(file: string): { index: string; articles: string } | undefined {
  const stem = file.replace(DICTD_EXTENSION, '');
  if (!existsSync(`${stem}.index`) ? !/\.(index|dz)$/i.test(file) : stem === file && existsSync(file)) return undefined;
  const articles = ['.dict', '.dict.gz'].map((extension) => stem + extension).find((path) => existsSync(path));
  return { index: `${stem}.index`, articles: articles ?? `${stem}.dict.dz` };
}

function numberOf(digits: string = ''): number {
  return /^[\w+/]+$/.test(digits) ? [...digits].reduce((sum, digit) => sum * 64 + DIGITS.indexOf(digit), 0) : NaN;
}

function sideOf(text: string): Side {
  const labels = /<([^<>]*)>/.exec(text)?.[1].split(',') ?? [];
  const words = text.split('<')[0].replace(/(^| )\/[^]*|(?<=\p{L}):\d\s*$/u, '');
  return { text: tidyText(words), ...grammarOf(labels) };
}

/** The line of translations for each sense. */
function senseLines(lines: readonly string[]): string[] {
  const body = lines.filter((line) => line.trim() !== '' && !REMARK.test(line));
  if (!/^\s*1\. /.test(body[0] ?? '')) return body.slice(0, 1);
  const senses: string[] = [];
  for (const line of body) {
    const number = `${senses.length + 1}. `;
    if (line.trimStart().startsWith(number)) senses.push(line.trimStart().slice(number.length));
  }
  return senses;
}

function entriesOf(article: string, reversed: boolean): DictionaryEntry[] {
  const [first, ...lines] = article.trim().split('\n');
  const headword = sideOf(first.replace(ASIDE, ''));
  // The translation of a saying that holds a comma is likely to hold one too.
  const item = headword.text.includes(',') ? /(?:<[^<>]*>|[^;])+/g : /(?:<[^<>]*>|[^,;])+/g;
  return senseLines(lines).flatMap((line, sense) => {
    // A number at the end of the line starts a second definition of the same translations.
    const list = line.replace(ASIDE, '').replace(/ \d+\.\s*$/, '');
    return (list.match(item) ?? []).map((text) => {
      const found = sideOf(text);
      const translation = { ...found, tag: found.tag ?? headword.tag };
      return reversed ? entryOf(translation, headword, sense > 0) : entryOf(headword, translation, sense > 0);
    });
  });
}

export async function readFreeDict(
  files: { index: string; articles: string },
  reversed: boolean,
  context: ReadContext,
): Promise<DictionaryEntry[]> {
  const index = await readAllLines(files.index);
  const articles = await readBytes(files.articles);
  const seen = new Set<number>();
  let budget = 2 * articles.length;
  return index.flatMap((line, i) => {
    if (line.trim() === '' || /^00-?database/.test(line)) return [];
    const [, start, length] = line.split('\t').map((field, column) => (column > 0 ? numberOf(field) : 0));
    const place = { file: files.index, line: i + 1 };
    if (!(start + length <= articles.length && length <= MAX_ARTICLE_BYTES)) {
      context.onBroken(`does not point to an article in ${files.articles}`, place);
      return [];
    }
    if (seen.has(start)) return [];
    seen.add(start);
    if ((budget -= length) < 0) throw new DataError('the articles overlap', place);
    return entriesOf(articles.toString('utf8', start, start + length), reversed);
  });
}
