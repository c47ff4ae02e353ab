// The statistical core on its own: word alignment, language models and significance tests.
import {
  ALIGN_METHODS,
  alignCorpus,
  SYMMETRIZE_NAMES,
  type AlignMethod,
  type SymmetrizeName,
} from '../align/aligner.js';
import { writeFileAtomically } from '../core/atomic-file.js';
import { linksOf, linkSource, linkTarget, textOf, type Corpus, CorpusBuilder, TextBuilder } from '../core/corpus.js';
import { checkChoice, UsageError } from '../core/errors.js';
import { withPool } from '../core/thread-pool.js';
import { VocabularyBuilder } from '../core/vocabulary.js';
import { arpaChunks, readArpa } from '../lm/arpa.js';
import { estimateLanguageModel } from '../lm/estimate.js';
import type { LanguageModel as Ngrams } from '../lm/language-model.js';
import { measurePerplexity, type Perplexity } from '../lm/perplexity.js';
import { compareSystems, METRIC_NAMES, type MetricName } from '../metrics/compare.js';
import type { References } from '../metrics/metric.js';
import type { Link } from '../plugins/define.js';

/** Each sentence is a list of words, which are taken as they are. */
export type Sentences = readonly (readonly string[])[];

export interface AlignOptions {
  /** Default: `hmm`. */
  readonly method?: AlignMethod;
  /** Default: `posterior`, and `grow-diag-final-and` for `ibm1`. */
  readonly symmetrize?: SymmetrizeName;
  readonly threads?: number;
}

export interface LanguageModel {
  readonly order: number;
  /** Of the words and the sentence's end, as a logarithm to base 10. */
  score(sentence: readonly string[]): number;
  perplexity(sentences: Sentences): Perplexity;
  /** Writes an ARPA file. */
  save(file: string): Promise<void>;
}

export interface Significance {
  readonly baseline: number;
  readonly system: number;
  /** Two-sided, by paired approximate randomisation. */
  readonly p: number;
}

function checked(sentences: Sentences): Sentences {
  const isSentence = (words: unknown): boolean =>
    Array.isArray(words) && words.every((word) => typeof word === 'string' && /^[^ \t\r\n]+$/.test(word));
  if (Array.isArray(sentences) && sentences.length > 0 && sentences.every(isSentence)) return sentences;
  throw new UsageError('expected a list of sentences, each a list of words with no spaces in them');
}

/** The links of each pair of sentences. */
export async function align(source: Sentences, target: Sentences, options: AlignOptions = {}): Promise<Link[][]> {
  const { method, symmetrize, threads } = options;
  checkChoice('method', method, ALIGN_METHODS);
  checkChoice('symmetrize', symmetrize, SYMMETRIZE_NAMES);
  const [from, to] = [textOf(checked(source)), textOf(checked(target))];
  const alignment = await withPool(threads, (pool) => alignCorpus(from, to, { method, symmetrize, pool }));
  return source.map((_, at) => Array.from(linksOf(alignment, at), (link) => [linkSource(link), linkTarget(link)]));
}

function asLanguageModel(ngrams: Ngrams, vocabulary: VocabularyBuilder): LanguageModel {
  const corpusOf = (sentences: Sentences): Corpus => {
    const corpus = new CorpusBuilder();
    for (const words of checked(sentences)) corpus.addSentence(words.map((word) => vocabulary.find(word)));
    return corpus.freeze();
  };
  const perplexity = (sentences: Sentences): Perplexity => measurePerplexity(ngrams, corpusOf(sentences));
  return {
    order: ngrams.order,
    score: (sentence) => perplexity([sentence]).log10Probability,
    perplexity,
    save: (file) => writeFileAtomically(file, arpaChunks(ngrams, vocabulary.words)),
  };
}

/** Interpolated modified Kneser-Ney. */
export function trainLanguageModel(sentences: Sentences, { order = 3 }: { order?: number } = {}): LanguageModel {
  const vocabulary = new VocabularyBuilder();
  const text = new TextBuilder(vocabulary);
  for (const words of checked(sentences)) text.addSentence(words);
  return asLanguageModel(estimateLanguageModel(text.corpus.freeze(), vocabulary.size, order), vocabulary);
}

/** Reads an ARPA file, gzipped or not. */
export async function loadLanguageModel(file: string): Promise<LanguageModel> {
  const vocabulary = new VocabularyBuilder();
  return asLanguageModel(await readArpa(file, vocabulary), vocabulary);
}

/** The scores of two systems' translations, and the chance of so large a difference between equals. */
export function significance(
  baseline: readonly string[],
  system: readonly string[],
  references: References,
  { metric = 'bleu', seed = 1 }: { metric?: MetricName; seed?: number } = {},
): Significance {
  checkChoice('metric', metric, METRIC_NAMES);
  const [first, second] = compareSystems({ metric, systems: [baseline, system], references, intervals: false, seed });
  return { baseline: first.score, system: second.score, p: second.p ?? 1 };
}
