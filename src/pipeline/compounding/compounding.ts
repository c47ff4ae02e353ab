// What translation does about compounds: features that keep their parts together, and merging afterwards.
import { Joiner } from '../../compounds/joiner.js';
import { TAG_HEAD, TAG_MODIFIER, TAG_OTHER, reducedTag } from '../../compounds/reduced-tags.js';
import { SENTENCE_END, wordId } from '../../core/vocabulary.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import { factorUnit, sequenceModel } from '../../decoder/features/sequence-model.js';
import { tagPairCount } from '../../decoder/features/tag-pairs.js';
import { asModifier, INNER_HYPHEN, isModifier, withoutMark } from '../../text/marks.js';
import { isLexical } from '../../text/token.js';
import type { ModelData } from '../model.js';
import type { DraftWord } from '../translate/draft.js';
import type { Offer, OptionSource } from '../translate/option-source.js';
import type { SourceSentence } from '../translate/source-sentence.js';
import type { Compound } from '../translate/translation.js';

/** A user's own merger: for each gap between two words, whether to close it. */
export type CustomMerger = (words: readonly { word: string; tag: string }[]) => readonly boolean[];

export class Compounding implements OptionSource {
  private readonly joiner: Joiner | undefined;

  constructor(
    private readonly model: ModelData,
    _custom?: CustomMerger,
  ) {
    const { targetCompounds } = model.parts;
    this.joiner = targetCompounds && new Joiner(targetCompounds);
  }

  features(): FeatureSpec[] {
    const { settings, parts } = this.model;
    if (!parts.tags) return [];
    const { reduced, lm } = parts.tags;
    const after = (tags: number[]): [number, number][] => tags.map((tag) => [TAG_MODIFIER, tag]);
    return [
      ...(lm ? [sequenceModel('tagLm', 0.05, lm, factorUnit(reduced))] : []),
      ...(settings.boost ? [tagPairCount('boost', 0.1, reduced, after([TAG_MODIFIER, TAG_HEAD]))] : []),
      ...(settings.punish ? [tagPairCount('punish', -0.3, reduced, after([TAG_OTHER, SENTENCE_END]))] : []),
    ];
  }

  offer(): Offer {
    return {};
  }

  /** Decides the joins. In the result, a word is marked as a modifier exactly when the next one continues it. */
  merge(_source: SourceSentence, draft: readonly DraftWord[]): DraftWord[] {
    const { joiner } = this;
    return draft.map((item, index) => {
      if (!isModifier(item.word) || item.word === INNER_HYPHEN) return item;
      const form = withoutMark(item.word);
      const head = draft[index + 1]?.word ?? '';
      const fits = isLexical(head) && (!joiner || reducedTag(joiner.model, head) !== TAG_OTHER);
      if (!fits) return { ...item, word: joiner?.freeForm(form) ?? form };
      const joined = joiner?.join([form, withoutMark(head)]) ?? form + withoutMark(head);
      return { ...item, word: asModifier(joined.slice(0, -withoutMark(head).length)) };
    });
  }

  /** `parts` are the pieces of `text` as the translation has them. */
  describe(text: string, parts: readonly string[]): Compound {
    const lexicon = this.joiner?.model.lexicon;
    const seen = lexicon !== undefined && wordId(lexicon.vocabulary, text.toLowerCase()) !== 0;
    return { text, parts: [...parts], status: seen ? 'seen' : 'new' };
  }
}
