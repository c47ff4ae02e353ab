import { counted } from '../core/counted.js';
import type { Place } from '../core/errors.js';
import type { Pair } from '../formats/pairs.js';
import type { SkipReason } from '../formats/units.js';

/** Beyond this many files, the report lists those that lost the most. */
const MAX_FILES_SHOWN = 30;

export type DropReason =
  | 'empty'
  | 'too long'
  | 'length ratio'
  | 'duplicate'
  | 'untranslated'
  | 'wrong language'
  | 'spaced-out letters'
  | 'misaligned';

export interface FileCounts {
  readonly file: string;
  /** Pairs read, kept or not. */
  read: number;
  kept: number;
  readonly dropped: Partial<Record<DropReason, number>>;
  /** Units that gave no pair. */
  readonly skipped: Partial<Record<SkipReason, number>>;
}

const figure = (count: number): string => count.toLocaleString('en');

function describe({ file, read, kept, dropped, skipped }: FileCounts): string {
  const list = (label: string, counts: Partial<Record<string, number>>): string => {
    const sorted = Object.entries(counts).sort(([, a = 0], [, b = 0]) => b - a);
    return sorted.length === 0
      ? ''
      : `; ${label} ${sorted.map(([reason, n = 0]) => `${figure(n)} ${reason}`).join(', ')}`;
  };
  return `${file}: ${counted(read, 'pair')} read, ${figure(kept)} kept${list('dropped:', dropped)}${list('units skipped:', skipped)}`;
}

function addTo<Key extends string>(sum: Partial<Record<Key, number>>, counts: Partial<Record<Key, number>>): void {
  for (const key of Object.keys(counts) as Key[]) sum[key] = (sum[key] ?? 0) + (counts[key] ?? 0);
}

/** What was read from each file, and what became of it. */
export class CorpusReport {
  private readonly counts: Map<string, FileCounts> = new Map();
  private readonly listed: string[] = [];

  constructor(private readonly keepDropped: boolean) {}

  /** For the `onSkipped` of `readPairs`. */
  readonly onSkipped = (reason: SkipReason, { file, line }: Place): void => {
    const { skipped } = this.countsOf(file);
    skipped[reason] = (skipped[reason] ?? 0) + 1;
    if (this.keepDropped && reason === 'broken') this.listed.push(`${reason}\t${file}\t${line ?? ''}\t\t\n`);
  };

  add({ file, line, source, target }: Pair, reason: DropReason | undefined): void {
    const counts = this.countsOf(file);
    counts.read++;
    if (reason === undefined) counts.kept++;
    else counts.dropped[reason] = (counts.dropped[reason] ?? 0) + 1;
    if (reason && this.keepDropped) this.listed.push([reason, file, line, source, `${target}\n`].join('\t'));
  }

  files(): FileCounts[] {
    return [...this.counts.values()];
  }

  total(): FileCounts {
    const total: FileCounts = { file: 'In all', read: 0, kept: 0, dropped: {}, skipped: {} };
    for (const { read, kept, dropped, skipped } of this.files()) {
      total.read += read;
      total.kept += kept;
      addTo(total.dropped, dropped);
      addTo(total.skipped, skipped);
    }
    return total;
  }

  /** A line for each file, and one for the total. */
  lines(): string[] {
    const files = this.files();
    if (files.length <= 1) return files.map(describe);
    const worst = new Set(files.toSorted((a, b) => b.read - b.kept - (a.read - a.kept)).slice(0, MAX_FILES_SHOWN));
    const rest =
      files.length > worst.size ? [`and ${counted(files.length - worst.size, 'file')} that lost fewer pairs`] : [];
    return [...files.filter((file) => worst.has(file)).map(describe), ...rest, describe(this.total())];
  }

  /** The dropped pairs as TSV with a header, if they were kept. */
  droppedTable(): string {
    return `reason\tfile\tline\tsource\ttarget\n${this.listed.join('')}`;
  }

  private countsOf(file: string): FileCounts {
    let counts = this.counts.get(file);
    if (!counts) this.counts.set(file, (counts = { file, read: 0, kept: 0, dropped: {}, skipped: {} }));
    return counts;
  }
}
