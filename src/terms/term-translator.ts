// One thread's candidates for a term: the user's own translations, then those of the patterns and the decoder.
import { loadCompoundProfile } from '../compounds/profile.js';
import type { SegmentPair } from '../core/corpus.js';
import type { Candidate } from '../engine/translation.js';
import { TermForms } from '../glossary/term-forms.js';
import type { Engine } from '../pipeline/engine.js';
import { isLexical, type Token } from '../text/token.js';
import { tokenize } from '../text/tokenizer.js';
import { TermCasing } from './casing.js';
import { rankerMeasure } from './corpus-measures.js';
import { Composer, type Composed } from './composer.js';
import { clueGain, decidedParts, type DecidedPart } from './clues.js';
import { BUILT_IN_CONFIDENCE, supportOf } from './confidence.js';
import { softmax } from './features.js';
import { KnownTerms } from './known-terms.js';
import type { Proposal, Proposals, ProposedPart } from './proposal.js';
import { mustBeBound } from './spelling.js';
import { termModelOf } from './term-model.js';
import { DEFAULT_TOP, type RankerName, type TermClues, type TermOrigin } from './term.js';

/** Beyond those asked for, so that consistency has some to promote. */
const SPARE_CANDIDATES = 3;
const SECOND_OPINION = { nbest: 3, popLimit: 20 };
/** With this lead over the next, the decoder could not change the best candidate, and is not asked. */
const CLEAR_LEAD = 0.25;
/** Turns the decoder's scores into log chances. */
const DECODER_SHARPNESS = 4;
/** The decoder's say: it knows word order and words of grammar, and the patterns know rows of nouns. */
const DECODER_SHARE = { ofNouns: 0.1, ofOthers: 0.6 };

/** In log odds: for a candidate whose parts follow a person's, and for a new word that a word list has. */
const [DECIDED_GAIN, LISTED_GAIN] = [4, 2];

export interface Request {
  readonly ranker: RankerName;
  readonly top: number;
  readonly decided: ReadonlyMap<string, string>;
}

interface Draft extends Omit<Proposal, 'share'> {
  share: number;
  /** Whether the text has its capitals already. */
  readonly isCased?: boolean;
}

function originOf({ form, parts, built, measures }: Composed): TermOrigin {
  const bases = parts.map(({ basis }) => basis);
  if (!built) return bases[0] === 'respelled' ? 'pattern' : bases[0];
  if (bases.every((basis) => basis === 'copied')) return 'copied';
  if (measures.frequency > 0) return 'memory';
  return form.includes(' ') ? 'pattern' : 'new compound';
}

function leadOf(drafts: ReadonlyMap<string, Draft>): number {
  const [first = 0, second = 0] = Array.from(drafts.values(), ({ share }) => share).sort((a, b) => b - a);
  return first - second;
}

export class TermTranslator {
  private readonly composer: Composer | undefined;
  private readonly supportOf: (features: readonly number[]) => number;
  private readonly capitalNouns: boolean;

  constructor(private readonly engine: Engine) {
    const { model } = engine;
    const [terms, { morphology }] = [termModelOf(model), model.parts];
    this.composer = terms && morphology && new Composer(model, morphology, terms);
    this.supportOf = supportOf(
      this.composer?.tools.space.names ?? [],
      terms?.learned?.confidence ?? BUILT_IN_CONFIDENCE,
    );
    this.capitalNouns = loadCompoundProfile(model.parts.languages.target).capitalNouns;
  }

  partsDecidedBy(pair: SegmentPair): DecidedPart[] {
    return this.composer ? decidedParts(pair, this.composer) : [];
  }

