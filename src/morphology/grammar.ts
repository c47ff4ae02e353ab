// A profile compiled for look-up: closed-class words in a map, and endings in a trie that is read from the right.
import { DataError } from '../core/errors.js';
import { Memo } from '../core/memo.js';
import { formHash, hashShift } from './form-counts.js';
import { wordsOf, type InflectionTable, type MorphologyProfile, type ParadigmSpec, type Rewrite } from './profile.js';
import { makeTag, parseTag, UPOS, type Reading, type Upos } from './tags.js';

class Change {
  private readonly forward: readonly (readonly [RegExp, string])[];
  private readonly backward: readonly (readonly [RegExp, string])[];

  constructor(
    readonly index: number,
    apply: readonly Rewrite[],
    undo: readonly Rewrite[],
  ) {
    this.forward = apply.map(([pattern, replacement]) => [new RegExp(pattern), replacement]);
    this.backward = undo.map(([pattern, replacement]) => [new RegExp(pattern), replacement]);
  }

  apply(stem: string): string {
    for (const [pattern, replacement] of this.forward)
      if (pattern.test(stem)) return stem.replace(pattern, replacement);
    return stem;
  }

  /** The stems that the change turns into `changed`. */
  undo(changed: string): string[] {
    const stems = this.apply(changed) === changed ? [changed] : [];
    for (const [pattern, replacement] of this.backward) {
      if (!pattern.test(changed)) continue;
      const stem = changed.replace(pattern, replacement);
      if (!stems.includes(stem) && this.apply(stem) === changed) stems.push(stem);
    }
    return stems;
  }
}

/** One distinct form of a paradigm, with the slots that it fills. */
export interface Cell {
  readonly paradigm: Paradigm;
  readonly change: Change | undefined;
  readonly ending: string;
  readonly hash: number;
  readonly shift: number;
  readonly slots: { readonly tag: string; readonly share: number }[];
  share: number;
}

export interface Paradigm {
  readonly upos: Upos;
  readonly uposIndex: number;
  readonly weight: number;
  readonly stem: RegExp | undefined;
  /** An irregular word is a paradigm whose endings are whole forms. */
  readonly irregular: boolean;
  /** The first is the lemma. */
  readonly cells: Cell[];
}

export class EndingNode {
  readonly children: Map<number, EndingNode> = new Map();
  /** The cells with this ending, grouped by their change of stem. */
  readonly groups: { readonly change: Change | undefined; readonly cells: Cell[] }[] = [];
  /** Bit sets over `UPOS`: of lemmas that end like this, and of the lemma that is just this. */
  endsLemmas: number = 0;
  isLemma: number = 0;

  descend(ending: string): EndingNode {
    if (ending === '') return this;
    const code = ending.charCodeAt(ending.length - 1);
    const child = this.children.get(code) ?? new EndingNode();
    this.children.set(code, child);
    return child.descend(ending.slice(0, -1));
  }
}

export const formOf = (stem: string, { change, ending }: Cell): string => (change ? change.apply(stem) : stem) + ending;

/** Hundreds of paradigms share a few tags. */
const sortedTags: Memo<string> = new Memo((tag) => makeTag(parseTag(tag).upos, parseTag(tag).features));

export class Grammar {
  readonly closed: Map<string, Reading[]> = new Map();
  /** The same words by lemma. */
  readonly closedForms: Map<string, { readonly form: string; readonly tag: string }[]> = new Map();
  readonly endings: EndingNode = new EndingNode();
  readonly lemmaEndings: EndingNode = new EndingNode();
  readonly changes: Map<string, Change> = new Map();

  constructor(profile: MorphologyProfile) {
    for (const [name, { apply, undo }] of Object.entries(profile.changes)) {
      this.changes.set(name, new Change(this.changes.size, apply, undo));
    }
    this.addClosedWords(profile);
    for (const table of profile.tables) {
      const bit = 1 << UPOS.indexOf(table.upos);
      for (const spec of table.paradigms) this.addParadigm(table, spec, false);
      for (const endings of table.irregular ?? []) this.addParadigm(table, { endings, weight: 1 }, true);
      for (const ending of wordsOf(table.lemmaEndings)) this.lemmaEndings.descend(ending).endsLemmas |= bit;
      for (const lemma of wordsOf(table.lemmas)) this.lemmaEndings.descend(lemma).isLemma |= bit;
    }
  }

  private addClosedWords({ words }: MorphologyProfile): void {
    for (const [tag, lines] of Object.entries(words)) {
      for (const word of wordsOf(lines)) {
        const [form, lemma = form] = word.split(':');
        this.closedForms.set(lemma, [...(this.closedForms.get(lemma) ?? []), { form, tag }]);
        const readings = [...(this.closed.get(form) ?? []), { lemma, tag }];
        this.closed.set(
          form,
          readings.map((reading) => ({ ...reading, probability: 1 / readings.length })),
        );
      }
    }
  }

  private addParadigm({ upos, slots }: InflectionTable, spec: ParadigmSpec, irregular: boolean): void {
    const stem = spec.stem === undefined ? undefined : new RegExp(spec.stem);
    const paradigm: Paradigm = { upos, uposIndex: UPOS.indexOf(upos), weight: spec.weight, stem, irregular, cells: [] };
    const columns = spec.endings.split(' ');
    const shares = Object.entries(slots);
    if (columns.length !== shares.length) {
      throw new DataError(
        `the ${upos} paradigm "${spec.endings}" has ${columns.length} forms for ${shares.length} slots`,
      );
    }
    shares.forEach(([features, slotShare], slot) => {
      if (columns[slot] === '?') return;
      const tag = sortedTags.get([upos, features, spec.features].filter(Boolean).join('|'));
      const choices = columns[slot].split('/');
      // Earlier choices are the more usual ones.
      const total = (choices.length * (choices.length + 1)) / 2;
      choices.forEach((written, rank) => {
        const share = (slotShare * (choices.length - rank)) / total;
        const cell = this.cellOf(paradigm, written);
        cell.slots.push({ tag, share });
        cell.share += share;
      });
    });
  }

  private cellOf(paradigm: Paradigm, written: string): Cell {
    const change = this.changes.get(written[0]);
    const ending = written.slice(change ? 1 : 0).replace(/^-$/, '');
    let cell = paradigm.cells.find((other) => other.change === change && other.ending === ending);
    if (cell) return cell;
    cell = { paradigm, change, ending, hash: formHash(ending), shift: hashShift(ending), slots: [], share: 0 };
    paradigm.cells.push(cell);
    const { groups } = this.endings.descend(ending);
    const group = groups.find((other) => other.change === change);
    if (group) group.cells.push(cell);
    else groups.push({ change, cells: [cell] });
    return cell;
  }
}

const grammars = new WeakMap<MorphologyProfile, Grammar>();

export function grammarOf(profile: MorphologyProfile): Grammar {
  const grammar = grammars.get(profile) ?? new Grammar(profile);
  grammars.set(profile, grammar);
  return grammar;
}
