import { defineTask, type ThreadLocal } from '../core/task.js';
import { decodeRound, trainRound, type Decoding, type RoundInput } from './hmm-round.js';
import { trainIbm1 } from './ibm1.js';
import { Lattice } from './lattice.js';
import { countRows } from './link-counts.js';
import { seedLinks } from './seed.js';

const LATTICE = 'align/lattice';

type BlockInput = RoundInput & { readonly capacity: number };

function latticeOf(local: ThreadLocal, { capacity, bitext }: BlockInput): Lattice {
  const classCount = bitext.target.frequency.length;
  const kept = local.get(LATTICE) as Lattice | undefined;
  const lattice =
    kept && kept.capacity >= capacity && kept.spread.length >= classCount ? kept : new Lattice(capacity, classCount);
  local.set(LATTICE, lattice);
  return lattice;
}

export const ibm1Task = defineTask('align/ibm1', trainIbm1);
export const seedTask = defineTask('align/seed', seedLinks);
export const countTask = defineTask('align/count', countRows);
export const trainTask = defineTask('align/train', (input: BlockInput, local) =>
  trainRound(input, latticeOf(local, input)),
);
export const decodeTask = defineTask('align/decode', (input: BlockInput & { readonly decoding: Decoding }, local) =>
  decodeRound(input, latticeOf(local, input), input.decoding),
);
export const releaseTask = defineTask('align/release', (_input: undefined, local) => void local.delete(LATTICE));
