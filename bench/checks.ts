// How often the checks warn of translators' own pairs, how many planted faults they find, and how often the model's
// own translations lose a negation.
//   npx tsx bench/checks.ts MODEL... [--set dev|test] [--no-model] [--show KIND]
// --show lists the warnings of that kind on the translators' pairs, and the planted faults that were missed;
// `--show lost` lists the translations with no word of negation.
import { parseArgs } from 'node:util';
import { readModel } from '../src/api/model-files.js';
import { Checker } from '../src/checks/checker.js';
import { Random } from '../src/core/random.js';
import { readAllLines } from '../src/formats/lines.js';
import { Engine } from '../src/pipeline/engine.js';
import { sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { faultPlanters, isNegated } from './support/planted-faults.js';
import { percentage } from './support/quality-scores.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    set: { type: 'string', default: 'test' },
    'no-model': { type: 'boolean' },
    show: { type: 'string', multiple: true, default: [] },
  },
});

for (const folder of positionals) {
  const model = await readModel(folder);
  const { from, to, parts } = model;
  const checker = new Checker(parts.languages, values['no-model'] ? undefined : model);
  const data = sharedFile('data/software', `en-${from === 'en' ? to : from}`);
  const [sources, targets] = await Promise.all(
    [from, to].map((language) => readAllLines(`${data}/${values.set}.${language}`)),
  );
  const pairs = sources.map((source, line) => ({
    source,
    target: targets[line],
    warnings: checker.checkTexts(source, targets[line]),
  }));
  const share = (outcomes: boolean[]): string => percentage(outcomes).toFixed(1);
  const warned = (wanted: string): string =>
    share(pairs.map(({ warnings }) => warnings.some(({ kind }) => kind === wanted)));
  const kinds = new Set(pairs.flatMap(({ warnings }) => warnings.map(({ kind }) => kind)));
  const own = [...kinds].sort().map((kind) => `${kind} ${warned(kind)}`);
  console.log(
    `${folder}: warns of ${share(pairs.map(({ warnings }) => warnings.length > 0))}% of ${pairs.length} pairs (${own.join(', ')})\n`,
  );
  for (const { source, target, warnings } of pairs)
    for (const { kind, message } of warnings)
      if (values.show.includes(kind)) console.log(`${message}\n  ${source}\n  ${target}`);

  const engine = await Engine.open(model);
  const negated = pairs.filter(
    ({ source, target }) => isNegated(source, parts.languages.source) && isNegated(target, parts.languages.target),
  );
  const lost = negated
    .map(({ source }) => engine.translate(source))
    .filter(({ text }) => !isNegated(text, parts.languages.target));
  console.log(
    `Of ${negated.length} pairs with a word of negation on both sides, ${lost.length} are translated with none\n`,
  );
  if (values.show.includes('lost')) for (const { source, text } of lost) console.log(`${source}\n  ${text}`);

  const clean = pairs.filter(({ warnings }) => warnings.length === 0);
  const rows = Object.entries(faultPlanters(parts.languages, clean, new Random(1))).map(([name, plant]) => {
    const found = clean.flatMap((pair) => {
      const target = plant(pair);
      if (target === undefined || target === pair.target) return [];
      const isFound = checker.checkTexts(pair.source, target).length > 0;
      if (!isFound && values.show.includes(name)) console.log(`missed: ${pair.source}\n  ${pair.target}\n  ${target}`);
      return [isFound];
    });
    return [name, found.length, share(found)];
  });
  console.log(`${markdownTable(['Planted fault', 'Pairs', 'Found, %'], rows)}\n`);
}
