// How the memory's translators rendered a source word or phrase, read from the word alignment when it is asked for.
import { Joiner } from '../compounds/joiner.js';
import { linkSource, linkTarget, sentenceOf } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import type { ModelData } from '../pipeline/components.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../text/marks.js';
import { isLexical } from '../text/token.js';
import { remember } from '../core/memo.js';
import type { WordForms } from './word-forms.js';

export interface Rendering {
  /** In lower case. A bound form has its joint or hyphen. */
  readonly form: string;
  /** Whether it is the first part of a compound. */
  readonly bound: boolean;
  readonly lemma: string;
}

/** Where a phrase stands in a row of content words. */
export type Place = 'alone' | 'modifier' | 'head';

export interface Use {
  readonly sentence: number;
  readonly rendering: Rendering;
  readonly sourcePlace: Place;
  readonly targetPlace: Place;
  /** The length of the source sentence. */
  readonly length: number;
  /** Whether it is in the user's own pairs, where the memory has a base's too. */
  readonly isOwn: boolean;
  /** 1/k for the k-th use between the same neighbours: new terms follow what is varied, more than what is repeated. */
  readonly weight: number;
}

export interface Uses {
  /** In the order of the memory. */
  readonly uses: readonly Use[];
  /** How many uses each stands for, where the phrase is so frequent that it was sampled. */
  readonly step: number;
}

const MAX_SENTENCES = 400;
const MAX_TARGET_WORDS = 4;

const placeOf = (before: boolean, after: boolean): Place => (after ? 'modifier' : before ? 'head' : 'alone');

/** Both lists ascend. The search through the longer one takes steps that double. */
function inBoth(shorter: Int32Array, longer: Int32Array): Int32Array {
  let at = 0;
  return shorter.filter((sentence) => {
    for (let step = 1; step > 0 && at < longer.length;) {
      if (at + step <= longer.length && longer[at + step - 1] < sentence) {
        at += step;
        step *= 2;
      } else step >>= 1;
    }
    return at < longer.length && longer[at] === sentence;
  });
}

export class Concordance {
  private readonly targetWords: readonly string[];
  private readonly isContent: { readonly source: Uint8Array; readonly target: Uint8Array };
  private readonly joiner: Joiner | undefined;
  private readonly firstOwn: number;
  private readonly found: Map<string, Uses> = new Map();
  private readonly renderings: Map<string, Rendering> = new Map();

  constructor(
    { parts }: ModelData,
    private readonly memory: TranslationMemory,
    source: WordForms,
    private readonly target: WordForms,
  ) {
    this.firstOwn = memory.laterStarts?.at(-1) ?? Infinity;
    this.targetWords = allWords(parts.words.target);
    this.joiner = parts.targetCompounds && new Joiner(parts.targetCompounds);
    this.isContent = {
      source: Uint8Array.from(allWords(parts.words.source), (word) => +source.isContent(word)),
      target: Uint8Array.from(this.targetWords, (word) => +target.isContent(word)),
    };
  }

  usesOf(ids: readonly number[]): Uses {
    return remember(this.found, ids.join(), () => {
      const lists = ids.map((id) => sentenceOf(this.memory.postings, id));
      let sentences = lists.sort((a, b) => a.length - b.length).reduce(inBoth);
      const { tokens, starts } = this.memory.bitext.source;
      const find = (sentence: number): number => {
        for (let at = starts[sentence]; at + ids.length <= starts[sentence + 1]; at++) {
          let same = 0;
          while (same < ids.length && tokens[at + same] === ids[same]) same++;
          if (same === ids.length) return at - starts[sentence];
        }
        return -1;
      };
      if (ids.length > 1) sentences = sentences.filter((sentence) => find(sentence) >= 0);
      const step = Math.max(1, sentences.length / MAX_SENTENCES);
      const repeats = new Map<number, number>();
      const uses: Use[] = [];
      // A sample of the base's sentences, and all of the user's, up to as many again.
      const own = sentences.length - 1 - sentences.findLastIndex((sentence) => sentence < this.firstOwn);
      const stepAt = (at: number): number => (at < sentences.length - own ? step : Math.max(1, own / MAX_SENTENCES));
      for (let at = 0; at < sentences.length; at += stepAt(at)) {
        const sentence = sentences[Math.floor(at)];
        const start = find(sentence);
        const use = this.useAt(sentence, start, start + ids.length, repeats);
        if (use) uses.push(use);
      }
      return { uses, step };
    });
  }

