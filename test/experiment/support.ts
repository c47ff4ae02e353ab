import { readFileSync } from 'node:fs';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';

export const LEAN = { fast: true, classLm: false, bilingualLm: false, memory: false, coin: false, merger: 'tags' };

/** Writes a toy corpus with an experiment file beside it, and returns the file's path. */
export function writeExperiment(scratch, folder: string, experiment: object) {
  scratch.write(`${folder}/train.tsv`, toyTsv(300));
  for (const [name, pairs] of Object.entries({ dev: toyPairs(15, 2), test: toyPairs(25, 3) })) {
    ['en', 'nb'].forEach((language, side) =>
      scratch.write(`${folder}/${name}.${language}`, pairs.map((pair) => `${pair[side]}\n`).join('')),
    );
  }
  const data = { from: 'en', to: 'nb', train: 'train.tsv', dev: ['dev.en', 'dev.nb'], test: ['test.en', 'test.nb'] };
  return scratch.write(`${folder}/experiment.json`, JSON.stringify({ ...data, settings: LEAN, ...experiment }));
}

export const readText = (file: string) => readFileSync(file, 'utf8');
export const readJson = (file: string) => JSON.parse(readText(file));

/** A module with a helper of its own, which counts one word. */
export function writeCountingPlugin(scratch, folder: string, word: string) {
  scratch.write(`${folder}/lib/word.mjs`, `export default '${word}';`);
  return scratch.write(
    `${folder}/count.mjs`,
    `import { defineFeature } from 'fuge-mt';
     import word from './lib/word.mjs';
     export default defineFeature({ name: 'count', word: ({ text }) => (text === word ? 1 : 0) });`,
  );
}
