// The user's own say on one term: the glossary, corrections, and whole segments of the memory.
import { sentenceOf } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import { UNKNOWN } from '../core/vocabulary.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import type { TermFacts } from '../formats/termbase/entry.js';
import { Glossary, obeys } from '../glossary/component.js';
import type { Demand } from '../glossary/demands.js';
import { Memory } from '../memory/component.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import type { Engine } from '../pipeline/engine.js';
import { joinTokens, type Token } from '../text/token.js';
import type { TermOrigin } from './term.js';

export interface OwnTranslation {
  readonly text: string;
  readonly origin: TermOrigin;
  readonly certainty: number;
  /** The sentence of the memory that it is. */
  readonly example?: number;
}

/** A memory's translation of a label may have been meant in another sense. */
const MEMORY_CERTAINTY = 0.9;
/** What a label may end with, and a term does not. */
const CLOSING = /\s*(?::|…|\.\.\.)$/;

const wordingOf = ({ wording }: Demand): string => [...wording.forms.values()][0];

export class KnownTerms {
  private readonly source: SourceSentence;
  private readonly demands: readonly Demand[];
  /** The glossary's translations of the term's parts, by the parts in lower case. */
  private readonly wordings: Map<string, string> = new Map();

  constructor(
    private readonly engine: Engine,
    tokens: readonly Token[],
  ) {
    this.source = engine.reader.read(tokens);
    this.demands = engine.find(Glossary).demandsOf(this.source);
    const { words, tokenOfWord } = this.source;
    for (const demand of this.demands) {
      const [first, last] = [tokenOfWord[demand.start], tokenOfWord[demand.end - 1]];
      const isPiece = tokenOfWord[demand.start - 1] === first || tokenOfWord[demand.end] === last;
      const phrase = isPiece
        ? words.slice(demand.start, demand.end).join('')
        : joinTokens(tokens.slice(first, last + 1));
      this.wordings.set(phrase.toLowerCase(), wordingOf(demand));
    }
  }

  /** In lower case. */
  prescribed(phrase: string): string | undefined {
    return this.wordings.get(phrase)?.toLowerCase();
  }

  /** Whether a candidate has all the glossary's terms, and none that it forbids. */
  allows(text: string): boolean {
    return obeys(text, this.demands) && this.engine.find(Glossary).forbidden.check(text).length === 0;
  }

  /** What the termbase says of this translation of the whole term. */
  factsOf(text: string): TermFacts | undefined {
    return this.demands.find(({ entry }) => entry?.target.toLowerCase() === text.toLowerCase())?.entry;
  }

  /** Puts back the capitals that the glossary's terms have after their first letter. */
  respell(text: string): string {
    return [...this.wordings.values()].reduce((written, wording) => {
      const at = /^.+\p{Lu}/u.test(wording) ? written.toLowerCase().indexOf(wording.toLowerCase()) : -1;
      return at < 0 ? written : written.slice(0, at) + wording + written.slice(at + wording.length);
    }, text);
  }

  /** Of the whole term, best first. Their certainties sum to at most 1. */
  translations(): OwnTranslation[] {
    const { source, engine } = this;
    const corrected = engine.find(Memory).recall({ tokens: source.tokens }, () => false);
    if (corrected) return [{ text: joinTokens(corrected.target), origin: 'memory', certainty: 1 }];
    const whole = this.demands.find(({ start, end }) => end - start === source.words.length);
    if (whole) return [{ text: wordingOf(whole), origin: 'glossary', certainty: 1 }];
    const { memory } = engine.model.parts;
    if (!memory || source.ids.length === 0 || source.ids.includes(UNKNOWN)) return [];
    return remembered(memory, source).filter(({ text }) => this.allows(text));
  }
}

/** The translations of the segments that are this term and nothing more, most frequent first. */
function remembered(memory: TranslationMemory, { ids, tokens }: SourceSentence): OwnTranslation[] {
  const term = joinTokens(tokens).toLowerCase();
  const bare = (text: string): string => (CLOSING.test(term) ? text : text.replace(CLOSING, '')).trim();
  const lists = Array.from(ids, (id) => sentenceOf(memory.postings, id));
  const { starts, tokens: words } = memory.bitext.source;
  const found = new Map<string, { text: string; example: number; count: number }>();
  let total = 0;
  for (const sentence of lists.reduce((best, list) => (list.length < best.length ? list : best))) {
    const extra = starts[sentence + 1] - starts[sentence] - ids.length;
    if (extra < 0 || extra > 1 || !ids.every((id, at) => words[starts[sentence] + at] === id)) continue;
    const text = bare(stringAt(memory.targets, sentence));
    if (text === '' || bare(stringAt(memory.sources, sentence)).toLowerCase() !== term) continue;
    const entry = found.get(text.toLowerCase()) ?? { text, example: sentence, count: 0 };
    found.set(text.toLowerCase(), entry);
    entry.count++;
    total++;
  }
  return [...found.values()]
    .sort((a, b) => b.count - a.count)
    .map(({ text, example, count }) => ({
      text,
      example,
      origin: 'memory',
      certainty: (MEMORY_CERTAINTY * count) / total,
    }));
}
