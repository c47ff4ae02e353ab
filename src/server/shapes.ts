// The answers of our own routes. The web page imports the types, so nothing here may depend on Node.
import { z } from 'zod';

export const namedValues = z.record(z.string(), z.array(z.number()));
const range = z.tuple([z.number(), z.number()]).describe('Start and end, in UTF-16 code units.');
const share = z.number().describe('From 0 to 1.');

export const example = z.object({ source: z.string(), target: z.string() });

export const entry = example.extend({
  kind: z
    .enum(['correction', 'term'])
    .describe('A correction is a whole segment; a term is obeyed wherever it occurs.'),
});

const phrase = z.object({
  source: z.string(),
  target: z.string(),
  sourceRange: range,
  targetRange: range,
  origin: z.string().describe('Where the translation came from; "copied" for an unknown word.'),
  features: namedValues.optional(),
  alternatives: z.array(z.object({ text: z.string(), score: z.number() })).optional(),
});

export const explanation = z.object({
  source: z.string(),
  text: z.string(),
  score: z.number().describe('The weighted sum of the features.'),
  features: namedValues,
  phrases: z.array(phrase).describe('In target order.'),
  compounds: z.array(z.object({ text: z.string(), parts: z.array(z.string()), status: z.enum(['seen', 'new']) })),
  unknown: z.array(z.string()),
  match: z.enum(['exact', 'repaired', 'none']).describe('Whether the translation memory had the segment.'),
  confidence: share.optional(),
});

export const modelSummary = z.object({
  name: z.string(),
  from: z.string(),
  to: z.string(),
  fromName: z.string(),
  toName: z.string(),
  loadedAt: z.string(),
  data: z
    .object({
      pairs: z.number(),
      sourceWords: z.number(),
      targetWords: z.number(),
      dropped: z.record(z.string(), z.number()),
    })
    .optional(),
  dev: z.object({ sentences: z.number(), bleu: z.number(), chrf: z.number() }).optional(),
  vocabulary: z.object({ source: z.number(), target: z.number() }),
  settings: z.record(z.string(), z.unknown()),
  weights: namedValues,
});

export const termList = z.object({
  terms: z.array(z.string()).describe('One for each row; empty where the row has none.'),
  columns: z.array(z.string()),
  column: z.number().describe('The column of the terms, counted from 1.'),
  format: z.enum(['lines', 'csv', 'tsv', 'xlsx', 'tbx']),
  warnings: z.array(z.string()),
});

export const termChoice = z.object({ term: z.string(), text: z.string(), reviewed: z.boolean().optional() });

export const termResult = z.object({
  term: z.string(),
  candidates: z.array(
    z.object({
      text: z.string(),
      score: z.number(),
      confidence: share,
      origin: z.string(),
      parts: z.array(example),
      examples: z.array(example.extend({ part: z.number().describe('The index of the part that it shows.') })),
    }),
  ),
  unknown: z.array(z.string()),
});

export type Example = z.output<typeof example>;
export type Entry = z.output<typeof entry>;
export type Phrase = z.output<typeof phrase>;
export type Explanation = z.output<typeof explanation>;
export type ModelSummary = z.output<typeof modelSummary>;
export type TermList = z.output<typeof termList>;
export type TermChoice = z.output<typeof termChoice>;
export type TermResult = z.output<typeof termResult>;
