import { UsageError } from '../core/errors.js';
import { Memo } from '../core/memo.js';
import { UNKNOWN, wordId } from '../core/vocabulary.js';
import { Joiner } from './joiner.js';
import { LearnedCutter } from './learned/cutter.js';
import { cutForTranslation } from './learned/for-translation.js';
import { isOnlyName, isPlainWord, LISTED, LONGEST_WORD, NOUN, WORD_CLASSES } from './lexicon.js';
import { cutByFrequency } from './methods/frequency.js';
import { cutBySecos } from './methods/secos.js';
import { cutByGrams, cutByHybrid, cutByTags, cutIntoFewest } from './methods/thesis.js';
import { usesDictionary, type CompoundModel, type Part, type SplitterName } from './model.js';
import { WHOLE, type Cut } from './segments.js';
import { capitalise, inCaseOf, isCapitalised, joinForms, linkOf } from './spelling.js';
import { freeFormOf } from './usage.js';

const LEAST_PROBABILITY = 0.5;
/** Where nouns have no capital, a new word that has one is often a name. */
const LEAST_WITH_CAPITAL = 0.9;

const CUTTERS: Record<Exclude<SplitterName, 'learned'>, (model: CompoundModel, word: string) => Cut> = {
  frequency: (model, word) => cutByFrequency(model, word, { mean: 'arithmetic', sameTag: false }),
  'frequency-geometric': (model, word) => cutByFrequency(model, word, { mean: 'geometric', sameTag: false }),
  'frequency-tag': (model, word) => cutByFrequency(model, word, { mean: 'arithmetic', sameTag: true }),
  'frequency-geometric-tag': (model, word) => cutByFrequency(model, word, { mean: 'geometric', sameTag: true }),
  'fewest-parts': cutIntoFewest,
  pos: cutByTags,
  '4gram-lowest': (model, word) => cutByGrams(model, word, 'lowest'),
  '4gram-highest': (model, word) => cutByGrams(model, word, 'highest'),
  hybrid: (model, word) => cutByHybrid(model, word, 'lowest'),
  'hybrid-highest': (model, word) => cutByHybrid(model, word, 'highest'),
  secos: ({ lexicon, secos }, word) => (secos ? cutBySecos(lexicon, secos, word) : WHOLE),
};

const whole = (word: string): Part[] => [{ form: word, base: word, link: '' }];

export class Splitter {
  private readonly learned: LearnedCutter;
  private readonly joiner: Joiner;
  private readonly given: ReadonlyMap<string, readonly Part[]>;
  private readonly forTranslation: Memo<Cut> = new Memo((word) =>
    cutForTranslation(this.learned, word, (base) => this.forTranslation.get(base)),
  );

  constructor(
    readonly model: CompoundModel,
    readonly method: SplitterName = model.method,
  ) {
    if (method === 'secos' && !model.secos)
      throw new UsageError('secos needs a model that was trained with "splitter": "secos", or a corpus to learn from');
    this.learned = new LearnedCutter(model, model.weights);
    this.joiner = new Joiner(model);
    this.given = new Map(model.given);
  }

  /** The linguistic cut, in the word's own case. A hyphen is a boundary, and a word that stays whole is one part. */
  split(word: string): Part[] {
    if (word.length > LONGEST_WORD) return whole(word);
    if (!word.includes('-')) return this.splitPiece(word);
    if (!/^[\p{L}\p{N}]/u.test(word) || word.includes('--')) return whole(word);
    const pieces = word.split(/(?<=[\p{L}\p{N}]-)(?=[\p{L}\p{N}])/u);
    return pieces.flatMap((piece) => (piece.endsWith('-') ? this.splitBeforeHyphen(piece) : this.splitPiece(piece)));
  }

  /** Cuts a model word, which is in lower case, only where that helps translation. */
  splitForTranslation(word: string): Part[] {
    if (!isPlainWord(word)) return whole(word);
    const { method, model } = this;
    const given = this.given.get(word);
    if (given) return [...given];
    const traits = model.lexicon.traits[wordId(model.lexicon.vocabulary, word)];
    // The thesis keeps what its dictionary lists; the frequency methods weigh the whole against its parts themselves.
    const kept = usesDictionary(method) && traits & LISTED;
    if (kept || isOnlyName(traits)) return whole(word);
    const cut = method === 'learned' ? this.forTranslation.get(word) : CUTTERS[method](model, word);
    const parts = this.partsOf(word, cut);
    const forms = parts.map(({ form }) => form);
    return parts.length > 1 && joinForms(model.profile, forms) === word ? parts : whole(word);
  }

  private splitPiece(word: string): Part[] {
    const lower = word.toLowerCase();
    if (!isPlainWord(lower) || lower.length !== word.length) return whole(word);
    if (lower === word) return [...(this.given.get(word) ?? this.partsOf(word, this.cut(word, LEAST_PROBABILITY)))];
    const { lexicon, profile } = this.model;
    const id = wordId(lexicon.vocabulary, lower);
    const capitalised = isCapitalised(word);
    if (isOnlyName(lexicon.traits[id]) || (!capitalised && word !== word.toUpperCase())) return whole(word);
    const mayBeName = capitalised && !profile.capitalNouns && id === UNKNOWN;
    const cut = this.cut(lower, mayBeName ? LEAST_WITH_CAPITAL : LEAST_PROBABILITY);
    if (cut.length < 2) return whole(word);
    return this.partsOf(lower, cut).map(({ base, link }, i) => {
      const form = word.slice(cut[i].start, cut[i].end);
      const classes = lexicon.traits[cut[i].id] & WORD_CLASSES;
      const isNoun = capitalised && profile.capitalNouns && (i + 1 === cut.length || !classes || classes & NOUN);
      return {
        form,
        base: isNoun ? capitalise(base) : inCaseOf(form, base),
        link: form.slice(form.length - link.length),
      };
    });
  }

  /** What stands before a hyphen is a modifier, with or without its head: "oversettelses- og tolkevirksomhet". */
  private splitBeforeHyphen(piece: string): Part[] {
    const written = piece.slice(0, -1);
    const free = this.joiner.freeForm(written);
    const link = written.startsWith(free) ? written.slice(free.length) : '';
    const parts = this.splitPiece(free);
    const last = parts[parts.length - 1];
    const form = piece.slice(free.length - last.form.length);
    return [...parts.slice(0, -1), { form, base: last.base, link: `${link}-` }];
  }

  private cut(word: string, leastProbability: number): Cut {
    if (this.method !== 'learned') return CUTTERS[this.method](this.model, word);
    return this.learned.cut(word, leastProbability);
  }

  private partsOf(word: string, cut: Cut): Part[] {
    if (cut.length < 2) return whole(word);
    return cut.map((segment) => {
      const form = word.slice(segment.start, segment.end);
      return {
        form,
        base: freeFormOf(this.model, word, segment),
        link: linkOf(this.model.profile, segment.joint, form),
      };
    });
  }
}
