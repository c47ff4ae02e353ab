// Trains on real English-Norwegian software strings and translates some that were held out.
// The strings are OpenUI5's message bundles (Apache-2.0) and any gettext catalogues that this system has.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createReporter } from '../src/cli/terminal-reporter.js';
import { Random } from '../src/core/random.js';
import { readPairs, type Pair } from '../src/formats/pairs.js';
import { loadModel, train, type Translation } from '../src/index.js';

const LANGUAGES = { from: 'en', to: 'nb' };
const BUNDLES = ['sap.m/src/sap/m', 'sap.ui.core/src/sap/ui/core'].map((folder) =>
  join('node_modules/@openui5', folder),
);
const CATALOGUES = ['/usr/share/locale/nb/LC_MESSAGES', '/usr/local/share/locale/nb/LC_MESSAGES'];
const MODEL = 'models/demo';
/** Keeps the demo well under a minute on a system with many catalogues. */
const MAX_PAIRS = 12_000;
const [SENTENCES_HELD_OUT, TERMS_HELD_OUT, TERMS_SHOWN] = [6, 60, 10];

async function readStrings(): Promise<Pair[]> {
  const bundles = BUNDLES.flatMap((folder) =>
    ['en', 'no'].map((code) => join(folder, `messagebundle_${code}.properties`)),
  );
  const catalogues = CATALOGUES.filter(existsSync).flatMap((folder) =>
    // The iso-codes catalogues hold only names of countries and languages.
    readdirSync(folder).flatMap((name) =>
      name.endsWith('.mo') && !name.startsWith('iso') ? [join(folder, name)] : [],
    ),
  );
  const bySource = new Map<string, Pair>();
  for await (const pairs of readPairs([...bundles, ...catalogues.sort()], { ...LANGUAGES, skipBroken: true })) {
    for (const pair of pairs) if (bySource.size < MAX_PAIRS) bySource.set(pair.source.toLowerCase(), pair);
  }
  return new Random(1).shuffle([...bySource.values()]);
}

function show({ source, text }: Translation, { target }: Pair): void {
  console.log(`  English     ${source}\n  Fuge        ${text}\n  Translator  ${target}\n`);
}

const all = await readStrings();
const sentences = all
  .filter(({ source }) => /^[A-Z][a-z]*( [a-z]+){4,9}\.?$/.test(source))
  .slice(0, SENTENCES_HELD_OUT);
const terms = all
  .filter(({ source, target }) => /^\p{L}+ \p{L}+$/u.test(source) && /^\p{L}{9,}$/u.test(target))
  .slice(0, TERMS_HELD_OUT);
const holdsTerm = ({ target }: Pair): boolean =>
  terms.some((term) => target.toLowerCase().includes(term.target.toLowerCase()));
const training = all.filter((pair) => !sentences.includes(pair) && !holdsTerm(pair));

mkdirSync(MODEL, { recursive: true });
const files = (['source', 'target'] as const).map((side, index) => {
  const file = join(MODEL, `strings.${Object.values(LANGUAGES)[index]}`);
  writeFileSync(file, training.map((pair) => `${pair[side]}\n`).join(''));
  return file;
});
const { data, dev } = await train({ ...LANGUAGES, files, out: MODEL, reporter: createReporter({}) });
console.log(
  `\nTrained on ${data.pairs} pairs${dev ? `; BLEU ${dev.bleu.toFixed(1)} on ${dev.sentences} dev pairs` : ''}.\n`,
);

const model = await loadModel(MODEL);
console.log('Sentences that were held out:\n');
(await model.translate(sentences.map(({ source }) => source))).forEach((translation, index) =>
  show(translation, sentences[index]),
);

const coined = (await model.translate(terms.map(({ source }) => source)))
  .map((translation, index) => ({ translation, term: terms[index] }))
  .filter(
    ({ translation }) =>
      translation.unknown.length === 0 && translation.compounds.some(({ status }) => status === 'new'),
  );
console.log(
  `Of ${terms.length} terms that were held out, ${coined.length} came out as new compounds of known words. The first ones:\n`,
);
for (const { translation, term } of coined.slice(0, TERMS_SHOWN)) {
  const parts = translation.compounds.map((compound) => compound.parts.join(' + ')).join(', ');
  console.log(`  ${term.source} → ${translation.text} (${parts}); the translator wrote ${term.target}`);
}
await model.close();
console.log(`\nTry your own: echo "Delete the table settings" | npx fuge translate --model ${MODEL}`);
