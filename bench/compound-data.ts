// The resources and the development sample that the splitting benchmarks share.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { alignCorpus } from '../src/align/aligner.js';
import type { Cut, Language } from '../src/compounds/segments.js';
import { linkOf } from '../src/compounds/spelling.js';
import type { CompoundTrainingInput } from '../src/compounds/train.js';
import { freeFormOf } from '../src/compounds/usage.js';
import { textOf, type Text } from '../src/core/corpus.js';
import { packageFile } from '../src/core/package-files.js';
import { withPool } from '../src/core/thread-pool.js';
import { readAllLines } from '../src/formats/lines.js';
import { readLexicon } from '../src/morphology/lexicon.js';
import { tokenize } from '../src/text/tokenizer.js';

export const sharedData = (...names: string[]): string =>
  join(process.env.FUGE_SHARED ?? '../shared', 'data', ...names);

export interface Resources {
  readonly language: string;
  /** How many sentences of the software corpus to use; all by default. */
  readonly sentences?: number;
  readonly aligned?: boolean;
  /** The parts of the treebank to use. */
  readonly treebank?: readonly ('dev' | 'test')[];
  readonly hunspell?: boolean;
}

async function readSide({ language, sentences }: Resources, side: string): Promise<Text> {
  const lines = await readAllLines(sharedData('software', `en-${language}`, `train.${side}.gz`));
  return textOf(lines.slice(0, sentences).map((line) => tokenize(line).map(({ word }) => word)));
}

export async function loadResources(resources: Resources): Promise<CompoundTrainingInput> {
  const { language, aligned, treebank = [], hunspell } = resources;
  const text = await readSide(resources, language);
  const files = readdirSync(sharedData('pos', language))
    .filter((name) => treebank.some((part) => name.includes(`-${part}.`)))
    .map((name) => sharedData('pos', language, name));
  if (hunspell) files.push(packageFile('node_modules', `dictionary-${language}`));
  const lexicon = await readLexicon(files);
  if (!aligned) return { language, text, lexicon };
  const other = await readSide(resources, 'en');
  const alignment = await withPool(1, (pool) => alignCorpus(other, text, { pool, effort: 'quick' }));
  return { language, text, lexicon, parallel: { other, alignment } };
}

interface Boundary {
  /** Where the next part starts. */
  readonly at: number;
  readonly main: boolean;
  readonly link: string;
  readonly unwritten: string;
}

export interface Labelled {
  readonly word: string;
  readonly label: string;
  readonly boundaries: readonly Boundary[];
}

/** See compound-sample/README.md for the notation. */
export function readSample(name: string): Labelled[] {
  const labels = readFileSync(packageFile('bench', 'compound-sample', `${name}.txt`), 'utf8').trim();
  return labels.split('\n').map((label) => {
    let word = '';
    const boundaries: Boundary[] = [];
    for (const [, stem, unwritten = '', link = '', mark] of label.matchAll(
      /(\p{L}+)(?:\[(.+?)\])?(?:\((.+?)\))?([+|]?)/gu,
    )) {
      word += stem + link;
      if (mark) boundaries.push({ at: word.length, main: mark === '+', link, unwritten });
    }
    return { word, label, boundaries };
  });
}

/** The words of the gold sets, which nothing may be fitted to. */
export function testWords(language: string): string[] {
  const files = readdirSync(sharedData('compounds')).filter((name) => name.startsWith(`${language}-`));
  const rows = files.flatMap((name) => readFileSync(sharedData('compounds', name), 'utf8').split('\n'));
  return rows.map((row) => row.split('\t')[0].toLowerCase());
}

/** Whether the cut is at labelled boundaries, with the labelled joints, and leaves none out but inside known words. */
export function matchesLabel(language: Language, { word, boundaries }: Labelled, cut: Cut): boolean {
  if (cut.length < 2 || boundaries.length === 0) return cut.length < 2 && boundaries.length === 0;
  let mains = 0;
  for (const [i, modifier] of cut.slice(0, -1).entries()) {
    const boundary = boundaries.find(({ at }) => at === cut[i + 1].start);
    if (!boundary) return false;
    if (boundary.main) mains++;
    // The Icelandic labels give boundaries alone.
    if (!boundary.main || language.profile.language === 'is' || modifier.joint === language.profile.joints.length)
      continue;
    if (linkOf(language.profile, modifier.joint, word.slice(0, modifier.end)) !== boundary.link) return false;
    const base = word.slice(modifier.start, boundary.at - boundary.link.length) + boundary.unwritten;
    if (freeFormOf(language, word, modifier) !== base && modifier.id !== 0) return false;
  }
  return mains === boundaries.filter(({ main }) => main).length || (mains > 0 && cut.every(({ id }) => id !== 0));
}
