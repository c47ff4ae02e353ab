// Coining and merging, on models that are already trained:
//   npx tsx bench/compounds.ts --models DIR [--set dev|test] [--languages nb,sv]
// DIR holds en-nb, en-sv and so on, and may hold en-nb-off and so on, trained with `--compounds off`.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readParts } from '../src/api/model-files.js';
import { Merger, MERGER_NAMES } from '../src/compounds/merge/merger.js';
import { addJoins, joinScores, joinsOf } from '../src/compounds/merge/score.js';
import { TextMerger } from '../src/compounds/merge/text.js';
import type { CompoundParts } from '../src/compounds/parts.js';
import { inCaseOf } from '../src/compounds/spelling.js';
import { Splitter } from '../src/compounds/splitter.js';
import { readAllLines } from '../src/formats/lines.js';
import { bleu } from '../src/metrics/bleu.js';
import { chrf } from '../src/metrics/chrf.js';
import { joinTokens } from '../src/text/token.js';
import { tokenize } from '../src/text/tokenizer.js';
import { fugeCommand, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';

const { values } = parseArgs({
  options: {
    models: { type: 'string', default: 'models' },
    set: { type: 'string', default: 'test' },
    languages: { type: 'string', default: 'nb,sv,da,de,is' },
  },
});

function translate(model: string, lines: readonly string[]): string[] {
  const [program, ...args] = fugeCommand('translate', '--model', model, '--quiet');
  const output = execFileSync(program, args, { input: `${lines.join('\n')}\n`, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return output.split('\n').slice(0, lines.length);
}

function exactTerms(model: string, rows: readonly string[][]): string {
  const sources = rows.map(([source]) => source);
  const right = translate(model, sources).filter((text, at) => rows[at].slice(1).includes(text.toLowerCase()));
  return `${((100 * right.length) / rows.length).toFixed(1)}%`;
}

function countCompounds(lines: readonly string[], splitter: Splitter): number {
  const words = lines.flatMap((line) => line.match(/[\p{L}\p{N}-]+/gu) ?? []);
  return words.filter((word) => splitter.split(word).length > 1).length;
}

/** The line split as training would split it, with no marks. */
function takeApart(line: string, splitter: Splitter): string {
  const tokens = tokenize(line).map((token) => {
    const [first, ...rest] = splitter.splitForTranslation(token.word).map(({ form }) => form);
    if (rest.length === 0) return token;
    const isShouted = token.text === token.text.toUpperCase();
    const text = [inCaseOf(token.text, first), ...rest].join(' ');
    return { ...token, text: isShouted ? text.toUpperCase() : text };
  });
  return joinTokens(tokens);
}

function mergeScores(
  { targetCompounds, merging }: CompoundParts,
  references: readonly string[],
): (string | undefined)[] {
  if (!targetCompounds || !merging) return [];
  const splitter = new Splitter(targetCompounds);
  const lines = references.map((line) => takeApart(line, splitter));
  return MERGER_NAMES.map((method) => {
    if (method === 'crf-untagged' && !merging.untagged) return undefined;
    const merger = new TextMerger(new Merger(targetCompounds, merging, method));
    const counts = { made: 0, wanted: 0, right: 0 };
    lines.forEach((line, at) => {
      const wanted = joinsOf(line, references[at]);
      if (!wanted) throw new Error(`"${line}" is not "${references[at]}" taken apart`);
      addJoins(counts, merger.joins(line), wanted);
    });
    return joinScores(counts).f1.toFixed(3);
  });
}

const translationRows: (string | number | undefined)[][] = [];
const mergeRows: (string | undefined)[][] = [];
for (const language of values.languages.split(',')) {
  const pair = `en-${language}`;
  const read = (name: string): Promise<string[]> => readAllLines(sharedFile('data/software', pair, name));
  if (!existsSync(join(values.models, pair))) continue;
  const [sources, references] = [await read(`${values.set}.en`), await read(`${values.set}.${language}`)];
  const terms = (await read(`terms-${values.set}.tsv`)).map((row) => row.split('\t'));
  const parts = (await readParts(join(values.models, pair), ['targetCompounds', 'merging'])).parts;
  if (!parts.targetCompounds) throw new Error(`${pair} was trained with compounds off`);
  const splitter = new Splitter(parts.targetCompounds);
  for (const [setting, name] of [
    ['on', pair],
    ['off', `${pair}-off`],
  ]) {
    const model = join(values.models, name);
    if (!existsSync(model)) continue;
    const texts = translate(model, sources);
    const share = countCompounds(texts, splitter) / countCompounds(references, splitter);
    const scores = [bleu, chrf].map((metric) => metric(texts, references).toFixed(2));
    translationRows.push([pair, setting, ...scores, `${(100 * share).toFixed(1)}%`, exactTerms(model, terms)]);
  }
  mergeRows.push([pair, ...mergeScores(parts, references)]);
}
const header = ['Pair', 'Compounds', 'BLEU', 'chrF', 'Compounds made, of the reference', 'Terms exact'];
console.log(`${markdownTable(header, translationRows)}\n\nF1 of joins in the reference, taken apart:\n`);
console.log(markdownTable(['Pair', ...MERGER_NAMES], mergeRows));
