// Scores trained models on the sentences of faithful/ and grammar/, by kind.
//   npx tsx bench/gate.ts MODEL... [--only faithful|grammar] [--rows FILE] [--misses]
//   npx tsx bench/gate.ts MODEL --floors software/en-nb
// --rows takes sentences of your own, in the layout of the set that --only names. --misses lists the wrong
// translations. --floors prints all that test/quality/floors.json records for a model of that data.
import { parseArgs } from 'node:util';
import { markdownTable } from './support/markdown.js';
import { gateScores, judgeFaithfulness, judgeGrammar, percentage, sentenceSet } from './support/quality-scores.js';

const JUDGES = { faithful: judgeFaithfulness, grammar: judgeGrammar };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    rows: { type: 'string' },
    misses: { type: 'boolean' },
    floors: { type: 'string' },
  },
});
const sets = (['faithful', 'grammar'] as const).filter((name) => (values.only ?? name) === name);
if (positionals.length === 0 || sets.length === 0 || (values.rows && !values.only))
  throw new Error('usage: gate.ts MODEL... [--only faithful|grammar [--rows FILE]] [--misses] [--floors DATA]');

// Threads run from the built package.
const { loadModel } = (await import(
  new URL('../dist/index.js', import.meta.url).href
)) as typeof import('../src/index.js');

for (const folder of positionals) {
  const model = await loadModel(folder, { threads: 1 });
  if (values.floors) console.log(folder, await gateScores(model, values.floors));
  for (const name of values.floors ? [] : sets) {
    const file = values.rows ?? sentenceSet(name, model);
    if (file === undefined) continue;
    const verdicts = await JUDGES[name](model, file);
    const table = [...new Set(verdicts.map(({ kind }) => kind)), 'all'].map((kind) => {
      const outcomes = verdicts.filter((verdict) => kind === 'all' || verdict.kind === kind).map(({ holds }) => holds);
      return [kind, outcomes.filter(Boolean).length, outcomes.length, percentage(outcomes).toFixed(1)];
    });
    console.log(`${markdownTable([`${folder}: ${name}`, 'Right', 'Rows', '%'], table)}\n`);
    for (const { kind, source, text, holds } of values.misses ? verdicts : [])
      if (!holds) console.log(`${kind}: ${source} → ${text}`);
  }
  await model.close();
}
