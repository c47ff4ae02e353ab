import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readRows } from '../../src/formats/delimited.js';
import { defused } from '../../src/formats/formula-guard.js';
import { run, shout } from './documents/support.js';
import { inMemory, read } from './support.js';

const table = (name: string, ...lines: string[]) => read(inMemory(name, `${lines.join('\n')}\n`));

describe('a stray quote in a table', () => {
  it.each([
    ['"Yes, please","Ja, takk"', 'Yes, please|Ja, takk'],
    ['Say "hi" now,Si «hei» nå', 'Say "hi" now|Si «hei» nå'],
  ])('swallows no row before %s', async (last, pair) => {
    const { texts, warnings } = await table('a.csv', 'en,nb', '"Save,Lagre', 'Open,Åpne', last);
    expect(texts).toEqual(['"Save|Lagre', 'Open|Åpne', pair]);
    expect(warnings).toEqual(['a.csv:2: a quote opens a cell but does not close it, so it is read as text']);
  });

  it('is found in any row and column, and the lines after it keep their numbers', async () => {
    const { pairs, warnings } = await table('a.csv', 'Save;"Lagre', 'Open;Åpne', '"Close;Lukk', '"Go";"Gå"');
    expect(pairs.map(({ line, target }) => `${line}${target}`)).toEqual(['1"Lagre', '2Åpne', '3Lukk', '4Gå']);
    expect(warnings.map((warning) => warning.slice(0, 7))).toEqual(['a.csv:1', 'a.csv:3']);
  });

  it('gets a warning where an inch mark closes it', async () => {
    const { warnings } = await table('a.csv', 'en,nb', '"Save,Lagre', 'Open,Åpne', 'Size 27",27 tommer', 'Go,Gå');
    expect(warnings).toEqual([expect.stringMatching(/^a.csv:2: quotes join 3 lines into one row/)]);
  });

  it('is text in TSV, even if a later quote would close it', async () => {
    const { texts } = await table('a.tsv', '"Come in\t«Kom inn', 'and sit\tog sitt', 'down"\tned»');
    expect(texts).toEqual(['"Come in|«Kom inn', 'and sit|og sitt', 'down"|ned»']);
  });

  it('is never seen in what a CSV writer wrote', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(fc.stringMatching(/^[ab,"\n][ab,"\n ]{0,6}$/), { minLength: 2, maxLength: 2 })),
        async (records) => {
          const file = inMemory('a.csv', stringify(records));
          for await (const rows of readRows(file, { separator: ',', quoted: true }, {}))
            expect(rows.map(({ cells }) => cells)).toEqual(records);
        },
      ),
    ));
});

describe('rows that are not read', () => {
  it('are named when they stand above the header, but titles are not', async () => {
    const { texts, warnings } = await table('a.csv', 'file,fil', 'font,skrift', 'English,Norsk', 'list,liste');
    expect(texts).toEqual(['list|liste']);
    expect(warnings).toEqual(['a.csv:3: this is taken for the header, which leaves out 2 rows of text above it']);
    expect((await table('a.csv', 'Glossary,', 'Project:,Printers', 'en,nb', 'list,liste')).warnings).toEqual([]);
  });

  it('include the cell after a stray tab', async () => {
    const { warnings } = await table('a.tsv', 'file\tfil', 'font\tsize\tskriftstørrelse', 'list\tliste');
    expect(warnings).toEqual(['a.tsv:2: 3 cells where 2 were expected; further cells are not read']);
  });
});

describe.each([
  ['csv', ','],
  ['tsv', '\t'],
])('the guard against formulas in %s', (ending, separator) => {
  it.each(['-v', '=SUM', '+ more', '@home', "- don't go", "-v prints 'x'", "'-' is not allowed", "'tis"])(
    'gives back %s as it was',
    async (text) => {
      const { texts } = await table(`a.${ending}`, `en${separator}nb`, `${defused(text)}${separator}${defused(text)}`);
      expect(texts).toEqual([`${text}|${text}`]);
    },
  );
});

describe('slips in subtitles', () => {
  const second = (...lines: string[]) => ['1', '00:00:01,000 --> 00:00:02,000', 'one', '', ...lines, ''].join('\n');

  it.each([
    '00:00:03,000 -> 00:00:04,000',
    '00:00:03,000 —> 00:00:04,000',
    '00:00:03,000 - 00:00:04,000',
    '00:00:03,000 --&gt; 00:00:04,000',
    '00:03,000 --> 00:04,000',
    '00:0O:03,000 --> 00:00:04,000',
    '00:00:03,000 to 00:00:04,000',
  ])('keeps the times %s, and names their line', async (times) => {
    const { text, segments, warnings } = await run('srt', second('2', times, 'two'), shout);
    expect(text).toBe(second('2', times, 'TWO').replace('one', 'ONE'));
    expect(segments).toEqual(['one', 'two']);
    expect(warnings).toEqual([expect.stringMatching(/^in:6: these times are kept/)]);
  });

  it('names a cue with no times, and text before the first', async () => {
    const { text, warnings } = await run('srt', `title\n\n${second('2', 'two')}`, shout);
    expect(text).toMatch(/^title\n.*\n2\nTWO\n$/s);
    expect(warnings).toEqual([expect.stringMatching(/^in:1: .* not translated/), 'in:7: this cue has no times']);
  });

  it('takes times and numbers that are spoken for text', async () => {
    const { warnings, segments } = await run(
      'srt',
      second('2', '00:00:03,000 --> 00:00:04,000', '10:30 - 11:00', 'ok'),
      shout,
    );
    expect([warnings, segments]).toEqual([[], ['one', '10:30 - 11:00 ok']]);
  });
});
