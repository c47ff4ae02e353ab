import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { CLI, fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const LANGUAGES = ['--from', 'en', '--to', 'nb'];
const train = (files: string[], out: string, ...flags: string[]) =>
  fuge(['train', ...files, ...LANGUAGES, '--out', path(out), ...flags]);
const manifestOf = (model: string) => JSON.parse(readFileSync(path(model, 'manifest.json'), 'utf8'));
const translate = (model: string, input: string, ...flags: string[]) =>
  fuge(['translate', '--model', path(model), ...flags], input);

describe('a tuned model', () => {
  let summary: string;
  beforeAll(() => void (summary = train([write('toy.tsv', toyTsv(1200))], 'two', '--threads', '2').stdout));

  it('ends with its dev scores and the next command', () => {
    expect(summary).toMatch(/Dev scores on \d+ pairs: BLEU (9\d|100)\.\d\d, chrF.*\nNext: fuge translate --model /);
  });

  it('has the same bytes, and gives the same output, on one thread and on two', () => {
    train([path('toy.tsv')], 'one', '--threads', '1');
    expect(manifestOf('one')).toEqual(manifestOf('two'));
    const input = toyPairs(300, 2)
      .map(([source]) => `${source} or Zork\n`)
      .join('');
    const [one, two] = ['1', '2'].map((threads) => translate('two', input, '--json', '--threads', threads).stdout);
    expect(one.split('\n')).toHaveLength(301);
    expect(two).toBe(one);
  });

  it('gives scores that are the weighted sums of their features', () => {
    const { weights } = manifestOf('two');
    const { score, features } = JSON.parse(
      translate('two', 'Show (every printer list) or "Zork" in 3', '--json').stdout,
    );
    const products = Object.entries<number[]>(features).flatMap(([name, values]) =>
      values.map((value, k) => value * weights[name][k]),
    );
    expect(products.reduce((sum, product) => sum + product)).toBeCloseTo(score, 4);
  });

  it.each(['Open a list\n\nClose a menu', 'Open a list\r\n\r\nClose a menu\r\n'])(
    'keeps empty lines in place',
    (input) => {
      expect(translate('two', input).stdout).toBe('Åpne en liste\n\nLukk en meny\n');
    },
  );

  it('answers a line before the input ends', async () => {
    const child = spawn(process.execPath, [CLI, 'translate', '--model', path('two')]);
    child.stdin.write('Open a list\n');
    expect(String(await once(child.stdout, 'data'))).toBe('Åpne en liste\n');
    child.stdin.end();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it('does not overwrite its input unasked', () => {
    const file = write('letter.txt', 'Open a list\n');
    expect(fuge(['translate', file, '--model', path('two'), '--out', file]).status).toBe(2);
    expect(fuge(['translate', file, '--model', path('two'), '--out', file, '--overwrite']).status).toBe(0);
    expect(readFileSync(file, 'utf8')).toBe('Åpne en liste\n');
  });

  it('can be inspected', () => {
    expect(fuge(['inspect', '--model', path('two')]).stdout).toMatch(
      /^en → nb\n[^]*Phrase pairs +[\d,]+\n[^]*Weights\n/,
    );
    const { translations } = JSON.parse(fuge(['inspect', 'Connection', '--model', path('two'), '--json']).stdout);
    const mined = fuge(['inspect', '--terms', '--model', path('two')])
      .stdout.trim()
      .split('\n');
    expect(mined.length).toBeGreaterThan(5);
    for (const row of mined) expect(toyTsv(1200)).toMatch(new RegExp(row.replace('\t', '.*\t.*')));
    expect(translations.slice(0, 2).map(({ text }: { text: string }) => text)).toEqual(['tilkobling', 'tilkoblings+']);
  });
});

describe('training', () => {
  it.each(['mira', 'mert'])('tunes with %s, named in a config file with paths relative to itself', (tuner) => {
    write(
      'settings/dev.tsv',
      toyPairs(60, 3)
        .map((pair) => `${pair.join('\t')}\n`)
        .join(''),
    );
    const config = write(
      'settings/config.json',
      JSON.stringify({ tuner, dev: ['dev.tsv'], lmOrder: 4, compounds: 'off' }),
    );
    expect(train([write('small.tsv', toyTsv(300))], tuner, '--config', config, '--lm-order', '2').status).toBe(0);
    expect(manifestOf(tuner)).toMatchObject({
      settings: { tuner, lmOrder: 2, compounds: 'off' },
      dev: { sentences: 60 },
    });
  });

  it('works on three lines, one of them empty', () => {
    const { stderr } = train(
      [write('tiny.en', 'a house\n\na boat\n'), write('tiny.nb', 'et hus\nnoe\net skip\n')],
      'tiny',
    );
    expect(stderr).toMatch(/3 pairs read, 2 kept; dropped: 1 empty/);
    expect(translate('tiny', 'a boat\nhouse\n').stdout).toBe('et skip\nhus\n');
  });

  it('works on one line said 500 times', () => {
    train([write('same.tsv', 'save the file\tlagre filen\n'.repeat(500))], 'same');
    expect(translate('same', 'save the file\n').stdout).toBe('lagre filen\n');
  });

  it('learns words for its language model from --mono', () => {
    train([write('mono.tsv', toyTsv(200))], 'mono', '--mono', write('more.txt', 'Vis en ny fjord\n'.repeat(3)));
    expect(manifestOf('mono').weights).toHaveProperty('monoLm');
    expect(translate('mono', 'Show a new menu or list\n').stdout).toBe('Vis en ny meny eller liste\n');
  });

  const tmx =
    '<tmx version="1.4"><body><tu><tuv xml:lang="en"><seg>a</seg></tuv><tuv xml:lang="de"><seg>b</seg></tuv></tu></body></tmx>';
  it.each<[string, () => string[], number, RegExp]>([
    [
      'unequal line counts',
      () => [write('u.en', 'a\nb\nc\n'), write('u.nb', 'x\ny\n')],
      1,
      /u\.en has 3 lines and .*u\.nb has 2/,
    ],
    ['a language that the file lacks', () => [write('m.tmx', tmx)], 1, /m\.tmx.*\bde\b/],
    ['an empty corpus', () => [write('empty.tsv', '')], 1, /empty\.tsv/],
    [
      'a corpus with no usable pair',
      () => [write('long.tsv', `${'word '.repeat(90)}\t${'ord '.repeat(90)}\n`)],
      1,
      /1 too long/,
    ],
    ['no file', () => [], 2, /at least one bilingual file/],
    [
      'an unknown setting',
      () => [path('u.en'), '--config', write('c.json', '{"lmorder": 5}')],
      2,
      /c\.json: .*"lmorder"/,
    ],
    [
      'a config that is not JSON',
      () => [path('u.en'), '--config', write('d.json', '{\n"lmOrder": 5,\n}')],
      1,
      /d\.json:3: not valid JSON/,
    ],
  ])('refuses %s', (_, args, code, message) => {
    const { status, stderr } = train(args(), 'refused', '--quiet');
    expect({ status, stderr }).toEqual({ status: code, stderr: expect.stringMatching(message) });
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(path('refused'))).toBe(false);
  });
});
