// All that is known of one language's words, as plain data.
import { countTokens, type Text } from '../core/corpus.js';
import { FIRST_WORD, vocabularySize, wordOf } from '../core/vocabulary.js';
import { languageOf, type LanguageRef } from '../language/language.js';
import type { Treebank } from './conllu.js';
import { addForm, newFormCounts, withRoom, type FormCounts } from './form-counts.js';
import { grammarOf } from './grammar.js';
import { Guesser } from './guesser.js';
import type { LexiconEntry } from './lexicon.js';
import { loadMorphologyProfile, type MorphologyProfile } from './profile.js';
import { Tagger, type TaggerModel } from './tagger.js';
import { trainTagger } from './train-tagger.js';
import { collectTreebankForms, type TreebankForms } from './treebank-forms.js';

export interface Morphology {
  readonly language: string;
  /** A copy, so that a trained model does not change when the profile does. */
  readonly profile: MorphologyProfile;
  /** The open-class forms that are known to exist. */
  readonly counts: FormCounts;
  readonly treebank?: { readonly tagger: TaggerModel; readonly forms: TreebankForms };
}

export interface MorphologySources {
  readonly language: LanguageRef;
  readonly treebank?: Treebank;
  /** Engine words, before compounds are split. */
  readonly texts?: readonly Text[];
  readonly lexicon?: readonly Pick<LexiconEntry, 'form' | 'count'>[];
  readonly seed?: number;
  /** What the sources add to. Its tagger stays, unless there is a treebank. */
  readonly base?: Morphology;
}

function countForms(
  { treebank = [], texts = [], lexicon = [], base }: MorphologySources,
  profile: MorphologyProfile,
): FormCounts {
  const words = treebank.flat();
  const sizes = texts.map(({ vocabulary }) => vocabularySize(vocabulary));
  const forms = sizes.reduce((sum, size) => sum + size, words.length + lexicon.length);
  const counts = base ? withRoom(base.counts, forms) : newFormCounts(forms);
  const { closed } = grammarOf(profile);
  const add = (form: string, count: number): void => {
    if (count > 0 && !closed.has(form)) addForm(counts, form, count);
  };
  for (const { form } of words) add(form.toLowerCase(), 1);
  for (const { form, count = 1 } of lexicon) add(form, count);
  texts.forEach((text, index) => {
    const frequencies = countTokens(text, sizes[index]);
    for (let id = FIRST_WORD; id < sizes[index]; id++) add(wordOf(text.vocabulary, id), frequencies[id]);
  });
  return counts;
}

/** Takes seconds with a treebank, and milliseconds without. */
export function trainMorphology(sources: MorphologySources): Morphology {
  const { treebank = [], seed = 1 } = sources;
  const language = languageOf(sources.language).code;
  const profile = loadMorphologyProfile(sources.language);
  const counts = countForms(sources, profile);
  if (treebank.length === 0) return { language, profile, counts, treebank: sources.base?.treebank };
  const tagger = trainTagger(treebank, new Guesser(profile, counts), seed);
  return {
    language,
    profile,
    counts,
    treebank: { tagger, forms: collectTreebankForms(treebank, tagger.tagSet.names) },
  };
}

/** The tagger, if there was a treebank to train one. */
export function taggerOf({ treebank, profile, counts }: Morphology): Tagger | undefined {
  return treebank && new Tagger(treebank.tagger, profile, counts);
}
