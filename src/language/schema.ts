// What a language profile may hold; docs/languages.md describes each section. Only a user's profile is checked when it
// is read. The tests check the package's own, since loading the schema library would slow every start.
import { z } from 'zod';
import { DataError } from '../core/errors.js';

/** Items with spaces between them. */
const list = z.string();
const lines = z.array(list).readonly();
const pattern = z.string().refine((text) => {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}, 'not a regular expression');
const rewrites = z.array(z.tuple([pattern, z.string()]).readonly()).readonly();

const abbreviations = z.strictObject({
  /** Those that never end a sentence, in lower case and without their last stop. */
  always: list,
  /** Those that do not when a number follows. */
  beforeNumber: list,
  /** Whether "3." means "third". */
  ordinals: z.boolean().optional(),
  capitalNouns: z.boolean().optional(),
});

const joint = z
  .strictObject({
    drop: z.string(),
    vowel: z.string().length(2),
    doubles: z.boolean(),
    add: z.string(),
    after: z.string(),
    share: z.number().positive().max(1),
  })
  .partial();

/** The fields mean what they do in compounds/profile.ts. An ending is `add` or `drop>add`. */
const compounds = z
  .strictObject({
    compounds: z.boolean(),
    capitalNouns: z.boolean(),
    reducesTripleConsonants: z.boolean(),
    joints: z.array(joint).refine(([first]) => first && !first.drop && !first.add, 'the first must change nothing'),
    usualLinks: z.record(z.string(), list),
    stems: z.record(z.string(), z.string()),
    nounEndings: list,
    otherEndings: list,
    prefixes: list,
    particles: list,
    suffixes: list,
    determiners: list,
    verbMarkers: list,
    conjunctions: list,
    functionWords: list,
  })
  .partial();

const paradigm = z.strictObject({
  endings: list,
  weight: z.number().positive(),
  stem: pattern.optional(),
  features: z.string().optional(),
});

const inflectionTable = z.strictObject({
  upos: z.enum(['NOUN', 'PROPN', 'VERB', 'AUX', 'ADJ', 'ADV', 'DET', 'PRON', 'NUM']),
  slots: z.record(z.string(), z.number()),
  paradigms: z.array(paradigm).readonly(),
  irregular: lines.optional(),
  lemmaEndings: lines.optional(),
  lemmas: lines.optional(),
});

/** The fields mean what they do in morphology/profile.ts. */
const morphology = z
  .strictObject({
    words: z.record(z.string(), lines),
    tables: z.array(inflectionTable).readonly(),
    follows: z.record(z.string(), lines),
    changes: z.record(z.string(), z.strictObject({ apply: rewrites, undo: rewrites })),
    spelling: rewrites,
  })
  .partial();

/** How the sentences of a source language are built. An item of a list may have a cost, as in `that:0.5`. */
const syntax = z.strictObject({
  /** Words of grammar, by their tag in grammar/tags.ts. */
  words: z.record(z.string(), list),
  /** For a tag, the tags and groups of tags that may come next. */
  follows: z.record(z.string(), list),
  groups: z.record(z.string(), list),
  determiners: z.strictObject({ definite: list, indefinite: list, demonstrative: list, possessive: list }),
  /** Pronouns and auxiliaries that show a plural. */
  plural: list,
  /** The preposition that a genitive can stand for. */
  partitive: z.string(),
  adverbEnding: z.string(),
  /** Words that are mostly verbs, and adjectives that no ending gives away. */
  verbs: lines,
  adjectives: lines,
});

const profileSchema = z.strictObject({
  code: z.string().regex(/^[A-Za-z]{2,3}$/, 'expected a language code of two or three letters'),
  functionWords: list.optional(),
  negations: list.optional(),
  abbreviations: abbreviations.optional(),
  /** gettext's `Plural-Forms`. */
  pluralForms: z.string().optional(),
  compounds: compounds.optional(),
  morphology: morphology.optional(),
  syntax: syntax.optional(),
  /** Sets of rules, which transfer/rules.ts parses. */
  transfer: z.array(z.record(z.string(), z.unknown())).optional(),
});

/** All that is known of a language before any text has been read. Plain data. */
export type Language = Readonly<z.output<typeof profileSchema>>;

export function checkProfile(json: unknown, file: string): Language {
  const { data, error } = profileSchema.safeParse(json);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new DataError(`not a language profile: ${faults.slice(0, 5).join('; ')}`, { file });
}
