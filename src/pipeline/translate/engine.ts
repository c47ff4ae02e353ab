// One thread's translator: segment -> tokens -> exact matches, or pieces for the decoder -> text.
import { liftTagPairs } from '../../text/markup.js';
import type { Token } from '../../text/token.js';
import { printableSpace, splitTokenized, tokenize } from '../../text/tokenizer.js';
import type { ModelData } from '../model.js';
import { loadExtensions, type Extensions } from '../extensions/extensions.js';
import { confidenceOf } from '../recall/confidence.js';
import { exactRendering, type ExactQuery } from '../recall/exact-matches.js';
import { obeys } from '../recall/glossary.js';
import { polish } from '../recall/recall.js';
import { sentenceSpans } from '../recall/sentence-spans.js';
import { assemble, assembleText, type Segment } from './assemble.js';
import { pieceEnds } from './pieces.js';
import { SentenceTranslator, type Rendering } from './sentence-translator.js';
import { edgesOfTags, SourceReader, type SourceSentence } from './source-sentence.js';
import type { Candidate, TranslateOptions, Translation } from './translation.js';

const MOST_TRIED_PER_WANTED = 8;
/** When a list comes out short, the pop limit is tried at this many times the model's, which doubles the beam. */
const WIDE_SEARCH = 32;

interface ReadSegment extends Segment {
  /** The tokens with the paired tags still among them. */
  readonly tagged: readonly Token[];
}

/** The translations of a piece of a segment, best first, and how the best came about. */
interface Piece {
  readonly renderings: readonly Rendering[];
  readonly match: Translation['match'];
}

interface Outcome {
  readonly candidates: readonly Candidate[];
  /** Those of the first candidate. */
  readonly pieces: readonly Piece[];
}

function readSegment(raw: string, tokenized: boolean): ReadSegment {
  const text = tokenized ? raw : raw.normalize('NFC');
  const tagged = tokenized ? splitTokenized(text) : tokenize(text);
  if (tokenized) return { text, tokens: tagged, tagged, pairs: [], lead: '', trail: '' };
  const last = tagged.at(-1);
  const trail = printableSpace(text.slice(last ? last.offset + last.text.length : 0));
  return { ...liftTagPairs(tagged), tagged, text, lead: tagged[0]?.space ?? '', trail };
}

/** The best ways to choose one rendering for each piece: the best of all, then those that differ from it in one piece. */
function combinations(pieces: readonly Piece[], count: number): Rendering[][] {
  const best = pieces.map(({ renderings }) => renderings[0]);
  const changes = pieces.flatMap(({ renderings }, piece) =>
    renderings.slice(1).map((rendering) => ({ piece, rendering, loss: best[piece].score - rendering.score })),
  );
  changes.sort((a, b) => a.loss - b.loss);
  return [best, ...changes.slice(0, count - 1).map(({ piece, rendering }) => best.with(piece, rendering))];
}

function matchOf(pieces: readonly Piece[]): Translation['match'] {
  if (pieces.every(({ match }) => match === 'none')) return 'none';
  return pieces.every(({ match }) => match === 'exact') ? 'exact' : 'repaired';
}

const hasEdgeInside = (edges: ReadonlySet<number>, start: number, end: number): boolean =>
  edges.size > 0 && [...edges].some((edge) => edge > start && edge < end);

export class Engine {
  readonly sentences: SentenceTranslator;
  readonly reader: SourceReader;

  constructor(
    readonly model: ModelData,
    extensions: Extensions = {},
  ) {
    this.sentences = new SentenceTranslator(model, extensions);
    this.reader = new SourceReader(model, extensions.splitter);
  }

  /** `plugins` are the user's modules. A model never names code to run; the user does. */
  static async open(model: ModelData, plugins: readonly string[]): Promise<Engine> {
    return new Engine(model, await loadExtensions(model, plugins));
  }

  translate(source: string, options: TranslateOptions = {}): Translation {
    const segment = readSegment(source, options.tokenized ?? false);
    const { candidates, pieces } = this.outcomeOf(segment, options);
    const translation: Translation = { source, ...candidates[0], match: matchOf(pieces) };
    const confidence = this.confidenceIn(candidates[0], pieces);
    if (confidence !== undefined) translation.confidence = confidence;
    if (options.nbest !== undefined) translation.nbest = [...candidates];
    return translation;
  }

  /** The `text` of `translate`, without the work of describing it. */
  translateText(source: string, options: TranslateOptions = {}): string {
    const segment = readSegment(source, options.tokenized ?? false);
    if (segment.tokens.length === 0) return segment.trail;
    const edges = new Set(edgesOfTags(segment.pairs));
    const whole = options.tokenized ? undefined : this.wholeMatch(segment, edges, options);
    if (whole) return whole.candidates[0].text;
    const pieces = this.piecesOf(segment, edges, { ...options, nbest: 1 });
    return assembleText(
      segment,
      pieces.map(({ renderings }) => renderings[0]),
    );
  }

