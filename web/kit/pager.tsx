// Lists are shown a page at a time, so that a key press costs the same however long they are.
import type { VNode } from 'preact';

export const PAGE_ROWS = 50;

/** The first and the last place, exclusive, of the page that holds `place`. */
export function pageAround(place: number, size: number): [number, number] {
  const start = PAGE_ROWS * Math.floor(Math.max(0, Math.min(place, size - 1)) / PAGE_ROWS);
  return [start, Math.min(size, start + PAGE_ROWS)];
}

/** The test of a text against what was typed in a search field: all its words, in any case. */
export function matcherOf(search: string): (text: string) => boolean {
  const fold = (text: string): string => text.normalize('NFC').toLowerCase();
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (text) => {
    const folded = words.length > 0 ? fold(text) : '';
    return words.every((word) => folded.includes(word));
  };
}

export function SearchField({ value, onValue }: { value: string; onValue: (value: string) => void }): VNode {
  return (
    <input
      type="search"
      class="search"
      aria-label="Search"
      placeholder="Search"
      value={value}
      onInput={(event) => onValue(event.currentTarget.value)}
    />
  );
}

export function Pager({
  place,
  size,
  onPlace,
}: {
  place: number;
  size: number;
  onPlace: (place: number) => void;
}): VNode {
  const [start, end] = pageAround(place, size);
  const figure = (number: number): string => number.toLocaleString('en');
  // Not `disabled`, which would drop the focus on reaching the last page.
  const step = (label: string, sign: string, to: number, isPossible: boolean): VNode => (
    <button aria-label={label} title={label} aria-disabled={!isPossible} onClick={() => isPossible && onPlace(to)}>
      {sign}
    </button>
  );
  return (
    <div class="row pager" role="group" aria-label="Pages">
      <span class="hint figure" role="status">
        {size === 0 ? 'Nothing to show' : `${figure(start + 1)}–${figure(end)} of ${figure(size)}`}
      </span>
      {size > PAGE_ROWS && (
        <>
          {step('First page', '«', 0, start > 0)}
          {step('Previous page', '‹', start - PAGE_ROWS, start > 0)}
          {step('Next page', '›', end, end < size)}
          {step('Last page', '»', pageAround(size, size)[0], end < size)}
        </>
      )}
    </div>
  );
}
