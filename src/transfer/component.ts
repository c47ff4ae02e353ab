// Translations by dictionary and pattern, as options for the decoder. Transfer works on whole words, so its spans and
// its translations are mapped onto the model's words, in which compounds may be split.
import { Joiner } from '../compounds/joiner.js';
import type { CompoundParts } from '../compounds/parts.js';
import { splitWord } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import { linkSource, linkTarget } from '../core/corpus.js';
import type { FeatureSpec, NamedValues } from '../decoder/feature.js';
import { ORIGINS, type ExtraOption } from '../decoder/sentence.js';
import type { Component, Contributions } from '../engine/component.js';
import type { CoreParts, ModelWith } from '../engine/model.js';
import type { PreparedCorpus } from '../engine/prepared-corpus.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import type { Training } from '../engine/training.js';
import type { SyntaxNotes } from '../grammar/parts.js';
import { phrasesOf } from '../phrases/open.js';
import { asModifier, INNER_HYPHEN } from '../text/marks.js';
import { nounPhrasesOf, type Chunk } from './chunks.js';
import type { TransferModel } from './model.js';
import { Transfer, type TransferOption } from './transfer.js';
import type { Join } from './writer.js';

/** A phrase's links are the bits of one integer. */
const MAX_SPAN_WORDS = 31;
/** Beside a phrase table, only options this close to the best of their span are worth the search's time. */
const LOG_MARGIN_WITH_PAIRS = 2.5;
const MAX_JOINTS = 2;

export interface TransferParts {
  /** Without what the treebanks gave, which is in the part `morphology`. */
  readonly transfer?: TransferModel;
}

/** The stored transfer model with its taggers put back. */
export function transferModelOf({
  transfer,
  morphology,
}: TransferParts & Pick<CoreParts, 'morphology'>): TransferModel | undefined {
  if (!transfer) return undefined;
  const source = { ...transfer.source, treebank: morphology?.source.treebank };
  return { ...transfer, source, target: { ...transfer.target, treebank: morphology?.target.treebank } };
}

function joinWith(joiner: Joiner): Join {
  return (modifier, head) =>
    joiner
      .modifierForms(modifier, head)
      .slice(0, MAX_JOINTS)
      .map(({ form, probability }) => ({
        words: form.endsWith('-') ? [form.slice(0, -1), INNER_HYPHEN, head] : [asModifier(form), head],
        probability,
      }));
}

class TransferOptions implements Contributions {
  readonly features: readonly FeatureSpec[] = [transferredWords];
  private readonly transfer: Transfer;
  private readonly splitter: Splitter | undefined;
  private readonly logMargin: number;

  constructor(
    private readonly model: ModelWith<CompoundParts>,
    transferModel: TransferModel,
  ) {
    const { targetCompounds } = model.parts;
    this.transfer = new Transfer(transferModel, targetCompounds && joinWith(new Joiner(targetCompounds)));
    this.splitter = targetCompounds && new Splitter(targetCompounds);
    this.logMargin = model.data?.pairs === 0 && !model.data.basePairs ? Infinity : LOG_MARGIN_WITH_PAIRS;
  }

  offer({ tokens, words, tokenOfWord, syntax }: SourceSentence & SyntaxNotes): ExtraOption[] {
    const firstWords = new Array<number>(tokens.length + 1).fill(words.length);
    for (let word = words.length - 1; word >= 0; word--) firstWords[tokenOfWord[word]] = word;
    const extras = this.extrasOf(
      tokens.map(({ word }) => word),
      firstWords,
      syntax && (() => nounPhrasesOf(syntax)),
    );
    // The phrase table may know one part of a compound, and the dictionary the other.
    words.forEach((word, at) => {
      if (word !== tokens[tokenOfWord[at]].word) extras.push(...this.extrasOf([word], [at, at + 1]));
    });
    return extras;
  }

