// Term translation with models that are already trained.
//   npx tsx bench/terms.ts --models DIR [--set dev|test] [quality] [papers] [thesis] [speed]
// DIR holds a folder for each direction, such as en-nb and nb-en; those that are there are measured.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Random } from '../src/core/random.js';
import { RANKER_NAMES, type TermTranslation } from '../src/terms/term.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { timeSteps } from './support/timing.js';

const LANGUAGES = ['nb', 'sv', 'da', 'de'];
const SPEED_TERMS = 5000;

const { values, positionals } = parseArgs({
  options: { models: { type: 'string' }, set: { type: 'string', default: 'test' } },
  allowPositionals: true,
});
const { models } = values;
if (models === undefined) throw new Error('give --models DIR');
const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
const pairs = LANGUAGES.flatMap((language) => [`en-${language}`, `${language}-en`]).filter((pair) =>
  existsSync(join(models, pair)),
);

// Threads run from the built package.
const { loadModel, split } = (await import(
  new URL('../dist/index.js', import.meta.url).href
)) as typeof import('../src/index.js');

const rowsOf = (file: string): string[][] =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));

/** A term and its references. A reversed list goes from the first reference to the English term. */
function termsOf(pair: string, set: string): string[][] {
  const [from, to] = pair.split('-');
  const rows = rowsOf(sharedFile('data', 'software', `en-${from === 'en' ? to : from}`, `terms-${set}.tsv`));
  return from === 'en' ? rows : rows.map(([english, first]) => [first, english]);
}

function scoresOf(translations: readonly TermTranslation[], rows: readonly string[][]): string[] {
  const judged = translations.map(({ candidates }, row) => ({
    rank: candidates.findIndex(({ text }) => rows[row].includes(text.toLowerCase(), 1)),
    confidence: candidates[0]?.confidence ?? 0,
  }));
  const third = judged.toSorted((a, b) => b.confidence - a.confidence).slice(0, Math.round(rows.length / 3));
  const mean = (numbers: readonly number[]): string =>
    ((100 * numbers.reduce((sum, value) => sum + value, 0)) / numbers.length).toFixed(1);
  return [
    mean(judged.map(({ rank }) => +(rank === 0))),
    mean(judged.map(({ rank }) => +(rank >= 0))),
    mean(third.map(({ rank }) => +(rank === 0))),
    mean(judged.map(({ confidence }) => confidence)),
  ];
}

if (wants('quality')) {
  const table: string[][] = [];
  for (const pair of pairs) {
    const [model, rows] = [await loadModel(join(models, pair), { threads: 1 }), termsOf(pair, values.set)];
    for (const ranker of pair === 'en-nb' ? RANKER_NAMES : RANKER_NAMES.slice(0, 1))
      table.push([
        pair,
        ranker,
        ...scoresOf(
          await model.translateTerms(
            rows.map(([term]) => term),
            { ranker },
          ),
          rows,
        ),
      ]);
    await model.close();
  }
  console.log(markdownTable(['Pair', 'Ranker', 'Top 1', 'Top 5', 'Most confident third', 'Mean confidence'], table));
}

// Moa, and Bungum and Oepen, translate Norwegian compounds of two parts into English.
if (wants('papers') && pairs.includes('nb-en')) {
  const [folder, all] = [join(models, 'nb-en'), termsOf('nb-en', values.set)];
  const cuts = await split(
    all.map(([term]) => term),
    { model: folder },
  );
  const rows = all.filter((_, row) => cuts[row].length === 2);
  const [model, terms] = [await loadModel(folder, { threads: 1 }), rows.map(([term]) => term)];
  const table: string[][] = [];
  for (const ranker of RANKER_NAMES)
    table.push([ranker, ...scoresOf(await model.translateTerms(terms, { ranker }), rows).slice(0, 2)]);
  await model.close();
  console.log(markdownTable([`${rows.length} compounds of two parts`, 'Top 1', 'Top 5'], table));
}

if (wants('thesis') && pairs.includes('en-nb')) {
  const terms = rowsOf(sharedFile('data', 'terms', 'thesis-terms.tsv'))
    .filter((row) => row[4] === 'system-output')
    .map((row) => row[2]);
  const model = await loadModel(join(models, 'en-nb'), { threads: 1 });
  const translations = await model.translateTerms(terms);
  await model.close();
  const marked = translations.filter(({ candidates }) =>
    candidates.some(({ text }) => /[\p{Cc}+]|- | -|-$/u.test(text)),
  );
  // A compound written apart is a best candidate whose words, joined, are a candidate too.
  const apart = translations.filter(({ candidates: [best, ...others] }) =>
    others.some(({ text }) => text === best.text.replaceAll(' ', '')),
  );
  const row = [terms.length, marked.length, translations.filter(({ unknown }) => unknown.length > 0).length].map(
    String,
  );
  const listed = apart.map(({ candidates }) => candidates[0].text).join(', ');
  console.log(
    markdownTable(
      ['Thesis terms', 'With a stray mark', 'With an unknown word', 'Open, with a closed rival'],
      [[...row, listed]],
    ),
  );
}

/** Different terms, made by giving the listed terms each other's last words. */
function manyTerms(): string[] {
  const listed = LANGUAGES.flatMap((language) => termsOf(`en-${language}`, 'dev')).map(([term]) => term.split(' '));
  const [random, terms] = [new Random(1), new Set<string>()];
  const pick = (): string[] => listed[random.below(listed.length)];
  while (terms.size < SPEED_TERMS) terms.add([...pick().slice(0, -1), pick().at(-1)].join(' '));
  return [...terms];
}

if (wants('speed') && pairs.includes('en-nb')) {
  const folder = scratchFolder();
  const table: string[][] = [];
  let terms = manyTerms();
  for (const pair of ['en-nb', 'nb-en'].filter((name) => pairs.includes(name))) {
    const [input, output] = [join(folder, `${pair}.txt`), join(folder, `${pair}.tsv`)];
    writeFileSync(input, `${terms.join('\n')}\n`);
    const command = fugeCommand('terms', input, '--model', join(models, pair), '--out', output, '--quiet');
    const { seconds, cpuSeconds, peakMegabytes } = await timeSteps([{ command }], 1);
    table.push([
      pair,
      String(new Set(terms).size),
      seconds.toFixed(1),
      cpuSeconds?.toFixed(1) ?? '',
      peakMegabytes?.toFixed(0) ?? '',
    ]);
    // The way back starts from these translations.
    terms = rowsOf(output)
      .slice(1)
      .map((row) => row[1]);
  }
  console.log(markdownTable(['Pair', 'Terms', 'Seconds', 'CPU seconds', 'Peak MB'], table));
}
