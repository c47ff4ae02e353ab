import { counted } from '../core/counted.js';
import { DataError } from '../core/errors.js';
import { nameOf, type Input } from './bytes.js';
import { readText, type DecodeOptions } from './encoding.js';

const MAX_LINE_CHARACTERS = 64 << 20;

/** Drops the CR of a Windows line end and any mark left by joining files. Any other CR is a space. */
function tidy(line: string): string {
  const bare = line.charCodeAt(0) === 0xfeff ? line.slice(1) : line;
  if (!bare.includes('\r')) return bare;
  let end = bare.length;
  while (bare[end - 1] === '\r') end--;
  return bare.slice(0, end).replaceAll('\r', ' ');
}

/** The lines of a text with no LF. A single CR inside it is a stray one; more make it a classic Mac file. */
function linesWithoutLineFeed(text: string): string[] {
  const lines = text.split('\r');
  if (lines.at(-1) === '') return lines.slice(0, -1);
  return lines.length > 2 ? lines : [tidy(text)];
}

/** Batches of lines, each given as soon as it has arrived. Only LF ends a line, unless the input has none. */
export async function* readLines(input: Input, options: DecodeOptions = {}): AsyncGenerator<string[]> {
  let open = '';
  let count = 0;
  for await (const text of readText(input, options)) {
    const lines = text.split('\n');
    lines[0] = open + lines[0];
    open = lines.pop() ?? '';
    count += lines.length;
    if (open.length > MAX_LINE_CHARACTERS) {
      const place = { file: nameOf(input), line: count + 1 };
      throw new DataError(`a line of over ${MAX_LINE_CHARACTERS >> 20} million characters`, place);
    }
    if (lines.length > 0) yield lines.map(tidy);
  }
  if (open !== '') yield count === 0 ? linesWithoutLineFeed(open) : [tidy(open)];
}

export async function readAllLines(input: Input, options: DecodeOptions = {}): Promise<string[]> {
  const all: string[] = [];
  for await (const lines of readLines(input, options)) for (const line of lines) all.push(line);
  return all;
}

export function unequalLinesError(inputs: readonly Input[], counts: readonly number[]): DataError {
  const sizes = inputs.map((input, i) => `${nameOf(input)} has ${counted(counts[i], 'line')}`);
  return new DataError(`the files must match line for line, but ${sizes.join(' and ')}`);
}

/** The lines of each file, which must be equally many. */
export async function readParallelLines(inputs: readonly Input[], options: DecodeOptions = {}): Promise<string[][]> {
  const texts: string[][] = [];
  for (const input of inputs) texts.push(await readAllLines(input, options));
  const counts = texts.map((lines) => lines.length);
  if (counts.some((count) => count !== counts[0])) throw unequalLinesError(inputs, counts);
  return texts;
}
