import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { read, tmx, tu } from '../formats/support.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';

const { path, write } = scratchFolder();
const languages = ['--from', 'en', '--to', 'nb'];
const TEXTS = ['<g1>R&D</g1> "x"<x2/>|<x2/>\\ <g1>FoU</g1>', 'Open <g7>|Åpne ]]>', 'Open <g7>|Åpen'];
const input = write('in.tsv', TEXTS.map((text) => `${text.replace('|', '\t')}\n`).join(''));

it('shows the pairs on standard input, in the languages that they name', () => {
  expect(fuge(['convert', '-'], tmx(tu('a', 'b'), tu('a', 'b')))).toMatchObject({ status: 0, stdout: 'a\tb\na\tb\n' });
});

it.each(['tmx', 'xlf', 'po', 'tbx', 'tsv.gz'])('writes %s that reads back the same', async (extension) => {
  expect(fuge(['convert', input, ...languages, '--out', path(`out.${extension}`)]).status).toBe(0);
  expect((await read(path(`out.${extension}`))).texts).toEqual(TEXTS);
});

describeWithProgram('msgfmt', 'PO output', () => {
  it('passes msgfmt --check', () => {
    const { stdout } = fuge(['convert', input, ...languages, '--format', 'po']);
    expect(execFileSync('msgfmt', ['--check', '-o', '-', '-'], { input: stdout }).includes('Åpen')).toBe(true);
  });
});

it('cleans and lists what it drops', () => {
  const { stdout, stderr } = fuge(
    ['convert', '-', '--dropped', path('dropped.tsv')],
    tmx(tu('_File', '_Fil'), tu('File', 'Fil')),
  );
  expect(stdout).toBe('File\tFil\n');
  expect(stderr).toContain('2 pairs read, 1 kept; dropped: 1 duplicate');
  expect(readFileSync(path('dropped.tsv'), 'utf8')).toContain('duplicate\tstandard input\t3\tFile\tFil\n');
});

it('overwrites neither its input nor, on failure, an earlier output', () => {
  expect(fuge(['convert', input, ...languages, '--out', input]).status).toBe(2);
  const cut = write('keep/cut.tmx', tmx(...Array(2000).fill(tu('a', 'b'))).slice(0, -30));
  const out = write('keep/out.tsv.gz', 'earlier');
  expect(fuge(['convert', cut, ...languages, '--out', out])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cut.tmx:2001'),
  });
  expect(readFileSync(out, 'utf8')).toBe('earlier');
  expect(readdirSync(path('keep'))).toEqual(['cut.tmx', 'out.tsv.gz']);
});
