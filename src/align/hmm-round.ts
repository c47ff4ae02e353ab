// One round of training over a run of sentence pairs. Both directions count a link by how far they agree on it
// (Liang, Taskar and Klein 2006), so they share one table.
import { IntList } from '../core/arrays.js';
import { packLink, type Alignment } from '../core/corpus.js';
import { Emissions } from './emissions.js';
import { emptyJumpCounts, jumpBucket } from './jumps.js';
import { MAX_STRIDE, strideFor, type Lattice } from './lattice.js';
import type { LinkCounts } from './link-counts.js';
import { START_CLASS, type Side } from './side.js';
import { cellsOf, clearLinks, offerLink, type Bitext, type Range } from './soft-links.js';
import { symmetrize, UNLINKED, type Heuristic } from './symmetrize.js';
import { T } from './tuning.js';

export interface JumpCounts {
  readonly overSource: Float64Array;
  readonly overTarget: Float64Array;
}

export interface RoundInput {
  readonly bitext: Bitext;
  readonly counts: readonly LinkCounts[];
  readonly jumps: JumpCounts;
  readonly sentences: Range;
}

export type Decoding = Heuristic | 'posterior';

/** Calls `visit` for each pair, with its posteriors in the lattice unless a side is empty. */
function inferEach(
  input: RoundInput,
  lattice: Lattice,
  visit: (sentence: number, rows: number, columns: number) => void,
): void {
  const { bitext, sentences } = input;
  const { source, target } = bitext;
  const emissions = new Emissions(bitext, input.counts, lattice);
  lattice.setJumps(input.jumps.overSource, input.jumps.overTarget);
  emissions.gather(sentences);
  for (let sentence = sentences.from, firstCell = 0; sentence < sentences.to; sentence++) {
    const cells = cellsOf(bitext, sentence);
    if (cells > 0) {
      emissions.fill(sentence, firstCell);
      lattice.infer(source, target, sentence);
    }
    visit(
      sentence,
      source.starts[sentence + 1] - source.starts[sentence],
      target.starts[sentence + 1] - target.starts[sentence],
    );
    firstCell += cells;
  }
}

/** Each word's likeliest partner in the direction that emits it. */
class BestPartners {
  readonly ofSource: Int16Array = new Int16Array(MAX_STRIDE);
  readonly ofTarget: Int16Array = new Int16Array(MAX_STRIDE);
  private readonly targetBest: Float32Array = new Float32Array(MAX_STRIDE);

  find({ forward, reverse }: Lattice, rows: number, columns: number): void {
    const { ofSource, ofTarget, targetBest } = this;
    const stride = strideFor(columns);
    for (let j = 0; j < columns; j++) {
      ofTarget[j] = UNLINKED;
      targetBest[j] = T.jmin;
    }
    for (let i = 0; i < rows; i++) {
      let best = T.jmin;
      ofSource[i] = UNLINKED;
      for (let j = 0, at = i * stride; j < columns; j++, at++) {
        if (reverse[at] > best) {
          best = reverse[at];
          ofSource[i] = j;
        }
        if (forward[at] > targetBest[j]) {
          targetBest[j] = forward[at];
          ofTarget[j] = i;
        }
      }
    }
  }
}

function countJumps(partners: Int16Array, steps: number, over: Side, sentence: number, counts: Float64Array): void {
  const first = over.starts[sentence];
  let position = -1;
  let jumpClass = START_CLASS;
  for (let step = 0; step < steps; step++) {
    if (partners[step] === UNLINKED) continue;
    counts[jumpBucket(jumpClass, partners[step] - position)]++;
    position = partners[step];
    jumpClass = over.jumpClassOf[over.tokens[first + position]];
  }
  counts[jumpBucket(jumpClass, over.starts[sentence + 1] - first - position)]++;
}

/** Replaces the soft links of the sentences, and returns their jumps. */
export function trainRound(input: RoundInput, lattice: Lattice): JumpCounts {
  const { source, target, slots } = input.bitext;
  const { forward, reverse } = lattice;
  const jumps = { overSource: emptyJumpCounts(), overTarget: emptyJumpCounts() };
  const partners = new BestPartners();
  inferEach(input, lattice, (sentence, rows, columns) => {
    if (rows === 0 || columns === 0) return;
    const stride = strideFor(columns);
    for (let i = 0; i < rows; i++) {
      const token = source.starts[sentence] + i;
      clearLinks(slots, token);
      for (let j = 0, at = i * stride; j < columns; j++, at++) {
        if (forward[at] + reverse[at] < T.floor) continue;
        const agreed = (1 - T.mix) * (forward[at] * reverse[at]) ** T.pow + T.mix * 0.5 * (forward[at] + reverse[at]);
        if (agreed > T.floor) offerLink(slots, token, j, agreed);
      }
    }
    partners.find(lattice, rows, columns);
    countJumps(partners.ofTarget, columns, source, sentence, jumps.overSource);
    countJumps(partners.ofSource, rows, target, sentence, jumps.overTarget);
  });
  return jumps;
}

export function decodeRound(input: RoundInput, lattice: Lattice, decoding: Decoding): Alignment {
  const { forward, reverse } = lattice;
  const links = new IntList();
  const starts = new IntList();
  const partners = new BestPartners();
  starts.push(0);
  inferEach(input, lattice, (_sentence, rows, columns) => {
    if (decoding === 'posterior') {
      const stride = strideFor(columns);
      for (let i = 0; i < rows; i++) {
        for (let j = 0, at = i * stride; j < columns; j++, at++) {
          if ((1 - T.dec) * 0.5 * (forward[at] + reverse[at]) + T.dec * Math.sqrt(forward[at] * reverse[at]) > T.thr)
            links.push(packLink(i, j));
        }
      }
    } else {
      partners.find(lattice, rows, columns);
      const { ofSource, ofTarget } = partners;
      symmetrize({ ofSource: ofSource.subarray(0, rows), ofTarget: ofTarget.subarray(0, columns) }, decoding, links);
    }
    starts.push(links.length);
  });
  return { links: links.view().slice(), starts: starts.view().slice() };
}
