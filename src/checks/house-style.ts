// Whether the memory's translators leave a kind of quantity as the source writes it. Some house styles do.
import { evenlySpread } from '../core/arrays.js';
import { sentenceOf } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import { wordId } from '../core/vocabulary.js';
import type { ModelWith } from '../engine/model.js';
import type { MemoryParts } from '../memory/translation-memory.js';
import { untaggedTokens } from '../text/markup.js';
import type { Quantity, QuantityReader } from '../text/quantities.js';
import { COPIED, joinTokens } from '../text/token.js';

const MOST_PAIRS = 20_000;
const MOST_READ = 400;
/** The style is plain if it was seen this often, and in this share of the cases. */
const [LEAST_CASES, LEAST_SHARE] = [5, 0.9];
/** Spares most pairs the tokeniser. */
const MAY_BE_REWRITTEN = /\d[.,]\d|\d ?[ap]\.?m\b|\p{Lu}\p{Ll}{2,8}\.? \d{1,2}(?:st|nd|rd|th)?, \d{4}/iu;

function styleOf(quantity: Quantity): string | undefined {
  if (quantity.kind !== 'amount') return quantity.kind;
  return quantity.written === 'grouped' ? 'grouped' : quantity.digits.includes('.') ? 'decimal' : undefined;
}

export class HouseStyle {
  /** For each style, whether each case of it was kept. The memory is read when the first quantity comes. */
  private cases: Map<string | undefined, boolean[]> | undefined;

  constructor(
    private readonly model: ModelWith<MemoryParts>,
    private readonly reader: QuantityReader,
  ) {}

  keeps(quantity: Quantity): boolean {
    const cases = (this.cases ??= this.survey()).get(styleOf(quantity)) ?? [];
    const kept = cases.filter(Boolean).length;
    return kept >= LEAST_CASES && kept >= LEAST_SHARE * cases.length;
  }

  private survey(): Map<string | undefined, boolean[]> {
    const cases = new Map<string | undefined, boolean[]>();
    const { memory, words } = this.model.parts;
    if (!memory) return cases;
    const withNumbers = sentenceOf(memory.postings, wordId(words.source, COPIED.number));
    const likely = Array.from(evenlySpread(withNumbers.length, MOST_PAIRS), (at) => withNumbers[at]).filter((pair) =>
      MAY_BE_REWRITTEN.test(stringAt(memory.sources, pair)),
    );
    for (const at of evenlySpread(likely.length, MOST_READ)) {
      const tokens = untaggedTokens(stringAt(memory.sources, likely[at]));
      for (const quantity of this.reader.read(tokens)) {
        const first = quantity.start + +('hasPreposition' in quantity && quantity.hasPreposition);
        const text = joinTokens(tokens.slice(first, quantity.kind === 'amount' ? first + 1 : quantity.end));
        const style = styleOf(quantity);
        cases.set(style, [...(cases.get(style) ?? []), stringAt(memory.targets, likely[at]).includes(text)]);
      }
    }
    return cases;
  }
}
