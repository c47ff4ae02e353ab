import type { Component } from '../engine/component.js';
import { bitextOf } from '../engine/prepared-corpus.js';
import { contextFeature } from './feature.js';
import type { ContextNetwork } from './network.js';

export const neuralComponent: Component<{ readonly context?: ContextNetwork }, { readonly neural: boolean }> = {
  name: 'neural',
  parts: { context: { version: 1 } },
  settings: { defaults: { neural: true }, fast: { neural: false }, schema: (z) => ({ neural: z.boolean() }) },
  async trainer() {
    const { trainNetwork } = await import('./tasks.js');
    return {
      train: async ({ sample, base }, training, earlier) =>
        training.settings.neural
          ? { context: earlier?.context ?? base?.context ?? (await trainNetwork(bitextOf(sample), training)) }
          : {},
    };
  },
  open: ({ parts: { context } }) => ({ features: context && [contextFeature(context)] }),
};
