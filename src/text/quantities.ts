// Finds the numbers, dates, times and measures of a sentence, and reads their values. What is doubtful is left out,
// and so is copied as it stands: a version, an address, a date in digits alone.
import { ANY_LANGUAGE, languageOf, listOf, tableOf, type Language } from '../language/language.js';
import { INNER_HYPHEN } from './marks.js';
import { NumberWords } from './number-words.js';
import { COPIED, isLexical, OPEN_QUOTE, type Token } from './token.js';

export interface Amount {
  readonly kind: 'amount';
  /** In digits, with a point before any decimals. */
  readonly digits: string;
  readonly written: 'plain' | 'grouped' | 'words';
  /** A symbol such as "MB", with the space before it. */
  readonly symbol?: string;
  /** A unit as `Intl` names it. */
  readonly measure?: string;
}

export interface CalendarDate {
  readonly kind: 'date';
  readonly year?: number;
  /** From 1. */
  readonly month: number;
  readonly day?: number;
  readonly hasPreposition: boolean;
}

export interface ClockTime {
  readonly kind: 'time';
  /** Hours from 0 to 23, and then any minutes and seconds. */
  readonly parts: readonly number[];
  readonly hasPreposition: boolean;
}

type Value = Amount | CalendarDate | ClockTime | { readonly kind: 'ordinal'; readonly value: number };

/** It covers the tokens from `start` up to `end`. */
export type Quantity = Value & { readonly start: number; readonly end: number };

const TWELVE_HOUR_TIME = /^(1[0-2]|0?[1-9])(?:[:.]([0-5]\d))?(?::([0-5]\d))?\s?([ap])(?:m|\.m\.?)$/i;
const MOST_TIME_TOKENS = 5;
const YEAR = /^[12]\d{3}$/;
const CURRENCY = /^\p{Sc}$/u;
const DOTTED = /\d\.\d+\.\d/;

export const startsWithDigit = ({ text }: Token): boolean => text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57;

/** The marks that a language puts before decimals and between thousands. */
export function separatorsOf({ code }: Language): { decimal: string; group: string } {
  const parts = new Intl.NumberFormat(code).formatToParts(1234567.5);
  const [decimal, group] = ['decimal', 'group'].map((type) => parts.find((part) => part.type === type)?.value ?? '');
  return { decimal, group };
}

