// From senses to target words: inflect each translation, and put the results into a template.
import type { Realiser } from '../morphology/realiser.js';
import { makeTag, parseTag, type Features, type Upos } from '../morphology/tags.js';
import { carriedFeatures, headOfPhrase } from '../morphology/variants.js';
import { copiedKind } from '../text/token.js';
import { satisfies, slotReferredTo, type Piece, type Template } from './pattern.js';
import type { FormRule } from './rules.js';
import {
  isConstruction,
  likeliest,
  scaled,
  totalProbability,
  type Citation,
  type Construction,
  type Sense,
} from './sense.js';
import { remember } from '../core/memo.js';

export interface Wording {
  readonly words: readonly string[];
  readonly probability: number;
}

export interface Filling extends Wording {
  /** For each word, the slot that it translates, or -1 for a word of the template. */
  readonly slots: readonly number[];
  /** What was written for each slot. */
  readonly parts: readonly (readonly string[])[];
}

/** The ways to write two target words as a closed compound, such as with a joint between them. */
export type Join = (modifier: string, head: string) => readonly Wording[];

const MAX_FORMS = 3;
const MIN_FORM_SHARE = 0.08;
const MAX_SLOT_WORDINGS = 5;
const MIN_WORDING_SHARE = 0.02;
const MAX_FILLINGS = 16;

type SlotPiece = Extract<Piece, { slot: number }>;

const refersToOthers = ({ features }: SlotPiece): boolean =>
  Object.values(features).some((value) => slotReferredTo(value) >= 0);

/** Whether each copied symbol is written once, and in its turn. */
function keepsSymbols(used: readonly SlotPiece[], slots: readonly (readonly Sense[])[]): boolean {
  const symbols = slots.flatMap((senses, slot) => (senses.length > 0 && copiedKind(senses[0].form) > 0 ? [slot] : []));
  if (symbols.length === 0) return true;
  return used.flatMap(({ slot }) => (symbols.includes(slot) ? [slot] : [])).join() === symbols.join();
}

const scaledWordings = (wordings: readonly Wording[], factor: number): Wording[] =>
  wordings.map(({ words, probability }) => ({ words, probability: probability * factor }));

/** Adds up the probabilities of equal wordings. */
export function mergeWordings<T extends Wording>(wordings: readonly T[]): T[] {
  if (wordings.length < 2) return [...wordings];
  const merged = new Map<string, T>();
  for (const wording of wordings) {
    const key = wording.words.join(' ');
    const same = merged.get(key);
    merged.set(key, same ? { ...same, probability: same.probability + wording.probability } : wording);
  }
  return [...merged.values()];
}

export class Writer {
  private readonly inflections: Map<string, Wording[]> = new Map();
  private readonly written: WeakMap<Citation | Construction, Map<string, Wording[]>> = new WeakMap();

  constructor(
    private readonly realiser: Realiser,
    private readonly forms: readonly FormRule[],
    private readonly join: Join = (modifier, head) => this.knownWord(modifier + head),
  ) {}

  /** The translations of the senses, inflected as the source word is, but for `features`; likeliest first. */
  write(senses: readonly Sense[], features: Features = {}, limit: number = MAX_SLOT_WORDINGS): Wording[] {
    const suffix = JSON.stringify(features);
    const wordings = senses.flatMap((sense) => {
      const { translation } = sense;
      if (!translation) return [];
      const cache = this.written.get(translation) ?? new Map<string, Wording[]>();
      this.written.set(translation, cache);
      return scaledWordings(
        remember(cache, sense.tag + suffix, () => this.writeSense(sense, translation, features)),
        sense.probability,
      );
    });
    return likeliest(mergeWordings(wordings), limit, MIN_WORDING_SHARE);
  }

  /** Fills a template from the senses of each slot. Its weight is not counted. `headFeatures` go to the last slot. */
  fill({ pieces }: Template, slots: readonly (readonly Sense[])[], headFeatures: Features = {}): Filling[] {
    const used = pieces.filter((piece): piece is SlotPiece => 'slot' in piece);
    if (!keepsSymbols(used, slots)) return [];
    const unwritten = slots.filter((_, slot) => !used.some((piece) => piece.slot === slot));
    const probability = unwritten.reduce((product, senses) => product * totalProbability(senses), 1);
    // A slot that agrees with another is written after it.
    let choices = [{ written: new Map<Piece, readonly string[]>(), probability }];
    for (const piece of used.toSorted((a, b) => Number(refersToOthers(a)) - Number(refersToOthers(b)))) {
      const inherited = piece.slot === slots.length - 1 ? headFeatures : {};
      const wordingsAfter = (written: Map<Piece, readonly string[]>): Wording[] =>
        this.write(slots[piece.slot], { ...inherited, ...this.resolve(piece.features, used, written) });
      const constant = refersToOthers(piece) || choices.length === 0 ? undefined : wordingsAfter(choices[0].written);
      const extended = choices.flatMap(({ written, probability }) =>
        (constant ?? wordingsAfter(written)).map((wording) => ({
          written: new Map(written).set(piece, wording.words),
          probability: probability * wording.probability,
        })),
      );
      choices = likeliest(extended, MAX_FILLINGS, MIN_WORDING_SHARE);
    }
    return choices.flatMap(({ written, probability }) => {
      const parts = slots.map((_, slot) => written.get(used.find((piece) => piece.slot === slot) as Piece) ?? []);
      return this.assemble(pieces, written, { words: [], slots: [], parts, probability });
    });
  }

