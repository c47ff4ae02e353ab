// A dictionary says more about a word than its own entry does: "greiðslukort: payment card" shows that "greiðsla" can be
// "payment". Such entries are read off every compound whose parts are headwords and whose translation has two parts.
import type { CompoundProfile } from '../compounds/profile.js';
import { jointCount, undoJoint } from '../compounds/spelling.js';
import type { DictionaryEntry } from '../formats/dictionaries.js';

const SHORTEST_PART = 3;
const SHORTEST_TARGET_PART = 4;

const isNoun = ({ sourceTag = 'NOUN' }: DictionaryEntry): boolean => sourceTag === 'NOUN';

/** The two words of a phrase, or of a closed compound of listed words. */
function targetParts(target: string, words: ReadonlySet<string>): string[] | undefined {
  const parts = target.split(/[ -]/);
  if (parts.length > 1) return parts.length === 2 ? parts : undefined;
  for (let cut = SHORTEST_TARGET_PART; cut <= target.length - SHORTEST_TARGET_PART; cut++) {
    if (words.has(target.slice(0, cut)) && words.has(target.slice(cut)))
      return [target.slice(0, cut), target.slice(cut)];
  }
  return undefined;
}

/** An entry comes once for each compound that suggests it. */
export function entriesOfParts(entries: readonly DictionaryEntry[], profile: CompoundProfile): DictionaryEntry[] {
  if (!profile.compounds) return [];
  const nouns = entries.filter(isNoun);
  const headwords = new Map(nouns.map((entry) => [entry.source.toLowerCase(), entry]));
  const targetWords = new Set(nouns.map(({ target }) => target.toLowerCase()));
  const baseOf = (modifier: string): DictionaryEntry | undefined => {
    for (let joint = 0; joint < jointCount(profile); joint++) {
      const base = headwords.get(undoJoint(profile, joint, modifier) ?? '');
      if (base && base.source.length >= SHORTEST_PART) return base;
    }
    return undefined;
  };
  return nouns.flatMap((entry) => {
    const [source, targets] = [entry.source.toLowerCase(), targetParts(entry.target.toLowerCase(), targetWords)];
    for (let cut = SHORTEST_PART; targets && cut <= source.length - SHORTEST_PART; cut++) {
      const head = headwords.get(source.slice(cut));
      const modifier = head && baseOf(source.slice(0, cut));
      if (modifier) return [modifier, head].map((part, at) => ({ ...part, target: targets[at] }));
    }
    return [];
  });
}
