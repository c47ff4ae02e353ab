// The moses.ini of a phrase-based system with one table, one language model and no factors.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { counted } from '../core/counted.js';
import { DataError, type Place } from '../core/errors.js';
import type { NamedValues } from '../decoder/feature.js';
import { MAX_DISTORTION } from '../decoder/options.js';
import { readAllLines } from '../formats/lines.js';
import type { MosesTableFiles } from './moses-tables.js';

/** Moses charges this much for an unknown word, times the weight. We count the word and keep it all in the weight. */
export const UNKNOWN_WORD_COST = -100;
/** An exported file says in a comment that its words are ours, so that importing it gives a working model again. */
export const OWN_WORDS_COMMENT = '# Exported by Fuge. Languages:';

export interface MosesSystem extends MosesTableFiles {
  readonly lm: string;
  readonly weights: NamedValues;
  readonly distortionLimit: number;
  readonly optionLimit: number;
  readonly popLimit?: number;
  readonly ownLanguages?: readonly string[];
}

interface IniLine extends Place {
  readonly text: string;
}

interface MosesFeature {
  readonly name: string;
  readonly settings: ReadonlyMap<string, string>;
  readonly place: Place;
}

const OUR_NAMES: Readonly<Record<string, string>> = {
  UnknownWordPenalty: 'unknown',
  WordPenalty: 'wordPenalty',
  PhrasePenalty: 'phrasePenalty',
  Distortion: 'distortion',
  LexicalReordering: 'reordering',
  PhraseDictionaryMemory: 'translation',
  KENLM: 'lm',
  SRILM: 'lm',
  IRSTLM: 'lm',
};

function sectionsOf(file: string, lines: readonly string[]): Map<string, IniLine[]> {
  const sections = new Map<string, IniLine[]>();
  let current: IniLine[] = [];
  lines.forEach((raw, index) => {
    const text = raw.replace(/(^|\s)#.*/, '').trim();
    const heading = /^\[(.+)\]$/.exec(text)?.[1].toLowerCase();
    if (heading) sections.set(heading, (current = sections.get(heading) ?? []));
    else if (text) current.push({ text, file, line: index + 1 });
  });
  return sections;
}

function parseFeatures(lines: readonly IniLine[]): Map<string, MosesFeature> {
  const features = new Map<string, MosesFeature>();
  for (const place of lines) {
    const [kind, ...rest] = place.text.split(/\s+/);
    const settings = new Map(rest.map((item) => [item.split('=')[0], item.slice(item.indexOf('=') + 1)]));
    if (!Object.hasOwn(OUR_NAMES, kind)) {
      throw new DataError(
        `${kind} cannot be imported; these can: ${Object.keys(OUR_NAMES).join(', ')}, with text files`,
        place,
      );
    }
    if (features.has(OUR_NAMES[kind])) throw new DataError(`only one feature like ${kind} can be imported`, place);
    if (['factor', 'input-factor', 'output-factor'].some((key) => (settings.get(key) ?? '0') !== '0')) {
      throw new DataError('factored models cannot be imported', place);
    }
    if (
      kind === 'LexicalReordering' &&
      !/^(wbe-|phrase-)?msd-bidirectional-fe(-allff)?$/.test(settings.get('type') ?? '')
    ) {
      throw new DataError('only msd-bidirectional-fe reordering can be imported', place);
    }
    features.set(OUR_NAMES[kind], { name: settings.get('name') ?? `${kind}0`, settings, place });
  }
  return features;
}

function parseWeights(
  features: ReadonlyMap<string, MosesFeature>,
  lines: readonly IniLine[],
): Record<string, number[]> {
  const weights: Record<string, number[]> = { unknown: [1], wordPenalty: [0], phrasePenalty: [0], distortion: [0] };
  weights.reordering = [0, 0, 0, 0, 0, 0];
  for (const [ours, { name, settings, place }] of features) {
    const line = lines.find(({ text }) => text.split('=')[0].trim() === name);
    if (!line && ours === 'unknown') continue;
    if (!line) throw new DataError(`[weight] has no line for ${name}`, place);
    const values = line.text
      .slice(line.text.indexOf('=') + 1)
      .trim()
      .split(/\s+/)
      .map(Number);
    const expected =
      weights[ours]?.length ?? (ours === 'lm' ? 1 : Number(settings.get('num-features') ?? values.length));
    if (values.length !== expected || !values.every(Number.isFinite))
      throw new DataError(`expected ${counted(expected, 'number')}`, line);
    weights[ours] = values;
  }
  return { ...weights, unknown: [weights.unknown[0] * UNKNOWN_WORD_COST] };
}

function wholeNumberIn(line: IniLine | undefined): number | undefined {
  if (line && !/^-?\d+$/.test(line.text)) throw new DataError(`expected a whole number, found "${line.text}"`, line);
  return line && Number(line.text);
}

export async function readMosesIni(file: string): Promise<MosesSystem> {
  const lines = await readAllLines(file);
  const sections = sectionsOf(file, lines);
  const features = parseFeatures(sections.get('feature') ?? []);
  const ownLanguages = lines
    .find((line) => line.startsWith(OWN_WORDS_COMMENT))
    ?.slice(OWN_WORDS_COMMENT.length)
    .trim()
    .split(' ');
  const pathOf = (ours: string, what: string): string => {
    const feature = features.get(ours);
    const path = feature?.settings.get('path');
    if (path === undefined) throw new DataError(`[feature] names no ${what}`, feature?.place ?? { file });
    // Moses looks in the working directory. A folder that was moved, or one of ours, has its files beside it.
    const beside = resolve(dirname(file), path);
    const places = ownLanguages ? [beside] : [resolve(path), beside];
    return places.flatMap((place) => [place, `${place}.gz`]).find((place) => existsSync(place)) ?? beside;
  };
  const phrases = pathOf('translation', 'phrase table');
  const weights = parseWeights(features, sections.get('weight') ?? []);
  const distortionLimit = wholeNumberIn(sections.get('distortion-limit')?.[0]) ?? -1;
  return {
    phrases,
    lm: pathOf('lm', 'language model'),
    reordering: features.has('reordering') ? pathOf('reordering', 'reordering table') : undefined,
    scoreCount: weights.translation.length,
    weights,
    distortionLimit: distortionLimit < 0 ? MAX_DISTORTION : Math.min(distortionLimit, MAX_DISTORTION),
    optionLimit: Number(features.get('translation')?.settings.get('table-limit') ?? 20) || 1000,
    popLimit: wholeNumberIn(sections.get('cube-pruning-pop-limit')?.[0]),
    ownLanguages,
  };
}
