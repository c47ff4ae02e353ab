import { z } from 'zod';
import { MERGER_NAMES } from '../../compounds/merge/merger.js';
import { SPLITTER_NAMES } from '../../compounds/model.js';

const TAGSETS = ['reduced', 'extended', 'full'] as const;
export type Tagset = (typeof TAGSETS)[number];

/** The settings of `train` that have to do with compounds. */
export const compoundSettingsShape = {
  compounds: z.enum(['on', 'off']),
  splitter: z.enum(SPLITTER_NAMES),
  merger: z.enum(MERGER_NAMES),
  tagset: z.enum(TAGSETS),
  tagLm: z.boolean(),
  boost: z.boolean(),
  punish: z.boolean(),
  coin: z.boolean(),
};
