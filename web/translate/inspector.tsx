// Why the engine chose a phrase.
import type { VNode } from 'preact';
import type { Alternative, Example, ModelSummary, Phrase } from '../api.js';
import { featureName } from '../model/features.js';
import { Examples, originName, signed, SignedBar, tagOf } from '../kit/parts.js';
import { useAnswer } from '../use-answer.js';

/** The pointer crosses phrases on its way to the one that is meant. */
const POINTER_PAUSE_MS = 60;
const EXAMPLE_COUNT = 4;

interface Props {
  readonly phrase: Phrase;
  readonly model: ModelSummary;
  /** Left out if corrections cannot be saved. */
  readonly onAlternative?: (alternative: Alternative) => void;
}

function FeatureScores({ phrase, model }: Props): VNode {
  const scores = Object.entries(phrase.features ?? {})
    .map(([name, values]) => ({
      name,
      score: values.reduce((sum, value, index) => sum + value * (model.weights[name]?.[index] ?? 0), 0),
    }))
    .filter(({ score }) => Math.abs(score) >= 0.005)
    .sort((a, b) => Math.abs(b.score) - Math.abs(a.score));
  if (scores.length === 0) return <p class="hint">This phrase was not scored.</p>;
  return (
    <table class="figures" aria-label="Feature scores">
      <tbody>
        {scores.map(({ name, score }) => (
          <tr>
            <th scope="row">{featureName(name)}</th>
            <td>
              <SignedBar value={score} scale={Math.abs(scores[0].score)} />
            </td>
            <td>{signed(score)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Alternatives({ phrase, model, onAlternative }: Props): VNode {
  if (!phrase.alternatives?.length) return <p class="hint">The model has no others.</p>;
  return (
    <ul class="alternatives" aria-label="Alternatives">
      {phrase.alternatives.map((alternative) => (
        <li>
          <button
            disabled={!onAlternative}
            aria-current={alternative.text === phrase.target}
            onClick={() => onAlternative?.(alternative)}
          >
            <span lang={tagOf(model.to)}>{alternative.text}</span>
            <span class="figure">{signed(alternative.score)}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function Inspector(props: Props): VNode {
  const { source, target, origin } = props.phrase;
  const { model } = props;
  const body = { model: model.name, source, target, limit: EXAMPLE_COUNT };
  const examples = useAnswer<Example[]>(source ? { path: 'api/examples', body, delayMs: POINTER_PAUSE_MS } : undefined);
  return (
    <section class="card inspector" aria-label="About the phrase">
      <h2>
        <span lang={tagOf(model.from)}>{source}</span>
        <span class="hint"> → </span>
        <span lang={tagOf(model.to)}>{target}</span> <span class="chip">{originName(origin)}</span>
      </h2>
      <div>
        <h3>Alternatives</h3>
        <Alternatives {...props} />
      </div>
      <div>
        <h3>Weighted feature scores</h3>
        <FeatureScores {...props} />
      </div>
      <div aria-busy={examples.isStale}>
        <h3>Corpus examples</h3>
        {examples.answer && (
          <Examples examples={examples.answer.map((pair) => ({ ...pair, of: props.phrase }))} model={model} />
        )}
        {examples.error && <p class="error">{examples.error}</p>}
      </div>
    </section>
  );
}
