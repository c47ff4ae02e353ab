// Gives a candidate the capitals that the term and the target language call for.
import { capitalise, SourceView, type TargetWord } from '../text/surface/sentence-view.js';
import { restoreCase } from '../text/surface/casing.js';
import type { SurfaceModel } from '../text/surface/surface-model.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { isLexical, type Token } from '../text/token.js';
import { wordsOfPhrase } from './text-counts.js';
import type { WordForms } from './word-forms.js';

const LIKELY_NOUN = 0.3;

export class TermCasing {
  private readonly view: SourceView;
  private readonly opensInLowerCase: boolean;

  /** `capitalNouns` is given for a language that writes all nouns with a capital. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly surface: SurfaceModel | undefined,
    private readonly capitalNouns: WordForms | undefined,
  ) {
    this.view = new SourceView(tokens);
    this.opensInLowerCase = /^\p{Ll}/u.test(tokens[0].text);
  }

  /** For a phrase in lower case. */
  write(phrase: string): string {
    const { tokens } = this;
    const words = wordsOfPhrase(phrase);
    const target = words.map((word, at): TargetWord => {
      const twin = tokens.findIndex((token) => token.word === word);
      return { word, sources: [twin >= 0 ? twin : Math.min(at, tokens.length - 1)] };
    });
    const texts = words.map((word) => (word === INNER_HYPHEN ? '-' : word));
    restoreCase(this.surface?.casing, this.view, target, texts);
    return this.adapt(
      texts.reduce((text, word, at) =>
        at === 0 || word === '-' || texts[at - 1] === '-' ? text + word : `${text} ${word}`,
      ),
    );
  }

  /** For text that has the case of a sentence or a label. */
  adapt(text: string): string {
    const { capitalNouns, tokens } = this;
    const words = text.split(' ');
    const isName = tokens.some((token) => token.text === words[0]);
    if (this.opensInLowerCase && !isName && /^\p{Lu}\P{Lu}+$/u.test(words[0])) words[0] = words[0].toLowerCase();
    if (/^\p{Lu}\p{Ll}/u.test(tokens[0].text) && words[0] === words[0].toLowerCase()) words[0] = capitalise(words[0]);
    if (!capitalNouns) return words.join(' ');
    const isNoun = (word: string, at: number): boolean =>
      isLexical(word) &&
      capitalNouns.isContent(word) &&
      capitalNouns.of(word).noun >= (at + 1 === words.length ? LIKELY_NOUN / 10 : 1 - LIKELY_NOUN);
    const capitalised = (word: string): string =>
      word
        .split('-')
        .map((piece) => (piece === piece.toLowerCase() ? capitalise(piece) : piece))
        .join('-');
    return words.map((word, at) => (isNoun(word.toLowerCase(), at) ? capitalised(word) : word)).join(' ');
  }
}
