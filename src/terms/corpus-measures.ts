// How well the target text supports a candidate: its frequency (Moa), and CTQ (Tanaka and Baldwin 2003), which is
// 0.9 p(word 1, word 2, template) + 0.1 p(word 1, template) p(word 2, template) p(template).
import type { Piece } from '../transfer/pattern.js';
import type { Building, Item } from './chart.js';
import type { Languages } from './part-options.js';
import { ANY_WORD, type CompoundCount, type TextCounts } from './text-counts.js';

export interface CorpusMeasures {
  readonly frequency: number;
  /** Of its other inflections. */
  readonly inflectedFrequency: number;
  /** How often the modifier and the head fill their slots of the template, whatever fills the other. */
  readonly modifierInPattern: number;
  readonly headInPattern: number;
  readonly ctq: number;
}

const [WHOLE_SHARE, PARTS_SHARE] = [0.9, 0.1];

/**
 * The slot's words with their neighbours in the template: up to the next slot, which any word may fill. Closed compounds
 * are counted `as` different words or as uses.
 */
function countInPattern(counts: TextCounts, built: Building, slot: number, as: keyof CompoundCount): number {
  const { slots, template } = built;
  const { pieces } = template;
  const at = pieces.findIndex((piece) => 'slot' in piece && piece.slot === slot);
  if (at < 0) return 0;
  if (pieces[at + 1]?.closed) return counts.compoundsWith('modifier', slots[slot])[as];
  if (pieces[at].closed) return counts.compoundsWith('head', slots[slot])[as];
  const idsOf = (piece: Piece | undefined): number[] =>
    piece === undefined ? [] : 'slot' in piece ? [ANY_WORD] : [counts.idOf(piece.word)];
  const next = pieces[at + 1];
  if (next && 'word' in next && next.word.startsWith("'")) return counts.count(counts.idsOf(slots[slot] + next.word));
  return counts.count([...idsOf(pieces[at - 1]), ...counts.idsOf(slots[slot]), ...idsOf(next)]);
}

export function measure({ form, built, parts }: Item, { counts, target }: Languages): CorpusMeasures {
  const frequency = counts.count(counts.idsOf(form));
  const head = parts.find(({ role, form: written }) => role === 'head' && form.endsWith(written));
  let inflectedFrequency = 0;
  for (const other of head ? target.inflectionsOf(head.form).slice(1) : [])
    inflectedFrequency += counts.count(counts.idsOf(form.slice(0, form.length - (head?.form.length ?? 0)) + other));
  const whole = (WHOLE_SHARE * frequency) / (counts.size + 1);
  if (!built) return { frequency, inflectedFrequency, modifierInPattern: 0, headInPattern: 0, ctq: whole };
  const inPattern = (as: keyof CompoundCount): number[] =>
    [built.head === 0 ? built.slots.length - 1 : 0, built.head].map((slot) => countInPattern(counts, built, slot, as));
  const [[modifierInPattern, headInPattern], [modifierUses, headUses]] = [inPattern('words'), inPattern('uses')];
  const ofParts = (modifierUses * headUses * built.chance) / (counts.size + 1) ** 2;
  return { frequency, inflectedFrequency, modifierInPattern, headInPattern, ctq: whole + PARTS_SHARE * ofParts };
}

/** Far below any difference between two values of a measure. */
const TIE = { frequency: 1e-3, ctq: 1e-24 };

/**
 * What a paper's ranker sorts by. Ties go by the order of a dictionary, as in Moa's system: each part's usual translation
 * first, then the usual template. No learned weight has a say.
 */
export function rankerMeasure({ parts, built }: Item, measures: CorpusMeasures, ranker: keyof typeof TIE): number {
  const usual = parts.reduce((product, { evidence }) => {
    const uses = (evidence?.tally.count ?? 0) + (evidence?.dictionary ?? 0);
    return product * Math.log1p(uses) * 0.1;
  }, built?.chance ?? 1);
  return measures[ranker] + (TIE[ranker] * usual) / (1 + usual);
}
