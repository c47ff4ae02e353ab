import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ModelSummary } from '../api.js';
import { useAction } from '../hooks.js';
import { Messages, type ViewProps } from '../parts.js';
import { Review } from './review.js';
import { openSheet, translateSheet, type Row, type Sheet } from './sheet.js';

interface Work {
  /** Counts the lists that have been opened. */
  readonly serial: number;
  readonly sheet: Sheet;
  readonly rows: readonly Row[];
  readonly isUnsaved: boolean;
}

export function TermsView({ model, server, onLearned }: ViewProps): VNode {
  const [work, setWork] = useState<Work>();
  const [progress, setProgress] = useState(0);
  const [isOver, setOver] = useState(false);
  const action = useAction();
  const isUnsaved = work?.isUnsaved ?? false;

  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (isUnsaved) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isUnsaved]);

  const open = (file: File | undefined, using: ModelSummary, column?: string): void => {
    if (!file || action.busy) return;
    // Rendering again puts the column's menu back as it was.
    if (isUnsaved && !confirm('Your choices have not been exported. Discard them?'))
      return setWork(work && { ...work });
    setProgress(0);
    action.run(async () => {
      const sheet = await openSheet(file, using, column);
      const rows = await translateSheet(sheet, setProgress);
      setWork({ serial: (work?.serial ?? 0) + 1, sheet, rows, isUnsaved: false });
      return undefined;
    });
  };
  const drag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') open(event.dataTransfer.files[0], model);
  };
  const change = (index: number, own: Partial<Row>): void =>
    setWork(
      (last) => last && { ...last, rows: last.rows.with(index, { ...last.rows[index], ...own }), isUnsaved: true },
    );

  return (
    <div class="view" onDragOver={drag} onDragLeave={drag} onDrop={drag}>
      <label class={`drop ${work ? 'slim' : ''} ${isOver ? 'over' : ''}`}>
        <input
          class="unseen"
          type="file"
          accept=".xlsx,.csv,.tsv,.tbx,.txt"
          onChange={({ currentTarget }) => {
            open(currentTarget.files?.[0], model);
            currentTarget.value = '';
          }}
        />
        <b>Drop a term list here, or choose a file</b>
        <span class="hint">XLSX, CSV, TSV, TBX or a term on each line, in {model.fromName}</span>
      </label>
      {action.busy && <progress aria-label="Translating the terms" {...(progress > 0 && { value: progress })} />}
      <Messages error={action.error} />
      {work && (
        <Review
          key={work.serial}
          sheet={work.sheet}
          rows={work.rows}
          server={server}
          onChange={change}
          onColumn={(column) => open(work.sheet.file, work.sheet.model, column)}
          onExported={() => setWork((last) => last && { ...last, isUnsaved: last.rows !== work.rows })}
          onLearned={onLearned}
        />
      )}
    </div>
  );
}
