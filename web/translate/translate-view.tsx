import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { learn, type Example, type Explanation } from '../api.js';
import { useAction, useAnswer } from '../hooks.js';
import { Card, Confidence, Messages, tagOf, type ViewProps } from '../parts.js';
import { CorrectionForm } from './correction.js';
import { Inspector } from './inspector.js';
import { Findings } from './marks.js';
import { SourcePane, TargetPane, type Place, type TextProps } from './panes.js';

/** A phrase in one answer. It lapses when the next answer comes. */
interface Selection extends Place {
  readonly lines: readonly Explanation[];
  /** Clicked or focused: the pointer then only borrows the inspector. */
  readonly isHeld: boolean;
}

function sourceRangeOf(lines: readonly Explanation[], { line, phrase }: Place): [number, number] {
  const offset = lines.slice(0, line).reduce((sum, { source }) => sum + source.length + 1, 0);
  const [start, end] = lines[line].phrases[phrase].sourceRange;
  return [offset + start, offset + end];
}

export function TranslateView(props: ViewProps & TextProps & { shown: boolean }): VNode {
  const { model, server, revision, text, onText, shown, onLearned } = props;
  const question = {
    path: 'api/explain',
    body: { model: model.name, q: text },
    delayMs: server.frontendTimeout,
    revision,
  };
  const { answer: lines = [], error, pending } = useAnswer<Explanation[]>(shown && text.trim() ? question : undefined);
  const [selected, setSelected] = useState<Selection>();
  const [pointed, setPointed] = useState<Selection>();
  const [draft, setDraft] = useState<Example>();
  const action = useAction();
  const correctButton = useRef<HTMLButtonElement>(null);

  const active = [pointed, selected].find((selection) => selection?.lines === lines);
  const line = active ? lines[active.line] : lines.find((own) => own.text.trim() !== '');
  const phrase = active && line?.phrases[active.phrase];
  const translation = lines.map((own) => own.text).join('\n');

  const point = (place: Place | undefined): void => {
    const selection = place && { ...place, lines, isHeld: false };
    setPointed(selection);
    if (selection && !(selected?.isHeld && selected.lines === lines)) setSelected(selection);
  };
  const choose = (place: Place): void => {
    setPointed(undefined);
    setSelected({ ...place, lines, isHeld: true });
  };
  const takeAlternative = (alternative: string): void => {
    if (!line || !phrase) return;
    const [start, end] = phrase.targetRange;
    setDraft({ source: line.source, target: line.text.slice(0, start) + alternative + line.text.slice(end) });
  };
  const closeDraft = (): void => {
    setDraft(undefined);
    correctButton.current?.focus();
  };
  const save = (correction: Example): void =>
    action.run(async () => {
      await learn(model.name, [{ kind: 'correction', ...correction }]);
      closeDraft();
      onLearned();
      return 'Correction saved. It is in use now.';
    });
  const copy = (): void => action.run(() => navigator.clipboard.writeText(translation).then(() => 'Copied.'));

  return (
    <>
      <div class="panes">
        <Card title={model.fromName}>
          <SourcePane
            text={text}
            onText={onText}
            language={tagOf(model.from)}
            lit={active && !pending ? sourceRangeOf(lines, active) : undefined}
          />
        </Card>
        <Card title={model.toName}>
          <TargetPane
            lines={lines}
            language={tagOf(model.to)}
            pending={pending}
            active={active}
            onPoint={point}
            onChoose={choose}
          />
          <Findings lines={lines} />
          <div class="row end">
            {line?.confidence !== undefined && (
              <span class="row estimate">
                <span class="hint" aria-hidden="true">
                  Confidence
                </span>
                <Confidence value={line.confidence} />
              </span>
            )}
            {isSecureContext && (
              <button disabled={!line} onClick={copy}>
                Copy
              </button>
            )}
            {server.suggestions && (
              <button
                ref={correctButton}
                disabled={!line}
                onClick={() => line && setDraft({ source: line.source, target: line.text })}
              >
                {line && lines.length > 1 ? `Correct line ${lines.indexOf(line) + 1}` : 'Correct'}
              </button>
            )}
          </div>
        </Card>
      </div>
      <p class="unseen" aria-live="polite" lang={tagOf(model.to)}>
        {translation}
      </p>
      <Messages note={action.note} error={error ?? action.error} />
      {draft && <CorrectionForm draft={draft} model={model} busy={action.busy} onSave={save} onCancel={closeDraft} />}
      {phrase ? (
        <Inspector phrase={phrase} model={model} onAlternative={server.suggestions ? takeAlternative : undefined} />
      ) : (
        <p class="hint empty">
          Point at a phrase of the translation, or reach it with <kbd>Tab</kbd> and the arrow keys, to see its source,
          alternatives, scores and examples.
        </p>
      )}
    </>
  );
}
