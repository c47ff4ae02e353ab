// YAML locale files, flat or under a language's code as Rails has them. A value keeps its style where it can.
import { isMap, isScalar, isSeq, type Pair, parseAllDocuments, parseDocument, type Scalar, type YAMLMap } from 'yaml';
import { isLanguageCode, languageTag, sameLanguage } from '../../../language/codes.js';
import { type DocumentJob, type Edit, encodeOrWiden, lineEndOf, lineFinder, MAX_NESTING } from '../job.js';
import { carve, type Piece, verbatim } from '../pieces.js';
import { CATEGORIES } from '../plurals.js';
import type { Reading } from '../reading.js';
import { hashComment, type PlacedMessage, type PluralGroup, readResource } from '../resource.js';

/** Ruby's symbols, and what YAML 1.1 reads as truth values. */
const NOT_TEXT = /^(?::\w+|yes|no|on|off)$/;
/** Rails' patterns for dates and numbers. */
const PATTERN_KEY = /^(?:(?:date|time)\.formats\.|date\.order|number\..*\.(?:format|delimiter|separator)$)/;
/** Plain in every context and version, with no need to ask the parser. */
const SURELY_PLAIN = /^\p{L}[\p{L} .]{5,}\p{L}$/u;

type Entry = PlacedMessage | PluralGroup;

function canBePlain(text: string, inFlow: boolean): boolean {
  if (SURELY_PLAIN.test(text)) return true;
  if (text.startsWith(':') || (inFlow && /[,[\]{}]/.test(text))) return false;
  return (['1.1', '1.2'] as const).every((version) => {
    const document = parseDocument(`key: ${text}`, { version });
    return document.errors.length + document.warnings.length === 0 && document.get('key') === text;
  });
}

function quote(text: string, style: Scalar['type'], inFlow: boolean): string {
  if (style === 'QUOTE_DOUBLE' || /[\p{Cc}\u2028\u2029]/u.test(text)) return JSON.stringify(text);
  if (style === 'QUOTE_SINGLE') return `'${text.replaceAll("'", "''")}'`;
  return canBePlain(text, inFlow) ? text : JSON.stringify(text);
}

class YamlReader {
  /** For each message, the indentation of the line on which its entry begins. */
  readonly margins: Map<PlacedMessage, string> = new Map();
  readonly lineOf: (offset: number) => number;

  constructor(
    private readonly text: string,
    private readonly job: DocumentJob,
  ) {
    this.lineOf = lineFinder(text);
  }

  entries(node: unknown, key: string, inFlow: boolean, holder?: Pair, depth: number = 0): Entry[] {
    const below = (name: string | number): string => (key === '' ? String(name) : `${key}.${name}`);
    if (isScalar(node)) return this.message(node, key, inFlow, holder);
    if (!isMap(node) && !isSeq(node)) return [];
    if (depth > MAX_NESTING) throw this.job.tooDeep(this.lineOf(node.range![0]));
    const flow = node.flow === true;
    if (isSeq(node))
      return node.items.flatMap((item, index) => this.entries(item, below(index), flow, undefined, depth + 1));
    return (
      this.plural(node, key) ??
      node.items.flatMap((pair) => this.entries(pair.value, below(nameOf(pair)), flow, pair, depth + 1))
    );
  }

  private plural(map: YAMLMap, key: string): Entry[] | undefined {
    const labels = map.items.map(nameOf);
    if (labels.length < 2 && !/%\{count\}/.test(String(map.get('other')))) return undefined;
    if (!labels.includes('other') || !labels.every((label) => CATEGORIES.includes(label))) return undefined;
    const items = map.items.flatMap((pair, index) => {
      const [message] = isScalar(pair.value) ? this.message(pair.value, key, map.flow === true, pair) : [];
      const start = (pair.key as Scalar).range![0];
      return message
        ? [
            {
              label: labels[index],
              labelStart: this.text.indexOf(labels[index], start),
              start,
              end: message.end,
              message,
            },
          ]
        : [];
    });
    return items.length === labels.length ? [{ key, items, separator: map.flow ? ',' : undefined }] : undefined;
  }

