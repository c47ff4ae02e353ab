// Gives each word of a translation its case, from how the word is usually written and how its source was.
import { hashPair, hashText } from '../../core/hash.js';
import { allWords, FIRST_WORD, VocabularyBuilder, wordId, wordOf, type Vocabulary } from '../../core/vocabulary.js';
import { classify, Examples, trainClassifier, type Classifier } from '../../learn/classifier.js';
import { isLexical, type Token } from '../token.js';
import {
  capitalise,
  CAPITALISED,
  CASELESS,
  caseOf,
  endsSentence,
  LOWER,
  MIXED,
  UPPER,
  type SourceView,
  type TargetWord,
} from './sentence-view.js';

const LABELS = 4;

export interface CaseModel {
  readonly classifier: Classifier;
  /** Words with a spelling like "LibreOffice", and under the same ids, that spelling. */
  readonly mixedWords: Vocabulary;
  readonly mixedSpellings: Vocabulary;
}

interface CaseQuestion {
  readonly index: number;
  readonly features: number[];
  readonly rule: number;
  /** The source token that is the same word, if there is one. */
  readonly twin: Token | undefined;
  readonly sourceCase: number;
}

/** A stop belongs to an abbreviation if the source goes on in lower case. */
function closesSentence({ tokens, cases }: SourceView, { word, sources }: TargetWord): boolean {
  if (word !== '.') return endsSentence(word);
  const twin = sources.find((at) => tokens[at].word === word);
  return twin === undefined || cases[twin + 1] !== LOWER;
}

/** One question for each word that is not a later part of a compound. */
function caseQuestions(source: SourceView, target: readonly TargetWord[]): CaseQuestion[] {
  const questions: CaseQuestion[] = [];
  let sentence = 0;
  let atOpening = true;
  for (let index = 0; index < target.length; index++) {
    const { word, sources, glued } = target[index];
    if (!atOpening && closesSentence(source, target[index])) [atOpening, sentence] = [true, sentence + 1];
    if (glued || !isLexical(word)) continue;
    const twinAt = sources.find((at) => source.tokens[at].word === word);
    const origin = twinAt ?? sources.findLast((at) => source.cases[at] !== CASELESS) ?? -1;
    const sourceCase = source.cases[origin] ?? CASELESS;
    const originOpens = source.openers.includes(origin);
    const openerCase = source.cases[source.openers[Math.min(sentence, source.openers.length - 1)]] ?? CASELESS;
    // In a compound it is the head that says whether the whole is a noun.
    let head = index;
    let whole = word;
    while (target[head + 1]?.glued) whole += target[++head].word;
    const headWord = target[head].word;

    const place = atOpening ? 1 + openerCase + 8 * Math.min(sentence, 1) + 16 * Math.min(index, 1) : 0;
    const evidence = sourceCase + 8 * +originOpens + 16 * +(twinAt !== undefined);
    const wordHash = hashText(whole);
    const headHash = head === index ? wordHash : hashText(headWord);
    const before = index === 0 ? 0 : hashText(target[index - 1].word);
    const after = hashText(target[head + 1]?.word ?? '');
    const features = [
      hashPair(1, place * 64 + evidence),
      hashPair(2, (place * 64 + evidence) * 8 + source.style),
      hashPair(hashPair(3, headHash), place),
      hashPair(hashPair(12, wordHash), place),
      hashPair(hashPair(13, hashText(whole, Math.max(0, whole.length - 5))), +atOpening),
      hashPair(hashPair(4, headHash), evidence * 2 + +atOpening),
      hashPair(hashPair(5, hashText(headWord, Math.max(0, headWord.length - 3))), +atOpening),
      hashPair(hashPair(6, before), evidence),
      hashPair(hashPair(7, before), place),
      hashPair(hashPair(8, before), wordHash),
      hashPair(hashPair(9 + +atOpening * 16, after), headHash),
      hashPair(hashPair(10, source.hashes[origin] ?? 0), evidence * 2 + +atOpening),
      hashPair(hashPair(11, after), evidence * 2 + +atOpening),
    ];
    let rule = sourceCase === UPPER || (twinAt !== undefined && !originOpens) ? sourceCase : LOWER;
    if (atOpening && rule === LOWER && openerCase !== LOWER && openerCase !== CASELESS) rule = CAPITALISED;
    questions.push({
      index,
      features,
      rule,
      twin: twinAt === undefined ? undefined : source.tokens[twinAt],
      sourceCase,
    });
    atOpening = false;
  }
  return questions;
}

export class CaseLearner {
  private readonly examples: Examples = new Examples();
  private readonly mixed: Map<string, string> = new Map();

  observe(source: SourceView, target: readonly TargetWord[], written: readonly Token[]): void {
    for (const { index, features, rule } of caseQuestions(source, target)) {
      const truth = caseOf(written[index]);
      this.examples.add(features, rule, truth);
      if (truth === MIXED) this.mixed.set(written[index].word, written[index].text);
    }
  }

  finish(base?: CaseModel): CaseModel {
    const known = base ? allWords(base.mixedWords).slice(FIRST_WORD) : [];
    for (const word of known) if (!this.mixed.has(word)) this.mixed.set(word, mixedSpelling(base, word));
    const [words, spellings] = [new VocabularyBuilder(), new VocabularyBuilder()];
    for (const [word, spelling] of this.mixed) {
      words.add(word);
      spellings.add(spelling);
    }
    const classifier = trainClassifier(this.examples, LABELS, 3, base?.classifier);
    return { classifier, mixedWords: words.freeze(), mixedSpellings: spellings.freeze() };
  }
}

/** Rewrites `texts`, which start as the words themselves. Copied words are left alone. */
export function restoreCase(
  model: CaseModel | undefined,
  source: SourceView,
  target: readonly TargetWord[],
  texts: string[],
): void {
  const shouts = source.style === UPPER && source.cases.every((shape) => shape !== LOWER && shape !== MIXED);
  for (const { index, features, rule, twin, sourceCase } of caseQuestions(source, target)) {
    const { word, copyOf } = target[index];
    const keepsSpelling = twin !== undefined && (sourceCase === MIXED || sourceCase === UPPER);
    let label = shouts ? UPPER : model ? classify(model.classifier, features, rule) : rule;
    if (keepsSpelling) label = shouts ? UPPER : MIXED;
    if (copyOf !== undefined) continue;
    if (label === CAPITALISED) texts[index] = capitalise(word);
    else if (label === MIXED) texts[index] = keepsSpelling ? twin.text : mixedSpelling(model, word);
    else if (label === UPPER) {
      texts[index] = word.toUpperCase();
      for (let part = index + 1; target[part]?.glued; part++) texts[part] = texts[part].toUpperCase();
    }
  }
}

function mixedSpelling(model: CaseModel | undefined, word: string): string {
  const id = model ? wordId(model.mixedWords, word) : 0;
  return model && id ? wordOf(model.mixedSpellings, id) : word;
}
