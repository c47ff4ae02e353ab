// Tags for the words of the target side, and what is derived from them.
import type { CompoundModel } from '../../compounds/model.js';
import { reducedTags, TAG_HEAD, TAG_MODIFIER } from '../../compounds/reduced-tags.js';
import { joinArrays, sharedInt32, sharedUint8, type NumberArray } from '../../core/arrays.js';
import { CorpusBuilder, countTokens, overOwnWords, type Corpus, type Text } from '../../core/corpus.js';
import { allWords, FIRST_WORD, UNKNOWN, wordId } from '../../core/vocabulary.js';
import type { Morphology } from '../../morphology/morphology.js';
import { tagVocabulary, type VocabularyTags } from '../../morphology/tag-vocabulary.js';
import { parseTag, UPOS, type Upos } from '../../morphology/tags.js';
import { INNER_HYPHEN, isModifier } from '../../text/marks.js';
import { isLexical } from '../../text/token.js';
import type { CoiningModel, Tagging, Tagset } from '../parts.js';
import { SKIPPED } from './features.js';
import { DEFINITE_NOUN, MODIFIER, NOUN, OTHER, VERB } from './roles.js';

/** A word that is a noun this often may be one, though it is mostly something else. */
const LEAST_NOUN_SHARE = 0.15;
const RARE = 2;
const AS_PART = '-p';
/** A head with any other tag is taken for a mistagged noun. */
const COMPOUNDING: readonly Upos[] = ['NOUN', 'ADJ', 'VERB', 'ADV', 'NUM'];

export interface TaggingInput {
  readonly text: Text;
  readonly morphology: Morphology;
  readonly compounds?: CompoundModel;
}

export interface TaggedWords {
  readonly extended: Tagging;
  readonly reduced?: Int32Array;
  readonly classes?: Omit<CoiningModel, 'roles'>;
}

/** The text with each word replaced by its unit, less the words that are `SKIPPED`. */
export function unitCorpus({ tokens, starts }: Corpus, units: Int32Array): Corpus {
  const corpus = new CorpusBuilder();
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    for (let at = starts[sentence]; at < starts[sentence + 1]; at++)
      if (units[tokens[at]] !== SKIPPED) corpus.push(units[tokens[at]]);
    corpus.endSentence();
  }
  return corpus.freeze();
}

function wordClasses(text: Text, tags: VocabularyTags, reduced: Int32Array): Omit<CoiningModel, 'roles'> {
  const words = allWords(text.vocabulary);
  const counts = countTokens(text, words.length);
  const [targetRoles, nouns] = [sharedUint8(words.length), sharedUint8(words.length)];
  const typical = [UNKNOWN, UNKNOWN, UNKNOWN];
  for (let id = FIRST_WORD; id < words.length; id++) {
    const { upos, features } = parseTag(tags.tagNames[tags.tags[id]]);
    const isHead = reduced[id] === TAG_HEAD;
    if (reduced[id] === TAG_MODIFIER) targetRoles[id] = MODIFIER;
    else if (!isLexical(words[id])) targetRoles[id] = OTHER;
    else if (upos === 'NOUN') targetRoles[id] = features.Definite === 'Def' ? DEFINITE_NOUN : NOUN;
    else if (upos === 'VERB') targetRoles[id] = VERB;
    else targetRoles[id] = isHead && (upos === 'PROPN' || upos === 'X') ? NOUN : OTHER;
    nouns[id] = +(isHead || (tags.shares.NOUN[id] > LEAST_NOUN_SHARE && targetRoles[id] !== MODIFIER));
    const role = targetRoles[id];
    const isTypical = role === MODIFIER ? words[id] !== INNER_HYPHEN : role === NOUN && isHead && upos === 'NOUN';
    if (isTypical && (typical[role] === UNKNOWN || (counts[typical[role]] > RARE && counts[id] <= RARE)))
      typical[role] = id;
  }
  return { targetRoles, nouns, typicalModifier: typical[MODIFIER], typicalNoun: typical[NOUN] };
}

