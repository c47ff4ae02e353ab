// Stack decoding with cube pruning (Huang and Chiang 2007). Stack n holds hypotheses that cover n source words.
// Its survivors are grouped by coverage and end position; a group and a span that may follow it make an edge,
// a grid of hypotheses by options. Cells are taken from all of a stack's edges in order of a cheap estimate,
// and only a cell that is taken is scored in full.
import { IntList, withCapacity } from '../core/arrays.js';
import { slotCountFor } from '../core/hash.js';
import type { FeatureSet } from './feature-set.js';
import type { Step } from './feature.js';
import { Frontier } from './frontier.js';
import {
  COVERED,
  EMPTY_HYPOTHESIS,
  END,
  FIRST_GAP,
  Hypotheses,
  HypothesisIndex,
  NEXT_MERGED,
  NO_HYPOTHESIS,
  OPTION,
  PARENT,
  SPAN,
  STATES,
} from './hypotheses.js';
import { MAX_DISTORTION, type Options } from './options.js';
import type { Sentence } from './sentence.js';

export interface SearchLimits {
  /** Hypotheses scored for each stack. */
  readonly popLimit: number;
  /** How far below a stack's best a hypothesis may fall, in model score. */
  readonly beam: number;
  readonly distortionLimit: number;
}

const NONE = -1;
const [EDGE_MEMBER, EDGE_SPAN, EDGE_GAP, EDGE_COVERED, EDGE_NEXT, EDGE_STRIDE] = [0, 1, 2, 3, 4, 5];
const [CELL_EDGE, CELL_MEMBER, CELL_OPTION, CELL_STRIDE] = [0, 1, 2, 3];
/** Neighbouring cells share a hypothesis or an option, so this share of one's error of estimate is expected of the next. */
const SHARED_LUCK = 0.2;
/** Hypotheses of one group share their future, so a lead among them is surer than others, and counts this much more. */
const LEAD_IN_GROUP = 0.5;
/** A jump back to a gap is owed in full (Moore and Quirk 2007), then one forwards, and the language model dislikes both. */
const JUMPS_OWED = 2.5;

export class Search {
  readonly hypotheses: Hypotheses;
  private readonly frontier: Frontier = new Frontier();
  private readonly byState: HypothesisIndex;
  private readonly byCoverage: HypothesisIndex;
  /** The winners of the stack being filled. */
  private readonly stack: IntList = new IntList();
  /** The survivors of all stacks, each with the place of the next best in its group. */
  private readonly members: IntList = new IntList();
  private readonly nextMember: IntList = new IntList();
  private readonly groupHeads: IntList = new IntList();
  private readonly groupTails: IntList = new IntList();
  private readonly edges: IntList = new IntList();
  private readonly cells: IntList = new IntList();
  /** For each edge: the estimate for its best cell, and for all that is left after it. */
  private edgeCorners: Float64Array = new Float64Array(1024);
  private edgeFutures: Float64Array = new Float64Array(1024);
  /** For each stack: its latest edge, and the best estimate of any of its edges. */
  private lastEdges: Int32Array = new Int32Array(64);
  private bestCorners: Float64Array = new Float64Array(64);
  /** For each word, the nearest ordered word before it. */
  private orderedBefore: Int32Array = new Int32Array(64);
  private readonly jumpEstimates: Float64Array = new Float64Array(2 * MAX_DISTORTION + 2);
  private readonly step: Step = { phrase: 0, start: 0, end: 0, previousEnd: 0, firstGap: 0 };
  private limits: SearchLimits = { popLimit: 0, beam: 0, distortionLimit: 0 };
  private length: number = 0;

  constructor(
    private readonly features: FeatureSet,
    private readonly options: Options,
  ) {
    this.hypotheses = new Hypotheses(features.stateWidth);
    this.byState = new HypothesisIndex(this.hypotheses, this.hypotheses.stride);
    this.byCoverage = new HypothesisIndex(this.hypotheses, STATES);
  }

  /** Call when the weights have changed. */
  estimateJumps(): void {
    this.jumpEstimates.forEach((_, distance, all) => (all[distance] = this.features.estimateJump(distance)));
  }

