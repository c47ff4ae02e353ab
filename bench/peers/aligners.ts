// fast_align and eflomal on lower-cased text. Both directions are timed; symmetrising is not.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FIRST_WORD, VocabularyBuilder } from '../../src/core/vocabulary.js';
import { readAllLines, readParallelLines } from '../../src/formats/lines.js';
import { splitFields } from '../../src/lm/arpa-words.js';
import { scratchFolder } from '../support/data.js';
import { runStep, timeSteps, type Step, type Timing } from '../support/timing.js';
import { peerPath, type PeerOptions } from './programs.js';

/** eflomal's own wrapper passes longer sentences as empty ones. */
const EFLOMAL_MAX_WORDS = 1023;

interface AlignerRun extends Timing {
  /** The links of each sentence pair, as `0-0 1-2` with the source first. */
  links(symmetrize: 'intersect' | 'union' | 'grow-diag' | 'grow-diag-final-and'): Promise<string[]>;
}

async function readSides(source: string, target: string): Promise<string[][][]> {
  const sides = await readParallelLines([source, target]);
  return sides.map((lines) => lines.map((line) => splitFields(line.toLowerCase())));
}

/** The steps run in `folder` and leave the files `forward` and `reverse` there. */
function timeAligner(steps: readonly Step[], folder: string, { peers, threads, runs }: PeerOptions): AlignerRun {
  const env = { OMP_NUM_THREADS: String(threads) };
  return {
    ...timeSteps(
      steps.map((step) => ({ ...step, cwd: folder, env })),
      runs,
    ),
    links(symmetrize) {
      const stdout = join(folder, symmetrize);
      runStep({
        command: [peerPath(peers, 'atools'), '-i', 'forward', '-j', 'reverse', '-c', symmetrize],
        stdout,
        cwd: folder,
      });
      return readAllLines(stdout);
    },
  };
}

export async function timeFastAlign(source: string, target: string, options: PeerOptions): Promise<AlignerRun> {
  const folder = scratchFolder();
  const [sources, targets] = await readSides(source, target);
  const pairs = sources.map((words, i) => `${words.join(' ')} ||| ${targets[i].join(' ')}\n`);
  writeFileSync(join(folder, 'pairs'), pairs.join(''));
  const command = [peerPath(options.peers, 'fast_align'), '-i', 'pairs', '-d', '-o', '-v'];
  const steps = [
    { command, stdout: join(folder, 'forward') },
    { command: [...command, '-r'], stdout: join(folder, 'reverse') },
  ];
  return timeAligner(steps, folder, options);
}

/** The numbers of sentences and of distinct words, then each sentence as its length and its word numbers. */
function eflomalText(sentences: readonly string[][]): string {
  const vocabulary = new VocabularyBuilder();
  const lines = sentences.map((words) => {
    const ids = words.length > EFLOMAL_MAX_WORDS ? [] : words.map((word) => vocabulary.add(word) - FIRST_WORD);
    return `${[ids.length, ...ids].join(' ')}\n`;
  });
  return `${sentences.length} ${vocabulary.size - FIRST_WORD}\n${lines.join('')}`;
}

/** Runs the C program with the settings that its Python wrapper would choose. */
export async function timeEflomal(source: string, target: string, options: PeerOptions): Promise<AlignerRun> {
  const folder = scratchFolder();
  const [sources, targets] = await readSides(source, target);
  writeFileSync(join(folder, 'source'), eflomalText(sources));
  writeFileSync(join(folder, 'target'), eflomalText(targets));
  const passes = Math.max(2, Math.round(5000 / Math.sqrt(sources.length)));
  const early = Math.max(1, passes >> 2);
  const flags = `-q -m 3 -n 3 -N 0.2 -1 ${Math.max(2, early)} -2 ${early} -3 ${passes} -s source -t target -f forward -r reverse`;
  return timeAligner([{ command: [peerPath(options.peers, 'eflomal'), ...flags.split(' ')] }], folder, options);
}
