// Groups the tagged units of a run into noun phrases and chains of verbs. All positions are those of source words.
import {
  isAdverb,
  isAttribute,
  isCommonNoun,
  isFinite,
  isFullVerb,
  isNonFinite,
  isNoun,
  type SyntaxTag,
} from './tags.js';
import type { Unit } from './units.js';

export type Determination = 'definite' | 'indefinite' | 'demonstrative' | 'possessive' | 'other' | 'bare';

/** A noun with the words before it, or a pronoun. What follows the noun, such as "of the file", is another phrase. */
export interface NounPhrase {
  readonly start: number;
  readonly end: number;
  /** The last common noun if there is one: "file" in both "the %s file" and "the file %s". */
  readonly head: number;
  readonly determiner?: number;
  /** `possessive` also after a genitive. */
  readonly determination: Determination;
  /** Adjectives and participles before the head. */
  readonly attributes: readonly number[];
  readonly plural: boolean;
  /** Whether a number stands before the head. */
  readonly counted: boolean;
  /** `possessor` is "the user" in "the user's file". */
  role: 'subject' | 'object' | 'predicate' | 'prepositional' | 'possessor' | 'none';
  preposition?: number;
}

export type Chunk = { readonly start: number; readonly end: number } & (
  | { readonly kind: 'nouns'; readonly phrase: NounPhrase }
  /** `tag` is that of the first verb, or `To`. */
  | { readonly kind: 'verbs'; readonly tag: SyntaxTag; readonly verbs: number[]; readonly adverbs: number[] }
  | { readonly kind: SyntaxTag }
);

export interface WordKinds {
  readonly determiners: ReadonlyMap<string, Determination>;
  /** Pronouns and verbs that show a plural. */
  readonly plural: ReadonlySet<string>;
}

export interface TaggedRun {
  readonly words: readonly string[];
  readonly units: readonly Unit[];
  /** By unit. */
  readonly tags: readonly SyntaxTag[];
}

const isNominal = (tag: SyntaxTag | undefined): boolean => isNoun(tag) || isAttribute(tag) || tag === 'Num';

/** The end, in units, of the noun phrase that starts at `first`; `first` if none does. */
function endOfNouns(tags: readonly SyntaxTag[], first: number): number {
  if (tags[first] === 'Subject' || tags[first] === 'Pronoun') return first + 1;
  let at = first;
  while (tags[at] === 'Det') at++;
  for (let seenNoun = false; ; at++) {
    const tag = tags[at];
    const joinsAttributes = (tag === 'Comma' || tag === 'And') && at > first && isAttribute(tags[at - 1]);
    if (isNominal(tag)) seenNoun ||= isNoun(tag);
    else if (seenNoun || !(joinsAttributes || (isAdverb(tag) && at > first))) return at;
    else if (!isAttribute(tags[at + 1]) && !(isAdverb(tags[at + 1]) && isAttribute(tags[at + 2]))) return at;
  }
}

function nounPhrase({ words, units, tags }: TaggedRun, first: number, end: number, kinds: WordKinds): NounPhrase {
  const wordAt = (unit: number): number => units[unit].end - 1;
  let head = end - 1;
  let determiner: number | undefined;
  for (let at = first; at < end; at++) {
    if (isCommonNoun(tags[at])) head = at;
    else if (tags[at] === 'Det') determiner = wordAt(at);
  }
  const attributes: number[] = [];
  let counted = false;
  for (let at = first; at < head; at++) {
    if (isAttribute(tags[at])) attributes.push(wordAt(at));
    counted ||= tags[at] === 'Num';
  }
  const unmarked = first > 0 && tags[first - 1] === 'Genitive' ? 'possessive' : 'bare';
  return {
    start: units[first].start,
    end: units[end - 1].end,
    head: wordAt(head),
    determiner,
    determination: determiner === undefined ? unmarked : (kinds.determiners.get(words[determiner]) ?? 'other'),
    attributes,
    plural: tags[head] === 'Nouns' || kinds.plural.has(words[wordAt(head)]),
    counted,
    role: tags[end] === 'Genitive' ? 'possessor' : 'none',
    preposition: undefined,
  };
}

/** Auxiliaries up to the first full verb, with the adverbs among them. */
function verbChain({ units, tags }: TaggedRun, first: number): [chunk: Chunk, end: number] {
  const [verbs, adverbs]: number[][] = [tags[first] === 'To' ? [] : [units[first].end - 1], []];
  let end = first + 1;
  while (!isFullVerb(tags[end - 1])) {
    let next = end;
    while (isAdverb(tags[next])) next++;
    if (!isNonFinite(tags[next])) break;
    for (; end < next; end++) adverbs.push(units[end].end - 1);
    verbs.push(units[end++].end - 1);
  }
  return [{ kind: 'verbs', tag: tags[first], start: units[first].start, end: units[end - 1].end, verbs, adverbs }, end];
}

export function chunksOf(run: TaggedRun, kinds: WordKinds): { chunks: Chunk[]; phrases: NounPhrase[] } {
  const { units, tags } = run;
  const chunks: Chunk[] = [];
  const phrases: NounPhrase[] = [];
  for (let first = 0, end: number; first < units.length; first = end) {
    const tag = tags[first];
    if ((end = endOfNouns(tags, first)) > first) {
      const phrase = nounPhrase(run, first, end, kinds);
      phrases.push(phrase);
      // A possessor and what it has are one chunk to the clause.
      const possessor =
        first > 0 && tags[first - 1] === 'Genitive' && chunks.at(-2)?.kind === 'nouns'
          ? chunks.splice(-2)[0]
          : undefined;
      chunks.push({ kind: 'nouns', start: possessor?.start ?? phrase.start, end: phrase.end, phrase });
    } else if (isFinite(tag) || isNonFinite(tag) || tag === 'To') {
      const [chunk, chainEnd] = verbChain(run, first);
      chunks.push(chunk);
      end = chainEnd;
    } else {
      chunks.push({ kind: tag, start: units[first].start, end: units[first].end });
      end = first + 1;
    }
  }
  return { chunks, phrases };
}
