// The tags of a source word in its context.

/** What a word that the profile does not list may be. A word's costs are stored in this order. */
// prettier-ignore
export const OPEN_TAGS = [
  'Noun', 'Nouns', 'Adj', 'Predicative', 'Adv', 'Base', 'Present', 'Third', 'Past', 'Participle', 'Gerund', 'Attributive',
] as const;

// prettier-ignore
export const TAGS = [
  ...OPEN_TAGS, 'Name', 'Num', 'Det', 'Genitive', 'Subject', 'Pronoun', 'Relative', 'Question', 'Conjunction', 'Prep', 'To',
  'And', 'Modal', 'Do', 'Be', 'Have', 'Been', 'Having', 'Not', 'Comma', 'Stop', 'Mark',
] as const;

export type SyntaxTag = (typeof TAGS)[number];

const among = (...tags: SyntaxTag[]): ((tag: SyntaxTag | undefined) => boolean) => {
  const set = new Set<SyntaxTag | undefined>(tags);
  return (tag) => set.has(tag);
};

export const isCommonNoun = among('Noun', 'Nouns');
export const isNoun = among('Noun', 'Nouns', 'Name');
export const isAttribute = among('Adj', 'Attributive');
export const isAdverb = among('Adv', 'Not');
export const isFiniteAuxiliary = among('Modal', 'Do', 'Be', 'Have');
export const isFinite = among('Modal', 'Do', 'Be', 'Have', 'Present', 'Third', 'Past');
export const isFullVerb = among('Base', 'Present', 'Third', 'Past', 'Participle', 'Gerund');
export const isNonFinite = among('Base', 'Participle', 'Gerund', 'Been', 'Having');
export const opensClause = among('Relative', 'Question', 'Conjunction');
