// The analysis, word by word, for the models that choose words: the network and the fit of a word to its place.
import { packNote } from '../engine/word-notes.js';
import type { Analysis, Clause, NounPhrase } from './analysis.js';
import { isAttribute, isNoun, TAGS } from './tags.js';

/** Tags, split where a target language may need another form. A note holds the index. */
// prettier-ignore
export const KINDS = [
  'None', ...TAGS, 'Modifier', 'DefiniteNoun', 'DefiniteNouns', 'Possessor', 'DefiniteAdj', 'PluralAdj',
  'PluralPredicative', 'Imperative', 'Infinitive', 'Passive', 'Perfect', 'Progressive', 'Governing',
] as const;

export type Kind = (typeof KINDS)[number];

const INDEX_OF_KIND: ReadonlyMap<Kind, number> = new Map(KINDS.map((kind, index) => [kind, index]));

// prettier-ignore
export const ADJECTIVE_KINDS: readonly Kind[] = [
  'Adj', 'Attributive', 'Predicative', 'DefiniteAdj', 'PluralAdj', 'PluralPredicative',
];

const ROLES = ['subject', 'object', 'predicate', 'prepositional', 'possessor', 'none'];
const DETERMINATIONS = ['definite', 'indefinite', 'demonstrative', 'possessive', 'other', 'bare'];
const CLAUSE_KINDS = ['main', 'question', 'imperative', 'subordinate', 'relative', 'infinitive', 'participial'];
const [FIRST_NOUN_SETTING, FIRST_VERB_SETTING] = [1, 1 + ROLES.length * DETERMINATIONS.length * 4];

interface Note {
  kind: Kind;
  setting: number;
  /** The two words that it depends on. */
  first: number | undefined;
  second: number | undefined;
}

export const isDefinite = ({ determination }: NounPhrase): boolean =>
  determination === 'definite' || determination === 'demonstrative';

export const hasPluralTopic = ({ topic, joined }: Clause): boolean => joined === true || topic?.plural === true;

/** The words before the head depend on it. The head depends on what governs it, and on the phrase's first word. */
function noteNouns(phrase: NounPhrase, { tags }: Analysis, notes: Note[]): void {
  const { start, end, head, role, determination, plural, attributes, preposition } = phrase;
  const sort = ROLES.indexOf(role) * DETERMINATIONS.length + DETERMINATIONS.indexOf(determination);
  const governor = preposition ?? notes[head].first;
  for (let at = start; at < end; at++) {
    const note = notes[at];
    note.setting = FIRST_NOUN_SETTING + 4 * sort + 2 * +plural + +(attributes.length > 0);
    note.first = at === head ? governor : head;
    note.second = at === head ? start : governor;
    if (at < head && isNoun(tags[at]) && tags[at] !== 'Name') note.kind = 'Modifier';
    else if (isAttribute(tags[at]) && (plural || isDefinite(phrase))) note.kind = plural ? 'PluralAdj' : 'DefiniteAdj';
  }
  if (role === 'possessor') notes[head].kind = 'Possessor';
  else if (isDefinite(phrase) && tags[head] === 'Noun') notes[head].kind = 'DefiniteNoun';
  else if (isDefinite(phrase) && tags[head] === 'Nouns') notes[head].kind = 'DefiniteNouns';
  if (preposition !== undefined) notes[preposition].first = head;
}

/** An auxiliary depends on the topic and the full verb; the full verb on its first complement and the word before it. */
function noteClause(clause: Clause, { tags }: Analysis, notes: Note[]): void {
  const { kind, verbs, topic, complements, predicates, opener, adverbs } = clause;
  const last = verbs[verbs.length - 1];
  const sort = CLAUSE_KINDS.indexOf(kind) * 4 + 2 * +hasPluralTopic(clause) + +(predicates.length > 0);
  verbs.forEach((verb, rank) => {
    const note = notes[verb];
    const before = rank > 0 ? tags[verbs[rank - 1]] : undefined;
    note.setting = FIRST_VERB_SETTING + 3 * sort + (verbs.length === 1 ? 0 : rank === 0 ? 1 : 2);
    note.first = verb === last ? complements[0] : last;
    note.second = verb === last && rank > 0 ? verbs[rank - 1] : topic?.head;
    if (verb === last && clause.end === verb + 1 && tags[verb + 1] === 'To' && predicates.length === 0)
      note.kind = 'Governing';
    else if (tags[verb] === 'Base' && kind === 'imperative') note.kind = 'Imperative';
    else if (tags[verb] === 'Base' && before === 'Do') note.kind = 'Present';
    else if (tags[verb] === 'Base' && kind === 'infinitive') note.kind = 'Infinitive';
    else if (tags[verb] === 'Participle' && rank > 0)
      note.kind = before === 'Have' || before === 'Having' ? 'Perfect' : 'Passive';
    else if (tags[verb] === 'Gerund' && rank > 0) note.kind = 'Progressive';
  });
  for (const at of complements) notes[at].first = last;
  if (topic?.role === 'subject' && kind !== 'relative') notes[topic.head].first = last;
  for (const at of opener === undefined ? adverbs : [...adverbs, opener])
    notes[at] = { kind: notes[at].kind, setting: FIRST_VERB_SETTING + 3 * sort, first: last, second: topic?.head };
  for (const at of predicates) {
    notes[at].first = topic?.head;
    notes[at].second = verbs[0];
    notes[at].setting ||= FIRST_VERB_SETTING + 3 * sort;
    if (tags[at] === 'Predicative' && hasPluralTopic(clause)) notes[at].kind = 'PluralPredicative';
  }
}

/** A preposition's second partner is the verb or noun that it may belong to. */
function notePrepositions({ tags }: Analysis, notes: Note[]): void {
  let verb: number | undefined;
  tags.forEach((tag, at) => {
    if (tag === 'Prep') notes[at].second = verb;
    else if (tag === 'Stop' || tag === 'Comma') verb = undefined;
    else if (notes[at].setting >= FIRST_VERB_SETTING) verb = at;
  });
}

/** A note for each word of an arrangement; `from` gives the analysed word that each one is, or was added to. */
export function notesOf(analysis: Analysis, from: readonly number[], added: readonly boolean[]): Int32Array {
  const notes = analysis.tags.map((tag): Note => ({ kind: tag, setting: 0, first: undefined, second: undefined }));
  for (const clause of analysis.clauses) noteClause(clause, analysis, notes);
  notePrepositions(analysis, notes);
  for (const phrase of analysis.nounPhrases) noteNouns(phrase, analysis, notes);
  const places: number[] = [];
  from.forEach((word, at) => added[at] || (places[word] = at));
  const packed = new Int32Array(from.length);
  const distance = (partner: number | undefined, at: number): number =>
    partner === undefined ? 0 : (places[partner] ?? at) - at;
  for (let at = 0; at < from.length; at++) {
    const { kind, setting, first, second } = notes[from[at]];
    const index = INDEX_OF_KIND.get(added[at] ? 'Mark' : kind) as number;
    packed[at] = packNote(index, setting, distance(first, at), distance(second, at));
  }
  return packed;
}
