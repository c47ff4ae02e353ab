// Going through the rows of a document or a term list: search, filter, pages, and one row that has the keyboard.
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { useDraft } from '../kit/drafts.js';
import { matcherOf, pageAround, Pager, SearchField } from '../kit/pager.js';
import { Menu } from '../kit/parts.js';

/** The model's results for the rows, of which some may still be to come. */
export interface Proposals<Result> {
  readonly loaded: number;
  get(row: number): Result | undefined;
}

export interface RowsSpec {
  readonly id: string;
  readonly rows: readonly number[];
  /** By name. In both, the first is the default. The file's own order needs no entry. */
  readonly filters: Readonly<Record<string, (row: number) => boolean>>;
  readonly orders?: Readonly<Record<string, ((row: number) => number) | undefined>>;
  /** Rows cannot be ranked while results are missing. */
  readonly isLoading?: boolean;
  textOf(row: number): string;
  /** The list is made again when this changes. Choices alone never change it, so no row leaves while it is in use. */
  readonly revision: unknown;
  /** The keyboard has gone past the last row. */
  onEnd(): void;
}

/** What the field of a row needs. */
export interface RowHandle {
  readonly isActive: boolean;
  readonly activate: () => void;
  /** Enter confirms and goes on, Shift+Enter goes back, and Alt with an arrow moves. `confirm` may refuse. */
  readonly onKeyDown: (event: KeyboardEvent, confirm: () => boolean) => void;
}

export interface Rows {
  /** From the active row on, as that is what the user will see next. */
  readonly upcoming: readonly number[];
  readonly tools: VNode;
  list(label: string, show: (row: number, handle: RowHandle) => VNode): VNode;
}

const FILE_ORDER = 'In the file’s order';

const namesOf = (named: object): [string, string][] => Object.keys(named).map((name) => [name, name]);

export function useRows({ id, rows, filters, orders = {}, isLoading, textOf, revision, onEnd }: RowsSpec): Rows {
  const initial = { search: '', filter: Object.keys(filters)[0], order: Object.keys(orders)[0], row: -1 };
  const [view, setView] = useDraft(`${id} view`, initial);
  const { search, filter, order } = view;
  const listed = useMemo(() => {
    const [matches, passes, rank] = [matcherOf(search), filters[filter], orders[order]];
    if (rank && isLoading) return [];
    const kept = rows.filter(
      (row) => row === view.row || (passes?.(row) !== false && (!search || matches(textOf(row)))),
    );
    return rank ? kept.sort((a, b) => rank(a) - rank(b)) : kept;
  }, [rows, search, filter, order, revision]);
  const place = Math.max(0, listed.indexOf(view.row));
  const [start, end] = pageAround(place, listed.length);

  const element = useRef<HTMLOListElement>(null);
  const wantsFocus = useRef(true);
  useLayoutEffect(() => {
    const active = element.current?.querySelector('.active');
    if (!wantsFocus.current || !active) return;
    wantsFocus.current = false;
    active.querySelector<HTMLElement>('.field')?.focus({ preventScroll: true });
    active.scrollIntoView({ block: 'nearest' });
  });
  const goTo = (to: number): void => setView({ ...view, row: listed[Math.max(0, to)] });
  const move = (step: number): void => {
    if (place + step >= listed.length) return onEnd();
    wantsFocus.current = true;
    goTo(place + step);
  };
  const onKeyDown: RowHandle['onKeyDown'] = (event, confirm) => {
    const { key, altKey, shiftKey, isComposing } = event;
    if (isComposing) return;
    if (key === 'Enter' && shiftKey) move(-1);
    else if (key === 'Enter') void (confirm() && move(1));
    else if (altKey && (key === 'ArrowDown' || key === 'ArrowUp')) move(key === 'ArrowDown' ? 1 : -1);
    else return;
    event.preventDefault();
  };
  const narrow = (name: 'search' | 'filter' | 'order') => (value: string) => {
    wantsFocus.current = false;
    setView({ ...view, [name]: value, row: -1 });
  };

  return {
    upcoming: [...listed.slice(place, end), ...listed.slice(start, place)],
    tools: (
      <div class="row tools">
        <SearchField value={search} onValue={narrow('search')} />
        <Menu label="Show" options={namesOf(filters)} value={filter} onValue={narrow('filter')} />
        {order && (
          <Menu
            label="Order"
            options={[...namesOf(orders), [FILE_ORDER, FILE_ORDER]]}
            value={order}
            onValue={narrow('order')}
          />
        )}
        {isLoading && orders[order] ? (
          <span class="hint pager">Translating. In the file’s order, you can start at once.</span>
        ) : (
          <Pager place={place} size={listed.length} onPlace={goTo} />
        )}
      </div>
    ),
    list: (label, show) => (
      <ol ref={element} aria-label={label}>
        {listed.slice(start, end).map((row, offset) =>
          show(row, {
            isActive: start + offset === place,
            activate: () => row !== view.row && goTo(start + offset),
            onKeyDown,
          }),
        )}
      </ol>
    ),
  };
}

/** Shows whether a row is done, and lets a mouse or a finger say so. */
export function DoneBox(props: {
  label: string;
  isDone: boolean;
  handle: RowHandle;
  onDone: (isDone: boolean) => void;
}): VNode {
  return (
    <input
      type="checkbox"
      class="state"
      aria-label={props.label}
      checked={props.isDone}
      tabIndex={props.handle.isActive ? 0 : -1}
      onChange={(event) => props.onDone(event.currentTarget.checked)}
    />
  );
}

export function Loading({ loaded, size }: { loaded: number; size: number }): VNode | null {
  return loaded < size ? <progress aria-label="Translating" value={loaded} max={size} /> : null;
}
