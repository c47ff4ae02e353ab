// The answers of our own routes. The web page imports the types, so nothing here may depend on Node.
import { z } from 'zod';
import { SEGMENT_ORIGINS } from '../formats/documents/provenance.js';
import { GENDERS, TERM_STATUSES } from '../formats/termbase/entry.js';

export const namedValues = z.record(z.string(), z.array(z.number()));
const range = z.tuple([z.number(), z.number()]).describe('Start and end, in UTF-16 code units.');
const share = z.number().describe('From 0 to 1.');

export const example = z.object({ source: z.string(), target: z.string() });

const gender = z.enum(GENDERS);
const status = z.enum(TERM_STATUSES);
const forms = z.array(z.object({ text: z.string(), features: z.string().optional() })).readonly();

export const termFacts = z
  .object({
    partOfSpeech: z.string().describe('A universal tag, such as NOUN.'),
    gender,
    forms,
    status,
    doNotTranslate: z.boolean(),
    caseSensitive: z.boolean(),
    definition: z.string(),
    context: z.string(),
    subject: z.string(),
  })
  .partial();

export const entry = example.extend({
  kind: z
    .enum(['correction', 'term'])
    .describe('A correction is a whole segment; a term is obeyed wherever it occurs.'),
  sense: z.string().optional().describe('Tells apart entries of one kind and source.'),
  ...termFacts.shape,
});

const alternative = z.object({
  text: z.string(),
  score: z.number(),
  inPlace: z
    .object({ before: z.string(), after: z.string(), text: z.string() })
    .optional()
    .describe('If it changes its neighbours, as in a compound: `text` replaces the phrase with `before` and `after`.'),
});

export const warning = z.object({ kind: z.string(), message: z.string() });

const phrase = z.object({
  source: z.string(),
  target: z.string(),
  sourceRange: range,
  targetRange: range,
  origin: z.string().describe('Where the translation came from; "copied" for an unknown word.'),
  features: namedValues.optional(),
  alternatives: z.array(alternative).optional(),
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
  warnings: z.array(warning).optional().describe('What the checks found lost, added or reversed.'),
  sentences: z.array(z.object({ sourceRange: range, targetRange: range })).describe('The parts to correct one by one.'),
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

const termRow = z.object({
  term: z.string(),
  target: z.string().describe('The translation that the file has.'),
  isDraft: z.boolean().describe('It is a candidate that nobody has reviewed.'),
  facts: termFacts,
  context: z.array(z.string()).describe('The other cells, each with its heading.'),
});

export const termList = z.object({
  id: z.string().describe('The same whenever this file is read in this way for this model.'),
  terms: z.array(z.string()).describe('One for each row; empty where the row has none.'),
  rows: z.array(termRow),
  columns: z.array(z.string()),
  column: z.number().describe('The column of the terms, counted from 1.'),
  header: z.number().describe('The line of the header, or 0.'),
  sheet: z.string().optional(),
  format: z.enum(['lines', 'csv', 'tsv', 'xlsx', 'tbx']),
  warnings: z.array(z.string()),
});

export const sheetPreview = z.object({
  name: z.string().describe('Empty unless the file is a workbook.'),
  rows: z.array(z.object({ line: z.number(), cells: z.array(z.string()).readonly() })),
});

export const termChoice = z.object({
  row: z.int().min(0).optional().describe('Counted from 0. Default: every row that has the term.'),
  term: z.string(),
  text: z.string(),
  reviewed: z.boolean().optional(),
  gender: gender.or(z.literal('')).optional(),
  status: status.or(z.literal('')).optional(),
});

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
      untranslated: z.array(z.string()).optional().describe('Source words that it copies or only respells.'),
      gender: gender.optional(),
      forms: forms.optional(),
    }),
  ),
  unknown: z.array(z.string()),
});

export const segmentList = z.object({
  id: z.string().describe('The same whenever this file is read for this model.'),
  format: z.string(),
  segments: z
    .array(
      z.object({
        key: z.string(),
        source: z.string().describe('With its markup as <g1>…</g1> and <x2/>.'),
        context: z.string().optional(),
        note: z.string().optional(),
      }),
    )
    .readonly(),
  warnings: z.array(z.string()),
});

export const segmentTranslation = z.object({
  text: z.string(),
  origin: z.enum(SEGMENT_ORIGINS),
  percent: z.number().optional().describe('Of a match.'),
  confidence: share.optional(),
  warnings: z.array(warning).readonly().optional(),
});

export type SegmentList = z.output<typeof segmentList>;
export type SegmentTranslation = z.output<typeof segmentTranslation>;
export type Example = z.output<typeof example>;
export type Entry = z.output<typeof entry>;
export type Alternative = z.output<typeof alternative>;
export type { Warning } from '../core/warning.js';
export type Phrase = z.output<typeof phrase>;
export type Explanation = z.output<typeof explanation>;
export type ModelSummary = z.output<typeof modelSummary>;
export type TermFacts = z.output<typeof termFacts>;
export type TermRow = z.output<typeof termRow>;
export type SheetPreview = z.output<typeof sheetPreview>;
export type TermList = z.output<typeof termList>;
export type TermChoice = z.output<typeof termChoice>;
export type TermResult = z.output<typeof termResult>;