/** For a modifier, the part of speech that its compounds mostly have, as an index into `UPOS`. */
function uposOfHeads({ tokens }: Text, heads: Int32Array, { upos }: VocabularyTags): (modifier: number) => number {
  const votes = new Map<number, number[]>();
  const noun = UPOS.indexOf('NOUN');
  for (let at = tokens.length - 1, head = noun; at >= 0; at--) {
    const id = tokens[at];
    if (heads[id] !== SKIPPED) head = COMPOUNDING.includes(UPOS[upos[id]]) ? upos[id] : noun;
    else {
      const counts = votes.get(id) ?? new Array<number>(UPOS.length).fill(0);
      counts[head]++;
      votes.set(id, counts);
    }
  }
  return (modifier) => {
    const counts = votes.get(modifier);
    return counts ? counts.indexOf(Math.max(...counts)) : noun;
  };
}

/** The tagger sees each compound as its head alone, which is what the words around it agree with. */
export function tagWords({ text, morphology, compounds }: TaggingInput): TaggedWords {
  const words = allWords(text.vocabulary);
  const heads = Int32Array.from(words, (word, id) => (isModifier(word) && word !== INNER_HYPHEN ? SKIPPED : id));
  const headText = { ...unitCorpus(text, heads), vocabulary: text.vocabulary };
  const tags = tagVocabulary(headText, { language: morphology.language, morphology });
  const names = [...tags.tagNames, ...UPOS.map((upos) => upos + AS_PART)];
  const headUpos = uposOfHeads(text, heads, tags);
  const ofWord = sharedInt32(words.length);
  words.forEach((word, id) => {
    const upos = word === INNER_HYPHEN ? UPOS.indexOf('PUNCT') : headUpos(id);
    ofWord[id] = isModifier(word) ? tags.tagNames.length + upos : tags.tags[id];
  });
  const reduced = compounds && reducedTags(text, compounds);
  return { extended: { names, ofWord }, reduced, classes: reduced && wordClasses(text, tags, reduced) };
}

/** Tags the words that a base lacks, from the text that brings them. */
export function tagNewWords({ text, ...input }: TaggingInput, base: TaggedWords): TaggedWords {
  const own = overOwnWords(text);
  const tagged = tagWords({ ...input, text: own });
  const names = [...new Set([...base.extended.names, ...tagged.extended.names])];
  const ownIds = allWords(text.vocabulary)
    .slice(base.extended.ofWord.length)
    .map((word) => wordId(own.vocabulary, word));
  const extend = <T extends NumberArray>(known: T, valueOf: (ownId: number) => number): T =>
    joinArrays(known, Int32Array.from(ownIds, valueOf) as T);
  const { extended, reduced, classes } = tagged;
  return {
    extended: {
      names,
      ofWord: extend(base.extended.ofWord, (id) => names.indexOf(extended.names[extended.ofWord[id]])),
    },
    reduced: base.reduced && reduced && extend(base.reduced, (id) => reduced[id]),
    classes: base.classes &&
      classes && {
        ...base.classes,
        targetRoles: extend(base.classes.targetRoles, (id) => classes.targetRoles[id]),
        nouns: extend(base.classes.nouns, (id) => classes.nouns[id]),
      },
  };
}

/** The unit that the tag language model has for each word id. */
export function sequenceUnits({ extended, reduced }: TaggedWords, tagset: Tagset): Int32Array {
  if (tagset === 'reduced' && reduced) return reduced;
  if (tagset === 'extended') return extended.ofWord;
  const units = sharedInt32(extended.ofWord.length);
  const skipped = extended.names.map((name) => name.endsWith(AS_PART) && name !== `PUNCT${AS_PART}`);
  extended.ofWord.forEach((tag, id) => (units[id] = skipped[tag] ? SKIPPED : tag));
  return units;
}
