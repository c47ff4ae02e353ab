const NAMES: Readonly<Record<string, string>> = {
  lm: 'Language model',
  monoLm: 'Monolingual LM',
  classLm: 'Word-class LM',
  bilingualLm: 'Bilingual LM',
  tagLm: 'Tag LM',
  unknown: 'Unknown words',
};

/** A name that is not listed, such as that of a user's own feature, is spelled out: `wordPenalty` as "Word penalty". */
export function featureName(name: string): string {
  if (Object.hasOwn(NAMES, name)) return NAMES[name];
  return name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