function monthsOf({ code }: Language): Map<string, number> {
  const months = new Map<string, number>();
  for (const style of ['long', 'short'] as const) {
    const format = new Intl.DateTimeFormat(code, { month: style, day: 'numeric', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const name = format.formatToParts(Date.UTC(2000, month - 1)).find(({ type }) => type === 'month')!.value;
      if (!isLexical(name.toLowerCase()) || /\d/.test(name)) continue;
      for (const form of style === 'long' && month === 9 ? [name, name.slice(0, 4)] : [name.replace('.', '')])
        months.set(form, month).set(form.toUpperCase(), month);
    }
  }
  return months;
}

/** Whether `Intl` has the language's conventions, and does not fall back on the machine's. */
export const hasConventions = ({ code }: Language): boolean =>
  /^[a-z]{2,3}$/.test(code) && Intl.NumberFormat.supportedLocalesOf(code).length > 0;

export class QuantityReader {
  readonly numberWords: NumberWords;
  readonly symbols: ReadonlySet<string> = new Set(listOf(languageOf(ANY_LANGUAGE).quantities?.units));
  readonly measures: ReadonlyMap<string, string>;
  private readonly words: Record<'units' | 'versions' | 'dimensions' | 'inDate' | 'ordinal' | 'function', Set<string>>;
  /** These two come from `Intl`, which is slow to start, and so are made on first use. */
  private months: ReadonlyMap<string, number> | undefined;
  private separated: RegExp | undefined;

  constructor(private readonly language: Language) {
    const { measures, units, versions, dimensions, inDate, ordinal } = language.quantities ?? {};
    const set = (list?: string | readonly string[]): Set<string> => new Set(listOf(list));
    this.numberWords = new NumberWords(language);
    this.measures = tableOf(measures);
    this.words = {
      units: set(units),
      versions: set(versions),
      dimensions: set(dimensions),
      inDate: set(inDate),
      ordinal: set(ordinal),
      function: set(language.functionWords),
    };
  }

  /** In order, and without overlaps. */
  read(tokens: readonly Token[]): Quantity[] {
    const found: Quantity[] = [];
    for (let at = 0, free = 0; at < tokens.length; at++) {
      const isInDigits = startsWithDigit(tokens[at]);
      if (!isInDigits && this.numberWords.valueOf(tokens[at].word) === undefined) continue;
      const quantity = isInDigits
        ? (this.timeAt(tokens, at) ??
          this.dateAt(tokens, at) ??
          this.ordinalAt(tokens, at) ??
          this.amountAt(tokens, at))
        : this.spelledAt(tokens, at);
      if (!quantity || quantity.start < free) continue;
      found.push(quantity);
      at = (free = quantity.end) - 1;
    }
    return found;
  }

  private timeAt(tokens: readonly Token[], first: number): Quantity | undefined {
    let [text, found, end] = ['', null as RegExpExecArray | null, first];
    for (let at = first; at < Math.min(tokens.length, first + MOST_TIME_TOKENS); at++) {
      text += (at > first ? tokens[at].space : '') + tokens[at].text;
      const match = /[m.]$/i.test(text) ? TWELVE_HOUR_TIME.exec(text) : null;
      if (match) [found, end] = [match, at + 1];
    }
    // In "3 am Tag" it is the language's own word.
    if (!found || (this.language.quantities?.onDate === 'am' && tokens[end - 1].text === 'am')) return undefined;
    const [, hour, minute, second, half] = found;
    const parts = [(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0), ...[minute, second].filter(Boolean).map(Number)];
    const hasPreposition = first > 0 && tokens[first - 1].word === this.language.quantities?.atTime;
    return { kind: 'time', parts, hasPreposition, start: first - +hasPreposition, end };
  }

  private monthOf(token: Token | undefined): number | undefined {
    if (!token || token.text.length < 3 || !isLexical(token.word)) return undefined;
    return (this.months ??= hasConventions(this.language) ? monthsOf(this.language) : new Map()).get(token.text);
  }

  /** The token at `digits` is the day or, after a month alone, the year. */
  private dateAt(tokens: readonly Token[], digits: number): Quantity | undefined {
    const { inDate, ordinal } = this.words;
    const isStop = (at: number): boolean => tokens[at]?.word === '.' && tokens[at].space === '';
    const isInDate = (at: number): boolean => inDate.has(tokens[at]?.word);
    const [, number, ending] = /^(\d*)(.*)$/s.exec(tokens[digits].text.toLowerCase())!;
    const isYear = YEAR.test(tokens[digits].text);
    const day = isYear ? undefined : Number(number);
    if (day !== undefined && (day < 1 || day > 31 || (ending !== '' && !ordinal.has(ending)))) return undefined;

    let [start, end] = [digits, digits + 1];
    const after = end + +(isInDate(end) || (isStop(end) && ordinal.has('.')));
    const before = start - 1 - +(isInDate(start - 1) || (isStop(start - 1) && tokens[start - 2]?.text.length <= 4));
    let month = isYear ? undefined : this.monthOf(tokens[after]);
    if (month) {
      end = after + 1;
      if (isInDate(start - 1) && isInDate(digits + 1)) start--;
    } else if ((month = this.monthOf(tokens[before]))) start = before;
    else return undefined;

    let year = isYear ? Number(number) : undefined;
    const yearAt = end + +(tokens[end]?.word === ',' || isStop(end) || isInDate(end));
    if (!isYear && YEAR.test(tokens[yearAt]?.text ?? '')) [year, end] = [Number(tokens[yearAt].text), yearAt + 1];
    // A range of days, or a day that the month does not have.
    const isRange = [start - 1, end].some((at) => tokens[at]?.word === INNER_HYPHEN || tokens[at]?.word === '–');
    if (isRange || new Date(Date.UTC(year ?? 2000, month - 1, day ?? 1)).getUTCMonth() !== month - 1) return undefined;
    const hasPreposition = !isYear && start > 0 && tokens[start - 1].word === this.language.quantities?.onDate;
    return { kind: 'date', year, month, day, hasPreposition, start: start - +hasPreposition, end };
  }

  private ordinalAt(tokens: readonly Token[], start: number): Quantity | undefined {
    const [, digits, ending] = /^(\d{1,9})(\p{L}+)$/u.exec(tokens[start].word) ?? [];
    if (!this.words.ordinal.has(ending) || tokens[start + 1]?.word === INNER_HYPHEN) return undefined;
    return { kind: 'ordinal', value: Number(digits), start, end: start + 1 };
  }

  private amountAt(tokens: readonly Token[], start: number): Quantity | undefined {
    const [, number, attached] = /^([\d.,]*\d)(\p{L}*)$/u.exec(tokens[start].text) ?? [];
    if (number === undefined || (attached !== '' && !this.symbols.has(attached))) return undefined;
    const unit = attached ? { symbol: attached, end: start + 1 } : this.unitAt(tokens, start + 1);
    const amount = { kind: 'amount', written: 'plain', start, ...unit } as const;
    if (/^\d+$/.test(number)) return unit.symbol || unit.measure ? { ...amount, digits: number } : undefined;

    const [, whole, decimals] = (this.separated ??= this.patternOfSeparated()).exec(number) ?? [];
    if (whole === undefined) return undefined;
    const isGrouped = /\D/.test(whole);
    const hasUnit = unit.symbol !== undefined || unit.measure !== undefined;
    if (!hasUnit && !this.isAmount(tokens, start, isGrouped)) return undefined;
    const digits = whole.replace(/\D/g, '') + (decimals ? `.${decimals}` : '');
    return { ...amount, digits, written: isGrouped ? 'grouped' : 'plain' };
  }

  private patternOfSeparated(): RegExp {
    if (!hasConventions(this.language)) return /$./;
    const { decimal, group } = separatorsOf(this.language);
    return new RegExp(String.raw`^([1-9]\d{0,2}(?:[${group}]\d{3})+|\d{1,15})(?:[${decimal}](\d{1,15}))?$`);
  }

  private unitAt(tokens: readonly Token[], at: number): { symbol?: string; measure?: string; end: number } {
    const [unit, next] = [tokens[at], tokens[at + 1]] as (Token | undefined)[];
    if (!unit || next?.word === INNER_HYPHEN) return { end: at };
    if (this.symbols.has(unit.text)) return { symbol: unit.space + unit.text, end: at + 1 };
    const measure = this.measures.get(unit.word);
    const isClosing = !next || /^[.,;)×]$/.test(next.word) || this.words.dimensions.has(next.word);
    return measure && (isClosing || !this.words.function.has(unit.word)) ? { measure, end: at + 1 } : { end: at };
  }

  /** Whether a number with separators counts something, rather than naming a version or a section. */
  private isAmount(tokens: readonly Token[], at: number, isGrouped: boolean): boolean {
    const [before, after] = [tokens[at - 1], tokens[at + 1]] as (Token | undefined)[];
    const { units, versions } = this.words;
    if (before && CURRENCY.test(before.text)) return true;
    if (
      before &&
      ((tokens[at].space === '' && before.word !== '(' && before.word !== '-') || before.word === OPEN_QUOTE)
    )
      return false;
    if (after && (units.has(after.word) || /^[%°]/.test(after.text) || CURRENCY.test(after.text))) return true;
    if (isGrouped) return !versions.has(before?.word ?? '');
    if (tokens.some(({ word, text }) => versions.has(word) || DOTTED.test(text))) return false;
    // A name before it, or before an earlier number, makes it a version: "Python 3.9 or 3.10".
    const followsName = ({ word }: Token, index: number): boolean =>
      word === COPIED.number && index > 0 && /\p{Lu}/u.test(tokens[index - 1].text.slice(+(index === 1 && at > 1)));
    return before !== undefined && this.words.function.has(before.word) && !tokens.some(followsName);
  }

  private spelledAt(tokens: readonly Token[], start: number): Quantity | undefined {
    const words = tokens.slice(start, start + 24).map(({ word }) => word);
    const { value, end: length } = this.numberWords.numberAt(words, 0)!;
    const end = start + length;
    // "one" is as often a pronoun or an article, and "two-sided" is a word of its own.
    if (value < 2 || tokens[start - 1]?.word === INNER_HYPHEN || tokens[end]?.word === INNER_HYPHEN) return undefined;
    // "a hundred" and "2 million" are left to the words around them.
    if (this.numberWords.valueOf(words[0])! >= 100 && length === 1) return undefined;
    return { kind: 'amount', digits: String(value), written: 'words', start, ...this.unitAt(tokens, end) };
  }
}
