// Every number, time, date and unit must keep its value, in whatever way the two languages write it.
import type { Finding } from '../core/warning.js';
import { listOf } from '../language/language.js';
import { withoutMark } from '../text/marks.js';
import { hasConventions, separatorsOf, type Quantity } from '../text/quantities.js';
import { COPIED, isLexical, type Token } from '../text/token.js';
import { quoted, unpaired, type Reading, type Side } from './side.js';

interface Figure {
  readonly text: string;
  /** Its groups of digits with points between them, in each way that it can be read. */
  readonly readings: readonly string[];
  readonly isSpelled?: boolean;
  readonly isTime?: boolean;
}

const DIGITS = /\d+(?:[.,:]\d+)*/g;
const THOUSANDS = /^[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*(?!\d)/;
const HALF_DAY = /\d\s?[ap]\.?m\b/i;
const UNIT_STEM = 3;

const canonical = (digits: string): string =>
  digits
    .split(/[.,:]/)
    .map((group, at) => (at === 0 ? group.replace(/^0+(?=\d)/, '') : group))
    .join('.');

const isDigit = (character: string): boolean => character >= '0' && character <= '9';

const holdsNumber = ({ word, text }: Token): boolean =>
  word === COPIED.number ||
  word === COPIED.one ||
  ((isLexical(word) || word === COPIED.literal) && (isDigit(text[0]) || isDigit(text[text.length - 1])));

function readingsOf(digits: string, { language }: Reading): string[] {
  const [grouped, mark] = THOUSANDS.exec(digits) ?? [];
  if (grouped === undefined || (hasConventions(language) && mark === separatorsOf(language).decimal))
    return [canonical(digits)];
  return [canonical(grouped.replaceAll(mark, '') + digits.slice(grouped.length)), canonical(digits)];
}

function timeReadings([hour, ...rest]: readonly number[]): string[] {
  const minutes = rest.map((part) => String(part).padStart(2, '0'));
  return [[hour, ...minutes].join('.'), ...(rest.every((part) => part === 0) ? [`${hour}`, `${hour}.00`] : [])];
}

/** `isHalfDay` says that the other side too tells morning from evening, so that the hour may stand as it is. */
function figuresOf(side: Side, quantities: readonly Quantity[], isHalfDay: boolean): Figure[] {
  const { tokens, reading } = side;
  const figures: Figure[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const quantity = quantities.find(({ start }) => start === at);
    if (quantity?.kind === 'time') {
      const [hour, ...rest] = quantity.parts;
      const hours = isHalfDay ? [hour, hour % 12 || 12] : [hour];
      figures.push({
        text: side.textOf(quantity),
        readings: hours.flatMap((own) => timeReadings([own, ...rest])),
        isTime: true,
      });
      at = quantity.end - 1;
    } else if (quantity?.kind === 'amount' && quantity.written === 'words') {
      figures.push({ text: side.textOf(quantity), readings: [quantity.digits], isSpelled: true });
    } else if (holdsNumber(tokens[at])) {
      let { text } = tokens[at];
      // Thousands may have spaces between them.
      while (/^\d{1,3}(?: \d{3})*$/.test(text) && /^\d{3}(?:,\d+)?$/.test(tokens[at + 1]?.text ?? ''))
        text += ` ${tokens[++at].text}`;
      for (const [digits] of text.replaceAll(' ', '').matchAll(DIGITS))
        figures.push({ text, readings: readingsOf(digits, reading) });
    }
  }
  return figures;
}

function tellsHalfDay({ text, reading }: Side): boolean {
  const lower = text.toLowerCase();
  return HALF_DAY.test(text) || listOf(reading.language.quantities?.dayPeriods).some((word) => lower.includes(word));
}

/** Whether the same digits stand on both sides, only parted otherwise: "1,2" and "1, 2", or a date in another order. */
function haveSameGroups(own: readonly Figure[], other: readonly Figure[]): boolean {
  const [left, right] = [own, other].map((figures) => {
    const groups = figures.flatMap(({ text, isSpelled }) => (isSpelled ? [text] : (text.match(/\d+/g) ?? [])));
    return (groups.length > 2 && figures.length !== 1 ? groups.map(canonical).sort() : groups).join();
  });
  return (
    left === right || (own.length !== other.length && left.split(',').sort().join() === right.split(',').sort().join())
  );
}

export class NumberCheck {
  constructor(private readonly target: Reading) {}

  check(source: Side, target: Side): Finding[] {
    const quantities = source.reading.quantities.read(source.tokens);
    if (quantities.length === 0 && !source.tokens.some(holdsNumber) && !target.tokens.some(holdsNumber)) return [];
    return [
      ...this.checkValues(source, target, quantities),
      ...quantities.flatMap((own) => this.checkWords(own, source, target)),
    ];
  }

  private checkValues(source: Side, target: Side, quantities: readonly Quantity[]): Finding[] {
    const given = figuresOf(source, quantities, tellsHalfDay(target));
    const found = figuresOf(target, target.reading.quantities.read(target.tokens), tellsHalfDay(source));
    const [lost, added] = unpaired(given, found, (own, other) =>
      own.readings.some((one) => other.readings.includes(one)),
    );
    if (!lost.some(({ isTime }) => isTime) && haveSameGroups(lost, added)) return [];
    const unanswered = (figures: readonly Figure[], { reading, words }: Side): Figure[] => {
      const spelled = reading.quantities.numberWords.valuesIn(words);
      return figures.filter(({ readings }) => !spelled.has(Number(readings[0])));
    };
    const { numberWords } = target.reading.quantities;
    const missing = unanswered(lost, target).filter(({ isSpelled }) => !isSpelled || numberWords.isKnown);
    // Many words for numbers are other words too, so one counts only in the place of another number.
    const extra = unanswered(added, source).filter(({ isSpelled }) => !isSpelled || missing.length > 0);
    if (missing.length + extra.length === 0) return [];
    const [was, is] = [missing, extra].map((figures) => quoted(figures.map(({ text }) => text)));
    const message = !is
      ? `A number is missing: ${was}`
      : was
        ? `A number has changed: ${was} became ${is}`
        : `The translation has a number that the source lacks: ${is}`;
    const isIn = (words: readonly string[], translation: readonly string[]): boolean => {
      const [own, other] = [
        source.reading.quantities.numberWords.valuesIn(words),
        numberWords.valuesIn(translation.map(withoutMark)),
      ];
      const isLost = missing.some(({ readings }) => own.has(Number(readings[0])) && !other.has(Number(readings[0])));
      return (
        isLost ||
        translation.some((word) => !words.includes(word) && extra.some(({ text }) => text.toLowerCase() === word))
      );
    };
    return [{ kind: 'number', message, isIn }];
  }

  /** The words that a value needs beside it: a date's month, an amount's unit. */
  private checkWords(quantity: Quantity, source: Side, target: Side): Finding[] {
    const text = source.textOf(quantity);
    const lower = target.text.toLowerCase();
    const has = (word: string): boolean =>
      target.words.some((own) => own.startsWith(word.toLowerCase().slice(0, UNIT_STEM)));
    if (quantity.kind === 'date' && this.target.writer) {
      const isNamed = has(this.target.writer.monthName(quantity.month));
      const isKept = isNamed || new RegExp(`[./-]0?${quantity.month}\\b|\\b0?${quantity.month}[./-]`).test(lower);
      return isKept ? [] : [{ kind: 'number', message: `The month of "${text}" is missing or has changed` }];
    }
    if (quantity.kind !== 'amount') return [];
    const { symbol, measure, digits } = quantity;
    const { measures } = this.target.quantities;
    let isKept = symbol === undefined || new RegExp(`(?<!\\p{L})${symbol.trim()}(?!\\p{L})`, 'iu').test(lower);
    if (measure && this.target.writer) {
      const own = source.words[quantity.end - 1];
      const names = [1, Number(digits)].map((value) => this.target.writer!.unitName(measure, value).toLowerCase());
      isKept =
        target.words.some((word) => word === own || measures.get(word) === measure) ||
        names.some((name) => lower.includes(name));
    }
    return isKept ? [] : [{ kind: 'unit', message: `The unit of "${text}" is missing or has changed` }];
  }
}
