// Every splitter on every test set, with two mixes of resources; then speed, and the joints of new compounds.
//   npx tsx bench/splitting.ts [sets] [catalogues] [speed] [joints]
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compoundModelFromFiles } from '../src/compounds/from-files.js';
import { parseGold, scoreSplits } from '../src/compounds/gold.js';
import { Joiner } from '../src/compounds/joiner.js';
import { Splitter } from '../src/compounds/splitter.js';
import {
  SPLITTER_NAMES,
  trainCompoundModel,
  type CompoundModel,
  type CompoundTrainingInput,
} from '../src/compounds/train.js';
import { readAllLines } from '../src/formats/lines.js';
import { loadResources, sharedData } from './compound-data.js';
import { filesOf, modelFor, NORWEGIAN } from './support/corpora.js';
import { fugeCommand, scratchFolder } from './support/data.js';
import { timeSteps } from './support/timing.js';

const SPEED_ROUNDS = 16;
const wanted = (section: string): boolean => process.argv.length <= 2 || process.argv.includes(section);

function printTable(title: string, [header, ...rows]: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${title}\n\n${lines.join('\n')}\n`);
}

async function scoreSets(title: string, input: CompoundTrainingInput): Promise<void> {
  // Training for `pos` tags the corpus, which serves every method but SECOS.
  const [model, secos] = (['pos', 'secos'] as const).map((method) => trainCompoundModel({ ...input, method }));
  const files = readdirSync(sharedData('compounds')).filter((name) => name.startsWith(`${model.profile.language}-`));
  const sets = await Promise.all(
    files.map(async (name) => parseGold(await readAllLines(sharedData('compounds', name)), name)),
  );
  const rows = SPLITTER_NAMES.map((method) => {
    const splitter = new Splitter(method === 'secos' ? secos : model, method);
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
    await scoreSets(`${language}: the parallel corpus alone`, corpus);
    const { lexicon } = await loadResources({ language, sentences: 0, treebank: ['dev', 'test'], hunspell: true });
    await scoreSets(`${language}: corpus, treebank and Hunspell`, { ...corpus, lexicon });
  }
}

if (wanted('catalogues')) {
  const rows = [['Language', 'Words', 'learned', 'frequency']];
  for (const language of ['nl', 'fi']) {
    const folder = `/usr/share/locale/${language}/LC_MESSAGES`;
    const corpus = readdirSync(folder).flatMap((name) => (name.startsWith('iso') ? [] : join(folder, name)));
    const model = await compoundModelFromFiles({ language, corpus, threads: 1 });
    const file = join(import.meta.dirname, 'compound-sample', `${language}-test.tsv`);
    const gold = parseGold(await readAllLines(file), file).rows;
    const splitters = (['learned', 'frequency'] as const).map((method) => new Splitter(model, method));
    const scores = splitters.map((splitter) => scoreSplits(gold, (word) => splitter.split(word)).accuracy.toFixed(1));
    rows.push([language, String(gold.length), ...scores]);
  }
  printTable("From the system's catalogues", rows);
}

if (wanted('speed')) {
  const folder = scratchFolder();
  const [model, words] = [modelFor(NORWEGIAN, folder, '', ['--no-tune']), join(folder, 'words')];
  const text = (await readAllLines(filesOf(NORWEGIAN, 'train')[1])).join(' ').toLowerCase();
  const running = text.match(/\p{L}+/gu) ?? [];
  const distinct = [...new Set(running)];
  // Nothing is cached, so a word costs as much each time.
  const lists = {
    'Running text': running,
    'Different words': Array.from({ length: SPEED_ROUNDS }, () => distinct).flat(),
  };
  const rows = Object.entries(lists).map(([name, list]) => {
    writeFileSync(words, list.join('\n'));
    const rates = [1, 2].map((threads) => {
      const command = fugeCommand('split', words, '--model', model, '--threads', String(threads));
      return Math.round(list.length / timeSteps([{ command }], 3).seconds);
    });
    return [name, ...[list.length, ...rates].map(String)];
  });
  printTable('Words a second through `fuge split`', [['Input', 'Words', 'One thread', 'Two threads'], ...rows]);
}

if (wanted('joints')) {
  const rows = [['Language', 'Terms', 'Cut', 'Right with no joints', 'Right with predicted joints']];
  for (const language of ['nb', 'sv', 'da', 'de', 'is']) {
    rows.push(await scoreJoints(trainCompoundModel(await loadResources({ language, aligned: true }))));
  }
  printTable('Joints of new compounds', rows);
}
