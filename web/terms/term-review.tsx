// The review of a term list, for the workbench and for the sheet that stands alone.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { count, isSure, isUnlikely, type Languages } from '../kit/parts.js';
import { Loading, useRows } from '../review/rows.js';
import type { TermChoices } from './choices.js';
import { TermLine } from './term-row.js';

interface Props {
  readonly id: string;
  readonly title: string;
  readonly languages: Languages;
  readonly choices: TermChoices;
  /** The keyboard goes to the primary one after the last row. */
  readonly buttons: ComponentChildren;
  readonly children?: ComponentChildren;
  /** Hears which rows are on screen, from the active one on. */
  readonly onShown?: (rows: readonly number[]) => void;
}

export function TermReview({ id, title, languages, choices, buttons, children, onShown }: Props): VNode {
  const { rows: all, proposals } = choices;
  const filled = useMemo(() => [...all.keys()].filter((row) => all[row].term !== ''), [all]);
  const bar = useRef<HTMLDivElement>(null);
  const isOpen = (row: number): boolean => !choices.of(row).reviewed;
  const isLoading = proposals.loaded < all.length;
  const rows = useRows({
    id,
    rows: filled,
    filters: {
      'All terms': () => true,
      'Not reviewed': isOpen,
      'Needs a look': (row) => isOpen(row) && !isSure(choices.confidenceOf(row)),
      Doubtful: (row) => isOpen(row) && isUnlikely(choices.confidenceOf(row)),
      Likely: (row) => isOpen(row) && isSure(choices.confidenceOf(row)),
      Reviewed: (row) => !isOpen(row),
    },
    // A translation that the file has already needs a look least of all.
    orders: {
      'Least confident first': (row) => (all[row].target && !all[row].isDraft ? 2 : choices.confidenceOf(row)),
    },
    isLoading,
    textOf: (row) => [all[row].term, choices.of(row).text, ...all[row].context].join('\n'),
    revision: proposals.loaded,
    onEnd: () => bar.current?.querySelector<HTMLElement>('.primary')?.focus(),
  });
  useEffect(() => onShown?.(rows.upcoming), [onShown, rows.upcoming.join()]);
  const reviewed = filled.reduce((sum, row) => sum + Number(!isOpen(row)), 0);
  return (
    <section class="card review" aria-label="Review">
      <div class="row" ref={bar}>
        <div class="grow">
          <h2>{title}</h2>
          <p class="hint tally">{`${reviewed.toLocaleString('en')} of ${count(filled.length, 'term')} reviewed`}</p>
        </div>
        {buttons}
      </div>
      {children}
      {rows.tools}
      <Loading loaded={proposals.loaded} size={all.length} />
      <p class="hint keys">
        <kbd>↑</kbd> <kbd>↓</kbd> choose a candidate, or type your own. <kbd>Enter</kbd> accepts and moves on.{' '}
        <kbd>Alt</kbd>+<kbd>↓</kbd> and <kbd>Alt</kbd>+<kbd>↑</kbd> move without accepting.
      </p>
      {rows.list('Terms', (row, handle) => (
        <TermLine key={row} row={row} choices={choices} languages={languages} handle={handle} />
      ))}
    </section>
  );
}
