import { z } from 'zod';
import { SPLITTER_NAMES } from '../../compounds/model.js';

/** The settings of `train` that have to do with compounds. */
export const compoundSettingsShape = {
  compounds: z.enum(['on', 'off']),
  splitter: z.enum(SPLITTER_NAMES),
  tagLm: z.boolean(),
  boost: z.boolean(),
  punish: z.boolean(),
  coin: z.boolean(),
};