  private useAt(sentence: number, start: number, end: number, repeats: Map<number, number>): Use | undefined {
    const span = this.alignedSpan(sentence, start, end);
    if (!span) return undefined;
    const [source, target] = [this.memory.bitext.source, this.memory.bitext.target];
    const sourceAt = (at: number): number => (at >= 0 && at < length ? source.tokens[source.starts[sentence] + at] : 0);
    const length = source.starts[sentence + 1] - source.starts[sentence];
    const [first, last] = span;
    const before = first > target.starts[sentence] ? target.tokens[first - 1] : 0;
    const after = last + 1 < target.starts[sentence + 1] ? target.tokens[last + 1] : 0;
    const rendering = this.renderingOf(first, last, this.targetWords[after] === INNER_HYPHEN);
    if (!rendering) return undefined;
    const { isContent } = this;
    const [left, right] = [sourceAt(start - 1), sourceAt(end)];
    const neighbour = isContent.source[right] ? right : isContent.source[left] ? -left : 2 ** 14 + left + 31 * right;
    const context = (Math.imul(neighbour, 40_503) + target.tokens[first]) & 0x3fffffff;
    const repeat = (repeats.get(context) ?? 0) + 1;
    repeats.set(context, repeat);
    return {
      sentence,
      rendering,
      sourcePlace: placeOf(isContent.source[left] === 1, isContent.source[right] === 1),
      targetPlace: this.joiner
        ? placeOf(isModifier(this.targetWords[before]), rendering.bound)
        : placeOf(isContent.target[before] === 1, isContent.target[after] === 1 || rendering.bound),
      length,
      isOwn: sentence >= this.firstOwn,
      weight: 1 / repeat,
    };
  }

  /** The first and last target tokens, by their place in the corpus, that translate the source words and no other content word. */
  private alignedSpan(sentence: number, start: number, end: number): [number, number] | undefined {
    const { source, target, alignment } = this.memory.bitext;
    const [sourceStart, targetStart] = [source.starts[sentence], target.starts[sentence]];
    const [linksStart, linksEnd] = [alignment.starts[sentence], alignment.starts[sentence + 1]];
    const { links } = alignment;
    const wantsContent = this.isContent.source[source.tokens[sourceStart + end - 1]];
    let [first, last] = [Infinity, -1];
    for (let at = linksStart; at < linksEnd; at++) {
      const from = linkSource(links[at]);
      const to = targetStart + linkTarget(links[at]);
      if (from < start || from >= end || this.isContent.target[target.tokens[to]] < wantsContent) continue;
      first = Math.min(first, to);
      last = Math.max(last, to);
    }
    if (last < 0) return undefined;
    const isTaken = (from: number, to: number): boolean => {
      for (let at = linksStart; at < linksEnd; at++) {
        const word = linkSource(links[at]);
        const place = targetStart + linkTarget(links[at]);
        if (place < from || place > to || (word >= start && word < end)) continue;
        if (this.isContent.source[source.tokens[sourceStart + word]]) return true;
      }
      return false;
    };
    if (isTaken(first, last)) return undefined;
    // A part of the same compound that translates nothing else belongs to this translation.
    const continues = (at: number): boolean => {
      const word = this.targetWords[target.tokens[at]];
      return isModifier(word) && word !== INNER_HYPHEN;
    };
    while (first > targetStart && continues(first - 1) && !isTaken(first - 1, first - 1)) first--;
    while (last + 1 < target.starts[sentence + 1] && continues(last) && !isTaken(last + 1, last + 1)) last++;
    return last - first < MAX_TARGET_WORDS ? [first, last] : undefined;
  }

  private renderingOf(first: number, last: number, beforeHyphen: boolean): Rendering | undefined {
    const { tokens } = this.memory.bitext.target;
    let written = this.targetWords[tokens[first]];
    if (!isLexical(written)) return undefined;
    for (let at = first + 1; at <= last; at++) {
      const word = this.targetWords[tokens[at]];
      if (word !== INNER_HYPHEN && (isSymbol(word) || !isLexical(word))) return undefined;
      if (!isModifier(written)) written += word === INNER_HYPHEN ? word : ` ${word}`;
      else written = this.joiner?.join([withoutMark(written), word]) ?? withoutMark(written) + word;
    }
    if (beforeHyphen && this.joiner) written = withoutMark(written) + INNER_HYPHEN;
    return remember(this.renderings, written, () => {
      const [form, bound] = [withoutMark(written), isModifier(written)];
      const free = bound ? (this.joiner?.freeForm(form) ?? form) : form;
      return { form, bound, lemma: this.target.of(free).lemma };
    });
  }
}
