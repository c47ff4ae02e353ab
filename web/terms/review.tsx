import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { learn } from '../api.js';
import { useAction } from '../hooks.js';
import { count, Messages, type ViewProps } from '../parts.js';
import { exportSheet, type Row, type Sheet } from './sheet.js';
import { TermRow } from './term-row.js';

const FORMATS = ['xlsx', 'csv', 'tsv', 'tbx'];
const PAGE_ROWS = 100;

interface Props extends Pick<ViewProps, 'server' | 'onLearned'> {
  readonly sheet: Sheet;
  readonly rows: readonly Row[];
  readonly onChange: (index: number, change: Partial<Row>) => void;
  readonly onColumn: (column: string) => void;
  readonly onExported: () => void;
}

export function Review({ sheet, rows, server, onChange, onColumn, onExported, onLearned }: Props): VNode {
  const [active, setActive] = useState(0);
  const [shownRows, setShownRows] = useState(PAGE_ROWS);
  const [format, setFormat] = useState<string>(sheet.format === 'lines' ? 'csv' : sheet.format);
  const action = useAction();
  const exportButton = useRef<HTMLButtonElement>(null);
  const reviewed = rows.filter((row) => row.reviewed);
  const accepted = reviewed.filter(({ text }) => text.trim() !== '');

  const moveTo = (index: number): void => {
    if (index >= rows.length) return exportButton.current?.focus();
    if (index >= shownRows - 1) setShownRows(shownRows + PAGE_ROWS);
    setActive(Math.max(0, index));
  };
  const download = (): void =>
    action.run(async () => {
      const name = await exportSheet(sheet, rows, format);
      onExported();
      return `Exported ${name}.`;
    });
  const teach = (): void =>
    action.run(async () => {
      await learn(
        sheet.model.name,
        accepted.map(({ term, text }) => ({ kind: 'term', source: term, target: text })),
      );
      onLearned();
      return `${count(accepted.length, 'term')} saved to ${sheet.model.name}, and in use now.`;
    });

  return (
    <section class="card review" aria-label="Review">
      <div class="row">
        <div class="grow">
          <h2>{sheet.file.name}</h2>
          <p class="hint" role="status">{`${reviewed.length} of ${rows.length} reviewed, least confident first`}</p>
        </div>
        {sheet.columns.length > 1 && sheet.format !== 'tbx' && (
          <select
            aria-label="Column of the terms"
            value={sheet.column}
            onChange={(event) => onColumn(event.currentTarget.value)}
          >
            {sheet.columns.map((heading, index) => (
              <option value={index + 1}>{`Terms in: ${heading}`}</option>
            ))}
          </select>
        )}
        {server.suggestions && (
          <button disabled={accepted.length === 0} onClick={teach}>
            Save reviewed as terms
          </button>
        )}
        <select aria-label="Export format" value={format} onChange={(event) => setFormat(event.currentTarget.value)}>
          {FORMATS.map((name) => (
            <option value={name}>{name.toUpperCase()}</option>
          ))}
        </select>
        <button ref={exportButton} class="primary" onClick={download}>
          Export
        </button>
      </div>
      <Messages note={action.note ?? sheet.warnings.join(' ')} error={action.error} />
      <p class="hint keys">
        <kbd>↑</kbd> <kbd>↓</kbd> choose a candidate, or type your own. <kbd>Enter</kbd> accepts and moves on;{' '}
        <kbd>Shift</kbd>+<kbd>Enter</kbd> goes back.
      </p>
      <ol aria-label="Terms">
        {rows.slice(0, shownRows).map((row, index) => (
          <TermRow
            key={row.term}
            row={row}
            index={index}
            model={sheet.model}
            isActive={index === active}
            onChange={(change) => onChange(index, change)}
            onMove={(step) => moveTo(index + step)}
          />
        ))}
      </ol>
      {shownRows < rows.length && <button onClick={() => moveTo(shownRows)}>Show more</button>}
    </section>
  );
}
