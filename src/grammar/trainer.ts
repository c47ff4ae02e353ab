// The stages of training that have to do with grammar.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Trainer } from '../engine/component.js';
import type { Training } from '../engine/training.js';
import { loadCompoundProfile } from '../compounds/profile.js';
import { Declensions } from './agreement/declension.js';
import { learnNounClasses } from './agreement/noun-classes.js';
import { arrangeCorpus } from './arrange-corpus.js';
import type { SyntaxParts, SyntaxSettings } from './parts.js';
import { learnFit } from './word-fit.js';

/** The analysis is of whole words, so a source language whose compounds are split has none. */
const isAnalysed = ({ languages: { source, target }, settings }: Training<SyntaxSettings>): boolean =>
  source.syntax !== undefined &&
  !loadCompoundProfile(source).compounds &&
  (target.order ?? target.agreement) !== undefined &&
  settings.grammar;

export const syntaxTrainer: Trainer<SyntaxParts, SyntaxSettings> = {
  rewrites: isAnalysed,
  async rewrite(earlier, { whole, guide, resources, base }, training) {
    const { languages, settings, cached, pool } = training;
    const texts = await earlier;
    const known = base?.syntax && base.morphology && { ...base.syntax, morphology: base.morphology.source };
    // The pairs must be in the order of the base's. The user's own patterns are written for the source's order.
    if (base && !known) return { ...texts, parts: {} };
    const reorders = known ? known.moves !== undefined : settings.wordOrder && resources.patternFiles.length === 0;
    const order = reorders ? languages.target.order : undefined;
    const input = { whole, guide: guide === whole ? undefined : guide, language: languages.source, order, base: known };
    const { source, ...syntax } = await cached('grammar-arrange', input, () => arrangeCorpus(input, pool));
    return { ...texts, source, parts: { syntax } };
  },
  async train({ sample, base }, { settings, languages }) {
    // On this thread, once the workers have their jobs.
    await nextTurn();
    const profile = settings.agreement ? languages.target.agreement : undefined;
    return {
      fit: settings.contextTags ? (base?.fit ?? learnFit(sample)) : undefined,
      nounClasses: profile && learnNounClasses(sample, new Declensions(profile), base?.nounClasses),
    };
  },
};
