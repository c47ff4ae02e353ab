// Corrections that have been started. Each is kept until it is saved or discarded, whatever happens to the text.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { teach, type ViewProps } from '../api.js';
import type { Drafts } from '../kit/drafts.js';
import { notices, useAction } from '../kit/notices.js';
import { Card, tagOf } from '../kit/parts.js';
import { textOf, typed, type EditedText } from './edits.js';

interface Props extends Pick<ViewProps, 'model' | 'onLearned'> {
  /** By source sentence. */
  readonly drafts: Drafts<EditedText>;
  readonly source: string;
  /** The field takes the focus when this changes, unless it is 0. */
  readonly focusRequest: number;
  readonly onClosed: () => void;
}

export function CorrectionForm({ drafts, source, model, focusRequest, onLearned, onClosed }: Props): VNode {
  const draft = drafts.get(source) as EditedText;
  const field = useRef<HTMLTextAreaElement>(null);
  const action = useAction();
  useLayoutEffect(() => void (focusRequest > 0 && field.current?.focus()), [focusRequest]);
  const save = (event: Event): void => {
    event.preventDefault();
    action.run(async () => {
      const takeBack = await teach(model.name, [{ kind: 'correction', source, target: textOf(draft) }]);
      // More may have been typed while the server was at work.
      if (drafts.get(source) === draft) close();
      onLearned();
      const undo = (): Promise<void> => takeBack().then(onLearned).then(reopen);
      return { text: 'Correction saved. It is in use now.', undo };
    });
  };
  const close = (): void => {
    drafts.set(source, undefined);
    onClosed();
  };
  const reopen = (): void => drafts.set(source, drafts.get(source) ?? draft);
  const discard = (): void => {
    close();
    if (draft.edits.length > 0) notices.show({ text: 'Correction discarded.', undo: reopen });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Enter') save(event);
    if (event.key === 'Escape') discard();
  };
  return (
    <Card title="Correction" class="correction">
      <form onSubmit={save}>
        <p class="hint" lang={tagOf(model.from)} dir="auto">
          {source}
        </p>
        <textarea
          ref={field}
          aria-label="Corrected translation"
          lang={tagOf(model.to)}
          dir="auto"
          rows={2}
          value={textOf(draft)}
          onInput={(event) => drafts.set(source, typed(draft, event.currentTarget.value))}
          onKeyDown={onKeyDown}
        />
        <div class="row">
          <button class="primary">{action.busy ? 'Saving…' : 'Save correction'}</button>
          <button type="button" onClick={discard}>
            Discard
          </button>
        </div>
      </form>
    </Card>
  );
}
