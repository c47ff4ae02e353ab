// What a source word becomes in the target: a modifier, a noun, a verb or something else. A classifier learns this
// from the alignment and sees the whole source sentence, so it keeps "open file" apart and joins "tab colour".
import { sharedInt32 } from '../../core/arrays.js';
import { countTokens, sentenceCount, sentenceOf } from '../../core/corpus.js';
import { hashPair, hashText } from '../../core/hash.js';
import { allWords, wordId } from '../../core/vocabulary.js';
import type { AlignedTexts } from '../../engine/prepared-corpus.js';
import { Examples, labelProbabilities, trainClassifier, type Classifier } from '../../learn/classifier.js';
import { forEachLink } from '../../phrases/bitext.js';
import { INNER_HYPHEN } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';

export const OTHER = 0;
export const MODIFIER = 1;
export const NOUN = 2;
export const DEFINITE_NOUN = 3;
export const VERB = 4;
export const ROLES = 5;
const NO_RULE = -1;
const EPOCHS = 1;
/** The uses of a word that is commoner than this are sampled, the more thinly the commoner it is. */
const COMMON = 100;
/** A word that all but never has any role but `OTHER`, in this many uses, is not asked about. */
const SETTLED = { uses: 30, share: 0.93 };

export interface RoleModel {
  readonly classifier: Classifier;
  /** For each source word id, how often it had each role. */
  readonly counts: Int32Array;
}

export const isNoun = (role: number): boolean => role === NOUN || role === DEFINITE_NOUN;

/** A source word's role, from that of the last target word that it is linked to. */
export function roleOfLink(role: number, hyphenFollows: boolean, sharedWithNext: boolean): number {
  return hyphenFollows || (sharedWithNext && isNoun(role)) ? MODIFIER : role;
}

/** What the features use of a word's spelling. */
interface Shape {
  readonly word: number;
  readonly stem: number;
  readonly ending: number;
  readonly last: number;
  readonly isWord: boolean;
  readonly isHyphen: boolean;
}

function shapeOf(word: string): Shape {
  return {
    word: hashText(word),
    stem: hashText(word.slice(0, 5)),
    ending: hashText(word.slice(-3)),
    last: word.charCodeAt(word.length - 1),
    isWord: isLexical(word) || copiedKind(word) > 0,
    isHyphen: word === INNER_HYPHEN,
  };
}

const EDGE = shapeOf('');
const [EDGE_KIND, MARK_KIND, NEW_KIND, SETTLED_KIND, FIRST_KIND] = [0, 1, 2, 3, 4];

/** A coarse class of a word by the roles that it has had, leaving out one use in the role `own`. */
function kindOf(counts: Int32Array, id: number, shape: Shape, own: number): number {
  if (!shape.isWord) return MARK_KIND;
  const count = (role: number): number => counts[id * ROLES + role] - +(role === own);
  const nouns = count(NOUN) + count(DEFINITE_NOUN);
  const total = count(OTHER) + count(MODIFIER) + nouns + count(VERB);
  if (total === 0) return NEW_KIND;
  if (total >= SETTLED.uses && count(OTHER) > total * SETTLED.share) return SETTLED_KIND;
  const level = (some: number): number =>
    some < total * 0.04 ? 0 : some < total * 0.3 ? 1 : some < total * 0.7 ? 2 : 3;
  return FIRST_KIND + level(nouns) * 16 + level(count(MODIFIER)) * 4 + level(count(VERB));
}

/** A word before a hyphen has no role: the hyphen's own translation decides the join. */
function isAsked(shapes: readonly Shape[], kinds: readonly number[], at: number): boolean {
  return kinds[at] !== MARK_KIND && kinds[at] !== SETTLED_KIND && !shapes[at + 1]?.isHyphen;
}

