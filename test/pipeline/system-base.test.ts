// The recipe of docs/adaptation.md: a base from the system's compiled catalogues, and what the summary advises.
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { toyPairs } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const LANGUAGES = ['--from', 'en', '--to', 'nb'];
const own = write('own.tsv', 'en\tnb\nOpen a ledger\tÅpne en hovedbok\nShow a ledger\tVis en hovedbok\n');

describeWithProgram('msgfmt', 'a base from a folder of .mo files', () => {
  it("gives the user's memory the words that it lacks", () => {
    const entries = [...new Map(toyPairs(400))].map(
      ([id, text]) => `msgid ${JSON.stringify(id)}\nmsgstr ${JSON.stringify(text)}\n`,
    );
    const header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n';
    execFileSync('msgfmt', [
      '-o',
      write('nb/LC_MESSAGES/app.mo', ''),
      write('app.po', [header, ...entries].join('\n')),
    ]);
    expect(fuge(['train', path('nb/LC_MESSAGES'), ...LANGUAGES, '--skip-broken', '--out', path('base')]).status).toBe(
      0,
    );
    expect(fuge(['train', own, '--base', path('base'), '--out', path('mine')]).status).toBe(0);
    expect(fuge(['translate', '--model', path('mine')], 'Delete a new ledger\n').stdout).toBe('Slett en ny hovedbok\n');
  });
});

it('says what would help when many words are unknown', () => {
  const dev = write('dev.tsv', 'en\tnb\nOpen a bright barn\tÅpne en lys låve\n');
  const advice = /50% of the words are unknown to the model. These would help: .*--base.*--dictionary.*--lexicon/;
  expect(fuge(['train', own, '--dev', dev, ...LANGUAGES, '--no-tune', '--out', path('small')]).stdout).toMatch(advice);
  expect(fuge(['translate', write('a.md', 'Open a bright barn\n'), '--model', path('small')]).stderr).toMatch(advice);
  expect(fuge(['translate', write('b.md', 'Open a ledger\n'), '--model', path('small')]).stderr).not.toMatch(/unknown/);
});