  /** The complete hypotheses, best first. The options must have been collected for the same sentence. */
  run(sentence: Sentence, limits: SearchLimits): number[] {
    this.begin(sentence, limits);
    for (let covered = 1; covered <= this.length; covered++) {
      this.addEdgesFromStack(covered - 1);
      this.fillStack(covered);
    }
    return Array.from(this.stack.view());
  }

  /** Runs the features over the step that made `hypothesis`, writing its state again, and leaves the result in the tally. */
  scoreStep(hypothesis: number): void {
    const { step, options } = this;
    const { records, stride } = this.hypotheses;
    const at = hypothesis * stride;
    const from = records[at + PARENT] * stride;
    step.phrase = options.phrases.items[records[at + OPTION]];
    step.start = options.spanBegins.items[records[at + SPAN]];
    step.end = records[at + END];
    step.previousEnd = records[from + END];
    step.firstGap = records[at + FIRST_GAP];
    this.features.extend(records, from + STATES, at + STATES, step, step.firstGap === this.length);
  }

  private begin({ ids, ordered }: Sentence, limits: SearchLimits): void {
    const { hypotheses } = this;
    this.length = ids.length;
    this.limits = limits;
    this.lastEdges = withCapacity(this.lastEdges, ids.length + 1).fill(NONE, 0, ids.length + 1);
    this.bestCorners = withCapacity(this.bestCorners, ids.length + 1).fill(-Infinity, 0, ids.length + 1);
    this.orderedBefore = withCapacity(this.orderedBefore, ids.length);
    for (let word = 0, latest = NONE; word < ids.length; word++) {
      this.orderedBefore[word] = latest;
      if (ordered?.[word]) latest = word;
    }
    this.members.length = this.nextMember.length = this.edges.length = this.stack.length = 0;
    hypotheses.records.fill(0, 0, STATES);
    hypotheses.records[PARENT] = hypotheses.records[NEXT_MERGED] = NO_HYPOTHESIS;
    hypotheses.scores[EMPTY_HYPOTHESIS] = 0;
    hypotheses.size = 1;
    this.features.start(hypotheses.records, STATES);
    this.stack.push(EMPTY_HYPOTHESIS);
  }

  private addEdgesFromStack(covered: number): void {
    const { stack, members, nextMember, groupHeads, groupTails } = this;
    const firstMember = members.length;
    groupHeads.length = groupTails.length = 0;
    this.byCoverage.reset(slotCountFor(stack.length));
    for (let rank = 0; rank < stack.length; rank++) {
      const hypothesis = stack.items[rank];
      const group = this.byCoverage.claim(hypothesis, groupHeads.items, groupHeads.length);
      members.push(hypothesis);
      nextMember.push(NONE);
      if (group === groupHeads.length) {
        groupHeads.push(hypothesis);
        groupTails.push(firstMember + rank);
        this.addEdgesFromGroup(firstMember + rank, covered);
      } else {
        nextMember.items[groupTails.items[group]] = firstMember + rank;
        groupTails.items[group] = firstMember + rank;
      }
    }
  }

  private addEdgesFromGroup(member: number, coveredCount: number): void {
    const { options, hypotheses, orderedBefore } = this;
    const { distortionLimit } = this.limits;
    const spanStarts = options.spanStarts.items;
    const spanEnds = options.spanEnds.items;
    const hypothesis = this.members.items[member];
    const gap = hypotheses.field(hypothesis, FIRST_GAP);
    const covered = hypotheses.field(hypothesis, COVERED);
    const previousEnd = hypotheses.field(hypothesis, END);
    const lastStart = Math.min(this.length - 1, gap + Math.max(0, distortionLimit - 1));
    for (let start = gap; start <= lastStart; start++) {
      const ahead = covered >>> (start - gap);
      const distance = Math.abs(start - previousEnd);
      if (ahead & 1 || distance > distortionLimit) continue;
      const mustBeDone = orderedBefore[start] - gap;
      if (mustBeDone >= 0 && !((covered >>> mustBeDone) & 1)) break;
      // A phrase stops short of the next covered word, and near enough to the first gap to jump back to it.
      let lastEnd = ahead === 0 ? this.length : start + trailingZeros(ahead);
      if (start > gap) lastEnd = Math.min(lastEnd, gap + distortionLimit);
      for (let span = spanStarts[start]; span < spanStarts[start + 1] && spanEnds[span] <= lastEnd; span++) {
        const end = spanEnds[span];
        let newGap = gap;
        let newCovered = 0;
        if (start > gap) newCovered = covered | (((1 << (end - start)) - 1) << (start - gap));
        else if (covered === 0) newGap = end;
        else {
          newGap = end + trailingZeros(~(covered >>> (end - gap)));
          newCovered = covered >>> (newGap - gap);
        }
        this.addEdge(member, span, newGap, newCovered, distance, coveredCount + end - start);
      }
    }
  }