  private outcomeOf(segment: ReadSegment, options: TranslateOptions): Outcome {
    if (segment.tokens.length === 0) {
      const blank = { text: segment.trail, score: 0, features: {}, phrases: [], compounds: [], unknown: [] };
      return { candidates: [blank], pieces: [] };
    }
    const wanted = options.nbest ?? 1;
    const edges = new Set(edgesOfTags(segment.pairs));
    const whole = options.tokenized ? undefined : this.wholeMatch(segment, edges, options);
    if (whole && wanted === 1) return whole;

    // Different model words can come out as the same text, so the search is asked for some to spare.
    for (let search = { ...options, nbest: wanted === 1 ? 1 : 2 * wanted }; ;) {
      const pieces = this.piecesOf(segment, edges, search);
      const choices = combinations(pieces, search.nbest);
      const distinct = new Map(whole?.candidates.map((candidate) => [candidate.text, candidate]));
      for (const choice of choices) {
        const candidate = assemble(segment, choice, this.sentences);
        if (!distinct.has(candidate.text)) distinct.set(candidate.text, candidate);
        if (distinct.size === wanted) break;
      }
      const outcome = { candidates: [...distinct.values()], pieces: whole?.pieces ?? pieces };
      if (distinct.size === wanted) return outcome;
      if (choices.length === search.nbest && search.nbest < MOST_TRIED_PER_WANTED * wanted)
        search = { ...search, nbest: 4 * search.nbest };
      else if (search.popLimit === undefined)
        search = { ...search, popLimit: WIDE_SEARCH * this.model.settings.popLimit };
      else return outcome;
    }
  }

  /** Tags match those in the memory; failing that, tags around the whole segment go around the whole match. */
  private wholeMatch(segment: ReadSegment, edges: ReadonlySet<number>, options: TranslateOptions): Outcome | undefined {
    const { tokens, tagged } = segment;
    const withTags = edges.size > 0 ? this.exactMatch({ tokens, tagged }, options) : undefined;
    const rendering =
      withTags ?? (hasEdgeInside(edges, 0, tokens.length) ? undefined : this.exactMatch({ tokens }, options));
    if (!rendering) return undefined;
    const candidate = assemble(withTags ? { ...segment, pairs: [] } : segment, [rendering], this.sentences);
    return { candidates: [candidate], pieces: [{ renderings: [rendering], match: 'exact' }] };
  }

  private exactMatch(query: ExactQuery, options: TranslateOptions): Rendering | undefined {
    const { recall, features } = this.sentences;
    let source: SourceSentence | undefined;
    const read = (): SourceSentence => (source ??= this.reader.read(query.tokens));
    const match = recall.exactMatches.find(query, (text) => obeys(text, recall.termsIn(read())));
    return (
      match && exactRendering(match, read(), features, { ...this.model.weights, ...options.weights }, options.explain)
    );
  }

  private piecesOf({ tokens }: Segment, edges: ReadonlySet<number>, search: TranslateOptions): Piece[] {
    const { tokenized } = search;
    const exactAt = (start: number, end: number): Rendering | undefined =>
      tokenized || end - start === tokens.length || hasEdgeInside(edges, start, end)
        ? undefined
        : this.exactMatch({ tokens: tokens.slice(start, end) }, search);
    const cuts = new Set([
      ...pieceEnds(tokens, tokenized ? undefined : this.model.from),
      ...sentenceSpans(tokens).flatMap((span) => (exactAt(...span) ? span : [])),
    ]);
    cuts.delete(0);
    return [...cuts]
      .sort((a, b) => a - b)
      .map((end, index, ends): Piece => {
        const start = ends[index - 1] ?? 0;
        const piece = tokens.slice(start, end);
        if (tokenized)
          return { renderings: this.sentences.translate(this.reader.readTokenized(piece), search), match: 'none' };
        const decode = (): Piece =>
          this.decoded(
            this.reader.read(piece, (token) => edges.has(start + token)),
            search,
          );
        const exact = exactAt(start, end);
        if (!exact) return decode();
        return { renderings: [exact, ...(search.nbest === 1 ? [] : decode().renderings)], match: 'exact' };
      });
  }

  private decoded(source: SourceSentence, search: TranslateOptions): Piece {
    const recollection = this.sentences.recall.recollect(source);
    const polished = this.sentences.translate(source, search).map((rendering) => polish(rendering, recollection));
    return {
      renderings: polished.map(({ rendering }) => rendering),
      match: polished[0].isRepair ? 'repaired' : 'none',
    };
  }

  private confidenceIn(candidate: Candidate, pieces: readonly Piece[]): number | undefined {
    const { confidence } = this.model.parts;
    if (!confidence) return undefined;
    const isCorrection = ({ match, renderings }: Piece): boolean =>
      match === 'exact' && renderings[0].phrases[0].origin === 'learned';
    // A blank segment needs no look either.
    if (pieces.every(isCorrection)) return 1;
    const lengthOf = (some: readonly Piece[]): number =>
      some.reduce((sum, { renderings }) => sum + renderings[0].source.tokens.length, 0);
    return confidenceOf(
      confidence,
      candidate,
      lengthOf(pieces),
      lengthOf(pieces.filter(({ match }) => match === 'exact')),
    );
  }
}
