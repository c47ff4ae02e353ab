import type { VNode } from 'preact';
import type { TermResult } from '../../src/server/shapes.js';
import { Confidence, Examples, Menu, originName, tagOf, type Languages } from '../kit/parts.js';
import { DoneBox, type RowHandle } from '../review/rows.js';
import type { Choice, TermChoices } from './choices.js';

const GENDERS = {
  '': 'Gender not stated',
  masculine: 'masculine',
  feminine: 'feminine',
  neuter: 'neuter',
  common: 'common',
};
const STATUSES = { '': 'Status not stated', preferred: 'preferred', admitted: 'admitted', forbidden: 'forbidden' };

interface Props {
  readonly row: number;
  readonly choices: TermChoices;
  readonly languages: Languages;
  readonly handle: RowHandle;
}

interface Option {
  readonly text: string;
  readonly origin: string;
  readonly candidate?: TermResult['candidates'][number];
}

/** People's own words come first, unless the model has them too. */
function optionsOf(choices: TermChoices, row: number): Option[] {
  const { target, isDraft } = choices.rows[row];
  const { typed = '', text } = choices.of(row);
  const candidates = choices.proposals.get(row)?.candidates ?? [];
  const seen = new Set(['', ...candidates.map((candidate) => candidate.text)]);
  const own = [
    { text: typed, origin: 'typed' },
    { text: isDraft ? '' : target, origin: 'in the file' },
    { text, origin: 'chosen earlier' },
  ].filter((option) => !seen.has(option.text) && seen.add(option.text));
  return [
    ...own,
    ...candidates.map((candidate) => ({ text: candidate.text, origin: originName(candidate.origin), candidate })),
  ];
}

function Detail({ row, choices, languages, options, chosen }: Props & { options: Option[]; chosen: number }): VNode {
  const { gender = '', status = '' } = choices.factsOf(row);
  const candidate = options[chosen]?.candidate;
  return (
    <div class="detail">
      <div>
        <ul id={`term-${row}-list`} role="listbox" aria-label="Candidates" hidden={options.length === 0}>
          {options.map(({ text, origin, candidate: own }, rank) => (
            <li
              id={`term-${row}-${rank}`}
              role="option"
              aria-selected={rank === chosen}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => choices.change(row, { text })}
            >
              <span lang={tagOf(languages.to)}>{text}</span>
              <span class="hint">{[own?.gender, origin].filter(Boolean).join(' · ')}</span>
              {own && <Confidence value={own.confidence} />}
            </li>
          ))}
        </ul>
        <div class="row">
          <Menu
            label="Gender"
            options={GENDERS}
            value={gender}
            onValue={(value) => choices.change(row, { gender: value as Choice['gender'] })}
          />
          <Menu
            label="Status"
            options={STATUSES}
            value={status}
            onValue={(value) => choices.change(row, { status: value as Choice['status'] })}
          />
        </div>
      </div>
      {candidate && (
        <div class="evidence">
          <p class="hint">{candidate.parts.map(({ source, target }) => `${source} → ${target}`).join('; ')}</p>
          {candidate.forms && (
            <p class="hint">
              Forms: <span lang={tagOf(languages.to)}>{candidate.forms.map(({ text }) => text).join(', ')}</span>
            </p>
          )}
          <Examples
            examples={candidate.examples.map((pair) => ({ ...pair, of: candidate.parts[pair.part] }))}
            model={languages}
          />
        </div>
      )}
    </div>
  );
}

/** The field is a combo box: the arrow keys go through the candidates, and anything may be typed instead. */
export function TermLine(props: Props): VNode {
  const { row, choices, languages, handle } = props;
  const { isActive } = handle;
  const { term, context } = choices.rows[row];
  const { text, reviewed } = choices.of(row);
  const { gender, status } = choices.factsOf(row);
  const result = choices.proposals.get(row);
  const options = optionsOf(choices, row);
  const chosen = options.findIndex((option) => option.text === text);
  const confidence = options[chosen]?.candidate?.confidence;
  const id = `term-${row}`;
  const confirm = (): boolean => {
    const isReady = text !== '' || result !== undefined;
    if (isReady) choices.change(row, {});
    return isReady;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.altKey || event.isComposing ? undefined : { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return handle.onKeyDown(event, confirm);
    event.preventDefault();
    const next = options[chosen + step];
    if (next) choices.change(row, { text: next.text });
  };
  return (
    <li class={`term ${isActive ? 'active' : ''}`}>
      <label for={id} lang={tagOf(languages.from)} dir="auto">
        {term}
      </label>
      <input
        id={id}
        class="field"
        role="combobox"
        aria-expanded={isActive && options.length > 0}
        aria-controls={isActive ? `${id}-list` : undefined}
        aria-activedescendant={isActive && chosen >= 0 ? `${id}-${chosen}` : undefined}
        aria-describedby={`${id}-context ${id}-facts`}
        tabIndex={isActive ? 0 : -1}
        lang={tagOf(languages.to)}
        dir="auto"
        autocomplete="off"
        autocapitalize="off"
        enterkeyhint="next"
        placeholder={result ? '' : 'Translating…'}
        value={text}
        onFocus={handle.activate}
        onInput={({ currentTarget: { value } }) => choices.change(row, { text: value, typed: value })}
        onKeyDown={onKeyDown}
      />
      <DoneBox
        label={`${term} reviewed`}
        isDone={reviewed}
        handle={handle}
        onDone={(isDone) => choices.change(row, { reviewed: isDone })}
      />
      <p class="hint context" id={`${id}-context`} dir="auto">
        {context.join(' · ')}
      </p>
      <ul class="findings" id={`${id}-facts`}>
        {confidence !== undefined && (
          <li>
            <Confidence value={confidence} />
          </li>
        )}
        {gender && <li class="chip">{gender}</li>}
        {status && <li class={`chip ${status === 'forbidden' ? 'missing' : ''}`}>{status}</li>}
        {!reviewed && Boolean(result?.unknown.length) && (
          <li class="chip missing">Unknown: {result?.unknown.join(', ')}</li>
        )}
      </ul>
      {isActive && <Detail {...props} options={options} chosen={chosen} />}
    </li>
  );
}
