// A made-up parallel corpus with the statistics that decide training cost: sentences as long as Europarl's, a
// vocabulary that keeps growing, recurring phrases, ambiguous and inflected translations, reordering and compounds.
// A word is its frequency rank, and everything about it follows from hashes of that, so there are no tables to fill.
// With one seed, a smaller corpus is the start of a larger one.
import { open } from 'node:fs/promises';
import { hashPair } from '../../src/core/hash.js';
import { Random } from '../../src/core/random.js';

/** Zipf's law in two regimes: frequency falls as 1/rank through the core vocabulary, and faster beyond it. */
const CORE_WORDS = 3000;
const CORE_OFFSET = 1.2;
const TAIL_SHARE = 0.085;
const TAIL_EXPONENT = 1.15;
const MAX_RANK = 1 << 24;
const FUNCTION_WORDS = 40;

const MEAN_LENGTH = 25;
const MAX_LENGTH = 72;
/** How often the next word is a habitual follower of the last two words, or else of the last one. */
const AFTER_TWO_SHARE = 0.35;
const AFTER_ONE_SHARE = 0.45;
const COMMA_SHARE = 0.05;

const OTHER_SENSE_SHARE = 0.2;
const DROPPED_SHARE = 0.15;
const INSERTED_SHARE = 0.04;
const LATE_VERB_SHARE = 0.25;
/** Of the pairs of nouns. */
const COMPOUND_SHARE = 0.4;
const LONGEST_MOVE = 4;
const ENDINGS = ['', '', '', 'en', 'er', 'et'];

const COMMA = -1;
const KINDS = ['noun', 'noun', 'verb', 'adjective', 'other'] as const;
const BATCH_PAIRS = 2000;

/** Keeps apart the hashes that decide different things about a word. */
const SALT = { kind: 1, joint: 2, sense: 3, follower: 4 };

const fraction = (first: number, second: number): number => (hashPair(first, second) >>> 0) / 2 ** 32;

function rankAt(quantile: number): number {
  const beyond = (1 - quantile) / TAIL_SHARE;
  if (beyond <= 1) return Math.min(MAX_RANK, Math.floor(CORE_WORDS * beyond ** (-1 / TAIL_EXPONENT)));
  return Math.floor(CORE_OFFSET * (CORE_WORDS / CORE_OFFSET + 1) ** (quantile / (1 - TAIL_SHARE)) - CORE_OFFSET);
}

function kindOf(word: number): (typeof KINDS)[number] | 'function' {
  return word < FUNCTION_WORDS ? 'function' : KINDS[Math.floor(fraction(word, SALT.kind) * KINDS.length)];
}

/** Writes a rank in syllables, so that rarer words are longer. */
function speller(consonants: string, vowels: string): (word: number) => string {
  const syllables = [...vowels].flatMap((vowel) => [...consonants].map((consonant) => consonant + vowel));
  const known = new Map<number, string>();
  return (word) => {
    let spelling = known.get(word);
    if (spelling !== undefined) return spelling;
    // Function words end in q, so that cleaning does not take them for those of a real language.
    spelling = word < FUNCTION_WORDS ? 'q' : consonants[(hashPair(word, vowels.length) >>> 0) % consonants.length];
    for (let rest = word + 1; rest > 0; rest = Math.floor((rest - 1) / syllables.length)) {
      spelling = syllables[(rest - 1) % syllables.length] + spelling;
    }
    known.set(word, spelling);
    return spelling;
  };
}

function sourceSentence(random: Random): number[] {
  // A gamma distribution of shape 3.
  const spread = -Math.log((1 - random.next()) * (1 - random.next()) * (1 - random.next())) / 3;
  const length = Math.min(MAX_LENGTH, Math.max(1, Math.round(MEAN_LENGTH * spread)));
  const words: number[] = [];
  for (let last = COMMA, beforeLast = COMMA; words.length < length;) {
    const draw = random.next();
    const history = draw < AFTER_TWO_SHARE ? hashPair(beforeLast, last) : hashPair(last, SALT.follower);
    // Which of the history's followers: a long tail, and a longer one after a function word.
    const follower = Math.floor((1 - random.next()) ** (last < FUNCTION_WORDS && draw >= AFTER_TWO_SHARE ? -4 : -1.2));
    let word = rankAt(draw < AFTER_TWO_SHARE + AFTER_ONE_SHARE ? fraction(history, follower) : random.next());
    if (last !== COMMA && words.length + 1 < length && random.next() < COMMA_SHARE) word = COMMA;
    words.push(word);
    beforeLast = last;
    last = word;
  }
  return words;
}

