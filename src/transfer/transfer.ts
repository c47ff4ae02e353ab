// Shallow transfer over one sentence: analyse, look up, apply patterns to words and then to chunks,
// inflect. The ranking is left to the caller.
import { packLink } from '../core/corpus.js';
import { parseTag, tagOfNonWord, valuesAgree } from '../morphology/tags.js';
import { copiedKind } from '../text/token.js';
import { findChunks, namesChunk, unitOfChunk, type Chunk, type Translations } from './chunks.js';
import { Context } from './context.js';
import { LookUp, type Unit } from './look-up.js';
import type { TransferModel } from './model.js';
import {
  parseTemplate,
  satisfies,
  slotReferredTo,
  type ChunkRule,
  type Condition,
  type Pattern,
  type Template,
} from './pattern.js';
import { isConstruction, likeliest, scaled, totalProbability, type Sense } from './sense.js';
import { WordSenses } from './word-formation.js';
import { mergeWordings, Writer, type Filling, type Join } from './writer.js';

export interface TransferOption {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  readonly target: string[];
  /** Packed, ascending, and counted from the start of the span and of the target. */
  readonly links: number[];
  readonly logProb: number;
  readonly origin: 'dictionary' | 'pattern';
}

interface Candidate extends Omit<Filling, 'parts'> {
  readonly units: readonly Unit[];
  readonly origin: TransferOption['origin'];
}

const AS_IT_IS = parseTemplate('1', 1, 1);
const MAX_OPTIONS_A_SPAN = 20;
const MIN_OPTION_SHARE = 0.005;
/** A pattern is tried where the words are at least this likely to be what it asks for. */
const MIN_MATCH = 0.03;

const endOf = ({ units }: Candidate): number => units[units.length - 1].end;

/** Scales each sense by the chance that it passes the condition's tests of agreement with other slots. */
function agreeing(
  senses: readonly Sense[],
  { tests }: Condition,
  slots: readonly (readonly Sense[])[],
): readonly Sense[] {
  return tests.reduce((kept, { name, value, negated }) => {
    const others = slots[slotReferredTo(value)] as readonly Sense[] | undefined;
    if (!others) return kept;
    return scaled(kept, (sense) => {
      const own = parseTag(sense.tag).features[name];
      const passing = others.filter(({ tag }) => {
        const other = parseTag(tag).features[name];
        return own === undefined || other === undefined || valuesAgree(own, other) !== negated;
      });
      return totalProbability(passing) / totalProbability(others);
    });
  }, senses);
}

/** A word is linked to the words of its slot, and a word of the template to those of the slots that are not written. */
function linksOf({ units, slots, words }: Candidate): number[] {
  const links: number[] = [];
  units.forEach(({ start, end }, slot) => {
    const linked = slots.includes(slot) ? slot : -1;
    for (let source = start; source < end; source++) {
      for (let target = 0; target < words.length; target++) {
        if (slots[target] === linked && (linked >= 0 || copiedKind(words[target]) === 0))
          links.push(packLink(source - units[0].start, target));
      }
    }
  });
  return links;
}

export class Transfer {
  /** A word's or a compound part's senses, and compounds made of senses. */
  readonly senses: WordSenses;
  /** Turns senses into target words. */
  readonly writer: Writer;
  private readonly lookUp: LookUp;
  private readonly context: Context;
  private readonly wordPatterns: readonly Pattern[];
  private readonly phrasePatterns: readonly Pattern[];
  private readonly chunkPatterns: readonly Pattern[];
  private readonly chunkRules: readonly ChunkRule[];

  /** By default a template such as `12` writes only compounds that the target text has; `join` can coin others. */
  constructor(model: TransferModel, join?: Join) {
    this.lookUp = new LookUp(model);
    this.senses = new WordSenses(model, this.lookUp);
    this.writer = new Writer(this.lookUp.realiser, model.rules.forms, join);
    this.context = new Context(model.source);
    const overWords = model.rules.phrases.filter((pattern) => !namesChunk(pattern));
    this.wordPatterns = overWords.filter(({ match }) => match.length === 1);
    this.phrasePatterns = overWords.filter(({ match }) => match.length > 1);
    this.chunkPatterns = model.rules.phrases.filter(namesChunk);
    this.chunkRules = model.rules.chunks ?? [];
  }

