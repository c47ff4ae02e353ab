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

const polarity = z
  .strictObject({
    /** `won't=will+not` */
    contractions: lines,
    /** Words such as "unable", whose translation must be negative too, in whatever way. */
    strong: list,
    /** Matches the words that may stand for a negation, such as "missing". */
    implied: pattern,
    /** Pairs of words in which a negation need not be translated as one: `not+only`. */
    idioms: list,
    /** What each negation means, for a model that has not learned it: `aldri=never`. */
    meanings: list,
  })
  .partial();

/** In a list of values, `seven=7` or `sju/syv=7`. */
const quantities = z
  .strictObject({
    numbers: lines,
    /** The word inside "two hundred and one". */
    and: z.string(),
    /** Words that may translate a number without being one: `twice=2`. */
    related: lines,
    /** The ending of an ordinal in digits: one for all, or those of 1, 2, 3 and the rest. */
    ordinal: list,
    /** The words that say "on" a date, that may stand inside one, and that go before and after a time. */
    onDate: z.string(),
    inDate: list,
    atTime: z.string(),
    afterTime: z.string(),
    dayPeriods: list,
    /** Units that are easily mistranslated, with their names in `Intl`: `ft/feet=foot`. */
    measures: lines,
    /** After these, a measure that is also a function word is a measure: "2 in wide". */
    dimensions: list,
    /** Words that show the number before them to be an amount. Those of `und` are symbols, and are copied. */
    units: lines,
    /** Words that show a number with a point to be a version or a section. */
    versions: list,
  })
  .partial();

const names = z
  .strictObject({
    /** Given names, then those that are ordinary words too. */
    given: lines,
    alsoWords: lines,
    /** Surnames that are ordinary words. */
    surnames: lines,
    /** Makers and products; then products whose names are ordinary words, with `+` between several. */
    brands: lines,
    products: lines,
    /** Words that open and that close a name: "Dr", "Inc". */
    titles: list,
    suffixes: list,
    /** Words that suggest a name, or a label of the interface, beside words with capitals. */
    beforeName: list,
    beforeLabel: list,
    afterLabel: list,
  })
  .partial();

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
    hyphenBetween: list.regex(/^(\p{Ll}{2}( |$))*$/u, 'expected pairs of small letters, as in "aa ee"'),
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
  /** The word that may be left out at the start of a clause. */
  opener: z.string(),
  /** Auxiliaries that only carry tense and person, each with the features that its verb takes over. */
  support: z.record(z.string(), z.string()),
  /** Words that belong to the verb before them, and verbs that act as modals with "to". */
  particles: list,
  semiModals: list,
  adverbEnding: z.string(),
  /** Words that are mostly verbs, and adjectives that no ending gives away. */
  verbs: lines,
  adjectives: lines,
});

// prettier-ignore
const MOVES = [
  'verbSecond', 'verbBeforeAdverb', 'adverbBeforeVerb', 'verbBeforeProhibition', 'verbLast', 'verbBracket',
  'infinitiveLast', 'verbAfterInfinitive', 'participleLast', 'imperativeLast', 'negationLast', 'possessorLast', 'opener',
  'noCommaAfterPhrase', 'noCommaAfterInfinitive', 'noCommaAfterClause', 'commaAfterClause', 'commaBeforeClause',
] as const;

/** How a target language's order differs from the source's: the log odds of each move that it has. */
const order = z.strictObject({ moves: z.partialRecord(z.enum(MOVES), z.number()) });

/** A table has an item for each gender and then one for the plural, and a row like that for each case, after a `|`. */
const table = list;

/** How the words of a target language's noun phrase agree; docs/grammar.md describes each field. */
const agreement = z
  .strictObject({
    genders: list,
    cases: z
      .strictObject({
        names: list,
        /** From a list of cases, with costs, to the prepositions that take them. */
        prepositions: z.record(z.string(), list),
        roles: z.record(z.enum(['subject', 'object', 'predicate', 'partitive', 'other']), list),
      })
      .optional(),
    /** Features for the realiser, or an ending after a hyphen. */
    adjectiveForms: z.record(z.string(), z.string()),
    irregularAdjectives: lines.optional(),
    declensions: z.record(z.string(), z.strictObject({ adjective: table, noun: z.string().optional() })),
    determiners: z.array(
      z.strictObject({
        stems: list.optional(),
        forms: table,
        declension: z.string(),
        article: z.enum(['definite', 'indefinite']).optional(),
        mayFollow: z.boolean().optional(),
      }),
    ),
    withoutArticle: list.optional(),
    contractions: list.optional(),
    genitive: z.string().optional(),
    predicates: z.strictObject({ copulas: list, participles: z.boolean() }).optional(),
    pronouns: list.optional(),
    verbs: list.optional(),
  })
  .superRefine(({ genders, cases, adjectiveForms, declensions, determiners }, context) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
    const [columns, rows] = [genders.split(' ').length + 1, cases?.names.split(' ').length ?? 1];
    const adjectives = Object.values(declensions).map(({ adjective }) => adjective);
    for (const written of [...adjectives, ...determiners.map(({ forms }) => forms)]) {
      const widths = written.split(' | ').map((row) => row.split(' ').length);
      if (widths.length !== rows || widths.some((width) => width !== columns))
        refuse(`"${written}" is not a table of ${rows} by ${columns}`);
    }
    for (const name of new Set(adjectives.flatMap((written) => written.split(/[ |]+/))))
      if (!(name in adjectiveForms)) refuse(`adjectiveForms lacks "${name}"`);
    for (const name of new Set(['bare', ...determiners.map(({ declension }) => declension)]))
      if (!(name in declensions)) refuse(`declensions lacks "${name}"`);
  });

const profileSchema = z.strictObject({
  code: z.string().regex(/^[A-Za-z]{2,3}$/, 'expected a language code of two or three letters'),
  functionWords: list.optional(),
  negations: list.optional(),
  polarity: polarity.optional(),
  quantities: quantities.optional(),
  names: names.optional(),
  abbreviations: abbreviations.optional(),
  /** gettext's `Plural-Forms`. */
  pluralForms: z.string().optional(),
  compounds: compounds.optional(),
  morphology: morphology.optional(),
  syntax: syntax.optional(),
  order: order.optional(),
  agreement: agreement.optional(),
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
