// Moses and Moses2 on the reference model: Moses with its text tables, Moses2 with a probing table, and both
// with a binary language model.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAllLines } from '../../src/formats/lines.js';
import { scratchFolder, sharedFile, unpackTo } from '../support/data.js';
import { runStep, timeSteps, type Timing } from '../support/timing.js';
import { peerPath, type PeerOptions } from './programs.js';

const SEPARATOR = ' ||| ';

/** A folder with `moses.ini` and `moses2.ini`. */
export interface DecoderSetup {
  readonly folder: string;
}

const reference = (name: string): string => sharedFile('reference/decoder', name);

/** Moses2 wants the reordering scores as a property of each phrase pair. */
async function writeJoinedTable(file: string): Promise<void> {
  const reordering = new Map<string, string>();
  for (const line of await readAllLines(reference('reordering-table.gz'))) {
    const [source, target, scores] = line.split(SEPARATOR);
    reordering.set(source + SEPARATOR + target, scores.trim());
  }
  const lines = (await readAllLines(reference('phrase-table.gz'))).map((line) => {
    const scores = reordering.get(line.split(SEPARATOR, 2).join(SEPARATOR));
    return scores === undefined ? `${line}\n` : `${line} {{LexRO ${scores}}}\n`;
  });
  writeFileSync(file, lines.join(''));
}

export async function prepareDecoders(peers: string): Promise<DecoderSetup> {
  const folder = scratchFolder();
  const run = (...command: string[]): Timing => runStep({ command, cwd: folder });
  run(peerPath(peers, 'build_binary'), await unpackTo(reference('lm.arpa.gz'), join(folder, 'lm.arpa')), 'lm.bin');
  await writeJoinedTable(join(folder, 'table.txt'));
  const scoreFlags = '--num-scores 4 --num-lex-scores 6 --log-prob'.split(' ');
  run(peerPath(peers, 'CreateProbingPT'), ...scoreFlags, '--input-pt', 'table.txt', '--output-dir', 'probing');
  const ini = readFileSync(reference('moses.ini'), 'utf8').replace('lm.arpa.gz', 'lm.bin');
  writeFileSync(join(folder, 'moses.ini'), ini.replace(/\w+-table\.gz/g, reference));
  const probing = ini
    .replace('PhraseDictionaryMemory', 'ProbingPT')
    .replace('phrase-table.gz', 'probing')
    .replace('path=reordering-table.gz', 'property-index=0');
  writeFileSync(join(folder, 'moses2.ini'), probing);
  return { folder };
}

/** Translates the reference input by cube pruning. The time includes loading. */
export async function timeDecoder(
  decoder: 'moses' | 'moses2',
  { folder }: DecoderSetup,
  popLimit: number,
  { peers, threads, runs }: PeerOptions,
): Promise<Timing & { meanScore: number; scores: number[] }> {
  const flags = `-f ${decoder}.ini -threads ${threads} -search-algorithm 1 -cube-pruning-pop-limit ${popLimit}`;
  const command = [peerPath(peers, decoder), ...flags.split(' '), '-v', '0', '-output-hypo-score'];
  const [stdin, stdout] = [reference('input.txt'), join(folder, 'output.txt')];
  const timing = timeSteps([{ command, stdin, stdout, cwd: folder }], runs);
  const scores = (await readAllLines(stdout)).map(parseFloat);
  if (scores.length !== (await readAllLines(stdin)).length || scores.some(Number.isNaN)) {
    throw new Error(`${decoder} did not print a score for each line`);
  }
  return { ...timing, meanScore: scores.reduce((sum, score) => sum + score) / scores.length, scores };
}
