// What the compounds found in the lexicon teach about parts. A part's slot is its lexicon id; a part that is no word
// by itself, such as "hoved-", is hashed into spare slots after those.
import { joinArrays, sharedFloat32, sharedUint8, startingWith, toShared } from '../core/arrays.js';
import { hashText } from '../core/hash.js';
import { forEachPair, PairIndex, type PairTable } from '../core/pair-index.js';
import { UNKNOWN, wordId, wordOf } from '../core/vocabulary.js';
import { trainJointModel, type JointModel, type JointUse } from './joint-model.js';
import { countLetterGrams, type LetterGrams } from './letter-grams.js';
import { suitsLetterModel, trainLetterModel, type LetterModel } from './learned/letter-model.js';
import { lemmaOf, type Lexicon } from './lexicon.js';
import type { Cut, Language, Segment } from './segments.js';
import { undoJoint } from './spelling.js';

const SPARE_SLOTS = 2 ** 15;

export interface Usage {
  /** For each slot, the number of heads that the part modifies. */
  readonly asModifier: Float32Array;
  /** For the slot of each lemma, the number of modifiers that it has. */
  readonly asHead: Float32Array;
  /** For each word, 1 if it heads a compound in this very form. */
  readonly headForms: Uint8Array;
  /** For each word that is a compound, where its last part starts. */
  readonly lastPartAt: Uint8Array;
  /** The slots of each modifier and the part after it. With these, a word can be judged without its own vote. */
  readonly pairs: PairTable;
  readonly pairJoints: Uint8Array;
  readonly joints: JointModel;
  readonly letters: LetterGrams;
  /** Models of format 1 have none, and their weights end before the features that read it. */
  readonly letterModel?: LetterModel;
}

export function spareSlot(lexicon: Lexicon, text: string, start: number = 0): number {
  return lexicon.counts.length + (hashText(text, start) & (SPARE_SLOTS - 1));
}

/** The free form of a segment of `word`. */
export function freeFormOf({ profile, lexicon }: Language, word: string, { start, end, id, joint }: Segment): string {
  const form = word.slice(start, end);
  return undoJoint(profile, joint, form) ?? (id === UNKNOWN ? form : wordOf(lexicon.vocabulary, id));
}

export function headSlot(lexicon: Lexicon, word: string, { id, start }: Segment): number {
  return id === UNKNOWN ? spareSlot(lexicon, word, start) : lemmaOf(lexicon, id);
}

export interface Analysis {
  readonly word: string;
  readonly id: number;
  readonly cut: Cut;
}

/** The same counts for a lexicon that has grown to `size` words, which moves the spare slots. */
export function usageAmong(size: number, usage: Usage): Usage {
  const known = usage.headForms.length;
  const moved = (slot: number): number => (slot < known ? slot : slot + size - known);
  const widened = (counts: Float32Array): Float32Array =>
    joinArrays(startingWith(counts.subarray(0, known), new Float32Array(size)), counts.subarray(known));
  const slots: [number, number][] = [];
  forEachPair(usage.pairs, (modifier, head, pair) => (slots[pair] = [moved(modifier), moved(head)]));
  const pairs = new PairIndex(slots.length);
  for (const [modifier, head] of slots) pairs.add(modifier, head);
  return {
    ...usage,
    asModifier: widened(usage.asModifier),
    asHead: widened(usage.asHead),
    headForms: startingWith(usage.headForms, new Uint8Array(size)),
    lastPartAt: startingWith(usage.lastPartAt, new Uint8Array(size)),
    pairs: pairs.freeze(),
  };
}

/** The counts are added to those of `start`, which is over the same lexicon. */
export function countUsage(language: Language, analyses: readonly Analysis[], start?: Usage): Usage {
  const { profile, lexicon } = language;
  const size = lexicon.counts.length;
  const asModifier = start ? toShared(start.asModifier) : sharedFloat32(size + SPARE_SLOTS);
  const asHead = start ? toShared(start.asHead) : sharedFloat32(size + SPARE_SLOTS);
  const lastPartAt = start ? toShared(start.lastPartAt) : sharedUint8(size);
  for (const { id, cut } of analyses) if (cut.length > 1) lastPartAt[id] = cut[cut.length - 1].start;
  const headForms = start ? toShared(start.headForms) : sharedUint8(size);
  const pairs = start ? PairIndex.extending(start.pairs) : new PairIndex();
  const pairJoints = Array.from(start?.pairJoints ?? []);
  const uses: JointUse[] = [];
  const simpleWords: string[] = [];
  const simpleForms = new Set<string>();
  for (const { word, id, cut } of analyses) {
    if (cut.length < 2 && lemmaOf(lexicon, id) === id) simpleWords.push(word);
    if (cut.length < 2) simpleForms.add(word);
    if (cut.length > 1) headForms[wordId(lexicon.vocabulary, word, cut[cut.length - 1].start)] = 1;
    for (let i = 0; i + 1 < cut.length; i++) {
      const base = freeFormOf(language, word, cut[i]);
      const head = headSlot(lexicon, word, cut[i + 1]);
      // A later modifier takes its joint as the end of a longer one, which is not its own habit.
      const whole = word.slice(0, cut[i].start) + base;
      const slot = i === 0 && cut[i].id !== UNKNOWN ? cut[i].id : spareSlot(lexicon, whole);
      const pair = pairs.add(slot, head);
      // A compound that the base spells with another joint is spelled the user's way from now on.
      const isRespelled = pair < (start?.pairJoints.length ?? 0) && pairJoints[pair] !== cut[i].joint;
      if (pair < pairJoints.length && !isRespelled) continue;
      pairJoints[pair] = cut[i].joint;
      uses.push({ base: whole, joint: cut[i].joint, lastPartAt: cut[i].start || lastPartAt[cut[i].id] });
      if (isRespelled) continue;
      asModifier[slot]++;
      asHead[head]++;
    }
  }
  return {
    asModifier,
    asHead,
    headForms,
    lastPartAt,
    pairs: pairs.freeze(),
    pairJoints: toShared(Uint8Array.from(pairJoints)),
    joints: trainJointModel(profile, uses, start?.joints),
    letters: start?.letters ?? countLetterGrams(simpleWords),
    letterModel: start || !suitsLetterModel(lexicon) ? start?.letterModel : trainLetterModel([...simpleForms]),
  };
}
