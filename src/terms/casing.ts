// Gives a candidate the capitals that the term and the target language call for.
import { capitalise, SourceView, type TargetWord } from '../text/surface/sentence-view.js';
import { restoreCase } from '../text/surface/casing.js';
import type { SurfaceModel } from '../text/surface/surface-model.js';
import { INNER_HYPHEN } from '../text/marks.js';
import type { Token } from '../text/token.js';
import { wordsOfPhrase } from './text-counts.js';
import type { WordForms } from './word-forms.js';

const [MAY_BE_NOUN, SURELY_NOUN] = [0.03, 0.7];

export class TermCasing {
  private readonly view: SourceView;
  private readonly isLowerCase: boolean;

  /** `capitalNouns` is given for a language that writes all nouns with a capital. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly surface: SurfaceModel | undefined,
    private readonly capitalNouns: WordForms | undefined,
  ) {
    this.view = new SourceView(tokens);
    this.isLowerCase = tokens.every(({ text }) => !/^\p{Lu}\p{Ll}/u.test(text));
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
    const last = words.length - 1;
    // A term ends in a noun unless it clearly does not.
    if (texts[last] === words[last] && (this.capitalNouns?.of(words[last]).noun ?? 0) >= MAY_BE_NOUN)
      texts[last] = capitalise(words[last]);
    return this.adapt(
      texts.reduce((text, word, at) =>
        at === 0 || word === '-' || texts[at - 1] === '-' ? text + word : `${text} ${word}`,
      ),
    );
  }

  /** For text that has the case of a sentence or a label. */
  adapt(text: string): string {
    const { capitalNouns, tokens } = this;
    const isNoun = (word: string, at: number, all: readonly string[]): boolean =>
      capitalNouns !== undefined &&
      capitalNouns.isContent(word.toLowerCase()) &&
      capitalNouns.of(word.toLowerCase()).noun >=
        (at + 1 === all.length && /^\p{Lu}/u.test(word) ? MAY_BE_NOUN : SURELY_NOUN);
    const hasOwnCapital = (word: string, at: number): boolean =>
      !/^\p{Lu}\P{Lu}+$/u.test(word) ||
      tokens.some((token) => token.text === word) ||
      (at > 0 && (capitalNouns !== undefined || !this.isLowerCase));
    const opensWithCapital = /^\p{Lu}\p{Ll}/u.test(tokens[0].text);
    const words = text.split(' ');
    const capitalised = (word: string): string =>
      word
        .split('-')
        .map((piece) => (piece === piece.toLowerCase() ? capitalise(piece) : piece))
        .join('-');
    const recased = words.map((word, at) => {
      if (isNoun(word, at, words)) return capitalised(word);
      if (at === 0 && opensWithCapital) return word === word.toLowerCase() ? capitalise(word) : word;
      return hasOwnCapital(word, at) ? word : word.toLowerCase();
    });
    return recased.join(' ');
  }
}
