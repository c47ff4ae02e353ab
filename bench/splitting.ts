// Every splitter on every test set, with two mixes of resources; then speed, and the joints of new compounds.
//   npx tsx bench/splitting.ts [sets] [speed] [joints]
import { readdirSync } from 'node:fs';
import { parseGold, scoreSplits } from '../src/compounds/gold.js';
import { Joiner } from '../src/compounds/joiner.js';
import { Splitter } from '../src/compounds/splitter.js';
import { SPLITTER_NAMES, trainCompoundModel, type CompoundModel } from '../src/compounds/train.js';
import { allWords, FIRST_WORD } from '../src/core/vocabulary.js';
import { readAllLines } from '../src/formats/lines.js';
import { loadResources, sharedData } from './compound-data.js';

const SPEED_ROUNDS = 5;
const wanted = (section: string): boolean => process.argv.length <= 2 || process.argv.includes(section);

function printTable(title: string, [header, ...rows]: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${title}\n\n${lines.join('\n')}\n`);
}

function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function scoreSets(title: string, model: CompoundModel): Promise<void> {
  const files = readdirSync(sharedData('compounds')).filter((name) => name.startsWith(`${model.profile.language}-`));
  const sets = await Promise.all(
    files.map(async (name) => parseGold(await readAllLines(sharedData('compounds', name)), name)),
  );
  const rows = SPLITTER_NAMES.map((method) => {
    const splitter = new Splitter(model, method);
    return [method, ...sets.map(({ rows }) => scoreSplits(rows, (word) => splitter.split(word)).accuracy.toFixed(1))];
  });
  printTable(title, [['Method', ...files.map((name, i) => `${name.slice(3, -4)} (${sets[i].rows.length})`)], ...rows]);
}

/** Cuts each development term, then builds it again from the free forms of its parts. */
async function scoreJoints(model: CompoundModel): Promise<string[]> {
  const { language } = model.profile;
  const [splitter, joiner] = [new Splitter(model), new Joiner(model)];
  const terms = (await readAllLines(sharedData('software', `en-${language}`, 'terms-dev.tsv'))).map(
    (row) => row.split('\t')[1],
  );
  const cuts = terms.map((term) => ({ term, bases: splitter.splitForTranslation(term).map(({ base }) => base) }));
  const cut = cuts.filter(({ bases }) => bases.length > 1);
  const coin = (modifier: string, head: string): string =>
    joiner.join([joiner.modifierForms(modifier, head)[0].form, head]);
  const plain = cut.filter(({ term, bases }) => joiner.join(bases) === term);
  const right = cut.filter(({ term, bases }) => bases.reduce(coin) === term);
  return [language, ...[terms, cut, plain, right].map(({ length }) => String(length))];
}

if (wanted('sets')) {
  for (const language of ['nb', 'de']) {
    const corpus = await loadResources({ language, aligned: true });
    await scoreSets(`${language}: the parallel corpus alone`, trainCompoundModel(corpus));
    const { lexicon } = await loadResources({ language, sentences: 0, treebank: ['dev', 'test'], hunspell: true });
    await scoreSets(`${language}: corpus, treebank and Hunspell`, trainCompoundModel({ ...corpus, lexicon }));
  }
}

if (wanted('speed')) {
  const corpus = await loadResources({ language: 'nb', aligned: true });
  const models: CompoundModel[] = [];
  const training = cpuSeconds(() => models.push(trainCompoundModel(corpus)));
  const words = allWords(models[0].lexicon.vocabulary).slice(FIRST_WORD);
  const rows = SPLITTER_NAMES.map((method) => {
    const splitter = new Splitter(models[0], method);
    const rounds = Array.from({ length: SPEED_ROUNDS }, () =>
      cpuSeconds(() => words.forEach((word) => splitter.split(word))),
    );
    return [method, String(Math.round(words.length / rounds.sort((a, b) => a - b)[SPEED_ROUNDS >> 1]))];
  });
  const title = `${words.length} different Norwegian words, one thread; training took ${training.toFixed(1)} CPU seconds`;
  printTable(title, [['Method', 'Words a CPU second'], ...rows]);
}

if (wanted('joints')) {
  const rows = [['Language', 'Terms', 'Cut', 'Right with no joints', 'Right with predicted joints']];
  for (const language of ['nb', 'sv', 'da', 'de', 'is']) {
    rows.push(await scoreJoints(trainCompoundModel(await loadResources({ language, aligned: true }))));
  }
  printTable('Joints of new compounds', rows);
}
