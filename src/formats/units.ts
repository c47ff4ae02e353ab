// Every reader gives units: one piece of text in several languages. Choosing the two that are wanted happens here, once.
import type { Place } from '../core/errors.js';
import { languageFit, languageTag, sameLanguage } from '../language/codes.js';
import type { DecodeOptions } from './encoding.js';
import type { Content } from './inline-codes.js';

export const MAX_SYNONYMS = 20;
// eslint-disable-next-line no-control-regex -- control characters are read as spaces
const UNTIDY_SPACE = /[\0-\x20\x7F\x85\u2028\u2029]{2,}|[\0-\x1F\x7F\x85\u2028\u2029]/g;
/** Text below U+0300 is NFC as it stands. */
const MAY_COMPOSE = /[\u0300-\uFFFF]/;

export interface LanguagePair {
  readonly from: string;
  readonly to: string;
}

export interface Variant {
  /** Undefined where the file does not say. */
  readonly language?: string;
  readonly content: Content;
  /** The side that the file calls its source. */
  readonly original?: boolean;
  /** The text of another variant, under a second language that the file also gives it. */
  readonly alias?: boolean;
  readonly partOfSpeech?: string;
}

export type SkipReason = 'broken' | 'unfinished' | 'no translation';

export interface Unit {
  readonly line: number;
  /** What the file calls it, if anything. */
  readonly key?: string;
  readonly variants: readonly Variant[];
  /** Fuzzy, or otherwise marked as not a translation yet. */
  readonly unfinished?: boolean;
  /** Variants in one language are all good, as in a termbase, rather than ranked. */
  readonly synonyms?: boolean;
}

export interface ReadContext extends DecodeOptions {
  /** The languages asked for, source first; fewer than two while they are being detected. */
  readonly expected: readonly string[];
  /** Whether the file was found in a folder rather than named. */
  readonly found: boolean;
  readonly onBroken: (cause: string, place: Place) => void;
}

/** NFC, on one line, with single spaces. No-break spaces stay. */
export function tidyText(text: string): string {
  const line = text.replace(UNTIDY_SPACE, ' ').trim();
  return MAY_COMPOSE.test(line) ? line.normalize('NFC') : line;
}

export class VariantChooser {
  /** For each language code met, how well it serves as source and as target. */
  private readonly fits: Map<string, readonly [number, number]> = new Map();
  /** Whether any unit so far had both languages. */
  matched: boolean = false;

  constructor(private readonly languages: LanguagePair) {}

  /** The source and target of each pair in the unit. */
  choose({ variants, synonyms }: Unit): [Variant, Variant][] {
    let sources = this.best(variants, 0);
    let targets = this.best(variants, 1);
    const unnamed = variants.filter(({ language }) => language === undefined);
    if (sources.length === 0) sources = unnamed.splice(0, 1);
    if (targets.length === 0) targets = unnamed.splice(0, 1);
    this.matched ||= sources.length > 0 && targets.length > 0;
    const most = synonyms ? MAX_SYNONYMS : 1;
    const pairs: [Variant, Variant][] = [];
    for (const source of sources.slice(0, most)) {
      for (const target of targets.slice(0, most)) if (source.content !== target.content) pairs.push([source, target]);
    }
    return pairs;
  }

  /** Why no unit so far had both languages, or undefined if one had. */
  mismatch(): string | undefined {
    if (this.matched || this.fits.size === 0) return undefined;
    const { from, to } = this.languages;
    const lacking = [from, to].filter((_, side) => ![...this.fits.values()].some((fit) => fit[side] > 0));
    const found = [...new Set([...this.fits.keys()].map(languageTag))].join(', ');
    const lack =
      lacking.length > 0 ? `has no text in ${lacking.join(' or ')}` : `has no unit in both ${from} and ${to}`;
    return `${lack}; its languages are ${found}`;
  }

  private best(variants: readonly Variant[], side: 0 | 1): Variant[] {
    let best: Variant[] = [];
    let bestFit = 1;
    for (const variant of variants) {
      const fit = variant.language === undefined ? 0 : this.fitOf(variant.language)[side];
      if (fit > bestFit) [best, bestFit] = [[variant], fit];
      else if (fit === bestFit) best.push(variant);
    }
    return best;
  }

  private fitOf(language: string): readonly [number, number] {
    let fit = this.fits.get(language);
    if (!fit) this.fits.set(language, (fit = sideFits(language, this.languages)));
    return fit;
  }
}

/** How well a language serves as source and as target. Between two varieties of one language, it serves the closer. */
export function sideFits(language: string, { from, to }: LanguagePair): readonly [number, number] {
  const [source, target] = [languageFit(language, from), languageFit(language, to)];
  if (!sameLanguage(from, to) || source === 0) return [source, target];
  const isTarget = source === target ? !languageTag(to).includes('-') : target > source;
  return isTarget ? [0, target] : [source, 0];
}
