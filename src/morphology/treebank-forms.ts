// The (form, lemma, tag) triples of a treebank, found by form or by lemma, and the suffix rules that they teach.
import { groupByKey, toShared, type Groups } from '../core/arrays.js';
import { VocabularyBuilder, wordId, wordOf, type Vocabulary } from '../core/vocabulary.js';
import type { Treebank } from './conllu.js';
import { learnSuffixRules, type SuffixRules } from './suffix-rules.js';
import { tagOfNonWord, uposOf } from './tags.js';
import { fullTagOf } from './train-tagger.js';

export interface TreebankForms {
  readonly words: Vocabulary;
  /** A row for each triple; forms and lemmas are ids of `words`. */
  readonly forms: Int32Array;
  readonly lemmas: Int32Array;
  readonly tags: Int32Array;
  readonly counts: Int32Array;
  readonly byForm: Groups;
  readonly byLemma: Groups;
  /** For each tag, its share of the triples with its part of speech. */
  readonly tagShares: readonly number[];
  readonly toLemma: SuffixRules;
  readonly toForm: SuffixRules;
}

export interface Triple {
  readonly form: string;
  readonly lemma: string;
  readonly tag: number;
  readonly count: number;
}

export function collectTreebankForms(treebank: Treebank, tagNames: readonly string[]): TreebankForms {
  const tagIds = new Map(tagNames.map((name, id) => [name, id]));
  const triples = new Map<string, Triple>();
  for (const word of treebank.flat()) {
    const [form, lemma, tag] = [word.form.toLowerCase(), word.lemma.toLowerCase(), tagIds.get(fullTagOf(word)) ?? 0];
    const key = `${form}\t${lemma}\t${tag}`;
    if (!tagOfNonWord(form)) triples.set(key, { form, lemma, tag, count: (triples.get(key)?.count ?? 0) + 1 });
  }
  const rows = [...triples.values()];
  const words = new VocabularyBuilder();
  const column = (valueOf: (row: Triple) => number): Int32Array => toShared(Int32Array.from(rows, valueOf));
  const [forms, lemmas] = [column((row) => words.add(row.form)), column((row) => words.add(row.lemma))];
  const grouped = (keys: Int32Array): Groups => {
    const { order, starts } = groupByKey(keys, words.size);
    return { order: toShared(order), starts: toShared(starts) };
  };
  const totals = new Map<string | number, number>();
  for (const { tag } of rows)
    for (const key of [tag, uposOf(tagNames[tag])]) totals.set(key, (totals.get(key) ?? 0) + 1);
  return {
    words: words.freeze(),
    forms,
    lemmas,
    tags: column((row) => row.tag),
    counts: column((row) => row.count),
    byForm: grouped(forms),
    byLemma: grouped(lemmas),
    tagShares: tagNames.map((name, tag) => (totals.get(tag) ?? 0) / (totals.get(uposOf(name)) ?? 1)),
    toLemma: learnSuffixRules(rows.map(({ tag, form, lemma }) => [tag, form, lemma])),
    toForm: learnSuffixRules(rows.map(({ tag, form, lemma }) => [tag, lemma, form])),
  };
}

export function findTriples(table: TreebankForms, by: 'byForm' | 'byLemma', word: string): Triple[] {
  const { order, starts } = table[by];
  const id = wordId(table.words, word);
  return Array.from(order.subarray(starts[id], starts[id + 1]), (row) => ({
    form: wordOf(table.words, table.forms[row]),
    lemma: wordOf(table.words, table.lemmas[row]),
    tag: table.tags[row],
    count: table.counts[row],
  }));
}
