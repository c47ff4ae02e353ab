// Apertium's bilingual .dix. An entry is a sequence of pairs and paradigms, and stands for all the ways through them.
import { DataError } from '../../core/errors.js';
import { tidyText, type ReadContext } from '../units.js';
import { readXmlRecords } from '../xml-records.js';
import { childElements, firstChild, type XmlElement } from '../xml.js';
import { entryOf, type DictionaryEntry, type Side } from './entry.js';
import { grammarOf } from './grammar.js';

/** Paradigms inside paradigms multiply, so a small file could otherwise stand for billions of entries. */
const MAX_PATHS_PER_ENTRY = 5000;
const MAX_PATH_CHARACTERS = 200 << 20;
/** In a path, these enclose a grammatical symbol and start the uninflected tail. XML text cannot hold them. */
const [SYMBOL_START, SYMBOL_END, TAIL] = ['\x01', '\x02', '\x03'];
const SYMBOL = new RegExp(`${SYMBOL_START}([^${SYMBOL_END}]*)${SYMBOL_END}`, 'g');

/** Left side and right side. */
type Path = readonly [string, string];

function spell(element: XmlElement | undefined): string {
  const pieces = (element?.children ?? []).map((child) => {
    if (typeof child === 'string') return child;
    if (child.name === 's') return `${SYMBOL_START}${child.attributes.n}${SYMBOL_END}`;
    return child.name === 'g' ? TAIL + spell(child) : child.name === 'b' || child.name === 'j' ? ' ' : '';
  });
  return pieces.join('');
}

/** One side of paths that spell the same words. It has the features on which they agree. */
function sideOf(spellings: readonly string[]): Side {
  const [symbols, ...others] = spellings.map((spelling) => [...spelling.matchAll(SYMBOL)].map(([, name]) => name));
  const [head, tail = ''] = spellings[0].replace(SYMBOL, '').split(TAIL);
  const agreed = symbols.filter((symbol) => others.every((other) => other.includes(symbol)));
  return { text: tidyText(head + tail), tail: tidyText(tail) || undefined, ...grammarOf(agreed) };
}

class Expander {
  private readonly paradigms: Map<string, Path[]> = new Map();
  private spent: number = 0;

  constructor(
    private readonly file: string,
    private readonly reversed: boolean,
    private readonly context: ReadContext,
  ) {}

  /** The entries that an `<e>` stands for. One inside a paradigm is stored, and stands for none by itself. */
  add(entry: XmlElement): DictionaryEntry[] {
    const paths = this.pathsOf(entry);
    if (entry.parent?.name === 'pardef') {
      const name = entry.parent.attributes.n ?? '';
      const paradigm = this.paradigms.get(name) ?? [];
      paradigm.push(...paths);
      this.paradigms.set(name, paradigm);
      return [];
    }
    const byWords = new Map<string, Path[]>();
    for (const path of paths) {
      const key = path.join('\t').replace(SYMBOL, '');
      byWords.set(key, [...(byWords.get(key) ?? []), path]);
    }
    // A numbered sense; "D" marks the one to use by default.
    const sense = entry.attributes[this.reversed ? 'srl' : 'slr'];
    const secondary = sense !== undefined && sense !== '0' && !/\bD$/.test(sense);
    return [...byWords.values()].map((group) => {
      const [left, right] = [0, 1].map((side) => sideOf(group.map((path) => path[side])));
      return this.reversed ? entryOf(right, left, secondary) : entryOf(left, right, secondary);
    });
  }

  private pathsOf(entry: XmlElement): Path[] {
    const { r: only, i: ignored } = entry.attributes;
    if (ignored === 'yes' || only === (this.reversed ? 'LR' : 'RL')) return [];
    const place = { file: this.file, line: entry.line };
    let paths: Path[] = [['', '']];
    for (const part of childElements(entry)) {
      const endings = this.choicesOf(part);
      if (!endings) this.context.onBroken(`the paradigm "${part.attributes.n}" is not defined above`, place);
      if (!endings) return [];
      if (paths.length * endings.length > MAX_PATHS_PER_ENTRY) {
        throw new DataError(`an entry with over ${MAX_PATHS_PER_ENTRY} forms`, place);
      }
      paths = paths.flatMap(([left, right]) => endings.map((ending): Path => [left + ending[0], right + ending[1]]));
      this.spent += paths.reduce((sum, [left, right]) => sum + left.length + right.length + 16, 0);
      if (this.spent > MAX_PATH_CHARACTERS) throw new DataError('the paradigms expand to too many forms', place);
    }
    return paths;
  }

  private choicesOf(part: XmlElement): Path[] | undefined {
    if (part.name === 'par') return this.paradigms.get(part.attributes.n ?? '');
    if (part.name === 'p') return [[spell(firstChild(part, 'l')), spell(firstChild(part, 'r'))]];
    // A regular expression, for names or numbers, lists no words.
    if (part.name === 're') return [];
    const same = (part.name === 'ig' ? TAIL : '') + spell(part);
    return [[same, same]];
  }
}

/** Left to right, or `reversed`. Entries that are restricted to the other direction are left out. */
export async function readApertium(file: string, reversed: boolean, context: ReadContext): Promise<DictionaryEntry[]> {
  const expander = new Expander(file, reversed, context);
  const batches: DictionaryEntry[][] = [];
  for await (const records of readXmlRecords(file, { ...context, isRecord: ({ name }) => name === 'e' })) {
    batches.push(records.flatMap((record) => expander.add(record)));
  }
  return batches.flat();
}
