// Small pieces that the pages share.
import { useId } from 'preact/hooks';
import type { ComponentChildren, VNode } from 'preact';
import type { Example, ModelSummary, Warning } from '../../src/server/shapes.js';
import { capitalised } from './notices.js';

export type Languages = Pick<ModelSummary, 'from' | 'to'>;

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

/** Why the thing beside it is missing or out of date. */
export function Fault({ text }: { text?: string }): VNode {
  return (
    <p class="error" role="alert">
      {text}
    </p>
  );
}

export function Warnings({ warnings = [] }: { warnings?: readonly Warning[] }): VNode {
  return (
    <>
      {warnings.map(({ message }) => (
        <li class="chip missing">
          <span class="unseen">Warning: </span>
          {capitalised(message)}
        </li>
      ))}
    </>
  );
}

/** What reading a file gave cause to say, without the advice that is meant for the command line. */
export function FileWarnings({ warnings }: { warnings: readonly string[] }): VNode {
  return (
    <ul class="findings">
      {warnings.map((message) => (
        <li class="chip new">{message.replace(/; --\w.*/, '')}</li>
      ))}
    </ul>
  );
}

interface MenuProps {
  readonly label: string;
  /** Each value, with its name. */
  readonly options: Readonly<Record<string, string>> | readonly (readonly [string, string])[];
  readonly value: string;
  readonly onValue: (value: string) => void;
}

export function Menu({ label, options, value, onValue }: MenuProps): VNode {
  const pairs = Array.isArray(options) ? options : Object.entries(options);
  return (
    <select aria-label={label} value={value} onChange={(event) => onValue(event.currentTarget.value)}>
      {pairs.map(([own, name]) => (
        <option value={own}>{name}</option>
      ))}
    </select>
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

export const isSure = (confidence: number): boolean => confidence >= 0.7;
export const isUnlikely = (confidence: number): boolean => confidence < 0.4;

export function Confidence({ value }: { value: number }): VNode {
  return (
    <span class={`confidence ${isSure(value) ? 'high' : isUnlikely(value) ? 'low' : 'middling'}`}>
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

export function Examples(props: { examples: readonly (Example & { of: Example })[]; model: Languages }): VNode {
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
