// What a list tells beyond each term: rows that are translated already, a definition, the term in a related language.
import { sentenceOf, type SegmentPair } from '../core/corpus.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import { editMatch } from '../text/edit-distance.js';
import { tokenize } from '../text/tokenizer.js';
import { sentencesInBoth } from './association.js';
import type { Composed, Composer } from './composer.js';
import type { TermClues } from './term.js';

/** A source word in lower case, and its translation as a free word in the same number. */
export type DecidedPart = readonly [source: string, target: string];

const SHORTEST_PART = 3;
/** In log odds: the most that a context can add to a part, and what a hint with the very same spelling adds. */
const [MOST_CONTEXT_GAIN, HINT_GAIN] = [2, 5];
const CONTEXT_WEIGHT = 0.6;
/** How many sentences the plain share of a sense counts for, beside those that hold the context's word. */
const PRIOR_SENTENCES = 2;
const MOST_CONTEXT_WORDS = 30;

/** How a person's translation of a term renders its parts. A part that Fuge does not know is what the other one leaves. */
export function decidedParts({ source, target }: SegmentPair, composer: Composer): DecidedPart[] {
  const [tokens, text] = [tokenize(source), target.toLowerCase()];
  const composed = composer.compose(tokens).sort((a, b) => b.score - a.score);
  const { joiner } = composer.tools;
  const same = composed.find(({ form }) => form === text);
  if (same) return same.parts.map(({ unit, role, form, lemma }) => [unit.phrase, role === 'head' ? form : lemma]);
  if (tokens.length === 1) return [[tokens[0].word, text]];
  const freed = (modifier: string): string =>
    modifier.endsWith(' ') ? modifier.trim() : (joiner?.freeForm(modifier) ?? modifier);
  for (const { parts } of composed.filter((item) => item.parts.length === 2 && item.parts[1].role === 'head')) {
    const [first, last] = parts;
    if (text.length < Math.min(first.form.length, last.form.length) + SHORTEST_PART) continue;
    if (last.basis !== 'copied' && text.endsWith(last.form))
      return [
        [first.unit.phrase, freed(text.slice(0, -last.form.length))],
        [last.unit.phrase, last.form],
      ];
    if (first.basis !== 'copied' && text.startsWith(first.form))
      return [
        [first.unit.phrase, first.lemma],
        [last.unit.phrase, text.slice(first.form.length).trim()],
      ];
  }
  return [];
}

/** What a row's clues add to a candidate's score. */
export function clueGain(
  { context = '', hints = [] }: TermClues,
  { tools }: Composer,
  memory: TranslationMemory | undefined,
): (item: Composed) => number {
  const words = [...new Set(tokenize(context).map(({ word }) => word))]
    .filter((word) => tools.source.isContent(word))
    .slice(0, MOST_CONTEXT_WORDS);
  const gainOfPart = ({ unit, evidence }: Composed['parts'][number]): number => {
    if (!memory || !evidence?.sentences.length) return 0;
    const all = tools.finder.of(unit.phrase).sentences;
    const plain = evidence.sentences.length / all.length;
    const gain = words.reduce((sum, word) => {
      const [id] = word === unit.phrase ? [] : tools.finder.idsOf(word);
      const holders = id ? sentenceOf(memory.postings, id) : [];
      const share =
        (sentencesInBoth(evidence.sentences, holders) + PRIOR_SENTENCES * plain) /
        (sentencesInBoth(all, holders) + PRIOR_SENTENCES);
      return sum + CONTEXT_WEIGHT * Math.log(share / plain);
    }, 0);
    return Math.max(-MOST_CONTEXT_GAIN, Math.min(MOST_CONTEXT_GAIN, gain));
  };
  return ({ form, parts }) =>
    parts.reduce((sum, part) => sum + (words.length > 0 ? gainOfPart(part) : 0), 0) +
    HINT_GAIN * Math.max(0, ...hints.map((hint) => editMatch(form, hint.toLowerCase()).similarity ** 2));
}
