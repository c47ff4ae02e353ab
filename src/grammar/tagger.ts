// Tags in context, by the cheapest path through a small automaton. Its state is the last tag and the number of finite
// verbs that open clauses still lack, which is what tells "the program uses files" from "delete the program files".
// Adverbs leave the last tag as it was.
import { withCapacity } from '../core/arrays.js';
import { NAME, type Choices, type Lexicon } from './lexicon.js';
import { costedItems, type Syntax } from './profile.js';
import { isAdverb, isFinite, isFiniteAuxiliary, isNoun, opensClause, TAGS, type SyntaxTag } from './tags.js';
import type { Unit } from './units.js';

/**
 * After a comma or "and" a clause may have begun unannounced; after "can you" the verb is still to come; after "in this
 * dialog" the subject is.
 */
const [PLAIN, LOOSE, INVERTED, FRONTED, MODES] = [0, 1, 2, 3, 4];
const MOST_OWED = 3;
const STATES = TAGS.length * (MOST_OWED + 1) * MODES * 2;
const UNEXPECTED = 7;
/** For a finite verb that no clause lacks, by mode; for the first and each further verb that is lacking at the end. */
const UNOWED_VERB = [3.5, 0.7, 3.5, 3.5];
const [NO_SUBJECT, LATE_SUBJECT] = [3, 1];
const [FRAGMENT, UNFINISHED_CLAUSE] = [1, 2.5];
const NOUN_AFTER_ADVERB = 2.5;
const VERB_IN_HYPHENATED = 2;
const BEAM = 9;

const stateOf = (tag: number, owed: number, mode: number, afterAdverb: boolean): number =>
  ((tag * (MOST_OWED + 1) + Math.min(MOST_OWED, Math.max(0, owed))) * MODES + mode) * 2 + +afterAdverb;

const STOP = TAGS.indexOf('Stop');
const START = stateOf(STOP, 1, PLAIN, false);

function followCosts({ follows, groups }: Syntax): Float32Array {
  const costs = new Float32Array(TAGS.length ** 2).fill(UNEXPECTED);
  const set = (row: number, list: string, extra: number): void => {
    for (const [name, cost] of costedItems(list)) {
      if (Object.hasOwn(groups, name)) set(row, groups[name], extra + cost);
      else costs[row * TAGS.length + TAGS.indexOf(name as SyntaxTag)] = extra + cost;
    }
  };
  for (const [tag, list] of Object.entries(follows)) set(TAGS.indexOf(tag as SyntaxTag), list, 0);
  return costs;
}

export class ContextTagger {
  private readonly follows: Float32Array;
  /** By state and tag: the next state plus 1, or 0 until it is first needed, and the cost of going there. */
  private readonly nextStates: Int16Array = new Int16Array(STATES * TAGS.length);
  private readonly stepCosts: Float32Array = new Float32Array(STATES * TAGS.length);
  /** The nodes of the lattice, word after word. */
  private states: Int32Array = new Int32Array(1024);
  private tags: Int32Array = new Int32Array(1024);
  private parents: Int32Array = new Int32Array(1024);
  private costs: Float64Array = new Float64Array(1024);
  private readonly nodeOfState: Int32Array = new Int32Array(STATES);

  constructor(
    syntax: Syntax,
    private readonly lexicon: Lexicon,
  ) {
    this.follows = followCosts(syntax);
  }

  /** A tag for each unit of a run. */
  tag(words: readonly string[], units: readonly Unit[]): SyntaxTag[] {
    [this.states[0], this.costs[0]] = [START, 0];
    let [first, end] = [0, 1];
    for (let at = 0; at <= units.length; at++) {
      const choices = at < units.length ? this.choicesOf(words, units[at]) : [STOP, 0];
      [first, end] = [end, this.advance(first, end, choices)];
    }
    const tags = new Array<SyntaxTag>(units.length);
    for (let at = units.length - 1, node = this.parents[first]; at >= 0; at--, node = this.parents[node])
      tags[at] = TAGS[this.tags[node]];
    return tags;
  }

  private choicesOf(words: readonly string[], { kind, end }: Unit): Choices {
    if (kind === 'quoted') return NAME;
    const choices = this.lexicon.choicesOf(words[end - 1]);
    if (kind === 'word') return choices;
    const own = choices.map((value, at) => {
      const tag = TAGS[choices[at - 1]];
      return at % 2 === 1 && (tag === 'Base' || isFinite(tag)) ? value + VERB_IN_HYPHENATED : value;
    });
    const isOpen = own[0] <= TAGS.indexOf('Name');
    return [...(isOpen ? own : NAME), TAGS.indexOf('Adj'), 1, TAGS.indexOf('Predicative'), 1.5];
  }

