import { Readable } from 'node:stream';
import type { Command } from 'commander';
import { lookUpPhrase, sizesOf, type PhraseReport } from '../../api/inspect.js';
import { readModel } from '../../api/model-files.js';
import { counted } from '../../core/counted.js';
import { UsageError } from '../../core/errors.js';
import { extensionOf } from '../../formats/detect-format.js';
import { PAIR_FORMATS, writePairs } from '../../formats/writers/pair-writers.js';
import { readManifest, type Manifest } from '../../model/manifest.js';
import type { ModelData } from '../../pipeline/components.js';
import { minedGlossary } from '../../terms/mined-terms.js';
import { wholeNumber } from '../options.js';
import { writeOutput } from '../output.js';

interface Flags {
  readonly model: string;
  readonly top: number;
  readonly terms?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

const json = (value: unknown): string => `${JSON.stringify(value)}\n`;
const figure = (count: number): string => count.toLocaleString('en');

function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd() + '\n')
    .join('');
}

function describeModel({ from, to, version, data, dev, settings, weights, parts }: Manifest, model: ModelData): string {
  const sizes = sizesOf(model);
  const megabytes = Object.values(parts).reduce((sum, { bytes }) => sum + bytes, 0) / 1e6;
  const facts = [
    ['Format', `version ${version}, ${megabytes.toFixed(1)} MB in ${Object.keys(parts).join(', ')}`],
    [
      'Data',
      data
        ? `${counted(data.pairs, 'pair')}, ${figure(data.sourceWords)} and ${figure(data.targetWords)} tokens${data.basePairs ? `, on top of ${counted(data.basePairs, 'pair')}` : ''}`
        : 'imported',
    ],
    ['Vocabulary', `${figure(sizes.sourceVocabulary)} source and ${figure(sizes.targetVocabulary)} target words`],
    ['Phrase pairs', figure(sizes.phrasePairs)],
    [
      'Dev scores',
      dev ? `BLEU ${dev.bleu.toFixed(2)}, chrF ${dev.chrf.toFixed(2)} on ${counted(dev.sentences, 'pair')}` : 'none',
    ],
  ];
  const settingRows = Object.entries(settings).map(([name, value]) => [name, JSON.stringify(value)]);
  const weightRows = Object.entries(weights).map(([name, values]) => [
    name,
    values.map((value) => value.toFixed(3)).join(' '),
  ]);
  return `${from} → ${to}\n${table(facts)}\nSettings\n${table(settingRows)}\nWeights\n${table(weightRows)}`;
}

function describePhrase({ words, unknown, translations, examples }: PhraseReport): string {
  const head = `${words.join(' ')}\n${unknown.length > 0 ? `Not in the training data: ${unknown.join(', ')}\n` : ''}`;
  if (translations.length === 0) return `${head}The phrase table does not have this phrase.\n`;
  const names =
    translations[0].scores.length === 4
      ? ['p(s|t)', 'lex(s|t)', 'p(t|s)', 'lex(t|s)']
      : translations[0].scores.map((_, k) => `score ${k + 1}`);
  const rows = translations.map(({ text, count, scores }) => [
    text,
    String(count),
    ...scores.map((score) => score.toPrecision(2)),
  ]);
  const shown = examples.map(({ source, target }) => `\n  ${source}\n  ${target}\n`).join('');
  return `${head}${table([['translation', 'seen', ...names], ...rows])}${shown && `\nExamples${shown}`}`;
}

async function writeTerms(model: ModelData, { out, json: asJson }: Flags): Promise<void> {
  const terms = minedGlossary(model);
  if (asJson) return writeOutput(terms.map(json), out);
  const pairs = terms.map(({ source, target }, index) => ({ source, target, file: 'terms', line: index + 1 }));
  const format = PAIR_FORMATS.find((name) => name === extensionOf(out ?? '')) ?? 'tsv';
  return writeOutput(writePairs(Readable.from([pairs]), format, model), out);
}

async function run(phrase: string[], flags: Flags): Promise<void> {
  if (flags.terms && phrase.length > 0) throw new UsageError('give either a phrase or --terms');
  const model = await readModel(flags.model);
  if (flags.terms) return writeTerms(model, flags);
  if (phrase.length > 0) {
    const report = lookUpPhrase(model, phrase.join(' '), flags.top);
    return writeOutput([flags.json ? json(report) : describePhrase(report)], flags.out);
  }
  const manifest = readManifest(flags.model);
  return writeOutput(
    [flags.json ? json({ ...manifest, sizes: sizesOf(model) }) : describeModel(manifest, model)],
    flags.out,
  );
}

export function configure(command: Command): void {
  command
    .argument('[phrase...]', 'a source phrase to look up')
    .requiredOption('--model <dir>', 'the model folder')
    .option('--top <n>', 'translations of the phrase to show', wholeNumber(1), 10)
    .option('--terms', 'list the term pairs mined from the memory, as a glossary')
    .option('--out <file>', 'write here; with --terms, as the extension says (tsv, tbx, tmx)')
    .option('--json', 'JSON in place of text')
    .option('--quiet', 'print no warnings')
    .action(run);
}
