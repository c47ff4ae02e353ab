// Grammar in translation. The first component analyses the source and puts it in the target's word order, before any
// option is gathered. The second makes the chosen words agree, after compounds are merged.
import type { Span } from '../decoder/sentence.js';
import type { Arrangement } from '../engine/arrangement.js';
import type { Component, Contributions, Rescorer } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { listOf } from '../language/language.js';
import { Realiser } from '../morphology/realiser.js';
import { Agreement } from './agreement/agreement.js';
import { Fluency } from './agreement/fluency.js';
import { Analyser } from './analysis.js';
import { notesOf } from './notes.js';
import { arrange, Arranger } from './order.js';
import type { LexemeNotes, SyntaxNotes, SyntaxParts, SyntaxSettings } from './parts.js';
import type { SyntaxTag } from './tags.js';
import { wordFit } from './word-fit.js';

/** The log odds of the word order that a translation came from, against the likeliest order. */
const orderOdds: Rescorer = {
  name: 'wordOrder',
  defaultWeights: [0.15],
  depth: 1,
  score: ({ syntax }: SourceSentence & SyntaxNotes, drafts) => drafts.map(() => [syntax?.logOdds ?? 0]),
};

function numberOfVerb(word: string, tag: SyntaxTag, plurals: ReadonlySet<string>): 'Sing' | 'Plur' | undefined {
  if (tag === 'Third' || tag === 'Present') return tag === 'Third' ? 'Sing' : 'Plur';
  return tag === 'Be' ? (plurals.has(word) ? 'Plur' : 'Sing') : undefined;
}

function openSyntax({ parts, settings }: ModelWith<SyntaxParts, SyntaxSettings>): Contributions {
  const { syntax, morphology, languages, fit } = parts;
  const profile = languages.source.syntax;
  if (!syntax || !profile || !morphology) return {};
  const analyser = new Analyser(profile, morphology.source, syntax.usage);
  const order = syntax.moves && languages.target.order;
  const arranger = new Arranger(analyser, profile, new Realiser(morphology.source), order, syntax.moves);
  const plurals = new Set(listOf(profile.plural));
  return {
    features: fit && [wordFit(fit)],
    rescorers: order && [orderOdds],
    arrange({ words: given }: SourceSentence, together: readonly Span[], names: readonly number[]): Arrangement[] {
      const reading = arranger.read(given, together, names);
      const { analysis } = reading;
      const choices = arranger.choicesFor(reading).slice(0, settings.fast ? 1 : undefined);
      const numbers = given.map((word, at) => numberOfVerb(word, analysis.tags[at], plurals));
      const partitives = given.flatMap((word, at) => (word === profile.partitive ? at : []));
      return choices.map(({ moves, logOdds }) => {
        const { words, from, added } = arrange(reading, moves);
        const tags = from.map((word, at) => (added[at] ? 'Mark' : analysis.tags[word]));
        const notes = notesOf(analysis, from, added);
        return { words, from, fields: { notes, syntax: { analysis, from, tags, numbers, partitives, logOdds } } };
      });
    },
  };
}

export const syntaxComponent: Component<SyntaxParts, SyntaxSettings> = {
  name: 'syntax',
  parts: { syntax: { version: 1 }, fit: { version: 1 }, nounClasses: { version: 1 } },
  settings: {
    defaults: { grammar: true, wordOrder: true, contextTags: true, agreement: true },
    schema: (z) => ({ grammar: z.boolean(), wordOrder: z.boolean(), contextTags: z.boolean(), agreement: z.boolean() }),
  },
  trainer: async () => (await import('./trainer.js')).syntaxTrainer,
  open: openSyntax,
};

export const agreementComponent: Component<unknown, unknown, SyntaxParts> = {
  name: 'agreement',
  open({ parts: { nounClasses, morphology, languages, lm, words } }) {
    const profile = languages.target.agreement;
    if (!nounClasses || !morphology || !profile) return {};
    const agreement = new Agreement(
      profile,
      new Realiser(morphology.target),
      nounClasses,
      new Fluency(lm, words.target),
    );
    return {
      revise: ({ syntax, lexemes }: SourceSentence & SyntaxNotes & LexemeNotes, draft) =>
        syntax ? agreement.revise(draft, syntax, lexemes) : draft,
      revisesLittle: true,
    };
  },
};
