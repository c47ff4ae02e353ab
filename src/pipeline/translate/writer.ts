// From merged drafts to text.
import { unescapeMoses } from '../../model/moses-words.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../../text/marks.js';
import type { WrittenToken } from '../../text/markup.js';
import { SourceView, type TargetWord } from '../../text/surface/sentence-view.js';
import { writeOut } from '../../text/surface/surface-model.js';
import type { ModelData } from '../model.js';
import type { DraftWord } from './draft.js';
import type { SourceSentence } from './source-sentence.js';

/** Writes the translations of one sentence. Each word gives one token, whose `sources` are source tokens. */
export class Writer {
  private view: SourceView | undefined;

  constructor(
    private readonly model: ModelData,
    private readonly source: SourceSentence,
    private readonly tokenized: boolean,
  ) {}

  write(draft: readonly DraftWord[]): WrittenToken[] {
    const { model, source } = this;
    const isMoses = model.settings.words === 'moses' && !this.tokenized;
    const words = draft.map(({ word, sources, copyOf }, index): TargetWord => {
      const bare = word === INNER_HYPHEN ? word : withoutMark(word);
      const glued = index > 0 && isModifier(draft[index - 1].word) && draft[index - 1].word !== INNER_HYPHEN;
      return {
        word: isMoses ? unescapeMoses(bare) : bare,
        sources: sources.map((at) => source.tokenOfWord[at]),
        copyOf,
        glued,
      };
    });
    if (this.tokenized) return words.map((word, index) => this.asToken(word, words[index - 1]));
    return writeOut(model.parts.surface, (this.view ??= new SourceView(source.tokens)), words);
  }

  private asToken({ word, sources, copyOf, glued }: TargetWord, before: TargetWord | undefined): WrittenToken {
    const tight = !before || glued || word === INNER_HYPHEN || before.word === INNER_HYPHEN;
    const text = copyOf === undefined ? withoutMark(word) : this.source.tokens[copyOf].text;
    return { text: isSymbol(text) ? (text.includes('quote') ? '"' : '...') : text, space: tight ? '' : ' ', sources };
  }
}

export const textOfTokens = (tokens: readonly WrittenToken[]): string =>
  tokens.map(({ space, text }) => space + text).join('');