/** Adjectives follow their noun, and some verbs come a few words late. */
function reorder(source: readonly number[], random: Random): number[] {
  const words = [...source];
  for (let at = 0; at + 1 < words.length; at++) {
    const kind = kindOf(words[at]);
    let distance = kind === 'adjective' && kindOf(words[at + 1]) === 'noun' ? 1 : 0;
    if (kind === 'verb' && random.next() < LATE_VERB_SHARE) distance = 1 + random.below(LONGEST_MOVE);
    for (; distance > 0 && at + 1 < words.length && words[at + 1] !== COMMA; distance--, at++) {
      [words[at], words[at + 1]] = [words[at + 1], words[at]];
    }
  }
  return words;
}

function translate(source: readonly number[], random: Random, spell: (word: number) => string): string[] {
  const words = reorder(source, random);
  const target: string[] = [];
  let modifier = '';
  words.forEach((word, at) => {
    if (word === COMMA) return void target.push(',');
    const kind = kindOf(word);
    if (kind === 'function' && target.length > 0 && random.next() < DROPPED_SHARE) return;
    const context = fraction(word, words[at - 1] ?? COMMA);
    const stem = spell(context < OTHER_SENSE_SHARE ? word + 1 + (hashPair(word, SALT.sense) & 7) : word);
    const next = words[at + 1] ?? COMMA;
    if (kind === 'noun' && kindOf(next) === 'noun' && fraction(next, word) < COMPOUND_SHARE) {
      modifier += fraction(word, SALT.joint) < 1 / 3 ? `${stem}s` : stem;
      return;
    }
    const inflects = kind !== 'function' && kind !== 'other';
    target.push(modifier + stem + (inflects ? ENDINGS[Math.floor(context * 1000) % ENDINGS.length] : ''));
    modifier = '';
    if (random.next() < INSERTED_SHARE) target.push(spell(random.below(FUNCTION_WORDS)));
  });
  return target;
}

function asLine(tokens: readonly string[], tokenized: boolean): string {
  const text = tokens.join(' ');
  return tokenized ? `${text} .\n` : `${text[0].toUpperCase()}${text.slice(1).replaceAll(' ,', ',')}.\n`;
}

export interface SyntheticCorpusOptions {
  readonly pairs: number;
  readonly seed?: number;
  /** Lower case with punctuation set apart, in place of raw text. */
  readonly tokenized?: boolean;
}

/** Writes two line-parallel files. The target language is the one with compounds. */
export async function writeSyntheticCorpus(
  sourceFile: string,
  targetFile: string,
  { pairs, seed = 1, tokenized = false }: SyntheticCorpusOptions,
): Promise<void> {
  const random = new Random(seed);
  const spellSource = speller('thwcdlmnp', 'aeio');
  const spellTarget = speller('kvfgjbrs', 'aeuyø');
  const [sourceHandle, targetHandle] = [await open(sourceFile, 'w'), await open(targetFile, 'w')];
  for (let done = 0; done < pairs; done += BATCH_PAIRS) {
    let sourceText = '';
    let targetText = '';
    for (let pair = done; pair < Math.min(pairs, done + BATCH_PAIRS); pair++) {
      const words = sourceSentence(random);
      sourceText += asLine(
        words.map((word) => (word === COMMA ? ',' : spellSource(word))),
        tokenized,
      );
      targetText += asLine(translate(words, random, spellTarget), tokenized);
    }
    await Promise.all([sourceHandle.appendFile(sourceText), targetHandle.appendFile(targetText)]);
  }
  await Promise.all([sourceHandle.close(), targetHandle.close()]);
}