  private addEdge(member: number, span: number, gap: number, covered: number, distance: number, stack: number): void {
    const { options, edges, jumpEstimates } = this;
    const jump = jumpEstimates[distance];
    const owed = gap === this.length ? 0 : JUMPS_OWED * jumpEstimates[Math.abs(options.spanEnds.items[span] - gap)];
    const future = this.estimateRest(gap, covered) + owed;
    const bestOption = options.estimates[options.optionStarts.items[span]];
    const corner = this.hypotheses.scores[this.members.items[member]] + jump + bestOption + future;
    if (future === -Infinity || corner < this.bestCorners[stack] - this.limits.beam) return;
    if (corner > this.bestCorners[stack]) this.bestCorners[stack] = corner;
    const edge = (edges.length / EDGE_STRIDE) | 0;
    const at = edges.extend(EDGE_STRIDE);
    const { items } = edges;
    items[at + EDGE_MEMBER] = member;
    items[at + EDGE_SPAN] = span;
    items[at + EDGE_GAP] = gap;
    items[at + EDGE_COVERED] = covered;
    items[at + EDGE_NEXT] = this.lastEdges[stack];
    this.lastEdges[stack] = edge;
    if (edge === this.edgeCorners.length) {
      this.edgeCorners = withCapacity(this.edgeCorners, edge + 1);
      this.edgeFutures = withCapacity(this.edgeFutures, edge + 1);
    }
    this.edgeCorners[edge] = corner;
    this.edgeFutures[edge] = future;
  }

  private estimateRest(gap: number, covered: number): number {
    let estimate = 0;
    while (covered !== 0) {
      const hole = trailingZeros(covered);
      const passed = hole + trailingZeros(~(covered >>> hole));
      estimate += this.options.holeEstimate(gap, hole);
      gap += passed;
      covered >>>= passed;
    }
    return estimate + this.options.tailEstimates[gap];
  }

  private fillStack(stack: number): void {
    const { frontier, cells, hypotheses, options } = this;
    const { popLimit, beam } = this.limits;
    const edges = this.edges.items;
    const members = this.members.items;
    const optionStarts = options.optionStarts.items;
    frontier.size = cells.length = this.stack.length = 0;
    this.byState.reset(slotCountFor(popLimit));
    let floor = this.bestCorners[stack] - beam;
    for (let edge = this.lastEdges[stack]; edge !== NONE; edge = edges[edge * EDGE_STRIDE + EDGE_NEXT]) {
      const at = edge * EDGE_STRIDE;
      const corner = this.edgeCorners[edge];
      if (corner >= floor) this.offerCell(edge, edges[at + EDGE_MEMBER], optionStarts[edges[at + EDGE_SPAN]], corner);
    }
    let best = -Infinity;
    for (let pops = 0; pops < popLimit && frontier.size > 0 && frontier.topPriority >= floor; pops++) {
      const cell = frontier.pop();
      const edge = cells.items[cell + CELL_EDGE];
      const member = cells.items[cell + CELL_MEMBER];
      const option = cells.items[cell + CELL_OPTION];
      const span = edges[edge * EDGE_STRIDE + EDGE_SPAN];
      const hypothesis = this.scoreCell(edge, member, option);
      const { scores, totals } = hypotheses;
      const total = totals[hypothesis];
      if (total > best) best = total;
      floor = best - beam;
      if (total >= floor) this.keep(hypothesis);

      const { estimates } = options;
      const lag = scores[members[edges[edge * EDGE_STRIDE + EDGE_MEMBER]]] - scores[members[member]];
      const estimate = this.edgeCorners[edge] - lag - (estimates[optionStarts[span]] - estimates[option]);
      const outlook = estimate + SHARED_LUCK * (total - estimate) - LEAD_IN_GROUP * lag;
      if (option + 1 < optionStarts[span + 1]) {
        const priority = outlook - (estimates[option] - estimates[option + 1]);
        if (priority >= floor) this.offerCell(edge, member, option + 1, priority);
      }
      const nextMember = this.nextMember.items[member];
      if (option === optionStarts[span] && nextMember !== NONE) {
        const priority = outlook - (1 + LEAD_IN_GROUP) * (scores[members[member]] - scores[members[nextMember]]);
        if (priority >= floor) this.offerCell(edge, nextMember, option, priority);
      }
    }
    this.rankStack(best - beam);
  }

