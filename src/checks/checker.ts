// All the checks of one pair of texts, whoever wrote the translation. A model adds those that need its words.
import type { CompoundParts } from '../compounds/parts.js';
import { splitWord, type SplitStyle } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import type { CompoundModel } from '../compounds/model.js';
import { asWarnings, type Finding, type Warning } from '../core/warning.js';
import type { ModelWith } from '../engine/model.js';
import type { Languages } from '../language/language.js';
import type { TableParts } from '../tables/trainer.js';
import { tokenize } from '../text/tokenizer.js';
import { checkContent, checkLength, type Link } from './content.js';
import { checkCopies } from './copies.js';
import { checkUntranslated, isTranslatedAlready, translatedAlready } from './language.js';
import type { Lexicon } from './lexicon.js';
import { NumberCheck } from './numbers.js';
import { checkPolarity } from './polarity.js';
import { readingsOf, Side, type Reading } from './side.js';
import type { TermCheck } from './terms.js';

export type CheckedModel = ModelWith<TableParts & CompoundParts>;

function splitting(
  model: CompoundModel | undefined,
  style: SplitStyle,
): (words: readonly string[]) => readonly string[] {
  let splitter: Splitter | undefined;
  return (words) =>
    model ? words.flatMap((word) => splitWord(word, (splitter ??= new Splitter(model)), style)) : words;
}

export class Checker {
  readonly source: Reading;
  readonly target: Reading;
  readonly lexicon: Lexicon | undefined;
  private readonly numbers: NumberCheck;
  private readonly splits: Record<'source' | 'target', (words: readonly string[]) => readonly string[]>;

  constructor(
    languages: Languages,
    model?: CheckedModel,
    private readonly terms?: TermCheck,
  ) {
    ({ source: this.source, target: this.target, lexicon: this.lexicon } = readingsOf(languages, model));
    this.numbers = new NumberCheck(this.target);
    this.splits = {
      source: splitting(model?.parts.sourceCompounds, 'free-forms'),
      target: splitting(model?.parts.targetCompounds, 'marked-modifiers'),
    };
  }

  checkTexts(source: string, target: string): Warning[] {
    return asWarnings(this.check(this.sideOf('source', source), this.sideOf('target', target)));
  }

  check(source: Side, target: Side, links?: readonly Link[]): Finding[] {
    const { lexicon } = this;
    if (isTranslatedAlready(source, this.target, lexicon)) return [translatedAlready(this.target)];
    const content = lexicon ? checkContent(source, target, lexicon, links) : [];
    return [
      ...this.checkFacts(source, target),
      ...(this.terms?.check(source, target) ?? []),
      ...checkUntranslated(source, target, lexicon),
      ...(content.length > 0 ? content : checkLength(source, target)),
    ];
  }

  /** What even the freest translation must keep. */
  checkFacts(source: Side, target: Side): Finding[] {
    return [
      ...checkPolarity(source, target, this.lexicon),
      ...this.numbers.check(source, target),
      ...checkCopies(source, target),
    ];
  }

  private sideOf(name: 'source' | 'target', text: string): Side {
    return new Side(this[name], tokenize(text), this.splits[name]);
  }
}
