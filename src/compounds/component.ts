import type { PairTable } from '../core/pair-index.js';
import { SENTENCE_END, wordId } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import { originCount } from '../decoder/features/phrase-scores.js';
import { tagPairCount } from '../decoder/features/tag-pairs.js';
import type { ExtraOption, Sentence } from '../decoder/sentence.js';
import type { Component, Contributions } from '../engine/component.js';
import type { DraftWord } from '../engine/draft.js';
import type { ModelWith } from '../engine/model.js';
import type { Rendering } from '../engine/rendering.js';
import type { SourceSentence, Split } from '../engine/source-sentence.js';
import type { Candidate, Compound } from '../engine/translation.js';
import { asModifier, INNER_HYPHEN, isModifier } from '../text/marks.js';
import { Coiner } from './coining/coiner.js';
import { roleScores, tagSequence } from './coining/features.js';
import { guessRoles, type RoleGuesses, type RoleNotes } from './coining/roles.js';
import { joinerOf, type Joiner } from './joiner.js';
import { sortedUses } from './merge/counts.js';
import { DraftMerger } from './merge/drafts.js';
import { MERGER_NAMES } from './merge/merger.js';
import { SPLITTER_NAMES } from './model.js';
import { TAGSETS, type CompoundParts, type CompoundSettings, type CustomMerger, type OwnRules } from './parts.js';
import { TAG_HEAD, TAG_MODIFIER, TAG_OTHER } from './reduced-tags.js';
import { splitWord, type CustomSplitter } from './split-text.js';
import { Splitter } from './splitter.js';

// Compounds in translation: splitting the source, options that coin new ones, features that keep their parts together,
// and merging.

export function sourceSplit({ sourceCompounds }: CompoundParts, own?: CustomSplitter): Split | undefined {
  const splitter = own ?? (sourceCompounds && new Splitter(sourceCompounds));
  return splitter && ((word) => splitWord(word, splitter, 'free-forms'));
}

export class Compounding implements Contributions {
  readonly split: Split | undefined;
  private readonly coiner: Coiner | undefined;
  private readonly joiner: Joiner | undefined;
  private readonly merger: DraftMerger | undefined;

  constructor(
    private readonly model: ModelWith<CompoundParts, CompoundSettings>,
    ownMerger?: CustomMerger,
    ownSplitter?: CustomSplitter,
  ) {
    const { targetCompounds, coining, merging } = model.parts;
    this.split = sourceSplit(model.parts, ownSplitter);
    if (!targetCompounds) return;
    this.joiner = joinerOf(targetCompounds);
    if (coining?.roles) this.coiner = new Coiner(model.parts, coining, this.joiner);
    this.merger = merging && new DraftMerger(model, targetCompounds, merging, ownMerger);
  }

  analyse(source: Sentence): RoleNotes {
    return { roles: this.rolesOf(source) };
  }

  derive(source: Sentence, offered: readonly ExtraOption[]): ExtraOption[] {
    return this.coiner?.options(source, this.rolesOf(source), offered) ?? [];
  }

  get features(): FeatureSpec[] {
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

  /** Decides the joins. In the result, a word is marked as a modifier exactly when the next one continues it. */
  revise(source: SourceSentence, draft: readonly DraftWord[]): readonly DraftWord[] {
    return this.merger?.merge(source, draft) ?? draft;
  }

  modifierOf(word: string, head: string): string | undefined {
    const form = this.joiner?.modifierForms(word, head).find((own) => !own.form.endsWith('-'))?.form;
    return form && asModifier(form);
  }

  describe(_candidate: Candidate, renderings: readonly Rendering[]): Partial<Candidate> {
    return { compounds: renderings.flatMap((rendering) => this.compoundsOf(rendering)) };
  }

  private compoundsOf({ draft, written }: Rendering): Compound[] {
    const compounds: Compound[] = [];
    for (let start = 0, end = 1; start < draft.length; start = end++) {
      while (end < draft.length && (isModifier(draft[end - 1].word) || draft[end].word === INNER_HYPHEN)) end++;
      const texts = written.slice(start, end).map(({ text }) => text);
      const parts = texts.filter((text, index) => text !== '' && draft[start + index].word !== INNER_HYPHEN);
      const text = texts.join('');
      if (parts.length > 1) compounds.push({ text, parts, status: this.wasSeen(text, parts) ? 'seen' : 'new' });
    }
    return compounds;
  }

  /** The lexicon has no words with hyphens, so those count as seen if each part was seen joined to the next. */
  private wasSeen(text: string, parts: readonly string[]): boolean {
    if (text.includes('-')) return this.merger?.wereJoined(parts.map((part) => part.toLowerCase())) ?? false;
    const lexicon = this.model.parts.targetCompounds?.lexicon;
    return lexicon !== undefined && lexicon.counts[wordId(lexicon.vocabulary, text.toLowerCase())] > 0;
  }

  /** Tokenised input reaches the search with no notes. */
  private rolesOf({ words, ids, roles }: Sentence & RoleNotes): RoleGuesses {
    const model = this.model.parts.coining?.roles;
    return roles ?? (model ? guessRoles(model, words, ids) : []);
  }
}

function upgradeMerging(stored: unknown): unknown {
  const merging = stored as { counts: { pairs: PairTable; pairUses: Int32Array } };
  const { counts } = merging;
  return { ...merging, counts: { ...counts, ...sortedUses(counts.pairs, counts.pairUses) } };
}

export const compoundsComponent = (own: OwnRules): Component<CompoundParts, CompoundSettings> => ({
  name: 'compounds',
  parts: {
    sourceCompounds: { version: 2 },
    targetCompounds: { version: 2 },
    tags: { version: 2 },
    coining: { version: 2 },
    merging: { version: 2, upgrade: upgradeMerging },
    outputLabeller: { version: 2 },
  },
  settings: {
    defaults: { compounds: 'on', tagLm: true, boost: true, punish: true, coin: true },
    schema: (z) => ({
      compounds: z.enum(['on', 'off']),
      splitter: z.enum(SPLITTER_NAMES),
      merger: z.enum(MERGER_NAMES),
      tagset: z.enum(TAGSETS),
      tagLm: z.boolean(),
      boost: z.boolean(),
      punish: z.boolean(),
      coin: z.boolean(),
    }),
  },
  trainer: async () => (await import('./trainer.js')).compoundsTrainer(own),
  async open(model, plugins) {
    const { sourceCompounds } = model.parts;
    const splitter = sourceCompounds && (await own.splitter(sourceCompounds, model.from, model.settings, plugins));
    return new Compounding(model, await own.merger(model, plugins), splitter);
  },
});
