import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Explanation } from '../api.js';
import { Marked, marksIn, marksOf } from './marks.js';

export interface Place {
  readonly line: number;
  readonly phrase: number;
}

interface SourceProps {
  readonly text: string;
  readonly onText: (text: string) => void;
  readonly language: string;
  /** Offsets in the text once it is in NFC. */
  readonly lit?: readonly [number, number];
}

/** A text area cannot light up a part of itself, so a copy of the text lies behind it, and also sets its height. */
export function SourcePane({ text, onText, language, lit }: SourceProps): VNode {
  const [copy, [start, end]] = [text.normalize('NFC'), lit ?? [0, 0]];
  return (
    <div class="source text" lang={language}>
      <div class="backdrop" aria-hidden="true" dir="auto">
        {copy.slice(0, start)}
        {lit && <mark>{copy.slice(start, end)}</mark>}
        {`${copy.slice(end)} `}
      </div>
      <textarea
        aria-label="Text to translate"
        placeholder="Type or paste text"
        dir="auto"
        spellcheck={false}
        value={text}
        onInput={(event) => onText(event.currentTarget.value)}
      />
    </div>
  );
}

interface TargetProps {
  readonly lines: readonly Explanation[];
  readonly language: string;
  readonly isStale: boolean;
  readonly active?: Place;
  readonly onPoint: (place: Place | undefined) => void;
  readonly onChoose: (place: Place) => void;
}

const STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  End: Infinity,
  Home: -Infinity,
};

function moveFocus(event: KeyboardEvent): void {
  const phrases = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('.phrase')];
  const at = phrases.indexOf(event.target as HTMLElement);
  if (event.key === 'Enter' || event.key === ' ') phrases[at]?.click();
  else if (event.key in STEPS) phrases[Math.max(0, Math.min(phrases.length - 1, at + STEPS[event.key]))]?.focus();
  else return;
  event.preventDefault();
}

/** The phrases are one stop for the Tab key, and the arrow keys move among them. */
export function TargetPane({ lines, language, isStale, active, onPoint, onChoose }: TargetProps): VNode {
  let hasStop = active !== undefined;
  const showLine = (explanation: Explanation, line: number): VNode => {
    const { text, phrases } = explanation;
    const marks = marksOf(explanation);
    const pieces: VNode[] = [];
    let at = 0;
    phrases.forEach(({ source, targetRange }, phrase) => {
      const [start, end] = [Math.max(at, targetRange[0]), targetRange[1]];
      if (end <= start) return;
      const isActive = active?.line === line && active.phrase === phrase;
      const kinds = new Set(marksIn(marks, start, end).map(({ kind }) => kind));
      pieces.push(
        <Marked text={text} marks={marks} from={at} to={start} />,
        <span
          class="phrase"
          role="button"
          tabIndex={isActive || !hasStop ? 0 : -1}
          aria-pressed={isActive}
          aria-description={[`for ${source}`, ...kinds].join(', ')}
          onPointerEnter={() => onPoint({ line, phrase })}
          onPointerLeave={() => onPoint(undefined)}
          onFocus={() => onChoose({ line, phrase })}
          onClick={() => onChoose({ line, phrase })}
        >
          <Marked text={text} marks={marks} from={start} to={end} />
        </span>,
      );
      [at, hasStop] = [end, true];
    });
    return (
      <div dir="auto">
        {pieces}
        {text === '' ? <br /> : <Marked text={text} marks={marks} from={at} />}
      </div>
    );
  };
  // Typing renders the view at each key, and a long translation has thousands of phrases.
  const shown = useMemo(() => lines.map(showLine), [lines, active?.line, active?.phrase]);
  return (
    <div
      class="target text"
      role="toolbar"
      aria-label="Translation"
      aria-busy={isStale}
      lang={language}
      onKeyDown={moveFocus}
    >
      {shown}
    </div>
  );
}
