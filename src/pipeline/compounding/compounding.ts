// What translation does about compounds: options that coin them, features that keep their parts together, merging.
import { Joiner } from '../../compounds/joiner.js';
import { TAG_HEAD, TAG_MODIFIER, TAG_OTHER } from '../../compounds/reduced-tags.js';
import { SENTENCE_END, wordId } from '../../core/vocabulary.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import { originCount } from '../../decoder/features/phrase-scores.js';
import { tagPairCount } from '../../decoder/features/tag-pairs.js';
import type { PhraseStore } from '../../decoder/phrase-store.js';
import type { ExtraOption, Sentence } from '../../decoder/sentence.js';
import type { ModelData } from '../model.js';
import type { DraftWord } from '../translate/draft.js';
import type { Offer, OptionSource } from '../translate/option-source.js';
import type { SourceSentence } from '../translate/source-sentence.js';
import type { Compound } from '../translate/translation.js';
import { Coiner } from './coiner.js';
import { roleScores, tagSequence } from './features.js';
import { DraftMerger, type CustomMerger } from './merging.js';
import { guessRoles, type RoleGuesses } from './roles.js';

export type { CustomMerger };

export class Compounding implements OptionSource {
  private readonly coiner: Coiner | undefined;
  private readonly merger: DraftMerger | undefined;
  /** Options and features ask about the same sentence in turn. */
  private latest: { readonly ids: Int32Array; readonly guesses: RoleGuesses } | undefined;

  constructor(
    private readonly model: ModelData,
    custom?: CustomMerger,
  ) {
    const { targetCompounds, coining, merging } = model.parts;
    if (!targetCompounds) return;
    if (coining?.roles) this.coiner = new Coiner(model.parts, coining, new Joiner(targetCompounds));
    this.merger = merging && new DraftMerger(model, targetCompounds, merging, custom);
  }

  features(): FeatureSpec[] {
    const { settings, parts } = this.model;
    const { reduced, sequence } = parts.tags ?? {};
    const after = (tags: number[]): [number, number][] => tags.map((tag) => [TAG_MODIFIER, tag]);
    const features = sequence ? [tagSequence(sequence.lm, sequence.units)] : [];
    if (reduced && settings.boost) features.push(tagPairCount('boost', -0.1, reduced, after([TAG_MODIFIER, TAG_HEAD])));
    if (reduced && settings.punish)
      features.push(tagPairCount('punish', -0.3, reduced, after([TAG_OTHER, SENTENCE_END])));
    if (parts.coining?.roles) {
      features.push(originCount('coined', 'coined', -0.1));
      features.push(roleScores(parts.coining.targetRoles, (sentence) => this.rolesOf(sentence)));
    }
    return features;
  }

  offer(source: Sentence, _store: PhraseStore, earlier: readonly ExtraOption[]): Offer {
    return { extras: this.coiner?.options(source, this.rolesOf(source), earlier) };
  }

  /** Decides the joins. In the result, a word is marked as a modifier exactly when the next one continues it. */
  merge(source: SourceSentence, draft: readonly DraftWord[]): readonly DraftWord[] {
    return this.merger?.merge(source, draft) ?? draft;
  }

  /** `parts` are the pieces of `text` as the translation has them. */
  describe(text: string, parts: readonly string[]): Compound {
    return { text, parts: [...parts], status: this.wasSeen(text, parts) ? 'seen' : 'new' };
  }

  /** The lexicon has no words with hyphens, so those count as seen if each part was seen joined to the next. */
  private wasSeen(text: string, parts: readonly string[]): boolean {
    if (text.includes('-')) return this.merger?.wereJoined(parts.map((part) => part.toLowerCase())) ?? false;
    const lexicon = this.model.parts.targetCompounds?.lexicon;
    return lexicon !== undefined && lexicon.counts[wordId(lexicon.vocabulary, text.toLowerCase())] > 0;
  }

  private rolesOf({ words, ids }: Sentence): RoleGuesses {
    const roles = this.model.parts.coining?.roles;
    if (this.latest?.ids !== ids) this.latest = { ids, guesses: roles ? guessRoles(roles, words, ids) : [] };
    return this.latest.guesses;
  }
}
