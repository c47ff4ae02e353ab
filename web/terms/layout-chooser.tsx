// For a table that does not show where its terms are: the user points at the sheet, the header and the column.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SheetPreview } from '../api.js';
import { Card, Menu } from '../kit/parts.js';

/** As the routes take them. */
export type Layout = Readonly<Partial<Record<'sheet' | 'header' | 'column', string>>>;

interface Props {
  readonly name: string;
  readonly sheets: readonly SheetPreview[];
  readonly initial: Layout;
  readonly onChoose: (layout: Layout) => void;
  readonly onCancel: () => void;
}

const firstRowOf = ({ name, rows }: SheetPreview): Required<Layout> => ({
  sheet: name,
  header: String(rows[0]?.line ?? 0),
  column: '1',
});

export function LayoutChooser({ name, sheets, initial, onChoose, onCancel }: Props): VNode {
  const named = (wanted?: string): SheetPreview => sheets.find((own) => own.name === wanted) ?? sheets[0];
  const [layout, setLayout] = useState({ ...firstRowOf(named(initial.sheet)), ...initial });
  const { rows } = named(layout.sheet);
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector('select')?.focus(), []);
  const header = rows.find(({ line }) => String(line) === layout.header);
  const columns = Array.from({ length: Math.max(1, ...rows.map(({ cells }) => cells.length)) }, (_, column) => column);
  const submit = (event: Event): void => {
    event.preventDefault();
    onChoose({ ...layout, sheet: layout.sheet || undefined });
  };
  return (
    <Card title={`Where are the terms in ${name}?`}>
      <form ref={form} class="view" onSubmit={submit}>
        <div class="row">
          {sheets.length > 1 && (
            <Menu
              label="Sheet"
              options={sheets.map((own) => [own.name, `Sheet: ${own.name}`] as const)}
              value={layout.sheet}
              onValue={(sheet) => setLayout(firstRowOf(named(sheet)))}
            />
          )}
          <Menu
            label="Header"
            options={[['0', 'No header'], ...rows.map(({ line }) => [String(line), `Header in row ${line}`] as const)]}
            value={layout.header}
            onValue={(line) => setLayout({ ...layout, header: line })}
          />
        </div>
        <div class="wide">
          <table class="preview" aria-label="The first rows">
            <thead>
              <tr>
                {columns.map((column) => (
                  <th scope="col">
                    <label>
                      <input
                        type="radio"
                        name="column"
                        checked={layout.column === String(column + 1)}
                        onChange={() => setLayout({ ...layout, column: String(column + 1) })}
                      />{' '}
                      {header?.cells[column] || `Column ${column + 1}`}
                    </label>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows
                .filter(({ line }) => line > Number(layout.header))
                .map(({ cells }) => (
                  <tr>
                    {columns.map((column) => (
                      <td class={layout.column === String(column + 1) ? 'chosen' : ''}>{cells[column]}</td>
                    ))}
                  </tr>
                ))}
            </tbody>
          </table>
        </div>
        <div class="row">
          <button class="primary">Use this column</button>
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        </div>
      </form>
    </Card>
  );
}
