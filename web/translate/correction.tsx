import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Example, ModelSummary } from '../api.js';
import { Card, tagOf } from '../parts.js';

interface Props {
  /** The line, and the text to start from. */
  readonly draft: Example;
  readonly model: ModelSummary;
  readonly busy: boolean;
  readonly onSave: (correction: Example) => void;
  readonly onCancel: () => void;
}

export function CorrectionForm({ draft, model, busy, onSave, onCancel }: Props): VNode {
  const [target, setTarget] = useState(draft.target);
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    setTarget(draft.target);
    field.current?.focus();
  }, [draft]);
  const save = (event: Event): void => {
    event.preventDefault();
    if (!busy) onSave({ source: draft.source, target });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && !event.isComposing) save(event);
    if (event.key === 'Escape') onCancel();
  };
  return (
    <Card title="Correction" class="correction">
      <form onSubmit={save}>
        <p class="hint" lang={tagOf(model.from)} dir="auto">
          {draft.source}
        </p>
        <textarea
          ref={field}
          aria-label="Corrected translation"
          lang={tagOf(model.to)}
          dir="auto"
          rows={2}
          value={target}
          onInput={(event) => setTarget(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <div class="row">
          <button class="primary">Save correction</button>
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
          <span class="hint keys">
            <kbd>Enter</kbd> saves, <kbd>Esc</kbd> cancels
          </span>
        </div>
      </form>
    </Card>
  );
}
