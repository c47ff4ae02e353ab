import { asWarnings, type Warning } from '../core/warning.js';
import { assemble, assembleText } from '../engine/assemble.js';
import type { Component, Contributions, Lessons, Untaught } from '../engine/component.js';
import {
  copyOf,
  exactRendering,
  isCopy,
  textOfTokens,
  type ExactMatch,
  type ExactQuery,
  type Rendering,
} from '../engine/rendering.js';
import { hasTagInside, pieceEnds, readSegment, sentenceSpans, taggedSpans, type Segment } from '../engine/segment.js';
import { SourceReader, type SourceSentence } from '../engine/source-sentence.js';
import type { Candidate, SearchOptions, TranslateOptions, Translation } from '../engine/translation.js';
import { findLayout } from '../text/layout.js';
import { searchChecked } from './checked-search.js';
import { COMPONENTS, type ModelData } from './components.js';
import { SentenceTranslator } from './sentence-translator.js';

// One thread's translator. A segment is read, recalled or cut into pieces for the search, and put together again.

const MOST_TRIED_PER_WANTED = 8;
/** When a list comes out short, the pop limit is tried at this many times the model's, which doubles the beam. */
const WIDE_SEARCH = 32;

/** One translation of a segment: a rendering of each of its pieces. */
interface Choice {
  readonly segment: Segment;
  readonly renderings: readonly Rendering[];
  readonly text: string;
  readonly warnings: Warning[];
}

const choiceOf = (segment: Segment, renderings: readonly Rendering[]): Choice => ({
  segment,
  renderings,
  text: assembleText(segment, renderings),
  warnings: asWarnings(renderings.flatMap(({ findings = [] }) => findings)),
});

/** The best ways to choose one rendering for each piece: the best of all, then those that differ from it in one piece. */
function combinations(pieces: readonly (readonly Rendering[])[], count: number): Rendering[][] {
  const best = pieces.map((renderings) => renderings[0]);
  const changes = pieces.flatMap((renderings, piece) =>
    renderings.slice(1).map((rendering) => ({ piece, rendering, loss: best[piece].score - rendering.score })),
  );
  changes.sort((a, b) => a.loss - b.loss);
  return [best, ...changes.slice(0, count - 1).map(({ piece, rendering }) => best.with(piece, rendering))];
}

function matchOf(all: readonly Rendering[]): Translation['match'] {
  const renderings = all.filter((rendering) => !isCopy(rendering));
  if (renderings.every(({ match }) => match === 'none')) return 'none';
  return renderings.every(({ match }) => match === 'exact') ? 'exact' : 'repaired';
}

export class Engine {
  readonly sentences: SentenceTranslator;
  readonly reader: SourceReader;

  private constructor(
    readonly model: ModelData,
    private readonly components: readonly Contributions[],
    private readonly plugins: readonly string[],
  ) {
    this.reader = new SourceReader(model, components.findLast(({ split }) => split)?.split);
    this.sentences = new SentenceTranslator(model, components, this.reader);
  }

  /** `plugins` are the user's modules. A model never names code to run; the user does. */
  static async open(
    model: ModelData,
    plugins: readonly string[] = [],
    list: readonly Component[] = COMPONENTS,
  ): Promise<Engine> {
    return new Engine(model, await Promise.all(list.map((component) => component.open(model, plugins))), plugins);
  }

  /** The opened component of this class. */
  find<Opened extends Contributions>(kind: new (...parameters: never[]) => Opened): Opened {
    return this.components.find((component) => component instanceof kind) as Opened;
  }

  async teach(lessons: Lessons): Promise<void> {
    for (const component of this.components) await component.teach?.(lessons, () => this.openUntaught());
  }

  translate(source: string, options: TranslateOptions = {}): Translation {
    return this.describe(source, this.render(source, options), options);
  }

  /** Up to `options.nbest` translations with different texts, best first. */
  render(source: string, options: TranslateOptions = {}): Choice[] {
    const segment = readSegment(source, options.tokenized, this.reader.knows);
    if (segment.tokens.length === 0) return [{ segment, renderings: [], text: segment.trail, warnings: [] }];
    const wanted = options.nbest ?? 1;
    const whole = options.tokenized ? undefined : this.recallSegment(segment, options);
    if (whole && wanted === 1) return [whole];

    // Different model words can come out as the same text, so the search is asked for some to spare.
    for (let search = { ...options, nbest: wanted === 1 ? 1 : 2 * wanted }; ;) {
      const ways = combinations(this.renderPieces(segment, search), search.nbest);
      const distinct = new Map(whole && [[whole.text, whole]]);
      for (const renderings of ways) {
        const choice = choiceOf(segment, renderings);
        if (!distinct.has(choice.text)) distinct.set(choice.text, choice);
        if (distinct.size === wanted) return [...distinct.values()];
      }
      if (ways.length === search.nbest && search.nbest < MOST_TRIED_PER_WANTED * wanted)
        search = { ...search, nbest: 4 * search.nbest };
      else if (search.popLimit === undefined)
        search = { ...search, popLimit: WIDE_SEARCH * this.model.settings.popLimit };
      else return [...distinct.values()];
    }
  }

