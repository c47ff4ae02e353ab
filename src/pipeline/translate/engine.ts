// One thread's translator: segment -> tokens -> pieces -> decoder -> text.
import { liftTagPairs } from '../../text/markup.js';
import { printableSpace, splitTokenized, tokenize } from '../../text/tokenizer.js';
import type { ModelData } from '../model.js';
import { loadExtensions, type Extensions } from '../extensions/extensions.js';
import { assemble, type Segment } from './assemble.js';
import { pieceEnds } from './pieces.js';
import { SentenceTranslator, type Rendering } from './sentence-translator.js';
import { edgesOfTags, SourceReader, type SourceSentence } from './source-sentence.js';
import type { Candidate, TranslateOptions, Translation } from './translation.js';

function readSegment(raw: string, tokenized: boolean): Segment {
  if (tokenized) return { text: raw, tokens: splitTokenized(raw), pairs: [], lead: '', trail: '' };
  const text = raw.normalize('NFC');
  const all = tokenize(text);
  const last = all.at(-1);
  const trail = printableSpace(text.slice(last ? last.offset + last.text.length : 0));
  return { ...liftTagPairs(all), text, lead: all[0]?.space ?? '', trail };
}

/** The best ways to choose one rendering for each piece: the best of all, then those that differ from it in one piece. */
function combinations(pieces: readonly (readonly Rendering[])[], count: number): Rendering[][] {
  const best = pieces.map((renderings) => renderings[0]);
  const changes = pieces.flatMap((renderings, piece) =>
    renderings.slice(1).map((rendering) => ({ piece, rendering, loss: best[piece].score - rendering.score })),
  );
  changes.sort((a, b) => a.loss - b.loss);
  return [best, ...changes.slice(0, count - 1).map(({ piece, rendering }) => best.with(piece, rendering))];
}

export class Engine {
  readonly sentences: SentenceTranslator;
  readonly reader: SourceReader;

  constructor(
    readonly model: ModelData,
    extensions: Extensions = {},
  ) {
    this.sentences = new SentenceTranslator(model, extensions);
    this.reader = new SourceReader(model);
  }

  /** `plugins` are the user's modules. A model never names code to run; the user does. */
  static async open(model: ModelData, plugins: readonly string[]): Promise<Engine> {
    return new Engine(model, await loadExtensions(model, plugins));
  }

  translate(source: string, options: TranslateOptions = {}): Translation {
    const segment = readSegment(source, options.tokenized ?? false);
    const candidates = this.candidatesFor(segment, options);
    return { source, ...candidates[0], match: 'none', ...(options.nbest === undefined ? {} : { nbest: candidates }) };
  }

  private candidatesFor(segment: Segment, options: TranslateOptions): Candidate[] {
    if (segment.tokens.length === 0)
      return [{ text: segment.trail, score: 0, features: {}, phrases: [], compounds: [], unknown: [] }];
    const wanted = options.nbest ?? 1;
    // Different model words can come out as the same text, so the search is asked for some to spare.
    const search = { ...options, nbest: wanted === 1 ? 1 : Math.ceil(wanted * 1.5) };
    const pieces = this.piecesOf(segment, options).map((piece) => this.sentences.translate(piece, search));
    const distinct = new Map<string, Candidate>();
    for (const choice of combinations(pieces, search.nbest)) {
      const candidate = assemble(segment, choice, this.sentences);
      if (!distinct.has(candidate.text)) distinct.set(candidate.text, candidate);
      if (distinct.size === wanted) break;
    }
    return [...distinct.values()];
  }

  private piecesOf({ tokens, pairs }: Segment, { tokenized }: TranslateOptions): SourceSentence[] {
    const edges = new Set(edgesOfTags(pairs));
    return pieceEnds(tokens, tokenized ? undefined : this.model.from).map((end, index, ends) => {
      const start = ends[index - 1] ?? 0;
      const piece = tokens.slice(start, end);
      return tokenized
        ? this.reader.readTokenized(piece)
        : this.reader.read(piece, (token) => edges.has(start + token));
    });
  }
}
