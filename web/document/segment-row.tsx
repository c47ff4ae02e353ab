import type { VNode } from 'preact';
import type { SegmentTranslation } from '../api.js';
import { notices } from '../kit/notices.js';
import { Confidence, tagOf, Warnings, type Languages } from '../kit/parts.js';
import { DoneBox, type RowHandle } from '../review/rows.js';
import type { SegmentChoices } from './choices.js';

interface Props {
  readonly row: number;
  readonly choices: SegmentChoices;
  readonly languages: Languages;
  readonly handle: RowHandle;
  /** The draft was made before the latest lesson. */
  readonly isStale: boolean;
}

function Provenance({ origin, percent, confidence, warnings }: SegmentTranslation): VNode {
  return (
    <>
      <li class="chip">{origin === 'machine' ? 'machine translation' : `${percent}% match`}</li>
      {confidence !== undefined && (
        <li>
          <Confidence value={confidence} />
        </li>
      )}
      <Warnings warnings={warnings} />
    </>
  );
}

export function SegmentLine({ row, choices, languages, handle, isStale }: Props): VNode {
  const { key, source, context, note } = choices.segments[row];
  const { text, isConfirmed } = choices.of(row);
  const draft = choices.proposals.get(row);
  const isOwn = isConfirmed || (draft !== undefined && text !== draft.text);
  const id = `segment-${row}`;
  const confirm = (): boolean => {
    const fault = choices.faultOf(row);
    if (fault) notices.fail(`segment ${row + 1}: ${fault}`);
    else choices.change(row, { isConfirmed: true });
    if (!fault && notices.latest?.isError) notices.show(undefined);
    return !fault;
  };
  return (
    <li class={`segment ${handle.isActive ? 'active' : ''}`}>
      <span class="number hint">{row + 1}</span>
      <label for={id} lang={tagOf(languages.from)} dir="auto">
        {source}
      </label>
      <div class="growing" data-text={text}>
        <textarea
          id={id}
          class="field"
          rows={1}
          aria-describedby={`${id}-context ${id}-facts`}
          tabIndex={handle.isActive ? 0 : -1}
          lang={tagOf(languages.to)}
          dir="auto"
          enterkeyhint="next"
          placeholder={draft ? '' : 'Translating…'}
          value={text}
          onFocus={handle.activate}
          onInput={({ currentTarget: { value } }) =>
            choices.change(row, { text: value.replace(/\r?\n/g, ' '), isConfirmed: false })
          }
          onKeyDown={(event) => handle.onKeyDown(event, confirm)}
        />
      </div>
      <DoneBox
        label={`Segment ${row + 1} confirmed`}
        isDone={isConfirmed}
        handle={handle}
        onDone={(isDone) => (isDone ? confirm() : choices.change(row, { isConfirmed: false }))}
      />
      <p class="hint context" id={`${id}-context`} dir="auto">
        {[key !== source && key !== String(row + 1) && key, context, note].filter(Boolean).join(' · ')}
      </p>
      <ul class="findings" id={`${id}-facts`}>
        {isOwn ? (
          <li class="chip">{isConfirmed ? 'confirmed' : 'edited, not confirmed'}</li>
        ) : (
          draft && <Provenance {...draft} />
        )}
        {!isOwn && draft && isStale && <li class="chip new">updating</li>}
      </ul>
    </li>
  );
}
