// One round of training over a run of sentence pairs. Both directions count a link by how far they agree on it
// (Liang, Taskar and Klein 2006), so they share one table.
import { IntList } from '../core/arrays.js';
import { linkSource, linkTarget, type Alignment } from '../core/corpus.js';
import { BestPartners, PosteriorDecoder } from './decode.js';
import { Emissions } from './emissions.js';
import { gatherCounts } from './gather.js';
import { emptyJumpCounts, fillJumpWeights, jumpBucket } from './jumps.js';
import { strideFor, type Lattice } from './lattice.js';
import type { LinkCounts } from './link-counts.js';
import { START_CLASS, type Side } from './side.js';
import { offerLink, SLOTS, type Bitext, type Range } from './soft-links.js';
import { symmetrize, UNLINKED, type Heuristic } from './symmetrize.js';

export interface JumpCounts {
  readonly overSource: Float64Array;
  readonly overTarget: Float64Array;
}

export interface RoundInput {
  readonly bitext: Bitext;
  readonly counts: LinkCounts;
  readonly jumps: JumpCounts;
  readonly sentences: Range;
}

export type Decoding = Heuristic | 'posterior';

function longestSentence({ starts }: Side, { from, to }: Range): number {
  let longest = 0;
  for (let sentence = from; sentence < to; sentence++)
    longest = Math.max(longest, starts[sentence + 1] - starts[sentence]);
  return longest;
}

/** Calls `visit` for each pair, with its posteriors in the lattice. */
function inferEach(
  { bitext, counts, jumps, sentences }: RoundInput,
  lattice: Lattice,
  visit: (sentence: number) => void,
): void {
  const { source, target } = bitext;
  const emissions = new Emissions(bitext, counts, lattice);
  fillJumpWeights(jumps.overSource, longestSentence(source, sentences) + 1, lattice.source.jumpWeights);
  fillJumpWeights(jumps.overTarget, longestSentence(target, sentences) + 1, lattice.target.jumpWeights);
  gatherCounts(bitext, counts, sentences, lattice);
  for (let sentence = sentences.from, firstCell = 0; sentence < sentences.to; sentence++) {
    lattice.rows = source.starts[sentence + 1] - source.starts[sentence];
    lattice.columns = target.starts[sentence + 1] - target.starts[sentence];
    emissions.fill(sentence, firstCell);
    lattice.infer(source, target, sentence);
    visit(sentence);
    firstCell += lattice.rows * lattice.columns;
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

function replaceLinks({ source, target, slots }: Bitext, sentence: number, lattice: Lattice): void {
  const { forward, reverse, rows, columns, likely, likelyCount } = lattice;
  const firstToken = source.starts[sentence];
  for (let at = firstToken * SLOTS; at < (firstToken + rows) * SLOTS; at++) slots[at] = 0;
  for (let k = 0; k < likelyCount; k++) {
    const i = linkSource(likely[k]);
    const j = linkTarget(likely[k]);
    const cell = i * strideFor(columns) + j;
    offerLink(slots, firstToken + i, target.tokens[target.starts[sentence] + j], forward[cell] * reverse[cell]);
  }
}

/** Replaces the soft links of the sentences, and returns their jumps. */
export function trainRound(input: RoundInput, lattice: Lattice): JumpCounts {
  const { bitext } = input;
  const jumps = { overSource: emptyJumpCounts(), overTarget: emptyJumpCounts() };
  const partners = new BestPartners();
  inferEach(input, lattice, (sentence) => {
    if (lattice.rows === 0 || lattice.columns === 0) return;
    replaceLinks(bitext, sentence, lattice);
    partners.find(lattice);
    countJumps(partners.ofTarget, lattice.columns, bitext.source, sentence, jumps.overSource);
    countJumps(partners.ofSource, lattice.rows, bitext.target, sentence, jumps.overTarget);
  });
  return jumps;
}

export function decodeRound(input: RoundInput, lattice: Lattice, decoding: Decoding): Alignment {
  const links = new IntList();
  const starts = new IntList();
  const decoder = new PosteriorDecoder(input.bitext, lattice);
  const partners = new BestPartners();
  starts.push(0);
  inferEach(input, lattice, (sentence) => {
    if (decoding === 'posterior') {
      decoder.decode(sentence, links);
    } else {
      partners.find(lattice);
      const ofSource = partners.ofSource.subarray(0, lattice.rows);
      symmetrize({ ofSource, ofTarget: partners.ofTarget.subarray(0, lattice.columns) }, decoding, links);
    }
    starts.push(links.length);
  });
  return { links: links.view().slice(), starts: starts.view().slice() };
}
