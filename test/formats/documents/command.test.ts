import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { fuge } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const VERBS = { Open: 'Åpne', Close: 'Lukk', Save: 'Lagre', Delete: 'Slett' };
const NOUNS = { file: 'filen', folder: 'mappen', window: 'vinduet', picture: 'bildet' };
const translate = (args: string[], input?: string) =>
  fuge(['translate', ...args, '--model', scratch.path('model'), '--quiet', '--threads', '1'], input);

describe('fuge translate with documents', () => {
  beforeAll(() => {
    // "Open the folder" is left out, so that it has to be decoded.
    const pairs = Object.entries(VERBS)
      .flatMap(([verb, verbNb]) =>
        Object.entries(NOUNS).map(([noun, nounNb]) => `${verb} the ${noun}\t${verbNb} ${nounNb}`),
      )
      .filter((pair) => !pair.startsWith('Open the folder'));
    const words = Object.entries({ ...VERBS, ...NOUNS }).map((pair) => pair.join('\t'));
    const data = scratch.write('pairs.tsv', ['en\tnb', ...pairs, ...words].join('\n'));
    const { status, stderr } = fuge([
      'train',
      data,
      '--from',
      'en',
      '--to',
      'nb',
      '--out',
      scratch.path('model'),
      '--no-tune',
      '--threads',
      '1',
    ]);
    expect(status, stderr).toBe(0);
  });

  it.each([
    [
      'a.html',
      '<p title="Close the file"><a href="x">Open</a> the folder</p>',
      '<p title="Lukk filen"><a href="x">Åpne</a> mappen</p>',
    ],
    [
      'a.md',
      '# Open the folder\n\n**Save** the picture. Close the file.\n',
      '# Åpne mappen\n\n**Lagre** bildet. Lukk filen.\n',
    ],
    ['a.json', '{"a": "{n, select, other {_Open the folder}}"}', '{"a": "{n, select, other {Åpne _mappen}}"}'],
  ])('translates %s', (name, source, expected) => {
    expect(translate([scratch.write(name, source), '--out', scratch.path(`nb-${name}`)]).status).toBe(0);
    expect(readFileSync(scratch.path(`nb-${name}`), 'utf8')).toBe(expected);
  });

  it('knows a catalogue on standard input', () => {
    expect(translate([], 'msgid "Open the folder %s\\n"\nmsgstr ""\n').stdout).toContain(
      '#, fuzzy\nmsgid "Open the folder %s\\n"\nmsgstr "Åpne mappen %s\\n"\n',
    );
  });

  it('names a broken document and writes nothing', () => {
    const { status, stderr } = translate([
      scratch.write('bad.xlf', '<xliff>\n<file>'),
      '--out',
      scratch.path('out.xlf'),
    ]);
    expect([status, existsSync(scratch.path('out.xlf'))]).toEqual([1, false]);
    expect(stderr).toContain('bad.xlf:2: the file ends inside <file>');
  });
});
