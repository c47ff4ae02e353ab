import type { VNode } from 'preact';
import type { ModelSummary, ViewProps } from '../api.js';
import { Card, count, signed, SignedBar } from '../kit/parts.js';
import { featureName } from './features.js';
import { WeightSliders } from './sliders.js';

function Tile({ label, value, detail }: { label: string; value: string; detail: string }): VNode {
  return (
    <div class="card">
      <dt>{label}</dt>
      <dd class="value">{value}</dd>
      <dd class="hint">{detail}</dd>
    </div>
  );
}

function Summary({ model: { data, dev, vocabulary } }: { model: ModelSummary }): VNode {
  const dropped = Object.values(data?.dropped ?? {}).reduce((sum, pairs) => sum + pairs, 0);
  const scored = dev ? `on ${count(dev.sentences, 'dev sentence')}` : 'no dev data';
  const sides = [
    ['Source', data?.sourceWords, vocabulary.source],
    ['Target', data?.targetWords, vocabulary.target],
  ] as const;
  return (
    <dl class="tiles">
      <Tile
        label="Training pairs"
        value={data?.pairs.toLocaleString('en') ?? '–'}
        detail={data ? `${dropped.toLocaleString('en')} left out` : 'not recorded'}
      />
      {sides.map(([name, words, distinct]) => (
        <Tile
          label={`${name} words`}
          value={words?.toLocaleString('en') ?? '–'}
          detail={`${distinct.toLocaleString('en')} in the vocabulary`}
        />
      ))}
      <Tile label="BLEU" value={dev?.bleu.toFixed(1) ?? '–'} detail={scored} />
      <Tile label="chrF" value={dev?.chrf.toFixed(1) ?? '–'} detail={scored} />
    </dl>
  );
}

function Weights({ weights }: Pick<ModelSummary, 'weights'>): VNode {
  // A few fixed weights are huge, and would flatten all other bars.
  const sizes = Object.values(weights)
    .flat()
    .map(Math.abs)
    .sort((a, b) => a - b);
  const scale = sizes[Math.floor(0.85 * sizes.length)];
  return (
    <table class="figures" aria-label="Weights">
      <tbody>
        {Object.entries(weights).flatMap(([name, values]) =>
          values.map((value, index) => (
            <tr>
              <th scope="row">{values.length > 1 ? `${featureName(name)} ${index + 1}` : featureName(name)}</th>
              <td>
                <SignedBar value={value} scale={scale} />
              </td>
              <td>{signed(value, 3)}</td>
            </tr>
          )),
        )}
      </tbody>
    </table>
  );
}

function Facts({ label, facts }: { label: string; facts: Readonly<Record<string, unknown>> }): VNode {
  return (
    <table class="figures facts" aria-label={label}>
      <tbody>
        {Object.entries(facts).map(([name, value]) => (
          <tr>
            <th scope="row">{name}</th>
            <td>{typeof value === 'string' ? value : JSON.stringify(value)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ModelView(props: ViewProps): VNode {
  const { model } = props;
  const dropped = model.data?.dropped ?? {};
  return (
    <>
      <Summary model={model} />
      <WeightSliders {...props} />
      <div class="columns">
        <Card title="Weights">
          <Weights weights={model.weights} />
        </Card>
        <Card title="Settings">
          <Facts label="Settings" facts={model.settings} />
        </Card>
        {Object.keys(dropped).length > 0 && (
          <Card title="Pairs left out">
            <Facts label="Pairs left out" facts={dropped} />
          </Card>
        )}
      </div>
    </>
  );
}