  propose(term: string, clues: TermClues, { ranker, top, decided }: Request): Proposals {
    const text = term.normalize('NFC').replace(/\s+/g, ' ').trim();
    const tokens = tokenize(text);
    if (tokens.length === 0) return { term, proposals: [], unknown: [] };
    const known = new KnownTerms(this.engine, tokens);
    const composed = this.compose(tokens, known, clues, decided).filter(({ form }) => known.allows(form));
    const drafts = this.draftsOf(composed, ranker);
    const best = drafts.size > 0 ? composed.reduce((a, b) => (b.score > a.score ? b : a)) : undefined;
    let unknown = best ? this.untranslatedIn(best) : [];
    const isNouns = tokens.every(({ word }) => !isLexical(word) || this.composer?.tools.source.isContent(word));
    if (!best || (ranker === 'combined' && !(isNouns && leadOf(drafts) > CLEAR_LEAD))) {
      const translation = this.engine.translate(text, best ? SECOND_OPINION : { nbest: Math.max(top, DEFAULT_TOP) });
      const weight = !best ? 1 : isNouns ? DECODER_SHARE.ofNouns : DECODER_SHARE.ofOthers;
      this.mixIn(
        drafts,
        translation.nbest?.filter(
          (other) => !this.splitsCompound(other.text, tokens, drafts) && known.allows(other.text),
        ) ?? [],
        weight,
      );
      if (!best) unknown = translation.unknown.map((word) => word.toLowerCase());
    }
    const casing = new TermCasing(
      tokens,
      this.engine.model.parts.surface,
      this.capitalNouns ? this.composer?.tools.target : undefined,
    );
    const own = known.translations().map(({ text: written, example, ...rest }): Proposal => {
      const parts = drafts.get(written.toLowerCase())?.parts ?? [];
      drafts.delete(written.toLowerCase());
      const whole = { source: text, target: written, example };
      return {
        ...rest,
        text: example === undefined ? written : casing.adapt(written),
        parts: parts.length > 1 ? parts : [whole],
        share: 0,
        support: 0,
      };
    });
    const ranked = [...drafts.values()]
      .sort((a, b) => (b.measure ?? 0) - (a.measure ?? 0) || b.share - a.share)
      .slice(0, top + SPARE_CANDIDATES)
      .map(({ isCased, ...draft }) => ({
        ...draft,
        text: isCased ? casing.adapt(draft.text) : known.respell(casing.write(draft.text)),
      }));
    const proposals = [...own, ...ranked].map((proposal) => ({
      ...proposal,
      ...this.factsOf(proposal.text, tokens, known),
    }));
    return { term, proposals, unknown: own.length > 0 ? [] : unknown };
  }

  private compose(
    tokens: readonly Token[],
    known: KnownTerms,
    clues: TermClues,
    decided: Request['decided'],
  ): Composed[] {
    const { composer } = this;
    if (!composer) return [];
    const { source, target } = composer.tools;
    let isDecided = false;
    const decidedFor = (phrase: string): string | undefined => {
      const lemma = decided.get(source.of(phrase).lemma);
      const found = decided.get(phrase) ?? (lemma && target.citationForms(lemma, source.numberOf(phrase))[0]);
      isDecided ||= found !== undefined;
      return found;
    };
    const prescribed = (phrase: string): string | undefined => known.prescribed(phrase);
    const following =
      decided.size > 0 ? composer.compose(tokens, (phrase) => prescribed(phrase) ?? decidedFor(phrase)) : [];
    const all = isDecided
      ? [
          ...following.map((item) => ({ ...item, score: item.score + DECIDED_GAIN })),
          ...composer.compose(tokens, prescribed),
        ]
      : following.length > 0
        ? following
        : composer.compose(tokens, prescribed);
    const gainOf = clueGain(clues, composer, this.engine.model.parts.memory);
    const isListed = ({ built, form, measures }: Composed): boolean =>
      built !== undefined && measures.frequency === 0 && target.inflector.knows(form);
    return all.map((item) => ({ ...item, score: item.score + gainOf(item) + LISTED_GAIN * +isListed(item) }));
  }

  private untranslatedIn({ parts }: Composed): string[] {
    const isGuess = ({ basis, unit }: Composed['parts'][number]): boolean =>
      basis === 'respelled' || (basis === 'copied' && this.isUnknown(unit.phrase));
    return parts.filter(isGuess).map(({ unit }) => unit.phrase);
  }

  /** The gender and forms of a noun. */
  private factsOf(text: string, tokens: readonly Token[], known: KnownTerms): Pick<Proposal, 'gender' | 'forms'> {
    const { source, target } = this.composer?.tools ?? {};
    const last = tokens[tokens.length - 1].word;
    if (!source || !target || /[^\p{L}-]/u.test(text) || source.of(last).noun < 0.5) return {};
    return new TermForms({ ...known.factsOf(text), target: text }, 'NOUN', target.realiser).facts;
  }