  /** Adds the nodes for one more word after those from `first` up to `end`, and returns their end. */
  private advance(first: number, end: number, choices: Choices): number {
    const room = end + ((end - first) * choices.length) / 2;
    if (room > this.states.length) {
      this.states = withCapacity(this.states, room);
      this.tags = withCapacity(this.tags, room);
      this.parents = withCapacity(this.parents, room);
      this.costs = withCapacity(this.costs, room);
    }
    const { states, tags, parents, costs, nodeOfState, nextStates, stepCosts } = this;
    let best = Infinity;
    for (let node = first; node < end; node++) best = Math.min(best, costs[node]);
    let size = end;
    for (let node = first; node < end; node++) {
      if (costs[node] > best + BEAM) continue;
      for (let choice = 0; choice < choices.length; choice += 2) {
        const step = states[node] * TAGS.length + choices[choice];
        if (nextStates[step] === 0) this.workOut(states[node], choices[choice]);
        const state = nextStates[step] - 1;
        const cost = costs[node] + stepCosts[step] + choices[choice + 1];
        let next = nodeOfState[state];
        if (next < end || next >= size || states[next] !== state) next = nodeOfState[state] = size++;
        else if (cost >= costs[next]) continue;
        states[next] = state;
        tags[next] = choices[choice];
        parents[next] = node;
        costs[next] = cost;
      }
    }
    return size;
  }

  private workOut(state: number, tagIndex: number): void {
    const afterAdverb = state % 2 === 1;
    let mode = (state >> 1) % MODES;
    let owed = Math.floor((state >> 1) / MODES) % (MOST_OWED + 1);
    const lastIndex = Math.floor((state >> 1) / MODES / (MOST_OWED + 1));
    const [last, tag] = [TAGS[lastIndex], TAGS[tagIndex]];
    const step = state * TAGS.length + tagIndex;
    if (isAdverb(tag)) {
      this.nextStates[step] = stateOf(lastIndex, owed, mode, true) + 1;
      this.stepCosts[step] = last === 'Adj' || last === 'Attributive' ? 2 : last === 'Det' || last === 'Prep' ? 1 : 0;
      return;
    }
    let cost = this.follows[lastIndex * TAGS.length + tagIndex];
    const afterNoun = isNoun(last) || last === 'Pronoun';
    if (afterAdverb && isNoun(tag) && (afterNoun || last === 'Det' || last === 'Adj')) cost += NOUN_AFTER_ADVERB;
    if (mode === INVERTED && isFiniteAuxiliary(last) && (tag === 'Subject' || tag === 'Det' || tag === 'Pronoun'))
      cost = 0;
    else if (mode === INVERTED && (afterNoun || last === 'Subject') && !isFinite(tag)) {
      if (tag === 'Base' || tag === 'Been' || tag === 'Having' || tag === 'Predicative' || tag === 'Participle')
        [cost, mode] = [0, PLAIN];
      else if (last === 'Subject') [cost, mode] = [1, PLAIN];
    } else if (tag === 'Stop') {
      cost += owed === 0 ? 0 : FRAGMENT + (owed - 1) * UNFINISHED_CLAUSE;
      [owed, mode] = [1, PLAIN];
    } else if (isFinite(tag)) {
      if (owed-- === 0) cost += UNOWED_VERB[mode];
      else if (mode === FRONTED) cost += NO_SUBJECT;
      mode = isFiniteAuxiliary(tag) && (last === 'Stop' || last === 'Question') ? INVERTED : PLAIN;
    } else if (tag === 'Base' && (last === 'Stop' || last === 'Comma' || last === 'And')) {
      // An order has no subject, and takes the place of the main clause.
      if (owed === 1 && last !== 'And') [owed, cost] = [0, Math.min(cost, 0)];
      else if (owed > 0) cost += 1;
      mode = PLAIN;
    } else if (opensClause(tag)) owed += +(last !== 'Conjunction');
    else if (opensClause(last) && (tag === 'To' || tag === 'Gerund' || tag === 'Participle' || tag === 'Predicative'))
      owed--;
    else if (tag === 'Prep' && last === 'Stop') mode = FRONTED;
    else if (mode === FRONTED && afterNoun && (tag === 'Det' || tag === 'Subject'))
      [cost, mode] = [LATE_SUBJECT, PLAIN];
    else if (tag === 'Subject') owed += +(owed === 0 || afterNoun);
    else if (tag === 'Comma' || tag === 'And') mode = LOOSE;
    else if (tag === 'Base') mode = PLAIN;
    this.nextStates[step] = stateOf(tagIndex, owed, mode, false) + 1;
    this.stepCosts[step] = cost;
  }
}
