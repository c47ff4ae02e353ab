// A full tag is a universal part of speech and then features, sorted by name: `NOUN|Definite=Def|Number=Sing`.

// prettier-ignore
export const UPOS = [
  'X', 'ADJ', 'ADP', 'ADV', 'AUX', 'CCONJ', 'DET', 'INTJ', 'NOUN',
  'NUM', 'PART', 'PRON', 'PROPN', 'PUNCT', 'SCONJ', 'SYM', 'VERB',
] as const;

export type Upos = (typeof UPOS)[number];

export const isUpos = (name: string): name is Upos => (UPOS as readonly string[]).includes(name);
