// Reads the raters' files, and the key of the survey that they answer.
import { existsSync, statSync } from 'node:fs';
import { z } from 'zod';
import { DataError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { readJsonFile } from '../../pipeline/config.js';
import { FORMAT_VERSION, KEY_FORMAT, RATINGS_FORMAT, SCALES, type ScaleName } from './scales.js';
import { keyFile } from './survey.js';

const scale = (name: ScaleName): z.ZodInt => z.int().min(1).max(SCALES[name].choices.length);

const answerSchema = z.object({
  item: z.int().min(0),
  familiarity: scale('familiarity'),
  naturalness: scale('naturalness').optional(),
  meaning: scale('meaning').optional(),
  comment: z.string().optional(),
});
const ratingsSchema = z.object({
  survey: z.string().regex(/^[0-9a-f]+$/),
  rater: z.string(),
  savedAt: z.iso.datetime({ offset: true }).optional(),
  answers: z.array(answerSchema),
});
const keySchema = z.object({
  systems: z.array(z.string()),
  items: z.array(z.object({ source: z.string(), translation: z.string(), systems: z.array(z.string()) })),
});

export type Answer = z.output<typeof answerSchema>;

export interface Ratings extends z.output<typeof keySchema> {
  /** For each rater, the answers. */
  readonly raters: readonly (readonly Answer[])[];
}

async function readVersioned<Content>(file: string, format: string, schema: z.ZodType<Content>): Promise<Content> {
  const json = (await readJsonFile(file)) as { format?: unknown; version?: unknown } | null;
  if (json?.format !== format) throw new DataError(`expected a file with "format": "${format}"`, { file });
  if (json.version !== FORMAT_VERSION)
    throw new DataError(
      `it has format version ${JSON.stringify(json.version)}, and this Fuge reads version ${FORMAT_VERSION}`,
      { file },
    );
  const { data, error } = schema.safeParse(json);
  if (error) throw new DataError(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`, { file });
  return data;
}

type Saved = z.output<typeof ratingsSchema> & { readonly file: string };

/** Of files that do not say when they were saved, the fuller is the newer, since answers are never taken away. */
function byAge(a: Saved, b: Saved): number {
  const saved = ({ savedAt }: Saved): number => (savedAt ? Date.parse(savedAt) : 0);
  const written = ({ file }: Saved): number => statSync(file).mtimeMs;
  return saved(a) - saved(b) || a.answers.length - b.answers.length || written(a) - written(b);
}

/** A rater may have saved more than once. Only the newest file counts, in whatever order they are given. */
export async function readRatings(folder: string, files: readonly string[], reporter: Reporter): Promise<Ratings> {
  const read: Saved[] = [];
  for (const file of files) read.push({ file, ...(await readVersioned(file, RATINGS_FORMAT, ratingsSchema)) });
  const [{ survey }] = read;
  if (!existsSync(keyFile(folder, survey)))
    throw new DataError(`it answers the survey ${survey}, whose key is not in ${folder}`, { file: files[0] });
  const key = await readVersioned(keyFile(folder, survey), KEY_FORMAT, keySchema);
  const newest = new Map<string, Saved>();
  for (const saved of read) {
    const { file, survey: answered, rater, answers } = saved;
    if (answered !== survey) throw new DataError(`it answers another survey than ${files[0]} does`, { file });
    const seen = new Set<number>();
    for (const { item } of answers) {
      if (item >= key.items.length) throw new DataError(`the survey has no item ${item}`, { file });
      if (seen.has(item)) throw new DataError(`item ${item} is answered twice`, { file });
      seen.add(item);
    }
    if (byAge(saved, newest.get(rater) ?? saved) >= 0) newest.set(rater, saved);
  }
  for (const saved of read) {
    const counted = newest.get(saved.rater) as Saved;
    if (counted !== saved)
      reporter.warn(`${saved.file}: left out, as ${counted.file} is a newer file from the same rater`);
  }
  return { ...key, raters: Array.from(newest.values(), ({ answers }) => answers) };
}
