import { describe, expect, it } from 'vitest';
import { parseGold, scoreSplits } from '../../src/compounds/gold.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { NORWEGIAN } from './sample-models.js';

const scratch = scratchFolder();
const corpus = scratch.write('text.nb', [...NORWEGIAN, 'vi bor i Skolehage'].join('\n'));
const learn = ['--lang', 'nb', '--corpus', corpus, '--quiet'];

describe('scores', () => {
  const parts = (...forms) => forms.map((form) => ({ form, base: form, link: '' }));

  it('count a wrong cut against precision and a missed one against recall', () => {
    const { rows, skipped } = parseGold(
      ['ab\ta+b', 'cde\tc+de', 'fg\tf+g', 'hi\thi', 'jk\tjk', 'lm\tlm\tunsplit-in-source'],
      'gold',
    );
    const answers = {
      ab: parts('a', 'b'),
      cde: parts('cd', 'e'),
      fg: parts('fg'),
      hi: parts('hi'),
      jk: parts('j', 'k'),
    };
    const scores = scoreSplits(rows, (word) => answers[word]);
    expect({ ...scores, skipped }).toMatchObject({
      words: 5,
      accuracy: 40,
      precision: 100 / 3,
      recall: 50,
      f1: 40,
      skipped: 1,
    });
  });

  it('judge links, unless the row says not to', () => {
    const accuracy = (row) => scoreSplits(parseGold([row], 'gold').rows, () => parts('tids', 'rom')).accuracy;
    const rows = [
      'tidsrom\ttid(s)+rom',
      'tidsrom\ttid(s)+rom\tlink-kept-in-modifier',
      'tidsrom\ttid+srom\talso:tids+rom',
    ];
    expect(rows.map(accuracy)).toEqual([0, 100, 100]);
  });

  it('read a sheet with a title, a header and semicolons, and name a bad row', () => {
    const sheet = ['My list', 'word;split', '', '"Tidsrom";"tid(s)+rom"', ';'];
    expect(parseGold(sheet, 'gold').rows[0].cuts).toEqual(parseGold(['tidsrom\ttid(s)+rom'], 'gold').rows[0].cuts);
    expect(parseGold(['tid(s)+rom\t\ttidsrom'], 'gold')).toEqual(parseGold(['tidsrom\ttid(s)+rom'], 'gold'));
    expect(() => parseGold(['ab\ta+b', 'cd\tc(+d'], 'gold')).toThrow('gold:2');
  });
});

describe('fuge split', () => {
  it('answers line for line', () => {
    const { stdout } = fuge(['split', ...learn], 'arbeidsdag\r\n\n format \nSkolehage\noversettelses- og filsystem');
    expect(stdout.split('\n')).toEqual([
      'arbeidsdag\tarbeid(s)+dag',
      '',
      'format\tformat',
      'Skolehage\tSkolehage',
      'oversettelses- og filsystem\toversettelse(s)- og fil+system',
      '',
    ]);
  });

  it('gives a long list in order on two threads', () => {
    const rows = Array.from({ length: 12_000 }, (_, i) => (i % 2 ? `${i}\t${i}` : 'arbeidsdag\tarbeid(s)+dag'));
    const input = rows.map((row) => row.split('\t')[0]).join('\n');
    expect(fuge(['split', ...learn, '--threads', '2'], input).stdout).toBe(`${rows.join('\n')}\n`);
  });

  it('scores a method on a word list alone', () => {
    const words = scratch.write('words.txt', 'sjø\nbåt\nhavn\n');
    const gold = scratch.write('gold.tsv', 'båthavn\tbåt+havn\nseilbåt\tseil+båt\n');
    const { stdout } = fuge([
      'split',
      '--lang',
      'nb',
      '--dictionary',
      words,
      '--method',
      'fewest-parts',
      '--gold',
      gold,
    ]);
    expect(stdout).toBe('accuracy 50.0%, precision 100.0%, recall 50.0%, F1 66.7% on 2 words\n');
  });

  it('learns from a parallel corpus, and from the model trained on it', () => {
    const files = [
      scratch.write('pair.en', NORWEGIAN.map((_, i) => `thing ${'abc'[i % 3]}`).join('\n')),
      scratch.write('pair.nb', NORWEGIAN.join('\n')),
    ];
    expect(fuge(['split', '--lang', 'nb', '--corpus', ...files], 'arbeidsdag').stdout).toBe(
      'arbeidsdag\tarbeid(s)+dag\n',
    );
    const folder = scratch.path('model');
    expect(
      fuge(['train', ...files, '--from', 'en', '--to', 'nb', '--out', folder, '--no-tune', '--threads', '1']).status,
    ).toBe(0);
    expect(JSON.parse(fuge(['split', '--model', folder, '--json'], 'arbeidstid').stdout).parts).toEqual([
      { form: 'arbeids', base: 'arbeid', link: 's' },
      { form: 'tid', base: 'tid', link: '' },
    ]);
  }, 60_000);

  it.each([
    [['--lang', 'nb'], 2, 'give --model, or --lang'],
    [[...learn, '--method', 'best'], 2, 'learned'],
    [['--lang', 'nb', '--corpus', scratch.path('missing.txt')], 1, 'no such file'],
    [['--lang', 'nb', '--corpus', scratch.write('empty.txt', '')], 1, 'no words found'],
  ])('refuses %j', (args, status, message) => {
    const result = fuge(['split', ...args], 'ord');
    expect([result.status, result.stdout]).toEqual([status, '']);
    expect(result.stderr).toContain(message);
  });
});
