// The tagger, trained on each treebank's dev part and scored on its test part; and the tags induced with no treebank.
import { readdirSync } from 'node:fs';
import { textOf, type Text } from '../src/core/corpus.js';
import { readAllLines } from '../src/formats/lines.js';
import { languageOf } from '../src/language/language.js';
import { readTreebank, type Treebank, type TreebankWord } from '../src/morphology/conllu.js';
import { Inflector } from '../src/morphology/inflector.js';
import { readLexicon } from '../src/morphology/lexicon.js';
import { taggerOf, trainMorphology, type MorphologySources } from '../src/morphology/morphology.js';
import { tagVocabulary } from '../src/morphology/tag-vocabulary.js';
import type { Tagger } from '../src/morphology/tagger.js';
import { UPOS, uposOf } from '../src/morphology/tags.js';
import { fullTagOf } from '../src/morphology/train-tagger.js';
import { tokenize } from '../src/text/tokenizer.js';
import { sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';

const LANGUAGES = ['nb', 'sv', 'da', 'de', 'is', 'en'];
const HUNSPELL = ['nb', 'de'];

function timed<T>(work: () => T): [T, string] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, ((user + system) / 1e6).toFixed(2)];
}

const percent = (hits: readonly boolean[]): string => ((100 * hits.filter(Boolean).length) / hits.length).toFixed(1);
const lowerCased = (sentence: readonly TreebankWord[]): string[] => sentence.map(({ form }) => form.toLowerCase());

async function treebankPart(language: string, part: string): Promise<Treebank> {
  const names = readdirSync(sharedFile('data/pos', language)).filter((name) => name.includes(`-ud-${part}`));
  return readTreebank(names.map((name) => sharedFile('data/pos', language, name)));
}

async function softwareText(language: string): Promise<Text> {
  const lines = await readAllLines(
    sharedFile(`data/software/en-${language === 'en' ? 'nb' : language}/train.${language}.gz`),
  );
  return textOf(lines.map((line) => tokenize(line).map(({ word }) => word)));
}

function taggerRow(label: string, sources: MorphologySources, test: Treebank): string[] {
  const [morphology, seconds] = timed(() => trainMorphology(sources));
  const [tagger, inflector] = [taggerOf(morphology) as Tagger, new Inflector(morphology)];
  const cased = test.flatMap((sentence) => tagger.tag(sentence.map(({ form }) => form)));
  const caseless = test.flatMap((sentence) => tagger.tag(lowerCased(sentence)));
  const words = test.flat();
  const lemmas = words.flatMap(({ form, lemma, upos }, at) =>
    upos === 'PUNCT' ? [] : [inflector.lemmaOf(form.toLowerCase(), cased[at]) === lemma.toLowerCase()],
  );
  const parts = [cased, caseless].map((tags) => percent(words.map(({ upos }, at) => uposOf(tags[at]) === upos)));
  return [
    languageOf(sources.language).code,
    label,
    ...parts,
    percent(words.map((word, at) => fullTagOf(word) === cased[at])),
    percent(lemmas),
    seconds,
  ];
}

/** Of the test part's nouns, verbs and adjectives, those whose word gets that tag when both parts are plain text. */
function inducedAccuracy(language: string, dev: Treebank, test: Treebank): string {
  const text = textOf([...test, ...dev].map(lowerCased));
  const { upos } = tagVocabulary(text, { language });
  const found = (at: number): string => UPOS[upos[text.tokens[at]]].replace('AUX', 'VERB');
  return percent(
    test.flat().flatMap((word, at) => (['NOUN', 'VERB', 'ADJ'].includes(word.upos) ? [found(at) === word.upos] : [])),
  );
}

const taggerRows: string[][] = [];
const vocabularyRows: (string | number)[][] = [];
for (const language of LANGUAGES) {
  const [treebank, test] = [await treebankPart(language, 'dev'), await treebankPart(language, 'test')];
  const text = await softwareText(language);
  taggerRows.push(taggerRow('none', { language, treebank }, test));
  if (HUNSPELL.includes(language)) {
    const lexicon = await readLexicon([`node_modules/dictionary-${language}`]);
    taggerRows.push(taggerRow('Hunspell', { language, treebank, lexicon }, test));
  }
  const morphology = trainMorphology({ language, treebank, texts: [text] });
  const seconds = [undefined, morphology].map(
    (given) => timed(() => tagVocabulary(text, { language, morphology: given }))[1],
  );
  vocabularyRows.push([language, inducedAccuracy(language, treebank, test), text.tokens.length, ...seconds]);
}
console.log(
  markdownTable(
    ['Language', 'Word list', 'UPOS', 'UPOS, lower-cased', 'Full tag', 'Lemma', 'Training (CPU s)'],
    taggerRows,
  ),
);
console.log();
console.log(
  markdownTable(
    ['Language', 'Induced noun, verb, adjective', 'Tokens', 'Inducing (CPU s)', 'Tagging (CPU s)'],
    vocabularyRows,
  ),
);
