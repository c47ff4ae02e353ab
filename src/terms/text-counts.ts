// Frequencies in running text. Sentences can be hidden, so that a ranker can learn from terms as if they were new.
import { firstFrom, groupByKey, type Groups } from '../core/arrays.js';
import { selectSentences, sentenceCount, type Text } from '../core/corpus.js';
import { allWords, SENTENCE_END, UNKNOWN, wordId } from '../core/vocabulary.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { remember } from '../core/memo.js';

/** In a query, any word that is not a word of grammar. */
export const ANY_WORD = -1;
/** A word that is more frequent than this is sampled. */
const MAX_PLACES = 5000;
/** A longer word counts as a compound of a part only if this many letters are left for the other part. */
const SHORTEST_REST = 3;

function reversed(word: string): string {
  let result = '';
  for (let at = word.length - 1; at >= 0; at--) result += word[at];
  return result;
}

/** The model words of a phrase that is written with plain spaces and hyphens. */
export function wordsOfPhrase(phrase: string): string[] {
  if (!phrase.includes('-')) return phrase.split(' ');
  return phrase.split(/ |(-)/).flatMap((word) => (word ? [word === '-' ? INNER_HYPHEN : word] : []));
}

/** The other way round. A word that begins with an apostrophe is an ending. */
export function wordsAsPhrase(words: readonly string[]): string {
  return words.reduce((phrase, word, at) => {
    if (word === INNER_HYPHEN) return `${phrase}-`;
    return at === 0 || words[at - 1] === INNER_HYPHEN || word.startsWith("'") ? phrase + word : `${phrase} ${word}`;
  }, '');
}

export interface CompoundCount {
  /** Different words, and their occurrences. */
  readonly words: number;
  readonly uses: number;
}

export class TextCounts {
  /** The text with `SENTENCE_END` after each sentence. */
  private readonly tokens: Int32Array;
  private readonly places: Groups;
  /** By word id: 0 until it is asked, then 1 for a word of grammar and 2 for a content word. */
  private readonly kinds: Uint8Array;
  private readonly totals: Map<string, number> = new Map();
  private readonly longer: Map<string, CompoundCount> = new Map();
  private readonly sorted: { modifier?: string[]; head?: string[] } = {};
  private hidden: TextCounts | undefined;

  constructor(
    private readonly text: Text,
    private readonly isContent: (word: string) => boolean,
    private readonly words: readonly string[] = allWords(text.vocabulary),
  ) {
    const { tokens, starts } = text;
    this.tokens = new Int32Array(tokens.length + sentenceCount(text)).fill(SENTENCE_END);
    for (let sentence = 0; sentence < sentenceCount(text); sentence++)
      for (let at = starts[sentence]; at < starts[sentence + 1]; at++) this.tokens[at + sentence] = tokens[at];
    this.kinds = new Uint8Array(words.length);
    this.places = groupByKey(this.tokens, this.words.length);
  }

  get sentences(): number {
    return sentenceCount(this.text);
  }

  get size(): number {
    return this.text.tokens.length;
  }

  /** From now on, counts leave out these sentences and no others. */
  hide(sentences: readonly number[]): void {
    const hidden = new TextCounts(selectSentences(this.text, Int32Array.from(sentences)), this.isContent, this.words);
    this.hidden = sentences.length > 0 ? hidden : undefined;
    this.longer.clear();
  }

  idOf(word: string): number {
    return wordId(this.text.vocabulary, word);
  }

  idsOf(phrase: string): number[] {
    return wordsOfPhrase(phrase).map((word) => this.idOf(word));
  }

  /** How often the words stand in a row. */
  count(query: readonly number[]): number {
    if (query.includes(UNKNOWN)) return 0;
    const count =
      query.length === 1 ? this.frequency(query[0]) : remember(this.totals, query.join(), () => this.total(query));
    return count > 0 && this.hidden ? Math.max(0, count - this.hidden.count(query)) : count;
  }

  /** The sentences that hold the words in a row, hidden or not. */
  sentencesWith(query: readonly number[]): number[] {
    if (query.includes(UNKNOWN)) return [];
    const { starts } = this.text;
    const sentences = new Set<number>();
    this.forEachMatch(query, 1, (place) => {
      let [low, high] = [0, starts.length - 1];
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if (starts[middle] + middle <= place) low = middle;
        else high = middle;
      }
      sentences.add(low);
    });
    return [...sentences];
  }

  /** How many different words begin with `start` and go on. */
  wordsStarting(start: string): number {
    return remember(this.longer, start, () => this.countAmong(this.wordsAround('modifier', start, 1))).words;
  }

  /** The closed compounds with this part: the rest must be a word of the text, or one with a joint. */
  compoundsWith(role: 'modifier' | 'head', part: string): CompoundCount {
    const isWord = (text: string): boolean => text.length >= SHORTEST_REST && this.count([this.idOf(text)]) > 0;
    const isCompound = (word: string): boolean => {
      if (role === 'modifier') return isWord(word.slice(part.length));
      const rest = word.slice(0, -part.length);
      return isWord(rest) || isWord(rest.slice(0, -1));
    };
    return remember(this.longer, `${role} ${part}`, () =>
      this.countAmong(this.wordsAround(role, part, SHORTEST_REST).filter(isCompound)),
    );
  }

  /** The words that begin (or, for a head, end) with `part` and have at least `rest` letters more. */
  private wordsAround(role: 'modifier' | 'head', part: string, rest: number): string[] {
    const turn = role === 'head' ? reversed : (word: string): string => word;
    const sorted = (this.sorted[role] ??= this.words.map(turn).sort());
    const [start, found]: [string, string[]] = [turn(part), []];
    for (let at = firstFrom(sorted, start); at < sorted.length && sorted[at].startsWith(start); at++)
      if (sorted[at].length >= start.length + rest) found.push(turn(sorted[at]));
    return found;
  }

  private countAmong(words: readonly string[]): CompoundCount {
    const uses = words.map((word) => this.count([this.idOf(word)])).filter((count) => count > 0);
    return { words: uses.length, uses: uses.reduce((sum, count) => sum + count, 0) };
  }

  private frequency(id: number): number {
    return id === ANY_WORD ? Infinity : this.places.starts[id + 1] - this.places.starts[id];
  }

  private total(query: readonly number[]): number {
    const step = Math.max(1, Math.ceil(Math.min(...query.map((id) => this.frequency(id))) / MAX_PLACES));
    let count = 0;
    this.forEachMatch(query, step, () => (count += step));
    return count;
  }

  private forEachMatch(query: readonly number[], step: number, visit: (place: number) => void): void {
    let rarest = 0;
    for (let at = 1; at < query.length; at++)
      if (this.frequency(query[at]) < this.frequency(query[rarest])) rarest = at;
    const { order, starts } = this.places;
    for (let at = starts[query[rarest]]; at < starts[query[rarest] + 1]; at += step)
      if (order[at] >= rarest && this.matches(order[at] - rarest, query)) visit(order[at]);
  }

  private matches(start: number, query: readonly number[]): boolean {
    const { tokens } = this;
    if (start + query.length > tokens.length) return false;
    for (let at = 0; at < query.length; at++) {
      const token = tokens[start + at];
      if (
        query[at] === ANY_WORD
          ? (this.kinds[token] ||= 1 + +this.isContent(this.words[token])) === 1
          : token !== query[at]
      )
        return false;
    }
    return true;
  }
}
