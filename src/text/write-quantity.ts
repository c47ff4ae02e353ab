// Writes a quantity as a language writes it. `Intl` knows the conventions, and the profile the words around them.
import { listOf, type Language } from '../language/language.js';
import { NumberWords } from './number-words.js';
import { separatorsOf, type Amount, type CalendarDate, type ClockTime, type Quantity } from './quantities.js';

const MILLION = 1e6;
/** Up to this, a number that came in words is given in words. Above, their forms and joints differ too much. */
const LARGEST_SPELLED = 99;

export class QuantityWriter {
  private readonly numberWords: NumberWords;
  private readonly words: NonNullable<Language['quantities']>;
  private readonly formats: Map<string, Intl.NumberFormat | Intl.DateTimeFormat> = new Map();
  private decimal: string | undefined;

  /** `hasConventions` must hold for the language. */
  constructor(private readonly language: Language) {
    this.numberWords = new NumberWords(language);
    this.words = language.quantities ?? {};
  }

  /** Whether the language has its own word for the preposition that a date or a time came with. */
  hasPrepositionFor({ kind }: Quantity): boolean {
    return (kind === 'date' ? this.words.onDate : this.words.atTime) !== undefined;
  }

  write(quantity: Quantity): string {
    if (quantity.kind === 'date') return this.date(quantity);
    if (quantity.kind === 'time') return this.time(quantity);
    return quantity.kind === 'ordinal' ? this.ordinal(quantity.value) : this.amount(quantity);
  }

  /** The word for a measure, in the form that goes with this value. */
  unitName(measure: string, value: number): string {
    const parts = this.numbers({ style: 'unit', unit: measure, unitDisplay: 'long' }).formatToParts(value);
    return parts.find(({ type }) => type === 'unit')?.value ?? measure;
  }

  monthName(month: number): string {
    return this.dates({ month: 'long' }).format(Date.UTC(2000, month - 1));
  }

  private amount({ digits, written, symbol = '', measure }: Amount): string {
    const value = Number(digits);
    const unit = measure ? ` ${this.unitName(measure, value)}` : symbol;
    if (written === 'words' && value <= LARGEST_SPELLED) return (this.numberWords.wordFor(value) ?? digits) + unit;
    if (written === 'words' && value % MILLION === 0) {
      const compact = this.numbers({ notation: 'compact', compactDisplay: 'long', maximumFractionDigits: 6 });
      return compact.format(value) + unit;
    }
    // The digits are not put through a float, which could round them.
    const [whole, decimals] = digits.split('.');
    const grouped = written === 'plain' ? whole : this.numbers({}).format(BigInt(whole));
    return grouped + (decimals ? (this.decimal ??= separatorsOf(this.language).decimal) + decimals : '') + unit;
  }

  private ordinal(value: number): string {
    const endings = listOf(this.words.ordinal);
    const isTeen = value % 100 > 10 && value % 100 < 14;
    return value + ((isTeen ? undefined : endings[(value % 10) - 1]) ?? endings.at(-1) ?? '.');
  }

  private date({ year, month, day, hasPreposition }: CalendarDate): string {
    const format = this.dates({ year: year ? 'numeric' : undefined, month: 'long', day: day ? 'numeric' : undefined });
    const date = format.format(Date.UTC(year ?? 2000, month - 1, day ?? 1));
    return [hasPreposition && this.words.onDate, date].filter(Boolean).join(' ');
  }

  private time({ parts, hasPreposition }: ClockTime): string {
    const format = this.dates({ hour: 'numeric', minute: '2-digit', second: parts.length > 2 ? '2-digit' : undefined });
    const time = format.format(Date.UTC(2000, 0, 1, parts[0], parts[1] ?? 0, parts[2] ?? 0));
    return [hasPreposition && this.words.atTime, time, this.words.afterTime].filter(Boolean).join(' ');
  }

  private numbers(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    return this.cached(`n${JSON.stringify(options)}`, () => new Intl.NumberFormat(this.language.code, options));
  }

  private dates(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const make = (): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat(this.language.code, { ...options, timeZone: 'UTC' });
    return this.cached(`d${JSON.stringify(options)}`, make);
  }

  private cached<Format extends Intl.NumberFormat | Intl.DateTimeFormat>(key: string, make: () => Format): Format {
    if (!this.formats.has(key)) this.formats.set(key, make());
    return this.formats.get(key) as Format;
  }
}