  /** `firstWords` gives the place of each of `wholeWords` among the model's words, and the end of the last. */
  private extrasOf(
    wholeWords: readonly string[],
    firstWords: readonly number[],
    analysed?: () => Chunk[],
  ): ExtraOption[] {
    let best: TransferOption | undefined;
    return this.transfer.options(wholeWords, analysed).flatMap((option) => {
      if (best?.start !== option.start || best.end !== option.end) best = option;
      const length = firstWords[option.end] - firstWords[option.start];
      return length > MAX_SPAN_WORDS || option.logProb < best.logProb - this.logMargin
        ? []
        : this.extraOf(option, firstWords);
    });
  }

  private extraOf(
    { start, end, target, links, logProb, origin }: TransferOption,
    firstWords: readonly number[],
  ): ExtraOption {
    const bits = target.map(() => 0);
    for (const link of links) {
      const whole = start + linkSource(link);
      for (let at = firstWords[whole]; at < firstWords[whole + 1]; at++)
        bits[linkTarget(link)] |= 1 << (at - firstWords[start]);
    }
    const { splitter } = this;
    const parts = target.map((word) => (splitter ? splitWord(word, splitter, 'marked-modifiers') : [word]));
    const phrase = {
      words: parts.flat(),
      links: parts.flatMap((own, at) => own.map(() => bits[at])),
      origin,
      scores: new Array<number>(phrasesOf(this.model.parts).scoreCount).fill(logProb),
    };
    return { start: firstWords[start], end: firstWords[end], phrase };
  }
}

/** Counts the source words that the dictionary translates, and those that patterns do. */
const transferredWords: FeatureSpec = {
  name: 'transfer',
  defaultWeights: [-0.6, -0.7],
  create(offset, phrases) {
    const origins = [ORIGINS.indexOf('dictionary'), ORIGINS.indexOf('pattern')];
    return {
      scorePhrase(phrase, tally) {
        const kind = origins.indexOf(phrases.origins.items[phrase]);
        const starts = phrases.sourceStarts.items;
        if (kind >= 0) tally.add(offset + kind, starts[phrase + 1] - starts[phrase]);
      },
    };
  },
};

/**
 * In place of the default weights, for a model with no parallel text. A dictionary's probabilities say little, so the
 * language model counts for more; and the patterns do the reordering, so the search does next to none.
 */
const WEIGHTS_WITHOUT_PAIRS: NamedValues = {
  translation: [0.04, 0.04, 0.04, 0.04],
  lm: [0.12],
  classLm: [0.02],
  wordPenalty: [-0.15],
  phrasePenalty: [-0.1],
  distortion: [0.2],
  reordering: [0, 0, 0, 0, 0, 0],
  transfer: [0, 0],
};

async function train(
  { resources, base, parts: { morphology } }: PreparedCorpus<TransferParts>,
  { from, to, languages }: Training,
): Promise<TransferParts> {
  const { dictionary: entries, patternFiles } = resources;
  const hasNewForms = base?.transfer && (resources.source.lexicon ?? resources.target.lexicon);
  if (entries.length === 0 && patternFiles.length === 0 && !hasNewForms) return {};
  const [{ trainTransferModel }, { readRules }] = await Promise.all([import('./model.js'), import('./rules.js')]);
  const transfer = trainTransferModel({
    from,
    to,
    languages,
    entries,
    base: base?.transfer,
    sourceMorphology: { ...morphology.source, treebank: undefined },
    targetMorphology: { ...morphology.target, treebank: undefined },
    patterns: await readRules(patternFiles, { from, to, languages }),
  });
  return { transfer };
}

export const transferComponent: Component<TransferParts, unknown, CompoundParts> = {
  name: 'transfer',
  parts: { transfer: { version: 1 } },
  trainer: () => ({
    train,
    startWeights: ({ pairs, basePairs = 0 }) => (pairs + basePairs === 0 ? WEIGHTS_WITHOUT_PAIRS : {}),
  }),
  open(model) {
    const transferModel = transferModelOf(model.parts);
    return transferModel ? new TransferOptions(model, transferModel) : {};
  },
};
