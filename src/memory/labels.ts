// A label such as "Open" comes with no sentence to show its sense. The memory shows it instead.
import type { SegmentPair } from '../core/corpus.js';
import { wordId } from '../core/vocabulary.js';
import type { ModelWith } from '../engine/model.js';
import { WordUses, type WordUse } from '../glossary/word-uses.js';
import { Inflector } from '../morphology/inflector.js';
import { uposOf } from '../morphology/tags.js';
import { untaggedTokens } from '../text/markup.js';
import { isLexical } from '../text/token.js';
import { examples } from './examples.js';
import type { MemoryParts } from './translation-memory.js';

const EXAMPLES = 40;
/** The analysis may err in this share of the examples, since a short one such as "Open file" reads both ways. */
const DOUBT = 0.25;

const wordsOf = (text: string): string[] => untaggedTokens(text).map(({ word }) => word);
const lexicalWords = (text: string): string[] => wordsOf(text).filter(isLexical);

/** The use that a one-word label has with this translation. Undefined for a longer one, or if the signs disagree. */
export function useOfLabel(model: ModelWith<MemoryParts>, label: SegmentPair): WordUse | undefined {
  const [[word, ...more], [translation]] = [lexicalWords(label.source), lexicalWords(label.target)];
  if (word === undefined || translation === undefined || more.length > 0) return undefined;
  const { memory, morphology, words } = model.parts;
  const uses = new WordUses(model);
  const usesWith = (wanted: string | undefined): WordUse[] =>
    (memory ? examples(memory, [wordId(words.source, word)], wanted, EXAMPLES) : []).flatMap(({ source, target }) => {
      const own = wordsOf(source);
      const shows = own.includes(word) && (wanted === undefined || wordsOf(target).includes(wanted));
      return (shows ? uses.at(own, own.indexOf(word)) : undefined) ?? [];
    });
  const verbShare = (found: readonly WordUse[]): number => found.filter((use) => use === 'verb').length / found.length;

  // The translation's form is only a guess at its class, so it decides only where the examples leave doubt.
  const upos = morphology && uposOf(new Inflector(morphology.target).analyse(translation)[0].tag);
  const seen = verbShare(usesWith(translation));
  if (!Number.isNaN(seen)) return seen > (upos === 'VERB' ? DOUBT : 1 - DOUBT) ? 'verb' : 'other';
  const usual = verbShare(usesWith(undefined));
  if (upos === 'VERB') return usual < DOUBT ? undefined : 'verb';
  return usual === 1 && upos !== 'ADJ' ? 'verb' : 'other';
}
