import type { Component } from '../engine/component.js';
import { bitextOf } from '../engine/prepared-corpus.js';
import { contextFeature } from './feature.js';
import type { ContextNetwork } from './network.js';

export interface NeuralParts {
  readonly context?: ContextNetwork;
  /** Over a base, whose network has not seen the user's words: one of the user's pairs alone. */
  readonly ownContext?: ContextNetwork;
}

export interface NeuralSettings {
  readonly neural: boolean;
  /** Whether the network reads the notes on an analysed source. */
  readonly neuralSyntax: boolean;
}

export const neuralComponent: Component<NeuralParts, NeuralSettings> = {
  name: 'neural',
  parts: { context: { version: 1 }, ownContext: { version: 1 } },
  settings: {
    defaults: { neural: true, neuralSyntax: true },
    fast: { neural: false },
    schema: (z) => ({ neural: z.boolean(), neuralSyntax: z.boolean() }),
  },
  async trainer() {
    const { trainNetwork } = await import('./tasks.js');
    return {
      async train({ sample, base }, training, earlier) {
        const { neural, neuralSyntax } = training.settings;
        if (!neural) return {};
        const source = neuralSyntax ? sample.source : { ...sample.source, notes: undefined };
        const name = base?.context ? 'ownContext' : 'context';
        return { [name]: earlier?.[name] ?? (await trainNetwork(name, bitextOf({ ...sample, source }), training)) };
      },
    };
  },
  open: ({ parts }) => ({
    features: (['context', 'ownContext'] as const).flatMap((name) =>
      parts[name] ? { ...contextFeature(parts[name]), name } : [],
    ),
  }),
};
