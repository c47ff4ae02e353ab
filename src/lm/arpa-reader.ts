import { DataError } from '../core/errors.js';
import { RESERVED_NAMES, SENTENCE_END, SENTENCE_START, UNKNOWN, type VocabularyBuilder } from '../core/vocabulary.js';
import { nameOf, type Input } from '../formats/bytes.js';
import { readLines } from '../formats/lines.js';
import { addArpaWord, splitFields } from './arpa-words.js';
import { compileLanguageModel } from './compile.js';
import { MAX_ORDER } from './estimate.js';
import type { LanguageModel } from './language-model.js';
import { NgramTrie } from './ngram-trie.js';

/** What KenLM and Moses give an unknown word when the model has no `<unk>`. It also stands in for -inf. */
const LOG10_FLOOR = -100;
/** Some toolkits round a certainty to slightly more than 1. */
const LOG10_ROUNDING = 1e-3;
const QUOTED_LENGTH = 60;

const quote = (text: string): string =>
  JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);

class ArpaParser {
  private stage: 'preamble' | 'counts' | 'ngrams' | 'ended' = 'preamble';
  private lineNumber: number = 0;
  /** How many n-grams of each length the header promises. */
  private readonly declared: number[] = [];
  /** The length of the n-grams in the present section, and how many have been read. */
  private length: number = 0;
  private found: number = 0;
  private trie: NgramTrie = new NgramTrie(0);
  private readonly ids: Map<string, number> = new Map();
  private readonly ngram: Int32Array = new Int32Array(MAX_ORDER);

  constructor(
    private readonly file: string,
    private readonly vocabulary: VocabularyBuilder,
  ) {}

  read(line: string): void {
    this.lineNumber++;
    const fields = splitFields(line);
    if (fields.length === 0) return;
    if (this.stage === 'preamble') this.readPreamble(fields[0]);
    else if (this.stage === 'ended') this.fail(`found ${quote(line)} after \\end\\`);
    else if (fields[0].startsWith('\\')) this.readHeading(fields.join(' '));
    else if (this.stage === 'counts') this.readCount(fields.join(' '));
    else this.readNgram(fields);
  }

  finish(): LanguageModel {
    const { file, trie } = this;
    if (this.stage === 'preamble') throw new DataError('not an ARPA language model: it has no \\data\\ line', { file });
    if (this.stage !== 'ended') this.fail('the file is cut short: it stops before \\end\\');
    for (const id of [SENTENCE_START, SENTENCE_END]) {
      if (!trie.hasUnigram(id)) throw new DataError(`${RESERVED_NAMES[id]} is not among the 1-grams`, { file });
    }
    if (!trie.hasUnigram(UNKNOWN)) trie.add([UNKNOWN], 1, LOG10_FLOOR * Math.LN10, 0);
    return compileLanguageModel(trie.freeze(this.vocabulary.size));
  }

  private readPreamble(firstField: string): void {
    if (firstField.toLowerCase() === '\\data\\') this.stage = 'counts';
    else if (firstField === 'iARPA' || firstField === 'qARPA') {
      this.fail(`this is IRSTLM's ${firstField} format; convert it to ARPA with "compile-lm --text=yes"`);
    }
  }

  private readCount(line: string): void {
    const length = this.declared.length + 1;
    const match = /^ngram (\d+) ?= ?(\d+)$/i.exec(line);
    if (!match || Number(match[1]) !== length) this.fail(`expected "ngram ${length}=COUNT", found ${quote(line)}`);
    if (length > MAX_ORDER) this.fail(`the order of a language model can be at most ${MAX_ORDER}`);
    this.declared.push(Number(match[2]));
  }

  private readHeading(line: string): void {
    const { declared, length, found } = this;
    if (declared.length === 0) this.fail(`expected "ngram 1=COUNT", found ${line}`);
    if (length > 0 && found !== declared[length - 1]) {
      this.fail(`the header promises ${declared[length - 1]} ${length}-grams, but the section has ${found}`);
    }
    const isEnd = line.toLowerCase() === '\\end\\';
    // A writer may leave out the sections at the end that have nothing in them.
    const isComplete = length > 0 && declared.slice(length).every((count) => count === 0);
    const expected = length === declared.length ? '\\end\\' : `\\${length + 1}-grams:`;
    if (line.toLowerCase() !== expected && !(isEnd && isComplete))
      this.fail(`expected ${expected}, found ${quote(line)}`);
    if (length === 0) this.trie = new NgramTrie(declared.length);
    this.stage = isEnd ? 'ended' : 'ngrams';
    this.length++;
    this.found = 0;
  }

  private readNgram(fields: readonly string[]): void {
    const { length, ngram } = this;
    if (fields.length !== length + 1 && fields.length !== length + 2) {
      this.fail(
        `expected a log probability, a ${length}-gram and perhaps a back-off weight, found ${quote(fields.join(' '))}`,
      );
    }
    const log10Prob = this.parseLog10(fields[0]);
    if (log10Prob > LOG10_ROUNDING) this.fail(`the log probability ${fields[0]} is above 0`);
    const log10Backoff = fields.length > length + 1 ? this.parseLog10(fields[length + 1]) : 0;
    if (length === 1) this.ids.set(fields[1], addArpaWord(this.vocabulary, fields[1]));
    for (let i = 0; i < length; i++) {
      ngram[i] = this.ids.get(fields[i + 1]) ?? this.fail(`${quote(fields[i + 1])} is not among the 1-grams`);
    }
    if (!this.trie.add(ngram, length, Math.min(log10Prob, 0) * Math.LN10, log10Backoff * Math.LN10)) {
      this.fail(`${quote(fields.slice(1, length + 1).join(' '))} is listed twice`);
    }
    this.found++;
  }

  private parseLog10(field: string): number {
    const value = Number(field);
    if (Number.isFinite(Math.fround(value * Math.LN10))) return value;
    return /^-inf(inity)?$/i.test(field) ? LOG10_FLOOR : this.fail(`expected a logarithm, found ${quote(field)}`);
  }

  private fail(cause: string): never {
    throw new DataError(cause, { file: this.file, line: this.lineNumber });
  }
}

/** Streams an ARPA file, gzipped or not, and adds its words to `vocabulary`. */
export async function readArpa(file: Input, vocabulary: VocabularyBuilder): Promise<LanguageModel> {
  const parser = new ArpaParser(nameOf(file), vocabulary);
  for await (const lines of readLines(file)) for (const line of lines) parser.read(line);
  return parser.finish();
}
