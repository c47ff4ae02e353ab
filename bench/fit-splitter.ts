// Fits data/splitter-weights.json to the model-labelled sample in compound-sample/, under several mixes of resources
// so that one set of weights serves them all. A splitter with a dictionary also labels the words of a treebank for
// those that have none, which teaches them about parts that they do not know. Prints the accuracy on a quarter of the words, fitted on the rest.
//   npx tsx bench/fit-splitter.ts [--no-letters] [--errors] [--cache FOLDER]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Candidates } from '../src/compounds/learned/candidates.js';
import { LearnedCutter } from '../src/compounds/learned/cutter.js';
import { CutFeatures, type Evidence } from '../src/compounds/learned/features.js';
import { WEIGHTS_FILE } from '../src/compounds/learned/network.js';
import { startingUsage, survey, wordsToSurvey } from '../src/compounds/learned/survey.js';
import { buildLexicon, inflectionsOf, isPlainWord } from '../src/compounds/lexicon.js';
import { loadCompoundProfile } from '../src/compounds/profile.js';
import type { Cut } from '../src/compounds/segments.js';
import { linkOf } from '../src/compounds/spelling.js';
import { collectTranslations } from '../src/compounds/translations.js';
import { countUsage, freeFormOf, type Analysis, type Usage } from '../src/compounds/usage.js';
import { hashText } from '../src/core/hash.js';
import { joinPieces, pack, unpack } from '../src/core/pack.js';
import { UNKNOWN, wordId } from '../src/core/vocabulary.js';
import { loadResources, matchesLabel, readSample, testWords, type Labelled, type Resources } from './compound-data.js';
import { fitNetwork, type Choice } from './fit-network.js';

// The treebank samples come from the test parts, so with the dev part as a resource many of their words are new.
const FULL = { treebank: ['dev'], hunspell: true } as const;
const SETTINGS: Record<string, [Resources, ...samples: string[]]> = {
  'nb corpus': [{ language: 'nb' }, 'nb-software', 'nb-treebank', 'nb-dictionary', 'nb-linking-s'],
  'nb aligned': [{ language: 'nb', aligned: true }, 'nb-software', 'nb-treebank'],
  'nb small, aligned': [{ language: 'nb', aligned: true, sentences: 4000 }, 'nb-software'],
  'nb treebank': [{ language: 'nb', treebank: ['dev'] }, 'nb-treebank', 'nb-dictionary', 'nb-linking-s'],
  'nb treebank, Hunspell': [
    { language: 'nb', aligned: true, ...FULL },
    'nb-software',
    'nb-treebank',
    'nb-dictionary',
    'nb-linking-s',
  ],
  'nb treebank, Hunspell less the sample': [
    { language: 'nb', ...FULL },
    'nb-treebank',
    'nb-dictionary',
    'nb-linking-s',
  ],
  'sv corpus': [{ language: 'sv' }, 'sv-software'],
  'sv aligned, treebank': [{ language: 'sv', aligned: true, treebank: ['dev'] }, 'sv-software'],
  'da aligned': [{ language: 'da', aligned: true }, 'da-software'],
  'de aligned': [{ language: 'de', aligned: true }, 'de-software', 'de-treebank'],
  'de treebank, Hunspell': [{ language: 'de', ...FULL }, 'de-software', 'de-treebank'],
  'is aligned': [{ language: 'is', aligned: true }, 'is-software'],
};
/** For a setting, the one that labels more words for it. */
const TEACHERS: Record<string, string> = {
  'nb aligned': 'nb treebank, Hunspell',
  'de aligned': 'de treebank, Hunspell',
};
/** A teacher's doubtful verdicts are left out. */
const SURE = 0.9;
const SHORTEST_TAUGHT = 6;
const FOLDS = 4;

interface Setting {
  readonly name: string;
  readonly sample: readonly Labelled[];
  taught: readonly Labelled[];
  words: readonly Analysis[];
  evidence: Evidence;
}