function featuresAt(shapes: readonly Shape[], kinds: readonly number[], at: number): number[] {
  const word = shapes[at];
  const before = shapes[at - 1] ?? EDGE;
  const next = shapes[at + 1] ?? EDGE;
  const kind = kinds[at];
  const kindBefore = kinds[at - 1] ?? EDGE_KIND;
  const kindNext = kinds[at + 1] ?? EDGE_KIND;
  // How much of a noun the next two words are, and the nearest word before that is none.
  const nounNext = kindNext < FIRST_KIND ? kindNext : FIRST_KIND + ((kindNext - FIRST_KIND) >> 4);
  const nounAfter = Math.min(kinds[at + 2] ?? EDGE_KIND, FIRST_KIND);
  let opener = at - 1;
  while (opener >= 0 && opener > at - 4 && (kinds[opener] >= FIRST_KIND || kinds[opener] === NEW_KIND)) opener--;
  const openerWord = (shapes[opener] ?? EDGE).word;
  const place = Math.min(at, 2) * 8 + Math.min(shapes.length - at, 4);
  const features = [
    word.word,
    hashPair(word.word, nounNext),
    hashPair(word.word, next.stem),
    hashPair(before.word, word.word),
    hashPair(word.ending, nounNext),
    hashPair(next.word, kind >> 4),
    hashPair(next.ending, word.last),
    hashPair(before.word, nounNext),
    hashPair(before.word, kind),
    hashPair(kind, kindNext),
    hashPair(kindBefore, kind),
    hashPair(hashPair(kind, nounNext), place),
    hashPair(word.word, place),
    hashPair(hashPair(kindNext, nounAfter), next.last),
    hashPair(hashPair(openerWord, nounNext), Math.min(at - opener, 2)),
    hashPair(next.word, (shapes[at + 2] ?? EDGE).word),
  ];
  for (let template = 0; template < features.length; template++)
    features[template] = hashPair(template + 1, features[template]);
  return features;
}

export interface RoleTrainingInput extends AlignedTexts {
  /** The role of each target word id. */
  readonly targetRoles: Uint8Array;
  /** A longer text is sampled down to about this many words. */
  readonly maxTokens: number;
  /** What learning goes on from. */
  readonly base?: RoleModel;
}

/** The role of each source token. */
function observedRoles(texts: RoleTrainingInput): Uint8Array {
  const { source, target, targetRoles } = texts;
  const hyphen = wordId(target.vocabulary, INNER_HYPHEN) || -1;
  const lastLinks = new Int32Array(source.tokens.length).fill(-1);
  forEachLink(texts, (from, to) => {
    if (target.tokens[to] !== hyphen) lastLinks[from] = Math.max(lastLinks[from], to);
  });
  return Uint8Array.from(lastLinks, (to, from) =>
    to < 0
      ? OTHER
      : roleOfLink(targetRoles[target.tokens[to]], target.tokens[to + 1] === hyphen, lastLinks[from + 1] === to),
  );
}

export function trainRoleModel(input: RoleTrainingInput): RoleModel {
  const { source } = input;
  const roles = observedRoles(input);
  const known = allWords(source.vocabulary).map(shapeOf);
  const counts = sharedInt32(known.length * ROLES);
  counts.set(input.base?.counts ?? []);
  source.tokens.forEach((id, at) => counts[id * ROLES + roles[at]]++);
  const uses = countTokens(source, known.length);
  const credit = new Float32Array(known.length);
  const examples = new Examples();
  const stride = Math.max(1, source.tokens.length / input.maxTokens);
  for (let step = 0; step * stride < sentenceCount(source); step++) {
    const sentence = Math.floor(step * stride);
    const first = source.starts[sentence];
    const shapes: Shape[] = [];
    const kinds: number[] = [];
    sentenceOf(source, sentence).forEach((id, at) => {
      shapes.push(known[id]);
      kinds.push(kindOf(counts, id, known[id], roles[first + at]));
    });
    for (let at = 0; at < shapes.length; at++) {
      const id = source.tokens[first + at];
      if (!isAsked(shapes, kinds, at) || (credit[id] += Math.min(1, Math.sqrt(COMMON / uses[id]))) < 1) continue;
      credit[id]--;
      examples.add(featuresAt(shapes, kinds, at), NO_RULE, roles[first + at]);
    }
  }
  return { classifier: trainClassifier(examples, ROLES, EPOCHS, input.base?.classifier), counts };
}

/** For each source word that is asked about, the probability of each role. */
export type RoleGuesses = readonly (readonly number[] | undefined)[];

export function guessRoles(model: RoleModel, words: readonly string[], ids: Int32Array): RoleGuesses {
  const shapes = words.map(shapeOf);
  const kinds = shapes.map((shape, at) => kindOf(model.counts, ids[at], shape, NO_RULE));
  return shapes.map((_, at) =>
    isAsked(shapes, kinds, at)
      ? labelProbabilities(model.classifier, featuresAt(shapes, kinds, at), NO_RULE)
      : undefined,
  );
}

export interface RoleNotes {
  readonly roles?: RoleGuesses;
}
