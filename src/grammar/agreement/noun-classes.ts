// What a corpus shows of its nouns: the gender, from the determiners before them, and whether they translate singulars
// or plurals. A compound counts for its head. A noun that was never seen takes after those that end as it does.
import { sharedFloat32 } from '../../core/arrays.js';
import { sentenceCount } from '../../core/corpus.js';
import { allWords, FIRST_WORD, VocabularyBuilder, wordId, type Vocabulary } from '../../core/vocabulary.js';
import type { AlignedTexts } from '../../engine/prepared-corpus.js';
import { kindOfNote } from '../../engine/word-notes.js';
import { forEachLink } from '../../phrases/bitext.js';
import { isModifier } from '../../text/marks.js';
import { isLexical } from '../../text/token.js';
import { ADJECTIVE_KINDS, KINDS, type Kind } from '../notes.js';
import type { Declensions } from './declension.js';

/** A row for each noun, and for each ending with a hyphen before it. */
export interface NounClasses {
  readonly keys: Vocabulary;
  /**
   * A value for each gender, then `USES` more. For a noun they are log likelihoods, and its uses for a singular and for
   * a plural. For an ending they are numbers of nouns.
   */
  readonly rows: Float32Array;
}

const USES = 2;
const [OTHER, ADJECTIVE, SINGULAR, PLURAL] = [0, 1, 2, 3];
const NUMBERS: Partial<Record<Kind, number>> = {
  Noun: SINGULAR,
  DefiniteNoun: SINGULAR,
  Possessor: SINGULAR,
  Nouns: PLURAL,
  DefiniteNouns: PLURAL,
};
const SORT_OF_KIND = KINDS.map((kind) => NUMBERS[kind] ?? (ADJECTIVE_KINDS.includes(kind) ? ADJECTIVE : OTHER));

/** The chance that a determiner is wrong, or belongs to something else. */
const NOISE = 0.04;
const chanceOfCase = (cost: number): number => (cost < 0.25 ? 1 : cost < Infinity ? 0.5 : 0);
const LONGEST_ENDING = 7;
/** What a shorter ending says weighs as much as this many nouns. */
const ENDING_BACK_OFF = 1.5;

const endingsOf = (word: string): string[] =>
  Array.from({ length: Math.min(LONGEST_ENDING, word.length) + 1 }, (_, k) => `-${word.slice(word.length - k)}`);

