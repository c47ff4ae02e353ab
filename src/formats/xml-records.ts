// Streams the units of a large XML file. After a fault inside a unit, a fresh parser starts behind that unit, so
// one bad export costs one unit. For this the text of the open unit is kept, and nothing before it.
import { DataError, type Place } from '../core/errors.js';
import { nameOf, type Input } from './bytes.js';
import { readText, type DecodeOptions } from './encoding.js';
import {
  declaredXmlEncoding,
  escapeXml,
  TreeBuilder,
  withoutLateDeclaration,
  XmlFault,
  type XmlElement,
} from './xml.js';

const MAX_RECORD_CHARACTERS = 8 << 20;
/** Embedded originals, as in SDLXLIFF, are single runs of text outside any unit. */
const MAX_GAP_CHARACTERS = 128 << 20;
const MAX_ENTITY_NAME = 40;
/** Short steps bound how far a stray ampersand leads the parser astray. */
const STEP = 4096;
/** How many times its own length a file may be parsed again in search of unit boundaries. */
const MAX_REPARSING = 100;

export interface RecordOptions extends DecodeOptions {
  /** Called for every element that is not inside a record, in document order. */
  readonly isRecord: (element: XmlElement) => boolean;
  /** Hears of each record that is left out. Without it, a broken record is an error. */
  readonly onBroken?: (cause: string, place: Place) => void;
}

function startTags(element: XmlElement | undefined): string {
  if (!element) return '';
  const attributes = Object.entries(element.attributes).map(
    ([name, value = '']) => ` ${name}="${escapeXml(value.replace(/\s/g, ' '))}"`,
  );
  return `${startTags(element.parent)}<${element.qualifiedName}${attributes.join('')}>`;
}

const countLines = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

class RecordScanner {
  private builder: TreeBuilder;
  private ready: XmlElement[] = [];
  /** The text from `offset`, in the parser's count, on. The first `fed` characters have been parsed. */
  private text: string = '';
  private offset: number = 0;
  private fed: number = 0;
  private budget: number = MAX_RECORD_CHARACTERS;
  private gap: number = 0;
  private broken: { record: XmlElement; cause: string; line: number } | undefined;

  constructor(
    private readonly file: string,
    private readonly options: RecordOptions,
  ) {
    this.builder = new TreeBuilder(file, options.isRecord);
  }

  scan(chunk: string, last: boolean): XmlElement[] {
    this.text += this.offset === 0 && this.text === '' ? withoutLateDeclaration(chunk) : chunk;
    this.budget += MAX_REPARSING * chunk.length;
    while (!this.broken || this.resume(last)) {
      try {
        this.feed(last);
        break;
      } catch (error) {
        if (!(error instanceof XmlFault)) throw error;
        const { record, line } = this.builder;
        if (!record || !this.options.onBroken) throw this.builder.refusal(error.message);
        this.broken = { record, cause: error.message, line };
      } finally {
        for (const record of this.builder.finished.splice(0)) this.ready.push(record);
      }
    }
    this.forget(chunk.length);
    return this.ready.splice(0);
  }

  private feed(last: boolean): void {
    while (this.fed < this.text.length) {
      const step = this.text.slice(this.fed, this.fed + STEP);
      this.fed += step.length;
      this.budget -= step.length;
      if (this.budget < 0) throw this.builder.refusal('too many units are not well-formed XML');
      this.builder.parser.write(step);
      // saxes would read on to the next semicolon, however far off, and has no public way to tell.
      const { entity } = this.builder.parser as unknown as { entity: string };
      if (entity.length > MAX_ENTITY_NAME) throw new XmlFault('not well-formed XML: "&" must be written "&amp;"');
    }
    if (last) this.builder.end();
  }

  /** Starts again behind the broken record, if its end has arrived. */
  private resume(last: boolean): boolean {
    const { record, cause, line } = this.broken as NonNullable<RecordScanner['broken']>;
    const name = record.qualifiedName.replaceAll('.', '\\.');
    const boundary = new RegExp(`</${name}\\s*>|(?=<${name}[\\s>])`, 'g');
    const from = (boundary.lastIndex = record.contentStart - this.offset);
    const found = boundary.exec(this.text)?.[0];
    if (found === undefined) {
      if (last) throw new DataError(cause, { file: this.file, line });
      return false;
    }
    const lastLine = record.line + countLines(this.text.slice(from, boundary.lastIndex));
    // The parser may have noticed only once it was in a later unit.
    const noticedInside = found === '' ? line < lastLine : line <= lastLine;
    this.options.onBroken?.(cause, { file: this.file, line: noticedInside ? line : record.line });
    const ancestors = startTags(record.parent);
    this.builder = new TreeBuilder(this.file, this.options.isRecord, lastLine - 1);
    this.text = ancestors + this.text.slice(boundary.lastIndex);
    this.offset = this.fed = 0;
    this.broken = undefined;
    return true;
  }

  private forget(arrived: number): void {
    const { record } = this.builder;
    const done = record ? record.contentStart - this.offset : this.fed;
    this.text = this.text.slice(done);
    this.offset += done;
    this.fed -= done;
    if (record && this.text.length > MAX_RECORD_CHARACTERS) {
      const cause = `<${record.qualifiedName}> is longer than ${MAX_RECORD_CHARACTERS >> 20} million characters`;
      throw new DataError(cause, { file: this.file, line: record.line });
    }
    this.gap = this.ready.length > 0 ? 0 : this.gap + arrived;
    if (this.gap > MAX_GAP_CHARACTERS) {
      throw this.builder.refusal(`no unit in ${MAX_GAP_CHARACTERS >> 20} million characters`);
    }
  }
}

/** Batches of the elements that `isRecord` picks, each as a tree with its ancestors' attributes in reach. */
export async function* readXmlRecords(input: Input, options: RecordOptions): AsyncGenerator<XmlElement[]> {
  const scanner = new RecordScanner(nameOf(input), options);
  for await (const chunk of readText(input, { ...options, declared: declaredXmlEncoding })) {
    yield scanner.scan(chunk, false);
  }
  yield scanner.scan('', true);
}
