// From files of pairs to integer corpora. The workers tokenise, while this thread reads ahead and cleans.
import { TextBuilder, type Text } from '../core/corpus.js';
import type { Reporter } from '../core/reporter.js';
import { StringListBuilder } from '../core/string-list.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { WrittenPairs } from '../engine/prepared-corpus.js';
import { readPairs, type Pair, type ReadOptions } from '../formats/pairs.js';
import type { AnnotationReader, Annotations } from './annotations.js';
import type { CorpusCleaner } from './cleaning.js';
import { tokeniseTask, type Tokenised } from './tasks.js';

export interface ParallelText extends Annotations {
  readonly source: Text;
  readonly target: Text;
  readonly written: WrittenPairs;
}

export type Reading = ReadOptions & { readonly reporter: Reporter };

/** The same for any number of threads, so that what is reported comes in the same order. */
const BATCHES_AHEAD = 8;

const lengthOf = ({ starts }: Tokenised, segment: number): number => starts[segment + 1] - starts[segment];

/** Adds segments of a batch to the text. Only a word that is kept enters its vocabulary. */
function adderTo(text: TextBuilder, { words, tokens, starts }: Tokenised): (segment: number) => void {
  const ids = new Int32Array(words.length);
  return (segment) => {
    for (let at = starts[segment]; at < starts[segment + 1]; at++)
      text.corpus.push((ids[tokens[at]] ||= text.vocabulary.add(words[tokens[at]])));
    text.corpus.endSentence();
  };
}

export async function readParallelText(
  files: readonly string[],
  options: Reading,
  cleaner: CorpusCleaner,
  annotations: AnnotationReader,
  pool: ThreadPool,
): Promise<ParallelText> {
  const [source, target] = [new TextBuilder(), new TextBuilder()];
  const [sources, targets] = [new StringListBuilder(), new StringListBuilder()];
  const progress = options.reporter.begin('Reading pairs');
  const waiting: { pairs: Pair[]; tokenised: Promise<Tokenised[]> }[] = [];
  const takeIn = async ({ pairs, tokenised }: (typeof waiting)[number]): Promise<void> => {
    const [ofSources, ofTargets] = await tokenised;
    const [addSource, addTarget] = [adderTo(source, ofSources), adderTo(target, ofTargets)];
    pairs.forEach((pair, at) => {
      annotations.see(pair);
      if (cleaner.judge(pair, lengthOf(ofSources, at), lengthOf(ofTargets, at))) return;
      annotations.add(pair);
      addSource(at);
      addTarget(at);
      sources.add(pair.source);
      targets.add(pair.target);
    });
    progress.advance(pairs.length);
  };
  const batches = files.length === 0 ? [] : readPairs(files, { ...options, onSkipped: cleaner.report.onSkipped });
  for await (const batch of batches) {
    const pairs = batch.map((pair) => cleaner.prepare(pair));
    const tokenised = pool.run(tokeniseTask, [pairs.map((pair) => pair.source), pairs.map((pair) => pair.target)]);
    // It is awaited in its turn; until then a failure must not count as unhandled.
    tokenised.catch(() => undefined);
    if (waiting.push({ pairs, tokenised }) > BATCHES_AHEAD) await takeIn(waiting.splice(0, 1)[0]);
  }
  for (const batch of waiting) await takeIn(batch);
  cleaner.watch.finish({ refuse: true });
  progress.finish();
  return {
    ...annotations.finish(),
    source: source.freeze(),
    target: target.freeze(),
    written: { sources: sources.freeze(), targets: targets.freeze(), repeats: cleaner.repeats.freeze() },
  };
}
