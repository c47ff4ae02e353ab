import { Option, type Command } from 'commander';
import {
  ALIGN_METHODS,
  alignCorpus,
  SYMMETRIZE_NAMES,
  type AlignMethod,
  type SymmetrizeName,
} from '../../align/aligner.js';
import { formatLinks, parseGold, scoreAlignment } from '../../align/gold.js';
import { readTokenisedPair } from '../../align/tokenised-text.js';
import { linksOf, sentenceCount, type Alignment } from '../../core/corpus.js';
import { UsageError } from '../../core/errors.js';
import { withPool } from '../../core/thread-pool.js';
import { nameOf } from '../../formats/bytes.js';
import { readAllLines } from '../../formats/lines.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

const CHUNK_CHARACTERS = 1 << 16;

interface AlignFlags extends ComputeOptions {
  readonly method: AlignMethod;
  readonly symmetrize?: SymmetrizeName;
  readonly gold?: string;
  readonly out?: string;
  readonly encoding?: string;
}

function* chunksOf(alignment: Alignment): Generator<string> {
  let chunk = '';
  for (let sentence = 0; sentence < sentenceCount(alignment); sentence++) {
    chunk += `${formatLinks(linksOf(alignment, sentence))}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

async function align(sourceFile: string, targetFile: string, flags: AlignFlags): Promise<void> {
  const { method, symmetrize, gold: goldFile, encoding } = flags;
  if ([sourceFile, targetFile, goldFile].filter((file) => file === '-').length > 1) {
    throw new UsageError('only one of the files can be standard input');
  }
  const reporter = createReporter(flags);
  await withPool(flags.threads, async (pool) => {
    pool.warmUp();
    const [source, target] = await readTokenisedPair(sourceFile, targetFile, { encoding, reporter });
    const gold =
      goldFile === undefined ? undefined : parseGold(await readAllLines(goldFile), nameOf(goldFile), source, target);
    const alignment = await alignCorpus(source, target, { method, symmetrize, pool, reporter });
    await writeOutput(chunksOf(alignment), flags.out);
    if (!gold) return;
    const { aer, precision, recall } = scoreAlignment(alignment, gold);
    const summary = `AER ${aer.toFixed(2)}, precision ${precision.toFixed(2)}, recall ${recall.toFixed(2)} on ${gold.length} ${gold.length === 1 ? 'pair' : 'pairs'}\n`;
    // Standard output stays a line for each pair when it carries the links.
    (flags.out === undefined || flags.out === '-' ? process.stderr : process.stdout).write(summary);
  });
}

export function configure(command: Command): void {
  command
    .argument('<source>', 'tokenised text, a sentence a line')
    .argument('<target>', 'its translation, line for line')
    .addOption(new Option('--method <name>', 'the alignment model').choices(ALIGN_METHODS).default('hmm'))
    .addOption(
      new Option(
        '--symmetrize <name>',
        'how to join the two directions (default: posterior; grow-diag-final-and for ibm1)',
      ).choices(SYMMETRIZE_NAMES),
    )
    .option('--gold <file>', 'correct links for the first pairs: also print the alignment error rate')
    .option('--out <file>', 'write the links here (default: standard output)')
    .option('--encoding <name>', 'encoding of texts with no byte-order mark (default: detected)');
  withComputeOptions(command).action(align);
}