  private message(scalar: Scalar, key: string, inFlow: boolean, holder: Pair | undefined): PlacedMessage[] {
    const { value, type, tag = '!', range } = scalar;
    if (
      typeof value !== 'string' ||
      !/^(?:!|tag:yaml.org,2002:str)$/.test(tag) ||
      (type === 'PLAIN' && NOT_TEXT.test(value))
    )
      return [];
    const start = range![0];
    const raw = this.text.slice(start, range![1]).trimEnd();
    const name = isScalar(holder?.key) ? holder.key : undefined;
    const entryStart = name?.range![0];
    const head = entryStart ?? start;
    const before = /[^\r\n]*$/.exec(this.text.slice(Math.max(0, head - 200), head))![0];
    const margin = ' '.repeat(name ? before.length : /^ */.exec(before)![0].length);
    // Lines after the first are held without the margin, so that they fit an entry at another depth.
    const spelt = raw.replace(new RegExp(`\\r?\\n(?:${margin}(?=[^\\r\\n]))?`, 'g'), '\n');
    const common = {
      key,
      note: name?.commentBefore?.trim(),
      line: this.lineOf(start),
      entryStart,
      start,
      end: start + raw.length,
      spelt,
      write: verbatim,
    };
    const header = type === 'BLOCK_FOLDED' || type === 'BLOCK_LITERAL' ? /^.*\s*/.exec(spelt)![0] : undefined;
    // A block has no escapes, so its lines are translated as they stand.
    const message: PlacedMessage =
      header === undefined
        ? { ...common, pieces: [value], rules: {}, enclose: (written) => quote(written, type, inFlow) }
        : {
            ...common,
            pieces: carve(spelt.slice(header.length), /\n *\n\s*/g, ([raw]): Piece => ({ raw, role: 'break' })),
            rules: { flowing: type === 'BLOCK_FOLDED' },
            enclose: (written) => header + written,
          };
    const placed = PATTERN_KEY.test(key) ? { ...message, pieces: [] } : message;
    this.margins.set(placed, margin);
    return [placed];
  }
}

const nameOf = ({ key }: Pair): string => (isScalar(key) ? String(key.source ?? key.value) : '');

/** The parser recurses, so what is nested past the limit must be refused before it starts. */
function checkDepth(text: string, job: DocumentJob): void {
  const deep = new RegExp(String.raw`(?:[[{]\s*(?:\w+: *)?|[-?] +){${MAX_NESTING}}|^ {${4 * MAX_NESTING}}\S`, 'm').exec(
    text,
  );
  if (deep) throw job.tooDeep(lineFinder(text)(deep.index));
}

export function readYaml(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  checkDepth(text, job);
  const reader = new YamlReader(text, job);
  const edits: Edit[] = [];
  // A lone CR ends a line in YAML, but not for the parser.
  const entries = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), {
    uniqueKeys: false,
    prettyErrors: false,
  }).flatMap(({ errors: [error], contents }) => {
    if (error)
      throw job.refusal(
        `not valid YAML: ${error.message[0].toLowerCase()}${error.message.slice(1)}`,
        reader.lineOf(error.pos[0]),
      );
    const [root] = isMap(contents) && contents.items.length === 1 ? contents.items : [];
    const code = root ? nameOf(root).replace(/^:/, '') : '';
    if (!isMap(root?.value) || !isLanguageCode(code, [job.from]) || !sameLanguage(code, job.from))
      return reader.entries(contents, '', false);
    const start = text.indexOf(code, root.key.range[0]);
    edits.push({ start, end: start + code.length, text: languageTag(job.to) });
    return reader.entries(root.value, '', false);
  });
  const lineEnd = lineEndOf(text);
  const fit = (spelt: string, message: PlacedMessage): string =>
    spelt === message.spelt
      ? text.slice(message.start, message.end)
      : spelt.replace(/\n(?=(.?))/g, (_, next) => lineEnd + (next ? reader.margins.get(message) : ''));
  return readResource(
    { text, entries, edits, fit, comment: hashComment, encode: (result) => encodeOrWiden(result, encoding, job) },
    job,
  );
}
