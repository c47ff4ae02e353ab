// The stage of training for term lists: mine term pairs, and learn from them how to rank candidates.
import { loadCompoundProfile } from '../compounds/profile.js';
import { toShared } from '../core/arrays.js';
import { CorpusBuilder, sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { StringListBuilder, type StringList } from '../core/string-list.js';
import { allWords, FIRST_WORD, VocabularyBuilder } from '../core/vocabulary.js';
import type { Morphologies } from '../engine/model.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import type { ModelData } from '../pipeline/components.js';
import { parseRules, profileRules, type TransferRules } from '../transfer/rules.js';
import { Composer } from './composer.js';
import { learnRanker } from './learning.js';
import { mineTerms } from './mining.js';
import type { TermModel, TermPatterns } from './term-model.js';

export interface TermSources {
  readonly model: ModelData;
  readonly morphology: Morphologies;
  /** With compounds whole. */
  readonly texts: AlignedTexts;
  readonly mono?: Text;
}

function joinTexts(first: Text, second: Text | undefined): Text {
  if (!second) return first;
  const vocabulary = VocabularyBuilder.extending(first.vocabulary);
  const ids = allWords(second.vocabulary).map((word, id) => (id < FIRST_WORD ? id : vocabulary.add(word)));
  const corpus = new CorpusBuilder();
  for (let sentence = 0; sentence < sentenceCount(first); sentence++) corpus.addSentence(sentenceOf(first, sentence));
  for (let sentence = 0; sentence < sentenceCount(second); sentence++)
    corpus.addSentence(sentenceOf(second, sentence).map((id) => ids[id]));
  return { ...corpus.freeze(), vocabulary: vocabulary.freeze() };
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

export function trainTermModel({ model, morphology, texts, mono }: TermSources): TermModel {
  const known = { text: joinTexts(texts.target, mono), patterns: patternsOf(model) };
  const composer = new Composer(model, morphology, known);
  const mined = mineTerms(texts, composer.tools);
  return {
    ...known,
    mined: {
      sources: listOf(mined.map(({ source }) => source)),
      targets: listOf(mined.map(({ target }) => target)),
      counts: toShared(Int32Array.from(mined, ({ sentences }) => sentences.length)),
    },
    learned: model.settings.fast ? undefined : learnRanker(composer, mined, texts.source),
  };
}
