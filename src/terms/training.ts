// The stage of training for term lists: mine term pairs, and learn from them how to rank candidates.
import { loadCompoundProfile } from '../compounds/profile.js';
import { toShared } from '../core/arrays.js';
import { joinCorpora, overVocabulary, selectSentences, sentenceCount, type Text } from '../core/corpus.js';
import { stringAt, StringListBuilder, type StringList } from '../core/string-list.js';
import type { Morphologies } from '../engine/model.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import type { ModelData } from '../pipeline/components.js';
import { parseRules, profileRules, type TransferRules } from '../transfer/rules.js';
import { Composer } from './composer.js';
import { learnCorrespondences } from './correspondences.js';
import { learnRanker } from './learning.js';
import { mineTerms } from './mining.js';
import { termModelOf, type TermModel, type TermPatterns } from './term-model.js';

export interface TermSources {
  readonly model: ModelData;
  readonly morphology: Morphologies;
  /** With compounds whole. */
  readonly texts: AlignedTexts;
  readonly mono?: Text;
}

function joinTexts(first: Text, second: Text | undefined): Text {
  if (!second) return first;
  const { vocabulary, ...rest } = overVocabulary(second, first.vocabulary);
  return { ...joinCorpora(first, rest), vocabulary };
}

/** The sentences of `own` come after the base's pairs, and before its further text. */
function intoBaseText(base: Text, basePairs: number, own: Text): Text {
  const all = joinTexts(base, own);
  const [baseCount, ownCount] = [sentenceCount(base), sentenceCount(own)];
  const order = Int32Array.from({ length: baseCount + ownCount }, (_, at) =>
    at < basePairs ? at : at < basePairs + ownCount ? at - basePairs + baseCount : at - ownCount,
  );
  return selectSentences(all, order);
}

type Mined = readonly [source: string, target: string, count: number];

/** The user's terms, and then the base's for the sources that the user's lack. */
function withBaseTerms(own: readonly Mined[], base: TermModel['mined'] | undefined): Mined[] {
  if (!base) return [...own];
  const sources = new Set(own.map(([source]) => source));
  const inherited = Array.from(base.counts, (count, at): Mined => [
    stringAt(base.sources, at),
    stringAt(base.targets, at),
    count,
  ]);
  return [...own, ...inherited.filter(([source]) => !sources.has(source))];
}

/** The user's patterns and the profiles'. Where those have none for a row of two words, the order is kept. */
function patternsOf(model: ModelData): TermPatterns {
  const { compounds, phrases } = model.parts.transfer?.rules ?? profileRules(model);
  const write = loadCompoundProfile(model.parts.languages.target).compounds
    ? { '12': 0.6, '1 2': 0.3 }
    : { '1 2': 0.6, '2 1': 0.1 };
  const rule = [{ match: ['NOUN,ADJ', 'NOUN,ADJ'], write }];
  const neutral = parseRules(
    JSON.stringify({ compounds: rule, phrases: rule }),
    'neutral patterns',
    model,
  ) as TransferRules;
  const hasRowOfNouns = phrases.some(
    ({ match }) =>
      match.length === 2 && match.every(({ parts, tests }) => parts.includes('NOUN') && tests.length === 0),
  );
  return {
    compounds: !model.parts.sourceCompounds ? [] : compounds.length > 0 ? compounds : neutral.compounds,
    phrases: hasRowOfNouns ? phrases : [...phrases, ...neutral.phrases],
  };
}

function listOf(strings: readonly string[]): StringList {
  const list = new StringListBuilder();
  for (const text of strings) list.add(text);
  return list.freeze();
}

/** Over a base, `model` still has the base's part, whose ranker the user's pairs go on from. */
export function trainTermModel({ model, morphology, texts, mono }: TermSources): TermModel {
  const base = termModelOf(model);
  const own = joinTexts(texts.target, mono);
  const known = {
    text: base ? intoBaseText(base.text, model.data?.basePairs ?? 0, own) : own,
    patterns: patternsOf(model),
  };
  const composer = new Composer(model, morphology, { ...known, learned: base?.learned });
  const mined = mineTerms(texts, composer.tools);
  const all = withBaseTerms(
    mined.map(({ source, target, sentences }) => [source, target, sentences.length]),
    base?.mined,
  );
  return {
    ...known,
    mined: {
      sources: listOf(all.map(([source]) => source)),
      targets: listOf(all.map(([, target]) => target)),
      counts: toShared(Int32Array.from(all, ([, , count]) => count)),
    },
    correspondences: learnCorrespondences(texts, composer.tools.source, composer.tools.target, base?.correspondences),
    learned:
      (model.settings.fast
        ? undefined
        : learnRanker(composer, mined, texts.source, model.data?.basePairs ?? 0, base?.learned)) ?? base?.learned,
  };
}
