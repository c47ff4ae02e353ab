// The baseline recipe of the Moses manual, from raw text to a tuned model.
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder, unpackTo } from '../support/data.js';
import { medianTiming, timeSteps, totalTiming, type Step, type Timing } from '../support/timing.js';
import { kenLmSteps } from './kenlm.js';
import { peerPath, type PeerOptions } from './programs.js';

/** Language codes, and the source and target files of each set, gzipped or not. */
interface TrainingData {
  readonly from: string;
  readonly to: string;
  readonly train: readonly [string, string];
  readonly dev: readonly [string, string];
}

const SETS = ['train', 'dev'] as const;

/** Moses looks for all of mgiza's parts in one folder. */
function gatherMgiza(peers: string, folder: string): void {
  mkdirSync(folder);
  for (const name of ['mgiza', 'mkcls', 'snt2cooc', 'merge_alignment.py'] as const) {
    symlinkSync(peerPath(peers, name), join(folder, name));
  }
}

function recipe({ from, to }: TrainingData, folder: string, { peers, threads }: PeerOptions): Record<string, Step[]> {
  const file = (name: string): string => join(folder, name);
  const script = (name: string, flags: string, ...rest: string[]): Step => ({
    command: ['perl', join(peerPath(peers, 'mosesScripts'), name), ...flags.split(' '), ...rest],
    cwd: folder,
  });
  const filter = (step: Step, input: string, output: string): Step => ({
    ...step,
    stdin: file(input),
    stdout: file(output),
  });
  const prepare = (language: string): Step[] => [
    ...SETS.map((set) =>
      filter(
        script('tokenizer/tokenizer.perl', `-l ${language} -threads ${threads}`),
        `${set}.${language}`,
        `${set}.tok.${language}`,
      ),
    ),
    script('recaser/train-truecaser.perl', `--model case.${language} --corpus train.tok.${language}`),
    ...SETS.map((set) =>
      filter(
        script('recaser/truecase.perl', `--model case.${language}`),
        `${set}.tok.${language}`,
        `${set}.true.${language}`,
      ),
    ),
  ];
  const trainFlags =
    `-root-dir train -corpus clean -f ${from} -e ${to} -alignment grow-diag-final-and -reordering msd-bidirectional-fe ` +
    `-mgiza -mgiza-cpus ${threads} -cores ${threads} -score-options --GoodTuring`;
  const train = (steps: string): Step =>
    script(
      'training/train-model.perl',
      `${trainFlags} ${steps}`,
      '-lm',
      `0:3:${file('lm.bin')}:8`,
      '-external-bin-dir',
      file('mgiza'),
    );
  const tune = script(
    'training/mert-moses.pl',
    `--batch-mira --return-best-dev --maximum-iterations 8 dev.true.${from} dev.true.${to}`,
    ...[peerPath(peers, 'moses'), 'train/model/moses.ini', '--mertdir', dirname(peerPath(peers, 'kbmira'))],
    ...['--decoder-flags', `-threads ${threads} -search-algorithm 1 -cube-pruning-pop-limit 400 -s 400`],
  );
  return {
    'Tokenise and truecase': [
      ...prepare(from),
      ...prepare(to),
      script('training/clean-corpus-n.perl', `train.true ${from} ${to} clean 1 80`),
    ],
    'Language model': kenLmSteps(peers, file(`train.true.${to}`), 3, folder),
    'Word alignment': [train('-last-step 3')],
    'Phrase and reordering tables': [train('-first-step 4')],
    Tuning: [tune],
  };
}

/** Each run starts in an empty folder, since Moses skips the steps whose output it finds. */
async function trainOnce(
  data: TrainingData,
  options: PeerOptions,
): Promise<Timing & { stages: Record<string, Timing> }> {
  const folder = scratchFolder();
  const steps = recipe(data, folder, options);
  gatherMgiza(options.peers, join(folder, 'mgiza'));
  for (const set of SETS) {
    await unpackTo(data[set][0], join(folder, `${set}.${data.from}`));
    await unpackTo(data[set][1], join(folder, `${set}.${data.to}`));
  }
  const stages = Object.fromEntries(Object.entries(steps).map(([name, stage]) => [name, timeSteps(stage, 1)]));
  return { ...totalTiming(Object.values(stages)), stages };
}

export async function timeMosesTraining(data: TrainingData, options: PeerOptions): ReturnType<typeof trainOnce> {
  const runs = [];
  for (let run = 0; run < options.runs; run++) runs.push(await trainOnce(data, options));
  return medianTiming(runs);
}
