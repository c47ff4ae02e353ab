import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ModelSummary } from '../api.js';
import { Confidence, Examples, originName, tagOf } from '../parts.js';
import { confidenceOf, type Row } from './sheet.js';

interface Props {
  readonly row: Row;
  readonly index: number;
  readonly model: ModelSummary;
  readonly isActive: boolean;
  readonly onChange: (change: Partial<Row>) => void;
  /** Makes the row this far from this one the active one. */
  readonly onMove: (step: number) => void;
}

/** The field is a combo box: the arrow keys go through the candidates, and anything may be typed instead. */
export function TermRow({ row, index, model, isActive, onChange, onMove }: Props): VNode {
  const { term, text, candidates, reviewed } = row;
  const field = useRef<HTMLInputElement>(null);
  const element = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    if (!isActive) return;
    field.current?.focus();
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [isActive]);
  const chosen = candidates.findIndex((candidate) => candidate.text === text);
  const id = `term-${index}`;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Enter') {
      if (!event.shiftKey) onChange({ reviewed: true });
      onMove(event.shiftKey ? -1 : 1);
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const next = candidates[chosen + (event.key === 'ArrowDown' ? 1 : -1)];
      if (next) onChange({ text: next.text });
    } else return;
    event.preventDefault();
  };
  return (
    <li ref={element} class={`term ${isActive ? 'active' : ''}`}>
      <span class={`state ${reviewed ? 'done' : ''}`} aria-hidden="true">
        {reviewed && '✓'}
      </span>
      <label for={id} lang={tagOf(model.from)} dir="auto">
        {term}
      </label>
      <input
        ref={field}
        id={id}
        role="combobox"
        aria-expanded={isActive}
        aria-controls={`${id}-list`}
        aria-activedescendant={isActive && chosen >= 0 ? `${id}-${chosen}` : undefined}
        aria-describedby={`${id}-state`}
        lang={tagOf(model.to)}
        dir="auto"
        autocomplete="off"
        autocapitalize="off"
        value={text}
        onFocus={() => onMove(0)}
        onInput={(event) => onChange({ text: event.currentTarget.value, reviewed: true })}
        onKeyDown={onKeyDown}
      />
      <span id={`${id}-state`}>
        <Confidence value={confidenceOf(row)} />
        <span class="unseen">{reviewed ? ', reviewed' : ', not reviewed'}</span>
      </span>
      {isActive && (
        <div class="detail">
          <div>
            <h3>Candidates</h3>
            <ul id={`${id}-list`} role="listbox" aria-label="Candidates">
              {candidates.map((candidate, rank) => (
                <li
                  id={`${id}-${rank}`}
                  role="option"
                  aria-selected={rank === chosen}
                  onMouseDown={(event) => event.preventDefault()}
                  onClick={() => onChange({ text: candidate.text, reviewed: true })}
                >
                  <span lang={tagOf(model.to)}>{candidate.text}</span>
                  <span class="hint">{originName(candidate.origin)}</span>
                  <Confidence value={candidate.confidence} />
                </li>
              ))}
            </ul>
          </div>
          {chosen >= 0 && (
            <div>
              <h3>Corpus examples</h3>
              <Examples
                examples={candidates[chosen].examples.map((pair) => ({
                  ...pair,
                  of: candidates[chosen].parts[pair.part],
                }))}
                model={model}
              />
            </div>
          )}
        </div>
      )}
    </li>
  );
}