const { values: flags } = parseArgs({
  options: { 'no-letters': { type: 'boolean' }, errors: { type: 'boolean' }, cache: { type: 'string' } },
});

const asFitted = (usage: Usage): Usage => (flags['no-letters'] ? { ...usage, letterModel: undefined } : usage);

async function gather(name: string, sample: readonly Labelled[]): Promise<Omit<Evidence, 'usage'>> {
  const input = await loadResources(SETTINGS[name][0]);
  const profile = loadCompoundProfile(input.language);
  let entries = [...(input.lexicon ?? [])];
  if (name.endsWith('less the sample')) {
    const hidden = new Set(sample.filter(({ boundaries }) => boundaries.length > 0).map(({ word }) => word));
    for (const { form, lemma } of entries) if (lemma && hidden.has(form)) hidden.add(lemma);
    entries = entries.filter(({ form, lemma }) => !hidden.has(lemma ?? form) && !hidden.has(form));
  }
  const lexicon = buildLexicon({ ...input, lexicon: entries }, profile);
  return { profile, lexicon, translations: input.parallel && collectTranslations(input.text, input.parallel, lexicon) };
}

async function prepare(name: string): Promise<Setting> {
  const [, ...samples] = SETTINGS[name];
  const sample = samples.flatMap(readSample);
  const file = flags.cache && join(flags.cache, name);
  const cached = file && existsSync(file) && unpack<Evidence>(joinPieces([readFileSync(file)]));
  const known = cached
    ? { ...cached, profile: loadCompoundProfile(cached.profile.language) }
    : await gather(name, sample);
  if (file && !cached) writeFileSync(file, Buffer.concat(pack(known)));
  const words = wordsToSurvey(known.lexicon);
  return { name, sample, taught: [], words, evidence: { ...known, usage: asFitted(startingUsage(known, words)) } };
}

function choiceOf(evidence: Evidence, labelled: Labelled): Choice {
  const inflections = inflectionsOf(evidence.profile, labelled.word);
  const candidates = new Candidates(evidence, labelled.word, inflections);
  const features = new CutFeatures(evidence);
  const all = [...candidates.known(), ...candidates.others(features.breaks)];
  const matching = all.filter((cut) => matchesLabel(evidence, labelled, cut));
  const allKnown = matching.filter((cut) => cut.every(({ id }) => id !== 0));
  features.describeWord(labelled.word, inflections);
  const cuts = all.map((cut) => {
    features.describeCut(cut);
    return { features: features.values.slice(), right: (allKnown.length > 0 ? allKnown : matching).includes(cut) };
  });
  return { cuts, wholeIsRight: labelled.boundaries.length === 0 };
}

const isHeldOut = ({ word }: Labelled): boolean => (hashText(word) >>> 8) % FOLDS === 0;

function fit(settings: readonly Setting[], uses: (labelled: Labelled) => boolean): Float32Array {
  return fitNetwork(
    settings.flatMap(({ sample, taught, evidence }) =>
      [...sample, ...taught].filter(uses).map((one) => choiceOf(evidence, one)),
    ),
  );
}

function boundariesOf(cutter: LearnedCutter, word: string, cut: Cut): Labelled['boundaries'] {
  const { evidence } = cutter;
  const finer = cut.flatMap((part) => cutter.refine(word, part, (base) => cutter.cut(base, SURE)));
  return finer.slice(0, -1).map((part, i) => {
    const link = linkOf(evidence.profile, part.joint, word.slice(0, part.end));
    const at = finer[i + 1].start;
    const unwritten = freeFormOf(evidence, word, part).slice(at - link.length - part.start);
    return { at, main: cut.some(({ start }) => start === at), link, unwritten };
  });
}

