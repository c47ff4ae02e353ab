import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const scratch = scratchFolder();
const corpus = scratch.write('toy.tsv', toyTsv(300));
const plugin = scratch.write(
  'mine.mjs',
  `import { defineFeature, defineMerger, defineSplitter } from 'fuge-mt';
   export const files = defineFeature({ name: 'files', word: ({ text }) => (text === 'fil' ? 1 : 0) });
   export const cut = defineSplitter({
     name: 'cut',
     split: (word) => (/^fil.{4}/.test(word) ? ['fil', word.slice(3)] : [word]),
   });
   export const join = defineMerger({ name: 'join', merge: (words) => words.map(({ text }) => text === 'lukk') });`,
);
const train = (name, config, languages = ['en', 'nb']) => {
  const settings = {
    from: languages[0],
    to: languages[1],
    fast: true,
    tune: false,
    memory: false,
    coin: false,
    threads: 1,
  };
  const file = scratch.write(`${name}.json`, JSON.stringify({ ...settings, ...config }));
  return fuge(['train', corpus, '--out', scratch.path(name), '--config', file]);
};
const translate = (name, text, ...flags) =>
  fuge(['translate', '--model', scratch.path(name), '--threads', '1', '--json', ...flags], text);

beforeAll(() => expect(train('own', { plugin })).toMatchObject({ status: 0 }));

it("uses a module's feature, splitter and merger", () => {
  const { stdout } = translate('own', 'close file table or colour table\n', '--plugin', plugin);
  const { text, features } = JSON.parse(stdout);
  expect(text).toBe('lukkfil tabell eller fargetabell');
  expect(features['user.files']).toEqual([1]);
});

it('asks for the module again, and keeps no path to it', () => {
  const { status, stderr } = translate('own', 'close file\n');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/"files" from mine.mjs; name that module with --plugin/)]);
  expect(readFileSync(scratch.path('own/manifest.json'), 'utf8')).not.toContain(scratch.path());
});

it('splits the source by formula, in training and in translation', () => {
  expect(train('source', { splitScore: 'parts == 2' }, ['nb', 'en'])).toMatchObject({ status: 0 });
  expect(JSON.parse(translate('source', 'vis en skriverliste\n').stdout).text).toBe('show a printer list');
});

it.each([
  ['export default 1;', /exports nothing made by defineFeature/],
  ['export default {', /the module cannot be loaded/],
  [
    "import { defineFeature } from 'fuge-mt'; export default defineFeature({ name: 'a' });",
    /needs a function called word/,
  ],
])('refuses the module %j', (source, message) => {
  const { status, stderr } = train('bad', { plugin: scratch.write('bad.mjs', source) });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

it('runs a TypeScript module that trains a part, rescores, and sees the sentence and its links', () => {
  const typed = scratch.write(
    'typed.ts',
    `import { defineFeature, defineRescorer, type AlignedPair } from 'fuge-mt';
     const linked = ({ source, target, links }: AlignedPair): string[] =>
       links.map(([from, to]) => source[from] + ' ' + target[to].text);
     export const known = defineRescorer<string[]>({
       name: 'known',
       train: (pairs) => [...new Set([...pairs].flatMap(linked))].filter((link) => /^(open|file) /.test(link)),
       score: (pair, seen) => linked(pair).filter((link) => seen.includes(link)).length,
     });
     export const last = defineRescorer({ name: 'last', weight: 50, score: ({ target }) => +(target[0].text !== 'åpne') });
     export const links = defineFeature({
       name: 'links',
       phrase: (_source, _target, _counts, { sentence, start, links }) =>
         links.filter(([from]) => sentence[start + from + 1] === 'file').length,
     });`,
  );
  expect(train('typed', { plugin: typed, threads: 2, beam: 20 })).toMatchObject({ status: 0 });
  const { text, features } = JSON.parse(translate('typed', 'open a file\n', '--plugin', typed).stdout);
  expect(text).not.toMatch(/^åpne/);
  expect(features).toMatchObject({ 'user.known': [2], 'user.last': [1], 'user.links': [1] });
});
