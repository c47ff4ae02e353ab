// What the model proposes for each row of a file. The rows on screen come first and are kept up to date; the rest
// are fetched once, in the background, and kept with the file so that a reload need not wait for them again.
import { getMany, set } from 'idb-keyval';
import { useEffect, useMemo } from 'preact/hooks';
import { capitalised, messageOf } from '../kit/notices.js';
import { useWatched, Watched } from '../kit/watched.js';
import { database, keysUnder } from './desk.js';
import type { Proposals } from './rows.js';

interface Source<Result> {
  readonly id: string;
  readonly texts: readonly string[];
  readonly charactersPerCall: number;
  fetch(rows: readonly number[]): Promise<Result[]>;
}

/** A row, its result, and the revision of the model that gave it. */
type Fetched<Result> = readonly [row: number, result: Result, revision: string];

export class Suggestions<Result> extends Watched implements Proposals<Result> {
  error: string | undefined;
  private readonly fetched: Map<number, Fetched<Result>> = new Map();
  private revision: string = '';
  private onScreen: readonly number[] = [];
  private isStopped: boolean = false;
  /** Passes over the rows run one after another. */
  private work: Promise<void>;

  constructor(private readonly source: Source<Result>) {
    super();
    this.work = this.restore().catch(() => undefined);
  }

  get loaded(): number {
    return this.fetched.size;
  }

  get(row: number): Result | undefined {
    return this.fetched.get(row)?.[1];
  }

  isStale(row: number): boolean {
    return this.fetched.get(row)?.[2] !== this.revision;
  }

  setRevision(revision: string): void {
    this.revision = revision;
  }

  show(rows: readonly number[]): void {
    this.onScreen = rows;
    this.work = this.work.then(() => this.fill());
  }

  /** Resolves once every row has a result, however old. */
  async complete(): Promise<void> {
    await (this.work = this.work.then(() => this.fill()));
    if (this.error ?? this.isStopped) throw new Error(this.error ?? 'the file was closed');
  }

  stop(): void {
    this.isStopped = true;
  }

  private async restore(): Promise<void> {
    const batches = await getMany<Fetched<Result>[]>(await keysUnder(this.source.id), database);
    for (const own of batches.flatMap((batch) => batch ?? [])) this.fetched.set(own[0], own);
    this.changed();
  }

  private nextBatch(): number[] {
    const { texts, charactersPerCall } = this.source;
    let wanted = this.onScreen.filter((row) => this.isStale(row));
    if (wanted.length === 0 && this.loaded < texts.length)
      wanted = [...texts.keys()].filter((row) => !this.fetched.has(row));
    let size = 0;
    return wanted.filter((row, place) => (size += texts[row].length + 1) <= charactersPerCall || place === 0);
  }

  private async fill(): Promise<void> {
    this.error = undefined;
    for (let rows; !this.isStopped && (rows = this.nextBatch()).length > 0; this.changed()) {
      const { revision } = this;
      try {
        const results = await this.source.fetch(rows);
        this.keep(rows.map((row, place) => [row, results[place], revision]));
      } catch (error) {
        this.error = capitalised(messageOf(error));
        return this.changed();
      }
    }
  }

  private keep(batch: readonly Fetched<Result>[]): void {
    const firsts = batch.filter(([row]) => !this.fetched.has(row));
    for (const own of batch) this.fetched.set(own[0], own);
    // Nothing of the user's is lost if this fails.
    if (firsts.length > 0 && !this.isStopped)
      set(`${this.source.id}/${firsts[0][0]}`, firsts, database).catch(() => undefined);
  }
}

/** Results that were fetched under another `revision` are stale. */
export function useSuggestions<Result>(source: Source<Result>, revision: string): Suggestions<Result> {
  const suggestions = useMemo(() => new Suggestions(source), [source.id]);
  suggestions.setRevision(revision);
  useEffect(() => () => suggestions.stop(), [suggestions]);
  return useWatched(suggestions);
}
