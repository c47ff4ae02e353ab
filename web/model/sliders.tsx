// Trying other weights for the compound features. They go with each request and never change the model.
import type { VNode } from 'preact';
import type { Explanation, ViewProps } from '../api.js';
import { useDraft } from '../kit/drafts.js';
import { Card, Fault, signed, tagOf } from '../kit/parts.js';
import { Marked, marksOf } from '../translate/marks.js';
import { useAnswer, type Answered } from '../use-answer.js';
import { featureName } from './features.js';

const SLIDERS: Readonly<Record<string, string>> = {
  boost: 'Counts a modifier that is followed by a head. Higher gives more compounds.',
  punish: 'Counts a modifier that is left without a head. Lower gives fewer of those.',
  tagLm: 'Scores the order of modifiers, heads and other words.',
};
const DRAG_PAUSE_MS = 40;

function Slider(props: { name: string; tuned: number; value: number; onValue: (value: number) => void }): VNode {
  const { name, tuned, value, onValue } = props;
  const reach = Math.max(2, Math.ceil(2 * Math.abs(tuned)));
  return (
    <div class="slider">
      <label for={name}>{featureName(name)}</label>
      <span class="figure">
        {signed(value)} <span class="hint">(tuned {signed(tuned)})</span>
      </span>
      <input
        id={name}
        type="range"
        min={-reach}
        max={reach}
        step={0.01}
        value={value}
        aria-describedby={`${name}-hint`}
        onInput={(event) => onValue(event.currentTarget.valueAsNumber)}
      />
      <p class="hint" id={`${name}-hint`}>
        {SLIDERS[name]}
      </p>
    </div>
  );
}

function Outcome(props: { title: string; lines: Answered<Explanation[]>; language: string; isLive?: boolean }): VNode {
  return (
    <div role="group" aria-label={props.title}>
      <h3>{props.title}</h3>
      <div
        class="outcome"
        aria-busy={props.lines.isStale}
        lang={props.language}
        aria-live={props.isLive ? 'polite' : 'off'}
      >
        {props.lines.answer?.map((line) => (
          <p dir="auto">
            <Marked text={line.text} marks={marksOf(line)} />
          </p>
        ))}
      </div>
    </div>
  );
}

export function WeightSliders({ model, server, revision, shown }: ViewProps): VNode {
  const [text, setText] = useDraft('sample', '');
  const [weights, setWeights] = useDraft<Record<string, [number]>>(`weights ${model.name}`, {});
  const names = Object.keys(SLIDERS).filter((name) => model.weights[name]?.length === 1);
  const isChanged = Object.keys(weights).length > 0;
  const asks = shown && names.length > 0 && text.trim() !== '';
  const body = { model: model.name, q: text };
  const path = 'api/explain';
  const tuned = useAnswer<Explanation[]>(asks ? { path, body, revision, delayMs: server.frontendTimeout } : undefined);
  const tried = useAnswer<Explanation[]>(
    asks && isChanged ? { path, body: { ...body, weights }, revision, delayMs: DRAG_PAUSE_MS } : undefined,
  );
  const isRecalled = tuned.answer?.some(({ match }) => match === 'exact');
  return (
    <Card title="Try other compound weights" class="trial">
      {names.length === 0 ? (
        <p class="hint">This model does not join compounds, so it has no boost, punish or tag LM weight.</p>
      ) : (
        <>
          <div>
            {names.map((name) => (
              <Slider
                name={name}
                tuned={model.weights[name][0]}
                value={(weights[name] ?? model.weights[name])[0]}
                onValue={(value) => setWeights({ ...weights, [name]: [value] })}
              />
            ))}
            <button onClick={() => setWeights({})}>Back to the tuned weights</button>
          </div>
          <div>
            <h3>
              <label for="sample">Sample text</label>
            </h3>
            <textarea
              id="sample"
              rows={3}
              lang={tagOf(model.from)}
              dir="auto"
              placeholder="Type a sentence with a few nouns in a row"
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
            <Outcome title="With the tuned weights" lines={tuned} language={tagOf(model.to)} />
            <Outcome
              title="With these weights"
              lines={isChanged ? { ...tried, answer: tried.answer ?? tuned.answer } : tuned}
              language={tagOf(model.to)}
              isLive
            />
            {isRecalled && <p class="hint">Weights do not change what comes from the translation memory.</p>}
            <Fault text={tuned.error ?? tried.error} />
          </div>
        </>
      )}
    </Card>
  );
}
