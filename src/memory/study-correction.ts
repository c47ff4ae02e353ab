// What one correction can teach: its alignment, and the small phrase pairs in it.
import { Joiner } from '../compounds/joiner.js';
import type { CompoundParts } from '../compounds/parts.js';
import { splitWord } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import { linkSource } from '../core/corpus.js';
import { Memo } from '../core/memo.js';
import type { Span } from '../decoder/sentence.js';
import type { ModelWith } from '../engine/model.js';
import { tableEntries, type TableEntry } from '../engine/table-look-up.js';
import type { Term } from '../glossary/term-finder.js';
import { Inflector } from '../morphology/inflector.js';
import { Realiser } from '../morphology/realiser.js';
import { isOpenClass, parseTag, uposOf } from '../morphology/tags.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';
import { capitalise } from '../text/surface/sentence-view.js';
import { isLexical } from '../text/token.js';
import { alignCorrection, type Side } from './align-correction.js';
import { targetSpanOf, type AlignedPair } from './stretches.js';

export interface StudiedPair extends Term {
  /** For a pair that is a smaller one with a function word beside it: that one. It holds in this very form only. */
  readonly core?: Term;
}

export interface Study {
  readonly aligned: AlignedPair;
  readonly pairs: readonly StudiedPair[];
}

const MAX_PAIR_WORDS = 3;
const ENTRIES_CONSULTED = 15;
/** With no grammar to ask, a word shorter than this is taken for a function word. */
const MIN_CONTENT_LENGTH = 4;

function sideOf(words: readonly string[], inflector: Inflector | undefined): Side {
  const isContent = words.map((word) => {
    if (!isLexical(word)) return false;
    const upos = inflector && !isModifier(word) ? uposOf(inflector.analyse(word)[0].tag) : 'X';
    return upos === 'X' ? word.length >= MIN_CONTENT_LENGTH : isOpenClass(upos) || upos === 'PROPN';
  });
  return { words, isContent };
}

export class Student {
  private readonly sourceInflector: Inflector | undefined;
  private readonly realiser: Realiser | undefined;
  private readonly splitter: Splitter | undefined;
  private readonly joiner: Joiner | undefined;

  private readonly entries: Memo<TableEntry[]>;

  constructor(model: ModelWith<CompoundParts>) {
    this.entries = new Memo((word) => tableEntries(model, [word], ENTRIES_CONSULTED));
    const { morphology, targetCompounds } = model.parts;
    this.sourceInflector = morphology && new Inflector(morphology.source);
    this.realiser = morphology && new Realiser(morphology.target);
    this.splitter = targetCompounds && new Splitter(targetCompounds);
    this.joiner = targetCompounds && new Joiner(targetCompounds);
  }

  study(sourceWords: readonly string[], targetText: string): Study {
    const { words, texts } = this.readTarget(targetText);
    const [source, target] = [sideOf(sourceWords, this.sourceInflector), sideOf(words, this.realiser?.inflector)];
    const aligned = {
      source: sourceWords,
      target: words,
      links: alignCorrection((word) => this.entries.get(word), source, target),
    };
    const linked = new Set(aligned.links.map(linkSource));
    const pairOf = (span: Span, isGeneral: boolean): Term | undefined => {
      const found = targetSpanOf(aligned, span);
      const own = sourceWords.slice(...span);
      if (!found || found[1] - found[0] > MAX_PAIR_WORDS + 1 || [...own, ...words.slice(...found)].some(isSymbol))
        return undefined;
      if (words[found[0]] === INNER_HYPHEN || words[found[1] - 1] === INNER_HYPHEN) return undefined;
      if (isGeneral && !target.isContent.slice(...found).includes(true)) return undefined;
      return { words: own, target: this.textOf(words.slice(...found), texts.slice(...found), isGeneral) };
    };
    const isFunctionWord = (at: number): boolean => isLexical(sourceWords[at] ?? '') && !source.isContent[at];
    const contentIn = (span: Span): number =>
      target.isContent.slice(...(targetSpanOf(aligned, span) ?? [0, 0])).filter(Boolean).length;

    const pairs: StudiedPair[] = [];
    for (let start = 0; start < sourceWords.length; start++) {
      if (!source.isContent[start] || !linked.has(start)) continue;
      for (let end = start + 1; end <= Math.min(sourceWords.length, start + MAX_PAIR_WORDS); end++) {
        const core = pairOf([start, end], true);
        if (!core) continue;
        pairs.push(core);
        const before = isFunctionWord(start - 1) ? pairOf([start - 1, end], false) : undefined;
        // An article belongs with the noun after it, and takes its gender.
        const goesWithIt = isFunctionWord(end) && linked.has(end) && !this.isDeterminer(sourceWords[end]);
        const after = goesWithIt ? pairOf([start, end + 1], false) : undefined;
        for (const [pair, span] of [
          [before, [start - 1, end]],
          [after, [start, end + 1]],
        ] as const)
          if (pair && contentIn(span) === contentIn([start, end])) pairs.push({ ...pair, core });
        start = end - 1;
        break;
      }
    }
    return { aligned, pairs };
  }

  private isDeterminer(word: string): boolean {
    return this.sourceInflector !== undefined && uposOf(this.sourceInflector.analyse(word)[0].tag) === 'DET';
  }

  /** The model words, and each as it is written, but for the capital that starts the sentence. */
  private readTarget(text: string): { words: string[]; texts: string[] } {
    const [words, texts]: string[][] = [[], []];
    for (const token of untaggedTokens(text)) {
      const parts = this.splitter ? splitWord(token.word, this.splitter, 'marked-modifiers') : [token.word];
      const isPlain = parts.length > 1 || (words.length === 0 && token.text === capitalise(token.word));
      words.push(...parts);
      texts.push(...(isPlain ? parts.map(withoutMark) : [token.text]));
    }
    return { words, texts };
  }

  /** A general pair gets the form that a term list would have: a free word, and not definite. */
  private textOf(words: readonly string[], texts: readonly string[], isGeneral: boolean): string {
    const last = words[words.length - 1];
    let ending = texts[texts.length - 1];
    if (isModifier(last)) ending = this.joiner?.freeForm(withoutMark(last)) ?? ending;
    else if (isGeneral && ending === last) ending = this.indefinite(last);
    const isTight = (at: number): boolean => at === 0 || isModifier(words[at - 1]) || words[at] === INNER_HYPHEN;
    return texts
      .with(-1, ending)
      .map((text, at) => (isTight(at) ? text : ` ${text}`))
      .join('');
  }

  private indefinite(word: string): string {
    const { realiser } = this;
    if (!realiser || parseTag(realiser.inflector.analyse(word)[0].tag).features.Definite !== 'Def') return word;
    return realiser.reinflect(word, 'NOUN', { Definite: 'Ind' })[0]?.form ?? word;
  }
}
