// Whether glossary terms that a model has never seen come out in the right form, with the words that agree with them.
//   npx tsx bench/glossary.ts MODEL... [--misses]
// --misses lists the wrong sentences of the first kind of list.
// The terms and their forms in bench/glossary-terms.json are model-labelled.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { readModel } from '../src/api/model-files.js';
import { parseForms, type Gender, type TermEntry } from '../src/formats/termbase/entry.js';
import { Engine } from '../src/pipeline/engine.js';
import { capitalise } from '../src/text/surface/sentence-view.js';
import { markdownTable } from './support/markdown.js';
import { patternOf, percentage } from './support/quality-scores.js';

interface Sample {
  /** A source with `{1}` for the singular or `{2}` for the plural; then, by gender, a pattern with `{0}`… for the forms. */
  readonly frames: readonly (readonly [string, Partial<Record<Gender | 'any', string>>])[];
  /** The source's singular and plural, the gender, the translation's forms, and what a termbase would list as irregular. */
  readonly terms: readonly (readonly [string, string, Gender, string, string?])[];
}

const { values, positionals } = parseArgs({ options: { misses: { type: 'boolean' } }, allowPositionals: true });
const samples = JSON.parse(readFileSync(new URL('glossary-terms.json', import.meta.url), 'utf8')) as Record<
  string,
  Sample
>;
const LISTS: Record<string, (entry: TermEntry) => TermEntry> = {
  'With gender and irregular forms': (entry) => entry,
  'The same, typed with capitals': (entry) => ({
    ...entry,
    source: capitalise(entry.source),
    target: capitalise(entry.target),
  }),
  'Two columns alone': ({ source, target }) => ({ source, target }),
};

const rows: string[][] = [];
for (const folder of positionals) {
  const model = await readModel(folder);
  const { frames, terms } = samples[model.to];
  const engine = await Engine.open(model);
  const scores: string[] = [];
  for (const change of Object.values(LISTS)) {
    const entries = terms.map(([source, , gender, forms, irregular]) => ({
      source,
      target: forms.split(' ')[0],
      gender,
      forms: irregular ? parseForms(irregular) : undefined,
    }));
    await engine.teach({ terms: entries.map(change), corrections: [] });
    const outcomes = terms.flatMap(([singular, plural, gender, forms]) =>
      frames.map(([frame, patterns]) => {
        const source = frame.replace('{1}', singular).replace('{2}', plural);
        const pattern = (patterns[gender] ?? patterns.any ?? '').replace(
          /\{(\d)\}/g,
          (_, at: string) => `(?:${forms.split(' ')[+at]})`,
        );
        const { text } = engine.translate(source);
        const holds = patternOf(`\\b${pattern}\\b`).test(text);
        if (!holds && values.misses && scores.length === 0) console.log(`${source} → ${text}`);
        return holds;
      }),
    );
    scores.push(percentage(outcomes).toFixed(1));
  }
  rows.push([`${model.from}-${model.to}`, String(terms.length * frames.length), ...scores]);
}
console.log(markdownTable(['Pair', 'Sentences', ...Object.keys(LISTS)], rows));
