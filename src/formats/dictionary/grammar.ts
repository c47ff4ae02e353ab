// The names that dictionaries give to word classes and features, as Universal Dependencies has them.

function lookUp(namesByValue: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(
    Object.entries(namesByValue).flatMap(([value, names]) => names.split(' ').map((name) => [name, value])),
  );
}

const TAGS = lookUp({
  NOUN: 'n noun commonnoun subst substantiv nom nomen',
  PROPN: 'np pn propn propernoun egennavn',
  VERB: 'v vb vt vi verb verbe vblex',
  AUX: 'aux vaux vbser vbhaver vbmod vbdo',
  ADJ: 'a adj adjective adjektiv adjectif',
  ADV: 'adv adverb adverbe preadv pronominaladverb',
  ADP: 'pr adp prep preposition postposition preposisjon',
  DET: 'det predet determiner art article',
  PRON: 'prn pron rel pronoun pronomen indefinitepronoun demonstrativepronoun personalpronoun possessivepronoun',
  NUM: 'num numeral',
  CCONJ: 'cnjcoo cconj conj conjunction',
  SCONJ: 'cnjsub cnjadv sconj',
  INTJ: 'ij int intj interj interjection',
  PART: 'part particle',
  PUNCT: 'sent cm guio lpar rpar punct',
});

const FEATURES = lookUp({
  'Gender=Masc': 'm masc',
  'Gender=Fem': 'f fem',
  'Gender=Neut': 'nt neut',
  'Gender=Com': 'ut',
  'Number=Sing': 'sg',
  'Number=Plur': 'pl',
  'Person=1': 'p1',
  'Person=2': 'p2',
  'Person=3': 'p3',
  'Poss=Yes': 'pos',
  'Reflex=Yes': 'ref',
  'PronType=Dem': 'dem',
  'PronType=Int': 'itg',
});

export interface Grammar {
  readonly tag?: string;
  readonly features?: string;
}

/** From labels such as `n, fem` or `vblex`. The first that names a word class decides it. */
export function grammarOf(labels: readonly string[]): Grammar {
  const names = labels.map((label) => label.toLowerCase().replace(/[\s._-]/g, ''));
  const features = [...new Set(names.flatMap((name) => FEATURES.get(name) ?? []))].sort().join('|');
  return { tag: names.map((name) => TAGS.get(name)).find(Boolean), features: features || undefined };
}
