import { join } from 'node:path';
import { scratchFolder } from '../support/data.js';
import { timeSteps, type Step, type Timing } from '../support/timing.js';
import { peerPath, type PeerOptions } from './programs.js';

/** By default lmplz claims 80% of the machine's memory, and clearing that takes longer than a small text does. */
const SORT_MEMORY = '1G';

/** From tokenised text to `lm.bin` in `folder`. */
export function kenLmSteps(peers: string, text: string, order: number, folder: string): Step[] {
  const arpa = join(folder, 'lm.arpa');
  return [
    {
      command: [peerPath(peers, 'lmplz'), '-o', String(order), '-S', SORT_MEMORY, '-T', folder],
      stdin: text,
      stdout: arpa,
    },
    { command: [peerPath(peers, 'build_binary'), arpa, join(folder, 'lm.bin')] },
  ];
}

/** The time until a model of the tokenised, unpacked `text` is ready to query. */
export function timeKenLm(text: string, order: number, { peers, runs }: Omit<PeerOptions, 'threads'>): Timing {
  return timeSteps(kenLmSteps(peers, text, order, scratchFolder()), runs);
}