  /** As `fill`, for a template that inflects nothing and slots that have one wording each. */
  place({ pieces }: Template, parts: readonly (readonly string[])[]): Filling[] {
    const written = new Map<Piece, readonly string[]>();
    for (const piece of pieces) if ('slot' in piece) written.set(piece, parts[piece.slot]);
    return this.assemble(pieces, written, { words: [], slots: [], parts, probability: 1 });
  }

  private assemble(pieces: readonly Piece[], written: Map<Piece, readonly string[]>, empty: Filling): Filling[] {
    let fillings = [empty];
    pieces.forEach((piece, index) => {
      const [words, slot] = 'slot' in piece ? [written.get(piece) ?? [], piece.slot] : [[piece.word], -1];
      const isAffix = piece.closed && !('slot' in piece && 'slot' in pieces[index - 1]);
      fillings = fillings.flatMap((left) => {
        if (!piece.closed)
          return {
            words: [...left.words, ...words],
            slots: [...left.slots, ...words.map(() => slot)],
            parts: left.parts,
            probability: left.probability,
          };
        const last = left.words.length - 1;
        if (copiedKind(left.words[last]) > 0 || copiedKind(words[0]) > 0) return [];
        const joined = isAffix ? this.knownWord(left.words[last] + words[0]) : this.join(left.words[last], words[0]);
        return joined.map((joint) => ({
          words: [...left.words.slice(0, last), ...joint.words, ...words.slice(1)],
          slots: [
            ...left.slots.slice(0, last),
            ...joint.words.map((_, at) => (at + 1 < joint.words.length || slot < 0 ? left.slots[last] : slot)),
            ...words.slice(1).map(() => slot),
          ],
          parts: left.parts,
          probability: left.probability * joint.probability,
        }));
      });
    });
    return fillings;
  }

  private knownWord(word: string): Wording[] {
    return this.realiser.inflector.knows(word) ? [{ words: [word], probability: 1 }] : [];
  }

  /** Replaces each `@2` with the value that the translation of slot 2 has. */
  private resolve(features: Features, used: readonly SlotPiece[], written: Map<Piece, readonly string[]>): Features {
    const resolved = Object.entries(features).flatMap(([name, value]) => {
      const slot = slotReferredTo(value);
      if (slot < 0) return [[name, value]];
      const words = written.get(used.find((piece) => piece.slot === slot) as Piece);
      if (!words) return [];
      const { realiser } = this;
      const head = words[headOfPhrase(words, 'NOUN', realiser.inflector)];
      const readings = realiser.inflector.analyse(head).map(({ tag }) => parseTag(tag));
      const { features: own } = readings.find(({ upos }) => upos === 'NOUN') ?? readings[0];
      const found = (name === 'Gender' ? realiser.genderOf(head) : undefined) ?? own[name];
      return found === undefined ? [] : [[name, found]];
    });
    return Object.fromEntries(resolved) as Features;
  }

  private writeSense(sense: Sense, translation: Citation | Construction, features: Features): Wording[] {
    if (!isConstruction(translation)) return this.inflectLike(sense, translation, features);
    const slots = translation.parts.map((part) => scaled([part], 1 / part.probability));
    const { template, upos } = translation;
    if (upos === undefined) return this.fill(template, slots, features);
    return this.fill(template, slots).flatMap(({ words, probability }) =>
      scaledWordings(this.inflectLike(sense, { words, upos }, features), probability),
    );
  }

  private inflectLike(sense: Sense, { words, upos }: Citation, features: Features): Wording[] {
    if (upos === undefined) return [{ words, probability: 1 }];
    const source = parseTag(sense.tag).features;
    // A verb's features hang together, so a verb form that the template asks for replaces them all.
    if (features.VerbForm !== undefined) return this.inflect(words, upos, features);
    const carried = carriedFeatures(upos === 'AUX' ? 'VERB' : upos, source);
    const rule = this.forms.find(({ match }) => satisfies(sense, match));
    return (rule?.write ?? [{ features: carried, weight: 1 }]).flatMap((choice) =>
      scaledWordings(this.inflect(words, upos, { ...choice.features, ...features }), choice.weight),
    );
  }

  private inflect(words: readonly string[], upos: Upos, features: Features): Wording[] {
    if (Object.keys(features).length === 0) return [{ words, probability: 1 }];
    const inflectedAs = upos === 'AUX' ? 'VERB' : upos;
    const tag = makeTag(inflectedAs, features);
    return remember(this.inflections, `${words.join(' ')}\t${tag}`, () => {
      const head = upos === 'VERB' || upos === 'AUX' ? 0 : headOfPhrase(words, upos, this.realiser.inflector);
      // Not every adjective has a comparative, so only those in the target text are trusted.
      const possible = this.realiser
        .formsOf({ lemma: words[head], upos: inflectedAs }, features)
        .filter(({ attested }) => attested || features.Degree === undefined);
      const forms = likeliest(possible, MAX_FORMS, MIN_FORM_SHARE);
      if (forms.length === 0) return [{ words, probability: 1 }];
      return forms.map(({ form, probability }) => ({ words: words.with(head, form), probability }));
    });
  }
}
