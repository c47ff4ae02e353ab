import { describe, expect, it } from 'vitest';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();

function translate(model: string, training: string[], input: string) {
  const trained = fuge(['train', ...training, '--out', path(model), '--quiet', '--threads', '1']);
  expect(trained.status, trained.stderr).toBe(0);
  return fuge(['translate', '--model', path(model), '--threads', '1'], input).stdout;
}

describe('fuge train --dictionary', () => {
  it('translates with no parallel text, and by the user’s rules', () => {
    const dictionary = write('is-en.tsv', 'is\ten\nopna\topen\nbók\tbook\nnafn\tname\nborg\tcity\n');
    const mono = write('notes.txt', 'Open my books.\nThe name of the city is long.\nOpen the book, please.\n');
    const patterns = write('rules.json', JSON.stringify({ words: { takk: 'please' } }));
    const training = ['--from', 'is', '--to', 'en', '--dictionary', dictionary, '--mono', mono, '--patterns', patterns];
    expect(translate('alone', training, 'Opnaðu bækurnar mínar, takk.\nNafn borgarinnar er %s.\n')).toBe(
      'Open my books, please.\nThe name of the city is %s.\n',
    );
  }, 60_000);

  it.each([
    ['that the rules define', 'is', 'en', 'gamall=old bók=book lesa=read', 'gamlar bækur here', 'please old books'],
    ['that the grammar finds', 'en', 'nb', 'old=gammel book=bok', 'old book here', 'please gammel bok'],
  ])('moves chunks %s', (_, from, to, entries, source, expected) => {
    const dictionary = write(
      `chunks-${from}.tsv`,
      `${from}\t${to}\n${entries.replaceAll('=', '\t').replaceAll(' ', '\n')}`,
    );
    const rules = { phrases: [{ match: ['<np>', 'here'], write: 'please 1' }] };
    const training = ['--from', from, '--to', to, '--dictionary', dictionary];
    const patterns = ['--patterns', write('chunks.json', JSON.stringify(rules))];
    expect(translate(`chunks-${from}`, [...training, ...patterns], source).trim()).toBe(expected);
  });

  it('fills the gaps of a phrase table without overruling it', () => {
    const pairs = [
      'the\tde',
      'open\tåpne',
      'file\tfil',
      'open files\tåpne filer',
      'close files\tlukk filer',
      'files\tfiler',
    ];
    const memory = write('memory.tsv', `en\tnb\n${pairs.join('\n')}\n`);
    const dictionary = write('en-nb.tsv', 'en\tnb\nfolder\tmappe\nopen\tledig\n');
    expect(
      translate('beside', [memory, '--from', 'en', '--to', 'nb', '--dictionary', dictionary], 'open folders\n'),
    ).toBe('åpne mapper\n');
  }, 60_000);
});
