import type { Component } from '../engine/component.js';
import { bitextOf } from '../engine/prepared-corpus.js';
import { contextFeature } from './feature.js';
import type { ContextNetwork } from './network.js';

interface NeuralSettings {
  readonly neural: boolean;
  /** Whether the network reads the notes on an analysed source. */
  readonly neuralSyntax: boolean;
}

export const neuralComponent: Component<{ readonly context?: ContextNetwork }, NeuralSettings> = {
  name: 'neural',
  parts: { context: { version: 1 } },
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
        const known = earlier?.context ?? base?.context;
        return { context: known ?? (await trainNetwork(bitextOf({ ...sample, source }), training)) };
      },
    };
  },
  open: ({ parts: { context } }) => ({ features: context && [contextFeature(context)] }),
};
