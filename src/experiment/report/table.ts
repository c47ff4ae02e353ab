// A table of the report, apart from the format that it is written in.

export interface Figure {
  /** Undefined where there was nothing to count. */
  readonly value: number | undefined;
  readonly digits: number;
  /** The standard deviation over seeds. */
  readonly spread?: number;
  /** Letters that the table's note explains. */
  readonly marks?: string;
  readonly best?: boolean;
}

export type Cell = string | Figure;

export interface Table {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly header: readonly string[];
  /** The first cell of a row names it. */
  readonly rows: readonly (readonly Cell[])[];
}

/** How one format writes the parts of a cell. */
export interface Style {
  text(text: string): string;
  bold(written: string): string;
  spread(written: string): string;
  marks(letters: string): string;
}

export function writeCell(cell: Cell, style: Style): string {
  if (typeof cell === 'string') return style.text(cell);
  const { value, digits, spread, marks, best } = cell;
  if (value === undefined) return style.text('–');
  const number = value.toFixed(digits);
  return (
    (best ? style.bold(number) : number) +
    (spread === undefined ? '' : style.spread(spread.toFixed(digits))) +
    (marks ? style.marks(marks) : '')
  );
}
