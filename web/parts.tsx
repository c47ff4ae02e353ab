// Small pieces that the views share.
import { useId } from 'preact/hooks';
import type { ComponentChildren, VNode } from 'preact';
import type { Example, ModelSummary, ServerSettings } from './api.js';

export interface ViewProps {
  readonly model: ModelSummary;
  readonly server: ServerSettings;
  /** Changes when the model has been taught or retrained. */
  readonly revision: string;
  readonly onLearned: () => void;
}

const ORIGINS: Readonly<Record<string, string>> = {
  table: 'phrase table',
  copied: 'copied as it is',
  coined: 'coined',
  variant: 'another form of a known word',
  learned: 'from a correction',
  memory: 'translation memory',
};

export const originName = (origin: string): string => ORIGINS[origin] ?? origin;
export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
export const signed = (value: number, digits: number = 2): string =>
  value
    .toFixed(digits)
    .replace(/^-(0\.0+)$/, '$1')
    .replace('-', '−');

/** Codes such as `nb_NO` are not valid in a `lang` attribute. */
export const tagOf = (code: string): string => code.replaceAll('_', '-');

export function Card(props: { title: string; class?: string; children: ComponentChildren }): VNode {
  const id = useId();
  return (
    <section class={`card ${props.class ?? ''}`} aria-labelledby={id}>
      <h2 id={id}>{props.title}</h2>
      {props.children}
    </section>
  );
}

/** Both regions are always there, since a screen reader only notices changes to one that it already knows. */
export function Messages({ note, error }: { note?: string; error?: string }): VNode {
  return (
    <>
      <p class="note" role="status">
        {note}
      </p>
      <p class="error" role="alert">
        {error && error[0].toUpperCase() + error.slice(1)}
      </p>
    </>
  );
}

/** A bar to the left or right of a middle line. The figure beside it says the same to a screen reader. */
export function SignedBar({ value, scale }: { value: number; scale: number }): VNode {
  return (
    <span class="bar" aria-hidden="true">
      <span
        class={value < 0 ? 'minus' : 'plus'}
        style={{ width: `${50 * Math.min(1, Math.abs(value) / (scale || 1))}%` }}
      />
    </span>
  );
}

export function Confidence({ value }: { value: number }): VNode {
  return (
    <span class={`confidence ${value < 0.4 ? 'low' : value < 0.7 ? 'middling' : 'high'}`}>
      <span class="gauge" aria-hidden="true">
        <span style={{ width: percent(value) }} />
      </span>
      <span class="unseen">confidence </span>
      {percent(value)}
    </span>
  );
}

function Emphasised({ text, part }: { text: string; part: string }): VNode {
  const start = part ? text.toLowerCase().indexOf(part.toLowerCase()) : -1;
  if (start < 0) return <>{text}</>;
  return (
    <>
      {text.slice(0, start)}
      <b>{text.slice(start, start + part.length)}</b>
      {text.slice(start + part.length)}
    </>
  );
}

export function Examples(props: { examples: readonly (Example & { of: Example })[]; model: ModelSummary }): VNode {
  if (props.examples.length === 0) return <p class="hint">None in the training data.</p>;
  return (
    <ul class="examples">
      {props.examples.map(({ source, target, of }) => (
        <li>
          <span lang={tagOf(props.model.from)} dir="auto">
            <Emphasised text={source} part={of.source} />
          </span>
          <span lang={tagOf(props.model.to)} dir="auto">
            <Emphasised text={target} part={of.target} />
          </span>
        </li>
      ))}
    </ul>
  );
}
