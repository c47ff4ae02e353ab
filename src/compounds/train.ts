import { sharedFloat32 } from '../core/arrays.js';
import type { Alignment, Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import { trainJointModel, type JointUse } from './joint-model.js';
import { buildLexicon, type LexiconSources } from './lexicon.js';
import { cutByFrequency } from './methods/frequency.js';
import { DEFAULT_SPLITTER, type CompoundModel, type SplitterName } from './model.js';
import { loadCompoundProfile } from './profile.js';

export { DEFAULT_SPLITTER, SPLITTER_NAMES, usesAlignment, type CompoundModel, type SplitterName } from './model.js';

export interface CompoundTrainingInput extends LexiconSources {
  readonly language: string;
  readonly method?: SplitterName;
  /** The other side of the corpus. A link's source is in `other` and its target in `text`. */
  readonly parallel?: { readonly other: Text; readonly alignment: Alignment };
}

export function trainCompoundModel(input: CompoundTrainingInput): CompoundModel {
  const profile = loadCompoundProfile(input.language);
  const lexicon = buildLexicon(input, profile);
  const words = allWords(lexicon.vocabulary);
  const headUses = sharedFloat32(words.length);
  const uses: JointUse[] = [];
  for (const word of words) {
    const cut = cutByFrequency({ profile, lexicon }, word, { mean: 'geometric', sameTag: true });
    for (const { id, joint } of cut.slice(0, -1)) uses.push({ base: words[id], id, joint });
    if (cut.length > 1) headUses[cut[cut.length - 1].id]++;
  }
  const method = input.method ?? DEFAULT_SPLITTER;
  return { profile, lexicon, method, joints: trainJointModel(profile, uses), headUses };
}
