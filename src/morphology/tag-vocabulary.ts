// One tag for each word of a corpus: by the tagger's votes where there is a treebank, by induction from the profile
// where there is none, and by distributional classes for a language with no profile.
import { sharedFloat32, sharedInt32, sharedUint8 } from '../core/arrays.js';
import { countTokens, sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { Random } from '../core/random.js';
import { allWords, FIRST_WORD, RESERVED_NAMES, vocabularySize } from '../core/vocabulary.js';
import { induceWordClasses } from '../lm/word-classes.js';
import { induceTags } from './induce.js';
import { taggerOf, trainMorphology, type Morphology } from './morphology.js';
import type { Tagger } from './tagger.js';
import { tagOfNonWord, UPOS, uposOf } from './tags.js';

/** The arrays are indexed by word id. */
export interface VocabularyTags {
  /** The reserved ids come first and tag themselves, so `mapCorpus(text, tags)` is a corpus for a language model. */
  readonly tagNames: readonly string[];
  readonly tags: Int32Array;
  /** Indices into `UPOS`. */
  readonly upos: Uint8Array;
  /** The share of the word's uses as each of these; "file" may be mostly a noun and sometimes a verb. */
  readonly shares: Readonly<Record<'NOUN' | 'ADJ' | 'VERB', Float32Array>>;
}

export interface TagVocabularyOptions {
  readonly language: string;
  /** Best trained with this text among its sources. By default it is made from the text alone. */
  readonly morphology?: Morphology;
  readonly seed?: number;
}

type Vote = (tag: string, weight: number) => void;
/** Casts the votes for one word. */
type Ballot = (id: number, vote: Vote) => void;

/** A word gets no more votes than this, or than that if they agree on its part of speech. */
const ENOUGH_VOTES = 40;
const ENOUGH_LIKE_VOTES = 10;
const DISTRIBUTIONAL_CLASSES = 40;
/** A class counts as one of nouns if it brings this many times more distinct words a token than the corpus does. */
const NOUN_CLASS_VARIETY = 1.2;

function taggerBallot(text: Text, tagger: Tagger, seed: number): Ballot {
  const words = allWords(text.vocabulary);
  const votes = words.map((): string[] => []);
  // A word whose votes all went to one part of speech is not tagged again; it only serves as context.
  const settled = words.map((): string | undefined => undefined);
  const isOpen = (id: number): boolean => settled[id] === undefined && votes[id].length < ENOUGH_VOTES;
  // In random order, so that the votes come from all over the corpus.
  for (const sentence of new Random(seed).permutation(sentenceCount(text))) {
    const ids = [...sentenceOf(text, sentence)];
    if (!ids.some(isOpen)) continue;
    const tags = tagger.tag(
      ids.map((id) => words[id]),
      ids.map((id) => settled[id]),
    );
    ids.forEach((id, at) => {
      if (!isOpen(id)) return;
      const count = votes[id].push(tags[at]);
      const isClear = count === ENOUGH_LIKE_VOTES && votes[id].every((tag) => uposOf(tag) === uposOf(tags[at]));
      if (isClear) settled[id] = tags[at];
    });
  }
  return (id, vote) => (votes[id].length > 0 ? votes[id] : tagger.tag([words[id]])).forEach((tag) => vote(tag, 1));
}

function inducedBallot(text: Text, { profile, counts }: Morphology): Ballot {
  const { tagNames, starts, tags, shares } = induceTags(text, profile, counts);
  return (id, vote) => {
    for (let at = starts[id]; at < starts[id + 1]; at++) vote(tagNames[tags[at]], shares[at]);
  };
}

function classBallot(text: Text, seed: number): Ballot {
  const words = allWords(text.vocabulary);
  const classes = induceWordClasses(text, words.length, { classes: DISTRIBUTIONAL_CLASSES, seed, words });
  const [types, tokens] = [0, 1].map(() => new Float64Array(FIRST_WORD + DISTRIBUTIONAL_CLASSES));
  countTokens(text, words.length).forEach((count, id) => {
    types[classes[id]]++;
    tokens[classes[id]] += count;
  });
  const variety = (NOUN_CLASS_VARIETY * words.length) / text.tokens.length;
  const names = Array.from(types, (count, id) => `${count > variety * tokens[id] ? 'NOUN' : 'X'}|Class=${id}`);
  return (id, vote) => vote(tagOfNonWord(words[id]) ?? names[classes[id]], 1);
}

/** The part of speech with most votes wins, and then its full tag with most. */
function countVotes(wordCount: number, ballot: Ballot): VocabularyTags {
  const tagIds = new Map<string, number>();
  const [tags, upos] = [sharedInt32(wordCount), sharedUint8(wordCount)];
  const shares = { NOUN: sharedFloat32(wordCount), ADJ: sharedFloat32(wordCount), VERB: sharedFloat32(wordCount) };
  const [noun, adjective, verb] = (['NOUN', 'ADJ', 'VERB'] as const).map((name) => UPOS.indexOf(name));
  const byTag = new Map<string, number>();
  const byUpos = new Float64Array(UPOS.length);
  let total = 0;
  const vote: Vote = (tag, weight) => {
    byTag.set(tag, (byTag.get(tag) ?? 0) + weight);
    byUpos[UPOS.indexOf(uposOf(tag))] += weight;
    total += weight;
  };
  for (let id = 0; id < FIRST_WORD; id++) tags[id] = id;
  for (let id = FIRST_WORD; id < wordCount; id++) {
    byTag.clear();
    byUpos.fill((total = 0));
    ballot(id, vote);
    for (let part = 0; part < byUpos.length; part++) if (byUpos[part] > byUpos[upos[id]]) upos[id] = part;
    let [best, most] = ['X', 0];
    for (const [tag, weight] of byTag)
      if (uposOf(tag) === UPOS[upos[id]] && weight > most) [best, most] = [tag, weight];
    tags[id] = tagIds.get(best) ?? FIRST_WORD + tagIds.size;
    tagIds.set(best, tags[id]);
    shares.NOUN[id] = byUpos[noun] / total;
    shares.ADJ[id] = byUpos[adjective] / total;
    shares.VERB[id] = byUpos[verb] / total;
  }
  return { tagNames: [...RESERVED_NAMES, ...tagIds.keys()], tags, upos, shares };
}

export function tagVocabulary(text: Text, options: TagVocabularyOptions): VocabularyTags {
  const { language, seed = 1, morphology = trainMorphology({ language, texts: [text] }) } = options;
  const tagger = taggerOf(morphology);
  const wordCount = vocabularySize(text.vocabulary);
  if (tagger) return countVotes(wordCount, taggerBallot(text, tagger, seed));
  return countVotes(
    wordCount,
    morphology.profile.tables.length > 0 ? inducedBallot(text, morphology) : classBallot(text, seed),
  );
}
