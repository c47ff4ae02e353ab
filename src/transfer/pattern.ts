// The pattern language. A pattern matches a row of words, or the parts of a compound, and says how to write them:
//   { "match": ["NOUN", "NOUN|Case=Gen"], "write": { "2[Number=Sing] 1": 0.5, "the 1 of the 2": 0.3 } }
import { isUpos, parseTag, valuesAgree, type Features, type Upos } from '../morphology/tags.js';
import { INNER_HYPHEN } from '../text/marks.js';

export interface FeatureTest {
  readonly name: string;
  /** A value, alternatives with commas between, or `@2` for whatever slot 2 has. */
  readonly value: string;
  readonly negated: boolean;
}

export interface Condition {
  /** A word passes with any of these parts of speech, forms or lemmas; with none listed, every word does. */
  readonly parts: readonly Upos[];
  readonly words: readonly string[];
  readonly tests: readonly FeatureTest[];
}

/** A word to write, or the translation of a slot (counted from 0). `closed` joins it to the piece before. */
export type Piece =
  | { readonly word: string; readonly closed: boolean }
  | { readonly slot: number; readonly features: Features; readonly closed: boolean };

export interface Template {
  /** As the rule has it, such as `2 of 1`. */
  readonly text: string;
  readonly pieces: readonly Piece[];
  readonly weight: number;
}

export interface Pattern {
  readonly name: string;
  readonly match: readonly Condition[];
  readonly write: readonly Template[];
}

/** Groups words into a phrase that patterns can name. */
export interface ChunkRule {
  readonly kind: string;
  readonly match: readonly { readonly condition: Condition; readonly optional: boolean; readonly repeats: boolean }[];
  /** The place in `match` of the word whose features the chunk has. */
  readonly head: number;
}

/** How a condition names a kind of chunk. */
export const chunkName = (kind: string): string => `<${kind}>`;

/** What a condition is tested on. */
export interface Analysed {
  readonly form: string;
  readonly lemma: string;
  readonly tag: string;
}

const FEATURE = /^([A-Z]\w*)(!?)=(@[1-9]|\w+(?:,\w+)*)$/;
const PIECE = /([1-9])(?:\[([^\]]*)\])?|'?[\p{L}\p{M}]+(?:'\p{L}+)?|[^\p{L}\p{N}\p{Cc}[\]]/uy;

/** The slot that a value such as `@2` points to, counted from 0; otherwise -1. */
export const slotReferredTo = (value: string): number => (value.startsWith('@') ? Number(value.slice(1)) - 1 : -1);

function parseTests(pairs: readonly string[], slots: number): FeatureTest[] {
  return pairs.map((pair) => {
    const [, name, negation, value] = FEATURE.exec(pair) ?? [];
    if (name === undefined) throw new SyntaxError(`expected a feature such as Number=Plur, found "${pair}"`);
    if (slotReferredTo(value) >= slots) throw new SyntaxError(`"${pair}" refers to a slot that is not matched`);
    return { name, value, negated: negation === '!' };
  });
}

/** Reads `Number=Plur|Gender=@2`. */
export function parseFeatures(text: string, slots: number): Features {
  const tests = parseTests(text === '' ? [] : text.split('|'), slots);
  if (tests.some((test) => test.negated)) throw new SyntaxError(`"!=" belongs in a condition, not in "${text}"`);
  return Object.fromEntries(tests.map(({ name, value }) => [name, value]));
}

/** Reads `NOUN,PROPN|Case=Gen|Definite!=Def`, `vera|Tense=Past` or `*`. */
export function parseCondition(text: string, slots: number): Condition {
  const [head, ...pairs] = text.trim().split('|');
  const names = head === '*' ? [] : head === ',' ? [head] : head.split(',');
  const words = names.filter((name) => !isUpos(name));
  const wrong = words.find((word) => word === '' || word !== word.toLowerCase());
  if (wrong !== undefined) throw new SyntaxError(`expected a part of speech or a lower-case word, found "${wrong}"`);
  return { parts: names.filter(isUpos), words, tests: parseTests(pairs, slots) };
}

/** Reads a condition, `(ADJ)?` for one that may be left out, or `(ADJ)*` for any number. */
export function parseChunkStep(text: string): ChunkRule['match'][number] {
  const [, inner = text, quantifier] = /^\((.+)\)([?*])$/.exec(text.trim()) ?? [];
  return { condition: parseCondition(inner, 0), optional: quantifier !== undefined, repeats: quantifier === '*' };
}

/** Reads `1 2`, `12`, `1-2`, `2 of 1[Number=Plur]`, `1's 2` or `un1`. */
export function parseTemplate(text: string, weight: number, slots: number): Template {
  const pieces: Piece[] = [];
  for (const chunk of text.split(/\s+/)) {
    let joinable = false;
    for (PIECE.lastIndex = 0; PIECE.lastIndex < chunk.length;) {
      const at = PIECE.lastIndex;
      const [written, digit, features = ''] = PIECE.exec(chunk) ?? [];
      if (written === undefined) throw new SyntaxError(`cannot read "${chunk.slice(at)}" in "${text}"`);
      if (Number(digit) > slots) throw new SyntaxError(`"${text}" uses slot ${digit}, but only ${slots} are matched`);
      const joins = /^[\p{L}\d]/u.test(written);
      const closed = joinable && joins;
      const word = written === '-' && at > 0 ? INNER_HYPHEN : written.toLowerCase();
      pieces.push(
        digit ? { slot: Number(digit) - 1, features: parseFeatures(features, slots), closed } : { word, closed },
      );
      joinable = joins;
    }
  }
  if (pieces.length === 0) throw new SyntaxError('a template must write something');
  return { text, pieces, weight };
}

/** Tests that refer to other slots are left to the caller. */
export function satisfies({ form, lemma, tag }: Analysed, { parts, words, tests }: Condition): boolean {
  const { upos, features } = parseTag(tag);
  const listed = parts.includes(upos) || words.includes(form) || words.includes(lemma);
  if (!listed && parts.length + words.length > 0) return false;
  return tests.every(
    ({ name, value, negated }) => slotReferredTo(value) >= 0 || valuesAgree(features[name] ?? '', value) !== negated,
  );
}
