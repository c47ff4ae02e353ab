// A researcher's own word links and target factors. Their files have a line for each line of the training text, and
// count its words as they stand between spaces. Each of Fuge's tokens takes what was said of the word that it lies in.
import { IntList } from '../core/arrays.js';
import { packLink, TextBuilder, type Alignment, type Text } from '../core/corpus.js';
import { counted } from '../core/counted.js';
import { DataError, UsageError, type Place } from '../core/errors.js';
import { readAllLines } from '../formats/lines.js';
import type { Pair } from '../formats/pairs.js';
import { untaggedTokens } from '../text/markup.js';
import type { Token } from '../text/token.js';

export interface Annotations {
  readonly alignment?: Alignment;
  /** For each factor, a value for each token of the target side. */
  readonly factors?: readonly Text[];
}

interface AnnotationFile {
  readonly file: string;
  readonly lines: readonly string[];
}

const MOST_FACTORS = 4;

const wordsOf = (line: string): string[] => line.normalize('NFC').match(/\S+/g) ?? [];
const isMark = ({ text }: Token): boolean => !/[\p{L}\p{N}]/u.test(text);

/** For each word between spaces, the tokens that lie in it. */
function tokensOfWords(text: string, tokens: readonly Token[]): number[][] {
  return Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) =>
    tokens.flatMap(({ offset }, at) => (offset >= index && offset < index + word.length ? at : [])),
  );
}

/** Several tokens on each side are linked in order if they are equally many, and otherwise each to each. */
export function linkAll(sources: readonly number[], targets: readonly number[]): number[] {
  if (sources.length === targets.length) return sources.map((source, at) => packLink(source, targets[at]));
  return sources.flatMap((source) => targets.map((target) => packLink(source, target)));
}

/** The marks that cling to a word are linked to marks alone. */
function linkWords(
  from: readonly number[],
  to: readonly number[],
  source: readonly Token[],
  target: readonly Token[],
): number[] {
  const [sources, targets] = [from.filter((at) => !isMark(source[at])), to.filter((at) => !isMark(target[at]))];
  if (sources.length === 0 || targets.length === 0) return linkAll(from, to);
  const marks = linkAll(
    from.filter((at) => isMark(source[at])),
    to.filter((at) => isMark(target[at])),
  );
  return [...linkAll(sources, targets), ...marks];
}

export class AnnotationReader {
  private readonly links: IntList = new IntList();
  private readonly linkStarts: IntList = new IntList();
  private readonly values: TextBuilder[] = [];
  private corpusFile: string | undefined;
  private lastLine: number = 0;

  private constructor(
    private readonly alignment?: AnnotationFile,
    private readonly factors?: AnnotationFile,
  ) {
    this.linkStarts.push(0);
  }

  static async open(files: { alignment?: readonly string[]; factors?: readonly string[] }): Promise<AnnotationReader> {
    const read = async (flag: 'alignment' | 'factors'): Promise<AnnotationFile | undefined> => {
      const [file, ...others] = files[flag] ?? [];
      if (others.length > 0) throw new UsageError(`--${flag} takes one file`);
      return file === undefined ? undefined : { file, lines: await readAllLines(file) };
    };
    return new AnnotationReader(await read('alignment'), await read('factors'));
  }

  /** Call it for every pair that is read, kept or not. */
  see({ file, line }: Pair): void {
    if (!this.alignment && !this.factors) return;
    if (file !== (this.corpusFile ??= file) || line !== ++this.lastLine)
      throw new UsageError('--alignment and --factors need one pair of line-parallel files to train on');
  }

  /** Call it for each pair that is kept. */
  add(pair: Pair): void {
    if (this.alignment) this.addLinks(this.alignment, pair, untaggedTokens(pair.source), untaggedTokens(pair.target));
    if (this.factors) this.addFactors(this.factors, pair, untaggedTokens(pair.target));
  }

  finish(): Annotations {
    for (const { file, lines } of [this.alignment, this.factors].filter((given) => given !== undefined)) {
      if (lines.slice(this.lastLine).some((line) => line.trim() !== ''))
        throw new DataError(`has ${counted(lines.length, 'line')}, but the corpus has ${this.lastLine}`, { file });
    }
    return {
      alignment: this.alignment && { links: this.links.freeze(), starts: this.linkStarts.freeze() },
      factors: this.factors && this.values.map((values) => values.freeze()),
    };
  }

  private itemsOf({ file, lines }: AnnotationFile, { line }: Pair): [items: string[], place: Place] {
    if (line > lines.length)
      throw new DataError(`has ${counted(lines.length, 'line')}, but the corpus has more`, { file });
    return [wordsOf(lines[line - 1]), { file, line }];
  }

  private addLinks(given: AnnotationFile, pair: Pair, source: readonly Token[], target: readonly Token[]): void {
    const [items, place] = this.itemsOf(given, pair);
    const [sources, targets] = [tokensOfWords(pair.source, source), tokensOfWords(pair.target, target)];
    const links = items.flatMap((item) => {
      const [, from, to] = /^(\d+)-(\d+)$/.exec(item)?.map(Number) ?? [];
      if (from === undefined) throw new DataError(`expected a link such as 0-1, found "${item.slice(0, 40)}"`, place);
      if (from < sources.length && to < targets.length) return linkWords(sources[from], targets[to], source, target);
      const size = `${sources.length} and ${counted(targets.length, 'word')}`;
      throw new DataError(`${item} lies outside a pair of ${size} (positions start at 0)`, place);
    });
    for (const link of Int32Array.from(new Set(links)).sort()) this.links.push(link);
    this.linkStarts.push(this.links.length);
  }

  private addFactors(given: AnnotationFile, pair: Pair, target: readonly Token[]): void {
    const [items, place] = this.itemsOf(given, pair);
    const words = wordsOf(pair.target);
    if (items.length !== words.length)
      throw new DataError(`has ${counted(items.length, 'word')}, but the target has ${words.length}`, place);
    const ofWords = items.map((item, at) => {
      if (item.toLowerCase().startsWith(`${words[at].toLowerCase()}|`))
        return item.slice(words[at].length + 1).split('|');
      throw new DataError(`expected "${words[at]}|TAG", found "${item.slice(0, 40)}"`, place);
    });
    const { values } = this;
    if (values.length === 0) values.push(...ofWords[0].map(() => new TextBuilder()));
    if (values.length > MOST_FACTORS) throw new DataError(`a word can have at most ${MOST_FACTORS} factors`, place);
    const odd = ofWords.findIndex((own) => own.length !== values.length || own.includes(''));
    if (odd >= 0) throw new DataError(`expected ${counted(values.length, 'factor')} in "${items[odd]}"`, place);
    const ofTokens = tokensOfWords(pair.target, target).flatMap((tokens, word) => tokens.map(() => ofWords[word]));
    values.forEach((text, factor) => text.addSentence(ofTokens.map((own) => own[factor])));
  }
}