/** The treebank's words that the pupil has not met, less the labelled ones and those of the test sets. */
async function teach(pupil: Setting, { evidence, sample }: Setting, weights: Float32Array): Promise<void> {
  const { language } = evidence.profile;
  const { lexicon: entries = [] } = await loadResources({ language, sentences: 0, treebank: ['dev', 'test'] });
  const barred = new Set([...sample.map(({ word }) => word), ...testWords(language)]);
  const common = [...entries].filter(({ upos }) => upos !== 'PROPN').map(({ form }) => form);
  const cutter = new LearnedCutter(evidence, weights);
  pupil.taught = [...new Set(common)].flatMap((word) => {
    if (word.length < SHORTEST_TAUGHT || !isPlainWord(word) || barred.has(word)) return [];
    if (wordId(pupil.evidence.lexicon.vocabulary, word) !== UNKNOWN) return [];
    const [{ probability }, cut] = [cutter.best(word), cutter.cut(word, SURE)];
    const isSure = cut.length > 1 ? cut.every(({ id }) => id !== UNKNOWN) : probability < 1 - SURE;
    const label = cut.map((part) => freeFormOf(evidence, word, part)).join('+') || word;
    return isSure ? [{ word, label, boundaries: boundariesOf(cutter, word, cut) }] : [];
  });
}

function advance(settings: readonly Setting[], weights: Float32Array): void {
  for (const setting of settings) {
    const { evidence, words } = setting;
    setting.words = survey(evidence, weights, words);
    setting.evidence = { ...evidence, usage: asFitted(countUsage(evidence, setting.words)) };
  }
}

function report(settings: readonly Setting[], weights: Float32Array): void {
  console.log('| Resources | Compounds right | Simple words left whole |\n| --- | --- | --- |');
  const rows = settings.flatMap((setting) => [
    setting,
    { ...setting, name: `${setting.name}, taught`, sample: setting.taught },
  ]);
  for (const { name, sample, evidence } of rows.filter((row) => row.sample.length > 0)) {
    const cutter = new LearnedCutter(evidence, weights);
    const results = sample.filter(isHeldOut).map((labelled) => {
      const cut = cutter.cut(labelled.word, 0.5);
      return { labelled, cut, right: matchesLabel(evidence, labelled, cut) };
    });
    const cells = [true, false].map((compound) => {
      const some = results.filter(({ labelled }) => labelled.boundaries.length > 0 === compound);
      return `${some.filter(({ right }) => right).length} of ${some.length}`;
    });
    console.log(`| ${name} | ${cells.join(' | ')} |`);
    const errors = results.filter(({ right }) => !right && flags.errors);
    for (const { labelled, cut } of errors) {
      const parts = cut.map((part) => freeFormOf(evidence, labelled.word, part) + (part.id === 0 ? '?' : ''));
      console.log(`  ${labelled.label}: ${parts.join(' ')} `);
    }
  }
}

const settings: Setting[] = [];
for (const name of Object.keys(SETTINGS)) settings.push(await prepare(name));
const notHeldOut = (labelled: Labelled): boolean => !isHeldOut(labelled);
// What is counted in the lexicon must not depend on the held-out words, so only the last fit sees them.
const first = fit(settings, notHeldOut);
advance(settings, first);
const second = fit(settings, notHeldOut);
advance(settings, second);
const named = (name: string): Setting => settings[Object.keys(SETTINGS).indexOf(name)];
for (const [pupil, teacher] of Object.entries(TEACHERS)) await teach(named(pupil), named(teacher), second);
report(settings, fit(settings, notHeldOut));
const later = fit(settings, () => true);
const rounded = (weights: Float32Array): number[] => Array.from(weights, (weight) => Number(weight.toFixed(3)));
const sets = JSON.parse(readFileSync(WEIGHTS_FILE, 'utf8')) as Record<string, unknown>;
sets[flags['no-letters'] ? 'withoutLetters' : 'withLetters'] = { first: rounded(first), later: rounded(later) };
writeFileSync(WEIGHTS_FILE, JSON.stringify(sets));
