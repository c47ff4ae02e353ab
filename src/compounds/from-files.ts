// A compound model straight from files, for splitting with no translation model.
import { alignCorpus } from '../align/aligner.js';
import { TextBuilder } from '../core/corpus.js';
import { DataError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { withPool } from '../core/thread-pool.js';
import { readLines } from '../formats/lines.js';
import { languageOfArgument, languageOfPath, sameLanguage } from '../language/codes.js';
import { readLexicon, type LexiconEntry } from '../morphology/lexicon.js';
import { tokenize } from '../text/tokenizer.js';
import type { SplitterName } from './model.js';
import { loadCompoundProfile } from './profile.js';
import { isCapitalised } from './spelling.js';
import { trainCompoundModel, type CompoundModel, type CompoundTrainingInput } from './train.js';

/** Longer sentences teach the aligner little and cost it much. */
const MOST_ALIGNED_WORDS = 80;
const BILINGUAL_FILE = /\.(tmx|xlf|xliff|sdlxliff|mxliff|po|mo|tbx)(\.gz)?$/i;

interface CompoundFiles {
  readonly language: string;
  /** Plain text, or bilingual files whose word alignment is then used too. */
  readonly corpus?: readonly string[];
  /** Treebanks, word lists and Hunspell dictionaries. */
  readonly lexicons?: readonly string[];
  readonly method?: SplitterName;
  readonly threads?: number;
  readonly encoding?: string;
  readonly reporter?: Reporter;
}

/** Finds names: words that have a capital in the middle of a sentence, and never lack it. */
class NameFinder {
  private readonly alwaysCapital: Map<string, boolean> = new Map();

  /** The model words of a line. */
  read(line: string): string[] {
    const tokens = tokenize(line);
    tokens.forEach(({ text, word }, i) => {
      if (text === word) this.alwaysCapital.set(word, false);
      else if (i > 0 && !this.alwaysCapital.has(word) && isCapitalised(text) && /^\p{Ll}/u.test(tokens[i - 1].text)) {
        this.alwaysCapital.set(word, true);
      }
    });
    return tokens.map(({ word }) => word);
  }

  names(): LexiconEntry[] {
    return [...this.alwaysCapital]
      .filter(([, always]) => always)
      .map(([form]) => ({ form, count: 0, capitalised: true }));
  }
}

/** The files that are in, or have a partner in, another language. A name such as `notes.de` alone is not enough. */
function bilingualOf(files: readonly string[], language: string): string[] {
  const names = files.map((file) => languageOfPath(file, [language]));
  return files.filter((file, i) => {
    const name = names[i];
    const partners = (other: typeof name): boolean =>
      name !== undefined && other?.stem === name.stem && !sameLanguage(other.language, name.language);
    return BILINGUAL_FILE.test(file) || names.some(partners);
  });
}

async function readParallel(
  files: readonly string[],
  { language, threads, encoding, reporter }: CompoundFiles,
  names: NameFinder,
  rest: TextBuilder,
): Promise<Pick<CompoundTrainingInput, 'text' | 'parallel'>> {
  const { detectLanguages, readPairs } = await import('../formats/pairs.js');
  const languages = await detectLanguages(files, { to: language });
  const [ours, theirs] = [new TextBuilder(), new TextBuilder()];
  for await (const pairs of readPairs(files, { ...languages, encoding, reporter })) {
    for (const { source, target } of pairs) {
      const sides = [names.read(target), tokenize(source).map(({ word }) => word)];
      const alignable = sides.every(({ length }) => length > 0 && length <= MOST_ALIGNED_WORDS);
      (alignable ? ours : rest).addSentence(sides[0]);
      if (alignable) theirs.addSentence(sides[1]);
    }
  }
  const [text, other] = [ours.freeze(), theirs.freeze()];
  if (text.tokens.length === 0) return { text };
  const alignment = await withPool(threads, (pool) => alignCorpus(other, text, { pool, reporter, effort: 'quick' }));
  return { text, parallel: { other, alignment } };
}

export async function compoundModelFromFiles(files: CompoundFiles): Promise<CompoundModel> {
  const { language, corpus = [], lexicons = [], encoding, reporter = silentReporter } = files;
  const pathOf = (argument: string): string => languageOfArgument(argument, [language]).file;
  const names = new NameFinder();
  const plain = new TextBuilder();
  const bilingual = bilingualOf(corpus, language);
  for (const file of corpus.filter((name) => !bilingual.includes(name)).map(pathOf)) {
    let words = 0;
    for await (const lines of readLines(file, { encoding, reporter })) {
      for (const sentence of lines.map((line) => names.read(line))) {
        plain.addSentence(sentence);
        words += sentence.length;
      }
    }
    if (words === 0) throw new DataError('no words found', { file });
  }
  const parallel = bilingual.length > 0 ? await readParallel(bilingual, files, names, plain) : undefined;
  const texts = parallel ? { ...parallel, mono: plain.freeze() } : { text: plain.freeze() };
  const found = loadCompoundProfile(language).capitalNouns ? [] : names.names();
  const lexicon = (await readLexicon(lexicons.map(pathOf))).concat(found);
  const progress = reporter.begin('Learning parts and joints');
  const model = trainCompoundModel({ language, lexicon, method: files.method, ...texts });
  progress.finish();
  return model;
}
