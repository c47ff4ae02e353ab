import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Entry, ModelSummary } from '../api.js';
import { useDrafts } from '../kit/drafts.js';
import { notices, useAction, type Notice } from '../kit/notices.js';
import { tagOf } from '../kit/parts.js';

interface Props {
  readonly entry: Entry;
  readonly model: ModelSummary;
  readonly isForgotten: boolean;
  readonly mayChange: boolean;
  readonly onForget: () => void;
  readonly onRestore: () => void;
  readonly onSave: (edited: Entry) => Promise<Notice>;
}

/** What the store tells entries apart by. */
export const keyOf = ({ kind, source, sense }: Entry): string => JSON.stringify([kind, source, sense]);

export function EntryRow({ entry, model, isForgotten, mayChange, onForget, onRestore, onSave }: Props): VNode {
  const drafts = useDrafts<Entry>(`entries ${model.name}`);
  const key = keyOf(entry);
  const draft = isForgotten ? undefined : drafts.get(key);
  const action = useAction();
  const row = useRef<HTMLLIElement>(null);
  const wantsFocus = useRef(false);
  useLayoutEffect(() => {
    if (wantsFocus.current) row.current?.querySelector<HTMLElement>('.first')?.focus();
    wantsFocus.current = false;
  });
  const setDraft = (value: Entry | undefined): void => {
    wantsFocus.current = !value || !draft;
    drafts.set(key, value);
  };
  const sides = [
    ['source', 'Source', model.from],
    ['target', 'Translation', model.to],
  ] as const;

  if (draft) {
    const save = (event: Event): void => {
      event.preventDefault();
      action.run(() => onSave(draft).then((notice) => (setDraft(undefined), notice)));
    };
    const discard = (): void => {
      setDraft(undefined);
      if (sides.some(([side]) => draft[side] !== entry[side]))
        notices.show({ text: 'Change discarded.', undo: () => drafts.set(key, draft) });
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key === 'Enter' && !event.isComposing) save(event);
      if (event.key === 'Escape') discard();
    };
    return (
      <li ref={row}>
        {sides.map(([side, label, language]) => (
          <textarea
            class={side === 'target' ? 'first' : ''}
            aria-label={label}
            lang={tagOf(language)}
            dir="auto"
            value={draft[side]}
            onInput={(event) => setDraft({ ...draft, [side]: event.currentTarget.value })}
            onKeyDown={onKeyDown}
          />
        ))}
        <div class="row end">
          <button class="primary" onClick={save}>
            Save
          </button>
          <button onClick={discard}>Discard</button>
        </div>
      </li>
    );
  }

  // The second click of a double click would take the first one back.
  const toggle = ({ detail }: MouseEvent): void => void (detail <= 1 && (isForgotten ? onRestore : onForget)());
  const verb = isForgotten ? 'Restore' : 'Forget';
  return (
    <li ref={row} class={isForgotten ? 'forgotten' : ''}>
      {sides.map(([side, , language]) => (
        <div class={side} lang={tagOf(language)} dir="auto">
          {entry[side]}
        </div>
      ))}
      <div class="row end">
        {entry.kind === 'term' && <span class="chip">{['term', entry.sense].filter(Boolean).join(': ')}</span>}
        {mayChange && (
          <>
            <button
              class="first"
              aria-label={`Edit ${entry.source}`}
              disabled={isForgotten}
              onClick={() => setDraft(entry)}
            >
              Edit
            </button>
            <button aria-label={`${verb} ${entry.source}`} onClick={toggle}>
              {verb}
            </button>
          </>
        )}
      </div>
    </li>
  );
}