  /** Whether the text is one of the drafts with a space inside its compound. */
  private splitsCompound(text: string, tokens: readonly Token[], drafts: ReadonlyMap<string, Draft>): boolean {
    const words = text.toLowerCase().split(' ');
    const { composer } = this;
    if (!composer || !drafts.has(words.join(''))) return false;
    const sourceOf = (at: number): string | undefined => (tokens.length === words.length ? tokens[at].word : undefined);
    return words
      .slice(0, -1)
      .some((word, at) => mustBeBound(word, composer.tools) || mustBeBound(word, composer.tools, sourceOf(at)));
  }

  private isUnknown(phrase: string): boolean {
    return this.composer?.tools.finder.of(phrase).lemmas.length === 0;
  }

  /** By text in lower case. Each has the parts of its best derivation, and the chances of all. */
  private draftsOf(composed: readonly Composed[], ranker: RankerName): Map<string, Draft> {
    const sorted = composed.toSorted((a, b) => b.score - a.score);
    const shares = softmax(sorted.map(({ score }) => score));
    const drafts = new Map<string, Draft>();
    sorted.forEach((item, at) => {
      const same = drafts.get(item.form);
      const measure =
        ranker === 'ctq' || ranker === 'frequency' ? rankerMeasure(item, item.measures, ranker) : undefined;
      if (same) {
        const share = same.share + shares[at];
        drafts.set(item.form, { ...same, share, measure: measure && Math.max(measure, same.measure ?? 0) });
      } else {
        const draft = {
          text: item.form,
          origin: originOf(item),
          parts: this.partsOf(item),
          untranslated: this.untranslatedIn(item),
          measure,
          share: shares[at],
          support: this.supportOf(item.features),
        };
        drafts.set(item.form, draft);
      }
    });
    return drafts;
  }

  private partsOf({ parts }: Composed): ProposedPart[] {
    return parts.map(({ unit, role, form, lemma, evidence }) => ({
      source: unit.written,
      target: form,
      lemmas: [`${role === 'head'} ${this.composer?.tools.source.of(unit.phrase).lemma}`, lemma],
      example: evidence?.example?.sentence,
    }));
  }

  private mixIn(drafts: Map<string, Draft>, nbest: readonly Candidate[], weight: number): void {
    const shares = softmax(nbest.map(({ score }) => score * DECODER_SHARPNESS));
    for (const draft of drafts.values()) draft.share *= 1 - weight;
    nbest.forEach((candidate, at) => {
      const text = candidate.text.trim();
      const same = drafts.get(text.toLowerCase());
      if (same) same.share += weight * shares[at];
      else if (text !== '')
        drafts.set(text.toLowerCase(), { ...this.decoded(candidate), text, share: weight * shares[at], isCased: true });
    });
  }

  private decoded({
    phrases,
    compounds,
    unknown,
  }: Candidate): Pick<Draft, 'origin' | 'parts' | 'support' | 'untranslated'> {
    const parts = phrases
      .toSorted((a, b) => a.sourceRange[0] - b.sourceRange[0])
      .map(({ source, target }): ProposedPart => {
        const [phrase, form] = [source.toLowerCase(), target.toLowerCase()];
        const lemmas = /^[\p{L} ]+$/u.test(phrase) ? this.composer?.tools.finder.of(phrase).lemmas : undefined;
        const used = lemmas?.find(({ forms }) => [...forms.keys()].some((rendering) => rendering.form === form));
        return { source, target, example: used?.example?.sentence };
      });
    const isCopied = unknown.length > 0 && phrases.every(({ origin }) => origin === 'copied');
    const origin = isCopied ? 'copied' : compounds.some(({ status }) => status === 'new') ? 'new compound' : 'decoder';
    return {
      origin,
      parts,
      untranslated: unknown.map((word) => word.toLowerCase()),
      support: -unknown.length - (2 + phrases.length) / 4,
    };
  }
}
