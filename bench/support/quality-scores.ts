// What the quality gate measures of a model, on the evaluation data. Every score is a percentage.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readAllLines } from '../../src/formats/lines.js';
import type { Model, TranslateOptions } from '../../src/index.js';
import { bleu } from '../../src/metrics/bleu.js';
import { sharedFile } from './data.js';

/** A sentence of `faithful/` or `grammar/`, and whether its translation is right. */
export interface Verdict {
  readonly kind: string;
  readonly source: string;
  readonly text: string;
  readonly holds: boolean;
}

const WORD = String.raw`\p{L}\p{N}_`;
const BOUNDARY = `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`;

/** In the data's patterns, `\w` and `\b` cover all letters, and a leading `(?i)` is a flag. */
export function patternOf(written: string): RegExp {
  let inClass = false;
  const source = written.replace(/^\(\?i\)/, '').replace(/\\.|[[\]]/g, (piece) => {
    if (piece.length === 1) inClass = piece === '[';
    if (piece === '\\w') return inClass ? WORD : `[${WORD}]`;
    if (piece === '\\b') return BOUNDARY;
    // With the u flag, JavaScript refuses a needless backslash.
    return /^\\[-"'#%&,:;<=>@_`~! ]$/.test(piece) ? `\\u{${piece.charCodeAt(1).toString(16)}}` : piece;
  });
  return new RegExp(source, written.startsWith('(?i)') ? 'iu' : 'u');
}

const rowsOf = async (file: string): Promise<string[][]> => (await readAllLines(file)).map((line) => line.split('\t'));

async function textsOf(model: Model, sources: readonly string[], options?: TranslateOptions): Promise<string[]> {
  return (await model.translate(sources, options)).map(({ text }) => text);
}

export const percentage = (outcomes: readonly boolean[]): number =>
  (100 * outcomes.filter(Boolean).length) / outcomes.length;

export const isAboutPolarity = ({ kind }: Verdict): boolean => kind.endsWith('negation');

/** The file of a set of sentences for the model's languages, if the data has one. */
export function sentenceSet(name: 'faithful' | 'grammar', { from, to }: Model): string | undefined {
  const file = join(sharedFile('data', name), `${from}-${to}.tsv`);
  return existsSync(file) ? file : undefined;
}

/** Rows are `kind, source, right, wrong`: patterns that the translation must and must not match. */
export async function judgeFaithfulness(model: Model, file: string): Promise<Verdict[]> {
  const rows = await rowsOf(file);
  const sources = rows.map(([, source]) => source.replaceAll('\\t', '\t'));
  return (await textsOf(model, sources)).map((text, row) => {
    const [kind, source, right, wrong] = rows[row];
    return { kind, source, text, holds: patternOf(right).test(text) && !(wrong && patternOf(wrong).test(text)) };
  });
}

/** Rows are `phenomenon, source, applies, right`: the translation in lower case must match the last. */
export async function judgeGrammar(model: Model, file: string): Promise<Verdict[]> {
  const rows = await rowsOf(file);
  const sources = rows.map(([, source]) => source);
  return (await textsOf(model, sources)).map((text, row) => {
    const [kind, source, , right] = rows[row];
    return { kind, source, text, holds: patternOf(right).test(text.toLowerCase()) };
  });
}

/** `stem` is a path without its language, such as `software/en-nb/test`. */
export async function bleuOn(model: Model, stem: string, options?: TranslateOptions): Promise<number> {
  const [sources, references] = await Promise.all([model.from, model.to].map((to) => readAllLines(`${stem}.${to}`)));
  return bleu(await textsOf(model, sources, options), references);
}

/** Accuracy on terms whose compound the training data lacks: as a term list, and through the sentence decoder. */
export async function compoundScores(model: Model, file: string): Promise<{ terms: number; compounds: number }> {
  const rows = await rowsOf(file);
  const sources = rows.map(([source]) => source);
  const accuracy = (texts: readonly string[]): number =>
    percentage(texts.map((text, row) => rows[row].includes(text.toLowerCase(), 1)));
  return {
    terms: accuracy((await model.translateTerms(sources)).map(({ candidates }) => candidates[0]?.text ?? '')),
    compounds: accuracy(await textsOf(model, sources)),
  };
}

/** The gate's scores for a model that was trained on `folder` of the evaluation data. */
export async function gateScores(model: Model, folder: string): Promise<Record<string, number>> {
  const isDomain = folder.startsWith('domains/');
  const scores: Record<string, number> = {
    bleu: await bleuOn(model, join(sharedFile('data', folder), 'test')),
    ...(await compoundScores(model, sharedFile('data', folder, isDomain ? 'terms.tsv' : 'terms-test.tsv'))),
  };
  const share = (verdicts: readonly Verdict[]): number => percentage(verdicts.map(({ holds }) => holds));
  const [faithful, grammar] = [sentenceSet('faithful', model), sentenceSet('grammar', model)];
  if (faithful) {
    const verdicts = await judgeFaithfulness(model, faithful);
    scores.polarity = share(verdicts.filter(isAboutPolarity));
    scores.faithful = share(verdicts.filter((verdict) => !isAboutPolarity(verdict)));
  }
  // A small domain lacks the words of the grammar sentences.
  if (grammar && !isDomain) scores.grammar = share(await judgeGrammar(model, grammar));
  return scores;
}