  private offerCell(edge: number, member: number, option: number, priority: number): void {
    const { cells } = this;
    this.frontier.push(cells.length, priority);
    const at = cells.extend(CELL_STRIDE);
    cells.items[at + CELL_EDGE] = edge;
    cells.items[at + CELL_MEMBER] = member;
    cells.items[at + CELL_OPTION] = option;
  }

  /** Builds the cell's hypothesis just past the end of the arena, where the next one overwrites it unless it is kept. */
  private scoreCell(edge: number, member: number, option: number): number {
    const { hypotheses, options } = this;
    hypotheses.reserve();
    const { records, scores, size: hypothesis } = hypotheses;
    const edges = this.edges.items;
    const parent = this.members.items[member];
    const span = edges[edge * EDGE_STRIDE + EDGE_SPAN];
    const at = hypothesis * hypotheses.stride;
    records[at + PARENT] = parent;
    records[at + OPTION] = option;
    records[at + SPAN] = span;
    records[at + NEXT_MERGED] = NO_HYPOTHESIS;
    records[at + FIRST_GAP] = edges[edge * EDGE_STRIDE + EDGE_GAP];
    records[at + COVERED] = edges[edge * EDGE_STRIDE + EDGE_COVERED];
    records[at + END] = options.spanEnds.items[span];
    this.scoreStep(hypothesis);
    scores[hypothesis] = scores[parent] + options.scores[option] + this.features.tally.score;
    hypotheses.totals[hypothesis] = scores[hypothesis] + this.edgeFutures[edge];
    return hypothesis;
  }

  /** Adds the hypothesis to the stack, or merges it with the one that has the same state. */
  private keep(hypothesis: number): void {
    const { stack, hypotheses } = this;
    const { records, scores, stride } = hypotheses;
    hypotheses.size++;
    const place = this.byState.claim(hypothesis, stack.items, stack.length);
    if (place === stack.length) return stack.push(hypothesis);
    const rival = stack.items[place];
    if (scores[hypothesis] > scores[rival]) {
      records[hypothesis * stride + NEXT_MERGED] = rival;
      stack.items[place] = hypothesis;
    } else {
      records[hypothesis * stride + NEXT_MERGED] = records[rival * stride + NEXT_MERGED];
      records[rival * stride + NEXT_MERGED] = hypothesis;
    }
  }

  /** Drops what has fallen out of the beam and sorts the rest, best first. */
  private rankStack(floor: number): void {
    const { frontier, stack } = this;
    const { totals } = this.hypotheses;
    frontier.size = 0;
    for (let place = 0; place < stack.length; place++) {
      if (totals[stack.items[place]] >= floor) frontier.push(stack.items[place], totals[stack.items[place]]);
    }
    stack.length = 0;
    while (frontier.size > 0) stack.push(frontier.pop());
  }
}

function trailingZeros(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