export function normalised(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

export function fromLogs(logs: readonly number[]): number[] {
  const highest = Math.max(...logs);
  return normalised(logs.map((log) => Math.exp(log - highest)));
}

/** For each gender, the log probability of the determiner and of the ending of the adjective, if they tell anything. */
function evidenceOf(declensions: Declensions, before: string, word: string, adjective?: string): number[] | undefined {
  const { preposition = before, form, determiner } = declensions.readWord(word);
  if (!determiner) return undefined;
  const { classCount, genders, profile } = declensions;
  const costs = declensions.caseCosts(preposition, 'other');
  const suits = (cell: number): boolean => {
    const wanted = profile.adjectiveForms[determiner.declension.adjective[cell]];
    const adjectiveSuits = adjective === undefined || !wanted.startsWith('-') || adjective.endsWith(wanted.slice(1));
    return adjectiveSuits && determiner.forms[cell].includes(form);
  };
  // A form that two genders share must favour neither, or a common noun would add the difference up.
  const chances = genders.map((_, gender) =>
    Math.max(...costs.map((cost, inCase) => (suits(inCase * classCount + gender) ? chanceOfCase(cost) : 0))),
  );
  return chances.some((chance) => chance > 0) ? chances.map((chance) => Math.log(chance + NOISE)) : undefined;
}

/** All the values are sums, so those of a `base` are simply added. */
export function learnNounClasses(
  texts: AlignedTexts,
  declensions: Declensions,
  base?: NounClasses,
): NounClasses | undefined {
  const { source, target } = texts;
  const { notes } = source;
  if (!notes) return undefined;
  const sorts = new Uint8Array(target.tokens.length);
  forEachLink(texts, (from, to) => (sorts[to] = Math.max(sorts[to], SORT_OF_KIND[kindOfNote(notes[from])])));
  const spellings = allWords(target.vocabulary);
  const isFree = spellings.map((word) => isLexical(word) && !isModifier(word));
  const isDeterminer = spellings.map((word) => declensions.readWord(word).determiner !== undefined);
  const genders = declensions.genders.length;
  const rows = new Map<string, number[]>();
  const rowOf = (key: string): number[] =>
    rows.get(key) ?? (rows.set(key, new Array<number>(genders + USES).fill(0)).get(key) as number[]);

  const { tokens, starts } = target;
  for (let sentence = 0; sentence < sentenceCount(target); sentence++) {
    const [start, end] = [starts[sentence], starts[sentence + 1]];
    for (let head = start; head < end; head++) {
      if (sorts[head] < SINGULAR || !isFree[tokens[head]] || isDeterminer[tokens[head]]) continue;
      const row = rowOf(spellings[tokens[head]]);
      row[genders + sorts[head] - SINGULAR]++;
      if (sorts[head] === PLURAL || (head + 1 < end && isModifier(spellings[tokens[head + 1]]))) continue;
      let at = head - 1;
      while (at >= start && (isModifier(spellings[tokens[at]]) || isModifier(spellings[tokens[at + 1]]))) {
        if (!isModifier(spellings[tokens[at]]) && spellings[tokens[at + 1]][0] !== '-') break;
        at--;
      }
      const adjective = at > start && sorts[at] === ADJECTIVE && !isDeterminer[tokens[at]] ? at-- : undefined;
      if (at < start || !isDeterminer[tokens[at]]) continue;
      const [before, word] = [at > start ? spellings[tokens[at - 1]] : '', spellings[tokens[at]]];
      const evidence = evidenceOf(
        declensions,
        before,
        word,
        adjective === undefined ? undefined : spellings[tokens[adjective]],
      );
      evidence?.forEach((log, gender) => (row[gender] += log));
    }
  }

  for (const [noun, row] of [...rows]) {
    const shares = fromLogs(row.slice(0, genders));
    const certainty = (Math.max(...shares) - Math.min(...shares)) ** 2;
    for (const ending of certainty > 0.25 ? endingsOf(noun) : []) {
      const counts = rowOf(ending);
      shares.forEach((share, gender) => (counts[gender] += certainty * share));
    }
  }
  for (const [id, key] of base ? allWords(base.keys).entries() : []) {
    const row = id >= FIRST_WORD ? rowOf(key) : [];
    row.forEach((_, at) => (row[at] += base?.rows[id * row.length + at] ?? 0));
  }
  const keys = new VocabularyBuilder();
  const stored = sharedFloat32((FIRST_WORD + rows.size) * (genders + USES));
  for (const [key, row] of rows) stored.set(row, keys.add(key) * (genders + USES));
  return { keys: keys.freeze(), rows: stored };
}

export interface NounEvidence {
  /** By gender, the log likelihood of the determiners that it was seen with. */
  readonly ofDeterminers: readonly number[];
  /** How often it translated a singular, and a plural. */
  readonly uses: readonly number[];
}

export function evidenceFor({ keys, rows }: NounClasses, genders: number, noun: string): NounEvidence {
  const start = wordId(keys, noun) * (genders + USES);
  const ofDeterminers: number[] = [];
  for (let gender = 0; gender < genders; gender++) ofDeterminers.push(rows[start + gender]);
  return { ofDeterminers, uses: [rows[start + genders], rows[start + genders + 1]] };
}

/** The probability of each gender. */
export function genderByEnding({ keys, rows }: NounClasses, genders: number, noun: string): number[] {
  return endingsOf(noun).reduce(
    (shorter, ending) => {
      const start = wordId(keys, ending) * (genders + USES);
      return normalised(shorter.map((share, gender) => rows[start + gender] + ENDING_BACK_OFF * share));
    },
    new Array<number>(genders).fill(1 / genders),
  );
}
