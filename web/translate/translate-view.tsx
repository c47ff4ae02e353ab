import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Alternative, Explanation, ViewProps } from '../api.js';
import { useDraft, useDrafts } from '../kit/drafts.js';
import { copyText } from '../kit/hand-over.js';
import { notices, useAction } from '../kit/notices.js';
import { Card, Confidence, tagOf } from '../kit/parts.js';
import { useAnswer } from '../use-answer.js';
import { CorrectionForm } from './correction.js';
import { rebased, textOf, withAlternative, type EditedText } from './edits.js';
import { Inspector } from './inspector.js';
import { Findings } from './marks.js';
import { SourcePane, TargetPane, type Place } from './panes.js';

const NO_LINES: readonly Explanation[] = [];

/** A phrase in one answer. It lapses when the next answer comes. */
interface Selection extends Place {
  readonly lines: readonly Explanation[];
}

/** The unit of correction. */
interface Sentence {
  readonly line: number;
  readonly source: string;
  readonly target: string;
  /** Where `target` starts in its line. */
  readonly start: number;
}

const sentencesOf = (lines: readonly Explanation[]): Sentence[] =>
  lines.flatMap(({ source, text, sentences }, line) =>
    sentences.map(({ sourceRange, targetRange }) => ({
      line,
      source: source.slice(...sourceRange),
      target: text.slice(...targetRange),
      start: targetRange[0],
    })),
  );

function sourceRangeOf({ lines, line, phrase }: Selection): [number, number] {
  const offset = lines.slice(0, line).reduce((sum, { source }) => sum + source.length + 1, 0);
  const [start, end] = lines[line].phrases[phrase].sourceRange;
  return [offset + start, offset + end];
}

export function TranslateView({ model, server, revision, shown, onLearned }: ViewProps): VNode {
  const [text, setText] = useDraft('text', '');
  const body = { model: model.name, q: text };
  const question = { path: 'api/explain', body, delayMs: server.frontendTimeout, revision };
  const {
    answer: lines = NO_LINES,
    error,
    isStale,
  } = useAnswer<Explanation[]>(shown && text.trim() ? question : undefined);
  const sentences = useMemo(() => sentencesOf(lines), [lines]);
  const findings = useMemo(() => <Findings lines={lines} />, [lines]);
  // Only a click or the keyboard chooses. The pointer borrows the inspector, and keeps it while nothing is chosen.
  const [chosen, setChosen] = useState<Selection>();
  const [pointed, setPointed] = useState<Selection>();
  const drafts = useDrafts<EditedText>(`corrections ${model.name}`);
  const [opened, setOpened] = useState({ source: '', focusRequest: 0 });
  const action = useAction();
  const correctButton = useRef<HTMLButtonElement>(null);

  const current = (selection?: Selection): Selection | undefined =>
    selection?.lines === lines ? selection : undefined;
  const sentenceAt = ({ line, phrase }: Place): Sentence | undefined =>
    sentences.findLast((own) => own.line === line && own.start <= lines[line].phrases[phrase].targetRange[0]);
  const held = current(chosen);
  const active = current(pointed) ?? held;
  const phrase = active && lines[active.line].phrases[active.phrase];
  const sentence = (held && sentenceAt(held)) ?? sentences.at(0);
  const confidence = sentence && lines[sentence.line].confidence;
  const translation = lines.map((own) => own.text).join('\n');
  const unsaved = drafts.entries().map(([source]) => source);
  const editing = unsaved.includes(opened.source) ? opened.source : unsaved.at(-1);

  // The panes keep these two for as long as `lines` lasts.
  const choose = (place: Place): void => {
    setPointed(undefined);
    setChosen({ ...place, lines });
  };
  const isHeld = useRef(false);
  isHeld.current = held !== undefined;
  const point = (place: Place | undefined): void => {
    if (place || isHeld.current) setPointed(place && { ...place, lines });
  };

  const open = (source: string): void => setOpened({ source, focusRequest: opened.focusRequest + 1 });
  const draftOf = ({ source, target }: Sentence): EditedText =>
    rebased(drafts.get(source) ?? { base: target, edits: [] }, target);
  const correct = (own: Sentence, draft: EditedText = draftOf(own)): void => {
    if (editing !== undefined && drafts.get(editing)?.edits.length === 0) drafts.set(editing, undefined);
    drafts.set(own.source, draft);
    open(own.source);
  };
  const takeAlternative = (alternative: Alternative): void => {
    const own = active && sentenceAt(active);
    if (!own || !phrase) return;
    const [start, end] = phrase.targetRange;
    const before = draftOf(own);
    const after = withAlternative(before, [start - own.start, end - own.start], alternative);
    choose(active);
    correct(own, after);
    if (after.edits.length <= before.edits.length && textOf(after) !== textOf(before))
      notices.show({ text: 'It replaced an earlier change.', undo: () => drafts.set(own.source, before) });
  };
  const copy = (): void => action.run(() => copyText(translation).then(() => 'Copied.'));

  return (
    <>
      <div class="panes">
        <Card title={model.fromName}>
          <SourcePane
            text={text}
            onText={setText}
            language={tagOf(model.from)}
            lit={active && !isStale ? sourceRangeOf(active) : undefined}
          />
        </Card>
        <Card title={model.toName}>
          <TargetPane
            lines={lines}
            language={tagOf(model.to)}
            isStale={isStale}
            active={active}
            onPoint={point}
            onChoose={choose}
          />
          {!isStale && findings}
        </Card>
      </div>
      <p class="unseen" aria-live="polite" lang={tagOf(model.to)}>
        {translation}
      </p>
      <div class="dock">
        <div class="row end">
          <span class="row estimate">
            <span class={error ? 'error' : 'hint'} role="status">
              {error ?? (isStale && (lines.length > 0 ? 'Out of date. Translating…' : 'Translating…'))}
            </span>
            {!isStale && confidence !== undefined && (
              <>
                <span class="hint" aria-hidden="true">
                  Confidence
                </span>
                <Confidence value={confidence} />
              </>
            )}
          </span>
          <button disabled={!sentence || isStale} onClick={copy}>
            Copy
          </button>
          {server.suggestions && (
            <button ref={correctButton} disabled={!sentence || isStale} onClick={() => sentence && correct(sentence)}>
              {sentence && sentences.length > 1 ? `Correct sentence ${sentences.indexOf(sentence) + 1}` : 'Correct'}
            </button>
          )}
        </div>
        {unsaved.length > 1 && (
          <div class="row" role="group" aria-label="Unsaved corrections">
            <span class="hint">Also unsaved:</span>
            {unsaved.map(
              (source) =>
                source !== editing && (
                  <button class="chip clipped" lang={tagOf(model.from)} onClick={() => open(source)}>
                    {source}
                  </button>
                ),
            )}
          </div>
        )}
        {editing !== undefined && (
          <CorrectionForm
            drafts={drafts}
            source={editing}
            model={model}
            focusRequest={opened.focusRequest}
            onLearned={onLearned}
            onClosed={() => correctButton.current?.focus()}
          />
        )}
        {phrase && !isStale ? (
          <Inspector phrase={phrase} model={model} onAlternative={server.suggestions ? takeAlternative : undefined} />
        ) : (
          <p class="hint keys">
            Point at a phrase of the translation to see its source, alternatives, scores and examples. Click it, or
            reach it with <kbd>Tab</kbd> and the arrow keys, to choose its sentence for correction.
          </p>
        )}
      </div>
    </>
  );
}
