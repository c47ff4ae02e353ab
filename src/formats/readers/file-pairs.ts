// Formats with one language to a file: line-parallel text, and JSON or Java locale files matched by key.
import { DataError, messageOf } from '../../core/errors.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { decodeBytes, type DecodeOptions } from '../encoding.js';
import { readLines, unequalLinesError } from '../lines.js';
import { parseProperties } from '../properties.js';
import type { Unit } from '../units.js';

const MAX_JSON_DEPTH = 100;
const JSON_TOKEN = /("[^"\\\n]*(?:\\.[^"\\\n]*)*")(\s*:)?|\/\/.*|\/\*[^]*?(?:\*\/|$)|,(?=\s*[}\]])|".*|\n/g;
/** Where a message is an object (browser extensions, FormatJS), the field that holds its text. */
const MESSAGE_FIELDS = ['message', 'defaultMessage'];
const NOTE_FIELDS = ['description', 'placeholders', 'comment'];

type Messages = Map<string, { readonly text: string; readonly line: number }>;

function unitOf(source: string, target: string, line: number, key?: string): Unit {
  return { line, key, variants: [{ content: [source] }, { content: [target] }] };
}

async function countLines(input: Input, { encoding }: DecodeOptions): Promise<{ all: number; toLastText: number }> {
  const count = { all: 0, toLastText: 0 };
  for await (const lines of readLines(input, { encoding })) {
    const last = lines.findLastIndex((line) => line.trim() !== '');
    if (last >= 0) count.toLastText = count.all + last + 1;
    count.all += lines.length;
  }
  return count;
}

export async function* readLineParallel(inputs: readonly Input[], options: DecodeOptions): AsyncGenerator<Unit[]> {
  // Counted first, so that no pair from files that do not match is ever given out.
  const [first, second] = await Promise.all(inputs.map((input) => countLines(input, options)));
  // Blank lines at the end are harmless only if the text of both files ends on the same line.
  if (first.all !== second.all && first.toLastText !== second.toLastText) {
    throw unequalLinesError(inputs, [first.all, second.all]);
  }
  const count = Math.min(first.all, second.all);
  const targetBatches = readLines(inputs[1], options);
  let targets: string[] = [];
  let line = 0;
  try {
    for await (const batch of readLines(inputs[0], options)) {
      const sources = batch.slice(0, count - line);
      while (targets.length < sources.length) {
        const next = await targetBatches.next();
        if (next.done) throw new DataError('changed while it was being read', { file: nameOf(inputs[1]) });
        targets = targets.concat(next.value);
      }
      yield sources.map((source, i) => unitOf(source, targets[i], ++line));
      targets = targets.slice(sources.length);
    }
  } finally {
    await targetBatches.return(undefined);
  }
}

/** JSON, with comments and trailing commas allowed, in which each string value starts with its line and a colon. */
function parseWithLines(text: string, file: string): unknown {
  let line = 1;
  const marked = text.replace(JSON_TOKEN, (token, string?: string, colon?: string) => {
    if (string !== undefined && colon === undefined) return `"${line}:${string.slice(1)}`;
    const lineEnds = token.replace(/[^\n]/g, '');
    line += lineEnds.length;
    return token[0] === '"' ? token : lineEnds;
  });
  try {
    return JSON.parse(marked);
  } catch (error) {
    const [, cause, position] =
      /^(.*?)(?: in JSON at position (\d+).*|, (?:\.{3})?".*)?$/s.exec(messageOf(error)) ?? [];
    const at = position === undefined ? firstFault(marked) : Number(position);
    throw new DataError(`not valid JSON (${cause})`, { file, line: marked.slice(0, at).split('\n').length });
  }
}

/** The runtime gives no position for an unexpected token, so find the shortest start of the text that has one. */
function firstFault(text: string): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    let faulty = false;
    try {
      JSON.parse(text.slice(0, middle));
    } catch (error) {
      faulty = messageOf(error).startsWith('Unexpected token');
    }
    if (faulty) high = middle;
    else low = middle + 1;
  }
  return low - 1;
}

function jsonMessages(text: string, file: string): Messages {
  const messages: Messages = new Map();
  const visit = (value: unknown, path: string, depth: number): void => {
    if (depth > MAX_JSON_DEPTH) throw new DataError(`nested more than ${MAX_JSON_DEPTH} deep`, { file });
    if (typeof value === 'string') {
      const colon = value.indexOf(':');
      messages.set(path, { text: value.slice(colon + 1), line: Number(value.slice(0, colon)) });
    }
    if (typeof value !== 'object' || value === null) return;
    const isMessage = MESSAGE_FIELDS.some((field) => field in value);
    const onlyMessage =
      isMessage && Object.keys(value).every((key) => [...MESSAGE_FIELDS, ...NOTE_FIELDS].includes(key));
    for (const [key, child] of Object.entries(value)) {
      // Keys with @ hold metadata in ARB files.
      if (key.startsWith('@') || key === '$schema' || (onlyMessage && NOTE_FIELDS.includes(key))) continue;
      visit(child, `${path}.${key}`, depth + 1);
    }
  };
  visit(parseWithLines(text.replace(/\r\n?/g, '\n'), file), '', 0);
  return messages;
}

/** Some catalogues wrap everything in their language code: `{"nb": {…}}`. */
function unwrapped(messages: Messages): Messages {
  const wrapper = /^\.[a-z]{2,3}([-_]\w+)?\./.exec(messages.keys().next().value ?? '')?.[0];
  if (wrapper === undefined || ![...messages.keys()].every((key) => key.startsWith(wrapper))) return messages;
  return new Map([...messages].map(([key, message]) => [key.slice(wrapper.length - 1), message]));
}

/** Each side is a list of files, of which later ones override earlier ones. */
export async function* readLocalePair(
  format: 'json' | 'properties',
  sides: readonly (readonly Input[])[],
  options: DecodeOptions,
): AsyncGenerator<Unit[]> {
  const read = async (inputs: readonly Input[]): Promise<Messages> => {
    const messages: Messages = new Map();
    for (const input of inputs) {
      const { text } = decodeBytes(await readBytes(input), nameOf(input), options);
      if (format === 'json') jsonMessages(text, nameOf(input)).forEach((message, key) => messages.set(key, message));
      else
        for (const { key, value, line } of parseProperties(text)) messages.set(key.normalize(), { text: value, line });
    }
    return messages;
  };
  let [sources, targets] = [await read(sides[0]), await read(sides[1])];
  if (![...sources.keys()].some((key) => targets.has(key)))
    [sources, targets] = [unwrapped(sources), unwrapped(targets)];
  yield [...sources].map(([key, { text, line }]) =>
    unitOf(text, targets.get(key)?.text ?? '', targets.get(key)?.line ?? line, key),
  );
}
