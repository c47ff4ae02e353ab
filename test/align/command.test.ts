import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';

const { path, write } = scratchFolder();
const align = (...args) => fuge(['align', ...args, '--quiet', '--threads', '1']);

describe('fuge align', () => {
  const source = write('source', 'Anna ||| Oslo\n\n<s> Bergen\n');
  const target = write('target', 'anna  |||\toslo\r\nalene\r\n<s> bergen');

  it('prints a line for each pair, and takes separators as words', () => {
    expect(align(source, target)).toEqual({ status: 0, stdout: '0-0 1-1 2-2\n\n0-0 1-1\n', stderr: '' });
  });

  it('ignores blank lines after the end of the other file', () => {
    expect(align(write('padded', 'oslo\n \n\n'), write('bare', 'oslo')).stdout).toBe('0-0\n');
  });

  it('scores against sure and possible links', () => {
    const gold = write('gold', '0-0 1?1 2-1\n');
    const summary = 'AER 40.00, precision 66.67, recall 50.00 on 1 pair\n';
    expect(align(source, target, '--gold', gold).stderr).toBe(summary);
    expect(align(source, target, '--gold', gold, '--out', path('links')).stdout).toBe(summary);
    expect(readFileSync(path('links'), 'utf8')).toBe('0-0 1-1 2-2\n\n0-0 1-1\n');
  });

  it.each([
    ['unequal line counts', [source, write('short', 'a\nb\n')], 1, /source has 3 lines and .*short has 2 lines/],
    ['an empty file', [write('empty', ''), target], 1, /empty: has no words/],
    ['an endless line', [write('long', `a\n${'a '.repeat(40_000)}`), target], 1, /long:2: a line of 40000 words/],
    ['a gold link outside its pair', [source, target, '--gold', write('outside', '3-3')], 1, /outside:1: 3-3 lies/],
    [
      'a gold file of another form',
      [source, target, '--gold', write('odd', '0-0\n\n0:0')],
      1,
      /odd:3: expected a link/,
    ],
    ['posteriors of Model 1', [source, target, '--method', 'ibm1', '--symmetrize', 'posterior'], 2, /needs the hmm/],
  ])('refuses %s', (_name, args, status, message) => {
    expect(align(...args)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describeWithShared('fuge align on gold sets', () => {
  it.each([
    ['xlwa-en-da', 'da'],
    ['xlwa-en-nl', 'nl'],
    ['europarl-en-sv', 'sv'],
    ['hansards-en-fr', 'fr'],
  ])('errs less than eflomal on stems on %s', (set, language) => {
    const file = (name) => sharedFile('data/alignment', set, name);
    const { stderr } = align(file('corpus.en.gz'), file(`corpus.${language}.gz`), '--gold', file('gold.txt'));
    const peers = JSON.parse(readFileSync(sharedFile('reference/alignment.json'), 'utf8'));
    expect(Number(/^AER ([\d.]+)/.exec(stderr)[1])).toBeLessThan(peers[set]['eflomal-stems'].aer);
  });
});