  /**
   * Translations of the sentence's words and phrases. Symbols, and words that nothing translates, get none of their
   * own. `analysed` gives the chunks that a grammar finds; those of the rules are added.
   */
  options(words: readonly string[], analysed?: () => readonly Chunk[]): TransferOption[] {
    const weighed = this.context.weigh(
      words,
      words.map((word) => this.senses.of(word)),
    );
    const units = weighed.map((senses, start): Unit[] => [
      { start, end: start + 1, senses },
      ...this.lookUp.multiwordUnits(words, start),
    ]);
    const byStart = units.map((here, start) => {
      const lexical = here.filter(({ end }) => end > start + 1 || tagOfNonWord(words[start]) === undefined);
      const candidates = lexical.flatMap((unit) => this.translateUnit(unit));
      for (const pattern of this.phrasePatterns) this.match(pattern, units, start, [], candidates);
      return candidates;
    });
    if (this.chunkPatterns.length > 0) {
      const translations: Translations = (start, end) =>
        likeliest(
          mergeWordings(byStart[start].filter((one) => endOf(one) === end)),
          MAX_OPTIONS_A_SPAN,
          MIN_OPTION_SHARE,
        );
      const found = findChunks(this.chunkRules, weighed);
      const isNew = (chunk: Chunk): boolean =>
        !found.some(({ kind, start, end }) => kind === chunk.kind && start === chunk.start && end === chunk.end);
      for (const chunk of [...found, ...(analysed?.().filter(isNew) ?? [])])
        units[chunk.start].push(unitOfChunk(chunk, weighed[chunk.head], translations));
      byStart.forEach((candidates, start) => {
        for (const pattern of this.chunkPatterns) this.match(pattern, units, start, [], candidates);
      });
    }
    return byStart.flatMap((candidates, start) => rank(start, candidates));
  }

  /** Each sense goes by the first one-word pattern that it matches. Function words are written as they stand. */
  private translateUnit(unit: Unit): Candidate[] {
    const groups = new Map<Pattern | undefined, Sense[]>();
    for (const sense of unit.senses) {
      const { translation } = sense;
      if (!translation) continue;
      const inflects = isConstruction(translation) || translation.upos !== undefined;
      const pattern = inflects ? this.wordPatterns.find(({ match }) => satisfies(sense, match[0])) : undefined;
      if (!groups.get(pattern)?.push(sense)) groups.set(pattern, [sense]);
    }
    return [...groups].flatMap(([pattern, senses]) => {
      const listed = senses.some(({ translation }) => translation && !isConstruction(translation));
      return this.candidates(pattern?.write ?? [AS_IT_IS], [unit], [senses], listed ? 'dictionary' : 'pattern');
    });
  }

  private match(
    pattern: Pattern,
    units: readonly (readonly Unit[])[],
    at: number,
    matched: readonly Unit[],
    into: Candidate[],
  ): void {
    if (matched.length === pattern.match.length) {
      const found = matched.map(({ senses }) => senses);
      const slots = found.map((senses, slot) => agreeing(senses, pattern.match[slot], found));
      if (slots.reduce((product, senses) => product * totalProbability(senses), 1) < MIN_MATCH) return;
      into.push(...this.candidates(pattern.write, matched, slots, 'pattern'));
      return;
    }
    for (const unit of units[at] ?? []) {
      const senses = unit.senses.filter((sense) => satisfies(sense, pattern.match[matched.length]));
      if (totalProbability(senses) >= MIN_MATCH)
        this.match(pattern, units, unit.end, [...matched, { ...unit, senses }], into);
    }
  }

  private candidates(
    templates: readonly Template[],
    units: readonly Unit[],
    senses: readonly (readonly Sense[])[],
    origin: Candidate['origin'],
  ): Candidate[] {
    return templates.flatMap((template) =>
      this.writer.fill(template, senses).map(({ words, slots, probability }) => ({
        words,
        slots,
        probability: probability * template.weight,
        units,
        origin,
      })),
    );
  }
}

/** The likeliest distinct translations of each span that begins at `start`. */
function rank(start: number, candidates: readonly Candidate[]): TransferOption[] {
  const spans = new Map<number, Candidate[]>();
  for (const candidate of candidates) {
    const end = endOf(candidate);
    if (!spans.get(end)?.push(candidate)) spans.set(end, [candidate]);
  }
  return [...spans]
    .sort(([a], [b]) => a - b)
    .flatMap(([end, rivals]) =>
      likeliest(mergeWordings(rivals), MAX_OPTIONS_A_SPAN, MIN_OPTION_SHARE).map((candidate) => ({
        start,
        end,
        target: [...candidate.words],
        links: linksOf(candidate),
        logProb: Math.log(Math.min(1, candidate.probability)),
        origin: candidate.origin,
      })),
    );
}