  /** What `render` gave, as the user is told it. */
  describe(source: string, choices: readonly Choice[], options: TranslateOptions = {}): Translation {
    const candidates = choices.map(({ segment, renderings, text }): Candidate => {
      if (renderings.length === 0) return { text, score: 0, features: {}, phrases: [], compounds: [], unknown: [] };
      const candidate = assemble(segment, renderings, this.sentences.features);
      for (const component of this.components) Object.assign(candidate, component.describe?.(candidate, renderings));
      return candidate;
    });
    const { renderings } = choices[0];
    const translation: Translation = {
      source,
      ...candidates[0],
      match: matchOf(renderings),
      warnings: choices[0].warnings,
    };
    for (const component of this.components) Object.assign(translation, component.assess?.(translation, renderings));
    return options.nbest === undefined ? translation : { ...translation, nbest: candidates };
  }

  /** Tags match those in the memory; failing that, tags around the whole segment go around the whole match. */
  private recallSegment(segment: Segment, options: TranslateOptions): Choice | undefined {
    const { tokens, tagged, edges } = segment;
    const withTags = edges.size > 0 ? this.recall({ tokens, tagged }, options) : undefined;
    if (withTags) return choiceOf({ ...segment, pairs: [] }, [withTags]);
    const bare = hasTagInside(segment, 0, tokens.length) ? undefined : this.recall({ tokens }, options);
    return bare && choiceOf(segment, [bare]);
  }

  private recall(query: ExactQuery, options: TranslateOptions): Rendering | undefined {
    let source: SourceSentence | undefined;
    const read = (): SourceSentence => (source ??= this.reader.read(query.tokens));
    const accepts = (text: string): boolean => this.components.every((other) => other.accepts?.(read(), text) ?? true);
    for (const component of this.components) {
      const match = component.recall?.(query, accepts);
      if (match) return this.check(read(), this.asRendering(match, read(), options));
    }
    return undefined;
  }

  private asRendering(match: ExactMatch, source: SourceSentence, { weights, explain }: TranslateOptions): Rendering {
    return exactRendering(match, source, this.sentences.features, { ...this.model.weights, ...weights }, explain);
  }

  /** The translations of each piece, best first. A sentence that can be recalled is a piece of its own. */
  private renderPieces(segment: Segment, search: TranslateOptions): Rendering[][] {
    const { tokens, pairs } = segment;
    const { tokenized } = search;
    const recallAt = (start: number, end: number): Rendering | undefined =>
      tokenized || end - start === tokens.length || hasTagInside(segment, start, end)
        ? undefined
        : this.recall({ tokens: tokens.slice(start, end) }, search);
    const layout = tokenized ? undefined : findLayout(tokens);
    const cuts = new Set([
      ...(layout?.cuts ?? []),
      ...pieceEnds(tokens, tokenized ? undefined : this.model.parts.languages.source),
      ...sentenceSpans(tokens).flatMap((span) => (recallAt(...span) ? span : [])),
    ]);
    cuts.delete(0);
    return [...cuts]
      .sort((a, b) => a - b)
      .map((end, index, ends) => {
        const start = ends[index - 1] ?? 0;
        const piece = tokens.slice(start, end);
        if (layout?.marks.has(start)) return [this.asRendering(copyOf(piece), this.reader.read(piece), search)];
        const recalled = recallAt(start, end);
        if (recalled && search.nbest === 1) return [recalled];
        const source = tokenized
          ? this.reader.readTokenized(piece)
          : this.reader.read(piece, taggedSpans(pairs, start, end));
        return [...(recalled ? [recalled] : []), ...this.search(source, search)];
      });
  }

  private search(source: SourceSentence, options: TranslateOptions): Rendering[] {
    const search = (own: SearchOptions): Rendering[] => this.sentences.translate(source, own);
    return options.tokenized ? search(options) : searchChecked(search, (found) => this.check(source, found), options);
  }

  private check(read: SourceSentence, rendering: Rendering): Rendering {
    return { ...rendering, findings: this.components.flatMap((component) => component.check?.(read, rendering) ?? []) };
  }

  private async openUntaught(): Promise<Untaught> {
    const { model, plugins } = this;
    const { reader, sentences } = await Engine.open(
      { ...model, parts: { ...model.parts, glossary: undefined } },
      plugins,
    );
    return {
      reader,
      arrange: (source) => sentences.arrange(source)[0],
      translate: (source) => textOfTokens(sentences.translate(source, {})[0].written),
    };
  }
}
