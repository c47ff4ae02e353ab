import { CorpusBuilder, type Text } from '../core/corpus.js';
import { DataError } from '../core/errors.js';
import { allWords, FIRST_WORD, VocabularyBuilder } from '../core/vocabulary.js';
import { asModifier, isModifier, isSymbol } from '../text/marks.js';
import type { Part } from './model.js';
import type { CompoundProfile } from './profile.js';
import { joinForms } from './spelling.js';
import { Splitter } from './splitter.js';

/** A compounding target keeps each modifier as written, and marks it. A compounding source takes free forms. */
export type SplitStyle = 'marked-modifiers' | 'free-forms';

/** A splitter of the user's own. Its parts, joined by the rules of `profile`, must give the word. */
export interface CustomSplitter {
  readonly profile: CompoundProfile;
  /** Gets a lower-case word. A string stands for a part with no joint; fewer than two parts keep the word whole. */
  readonly split: (word: string) => readonly (Part | string)[];
}

function customParts({ profile, split }: CustomSplitter, word: string): Part[] {
  const parts = split(word).map((part) => (typeof part === 'string' ? { form: part, base: part, link: '' } : part));
  const forms = parts.map(({ form }) => form);
  if (parts.length > 1 && (parts.some(({ form, base }) => !form || !base) || joinForms(profile, forms) !== word)) {
    throw new DataError(`the splitter cut "${word}" into ${JSON.stringify(forms)}, which are not its parts`);
  }
  return parts;
}

/** The model words that one model word becomes. */
export function splitWord(word: string, splitter: Splitter | CustomSplitter, as: SplitStyle): string[] {
  if (isSymbol(word) || isModifier(word)) return [word];
  const parts = splitter instanceof Splitter ? splitter.splitForTranslation(word) : customParts(splitter, word);
  if (parts.length < 2) return [word];
  if (as === 'free-forms') return parts.map(({ base }) => base);
  return parts.map(({ form }, i) => (i + 1 < parts.length ? asModifier(form) : form));
}

/** The same sentences with their compounds split, over a new vocabulary. */
export function splitText(text: Text, splitterFor: (word: string) => Splitter | CustomSplitter, as: SplitStyle): Text {
  const words = allWords(text.vocabulary);
  const vocabulary = new VocabularyBuilder();
  const replacements = words.map((word, id) =>
    id < FIRST_WORD ? [id] : splitWord(word, splitterFor(word), as).map((part) => vocabulary.add(part)),
  );
  const corpus = new CorpusBuilder();
  const { tokens, starts } = text;
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
      for (const id of replacements[tokens[at]]) corpus.push(id);
    }
    corpus.endSentence();
  }
  return { ...corpus.freeze(), vocabulary: vocabulary.freeze() };
}
