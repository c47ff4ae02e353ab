import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { detectLanguages } from '../../src/formats/pairs.js';
import { writeWorkbook } from '../../src/formats/writers/xlsx.js';
import { readZip, writeZip } from '../../src/formats/zip.js';
import { scratchFolder } from '../support/files.js';
import { inMemory, read, tmx, tu, tuv } from './support.js';

const { path, write } = scratchFolder();

describe('tables', () => {
  const expected = ['Open, then save|Åpne, så lagre', 'Say "hi"|Si «hei»'];
  it.each([
    ['a.tsv', 'Open, then save\tÅpne, så lagre\nSay "hi"\tSi «hei»\n'],
    ['a.txt', 'en\tnb\r\nOpen, then save\tÅpne, så lagre\r\n"Say ""hi"""\tSi «hei»\r\n'],
    ['a.csv', '"Open, then save","Åpne, så lagre"\n"Say ""hi""",Si «hei»'],
    ['a.csv', 'My list;;\n\nNo;Norsk (bokmål);English\n1;Åpne, så lagre;Open, then save\n;;\n2;Si «hei»;Say "hi"\n'],
    ['a.csv', 'sep=;\nkey;Target;Source\nk;Åpne, så lagre;"Open,\nthen save"\nl;Si «hei»;Say "hi"\n'],
    ['a.csv', '1;Open, then save;Åpne, så lagre\n2;Say "hi";Si «hei»\n'],
    ['list.nb-en.tsv', 'Åpne, så lagre\tOpen, then save\nSi «hei»\tSay "hi"\n'],
  ])('reads %s: %j, in any encoding', async (name, text) => {
    const forms = [
      text,
      text.normalize('NFD'),
      iconv.encode(text, 'cp1252'),
      iconv.encode(text, 'utf-16'),
      gzipSync(text),
    ];
    for (const form of forms) expect((await read(inMemory(name, form))).texts).toEqual(expected);
  });

  it('takes quotes in a plain TSV corpus for text, and short words for data', async () => {
    const { texts } = await read(inMemory('a.tsv', 'to\tfor\n"Stop.\t"Stopp.\n"Go"\t"Gå"\nNow."\tNå."\n'));
    expect(texts).toEqual(['to|for', '"Stop.|"Stopp.', '"Go"|"Gå"', 'Now."|Nå."']);
  });

  it('reports a shifted row, an open quote and missing languages', async () => {
    const { texts, warnings } = await read(inMemory('a.csv', 'en,nb\ncat,katt\nyes, sir,ja\ndog,hund\n'));
    expect([texts, warnings]).toEqual([
      ['cat|katt', 'dog|hund'],
      ['a.csv:3: unit skipped: 3 cells where 2 were expected'],
    ]);
    await expect(read(inMemory('a.csv', 'en,nb\ncat,katt\n"dog,hund\n'))).rejects.toThrow('a.csv:3: a quoted cell');
    await expect(read(inMemory('a.csv', 'English,German\ncat,Katze\n'))).rejects.toThrow('its languages are en, de');
  });

  it('reads XLSX', async () => {
    const bytes = await writeWorkbook([['Title'], [], ['id', 'nb', 'en'], [1, 'blå', 'blue']]);
    expect((await read(inMemory('a.xlsx', bytes))).pairs).toMatchObject([{ source: 'blue', target: 'blå', line: 4 }]);
  });

  it('refuses an archive bomb, also one that understates its size', async () => {
    const bomb = Buffer.from(await writeZip(new Map([['a', new Uint8Array(17 << 20)]])));
    await expect(read(inMemory('a.xlsx', bomb))).rejects.toThrow('would unpack to 17 MB');
    bomb.writeUInt32LE(100, bomb.lastIndexOf('PK\x01\x02') + 24);
    await expect(readZip(bomb, 'a.xlsx')).rejects.toThrow('too many bytes');
  });
});

describe('files in one language each', () => {
  it('pairs lines by the names of the files, and takes separators for text', async () => {
    const files = [write('l/train.no.gz', gzipSync('ja ||| nei\nx\n')), write('l/train.en', 'yes ||| no\n\n')];
    expect((await read(files)).texts).toEqual(['yes ||| no|ja ||| nei', '|x']);
  });

  it('composes marks and keeps no-break spaces', async () => {
    const files = [inMemory('a.src', 'Tu\u0308r\u2028 5\u00A0kg\n\n\n'), inMemory('a.tgt', 'dør\n')];
    expect((await read(files)).texts).toEqual(['Tür 5\u00A0kg|dør']);
  });

  it('goes by order or prefix where names are silent', async () => {
    const [one, two] = [write('nb/one.txt', 'cat'), write('nb/two.txt', 'katt')];
    expect((await read([one, two])).texts).toEqual(['cat|katt']);
    expect((await read([`nb:${two}`, `en:${one}`])).texts).toEqual(['cat|katt']);
  });

  it('refuses unequal files, and a file with no partner', async () => {
    const english = inMemory('a.en', 'a\nb\nc\n');
    await expect(read([english, inMemory('a.nb', 'x\ny\n')])).rejects.toThrow('a.en has 3 lines and a.nb has 2 lines');
    await expect(read([english, inMemory('a.de', 'x\ny\nz\n')])).rejects.toThrow('the names given say en, de');
  });

  it('matches JSON by key', async () => {
    const english =
      '{"en": {"menu": {"open": "Open", "n": 3},\n"hi": {"message": "Hi // you", "description": "Greets"}}}';
    const norwegian = '// note\n{"nb": {"hi": {"message": "Hei", "description": "Greets"},\n"menu.open": "Åpne",}}';
    const { pairs, texts } = await read([inMemory('en.json', english), inMemory('nb.json', norwegian)]);
    expect(texts).toEqual(['Open|Åpne', 'Hi // you|Hei']);
    expect(pairs[0].line).toBe(3);
    await expect(read([inMemory('en.json', english), inMemory('nb.json', '{\n"a": "b",\n"c": oops}')])).rejects.toThrow(
      'nb.json:3: not valid JSON',
    );
  });

  it('matches properties by key, with the defaults under English', async () => {
    write('p/m.properties', '# note\na=Open \\\n   file\nb\\:c : Color\n');
    write('p/m_en.properties', 'b\\:c Colour');
    write('p/m_nb_NO.properties', 'b\\:c=Farge\r\na = \\u00C5pne fil\r\n');
    write('p/m_de.properties', 'a=Öffnen');
    expect((await read(path('p'))).texts).toEqual(['Open file|Åpne fil', 'Colour|Farge']);
  });
});

describe('folders', () => {
  write('f/a.tmx.gz', gzipSync(tmx(tu('one', 'en'))));
  write('f/de/LC_MESSAGES/app.po', 'msgid "two"\nmsgstr "zwei"');
  write('f/nb/LC_MESSAGES/app.po', 'msgid "two"\nmsgstr "to"');
  write('f/web/en/app.json', '{"k": "three"}');
  write('f/web/nb/app.json', '{"k": "tre"}');
  write('f/log.csv', 'sent,to agency,late\npaid,by card,early\n');
  write('f/README.md', '# Exports');
  symlinkSync(path('f'), path('f/loop'));

  it('reads what fits and names the rest', async () => {
    const skipped = [];
    const { texts, warnings } = await read(path('f'), { onSkipped: (reason) => skipped.push(reason) });
    expect(skipped).toEqual([]);
    expect(texts).toEqual(['one|en', 'two|to', 'three|tre']);
    expect(warnings).toEqual([expect.stringMatching(/3 of the files:.*de\/LC_MESSAGES.*log\.csv.*README/s)]);
  });

  it('stops at a broken file unless told to skip it', async () => {
    const files = [write('g/bad.tmx', '<tmx><body><tu>'), write('g/good.tmx', tmx(tu('a', 'b')))];
    await expect(read(path('g'))).rejects.toThrow(/bad\.tmx:1: the file ends.*--skip-broken/);
    const { texts, warnings } = await read(files, { skipBroken: true });
    expect([texts, warnings]).toEqual([['a|b'], [expect.stringContaining('bad.tmx')]]);
  });
});

it('detects languages, or says what the files name', async () => {
  const memory = inMemory('a.tmx', tmx(`<tu>${tuv('NO', 'a')}${tuv('en-US', 'b')}</tu>`));
  expect(await detectLanguages([memory])).toEqual({ from: 'en', to: 'nb' });
  expect(await detectLanguages([memory], { to: 'en' })).toEqual({ from: 'nb', to: 'en' });
  expect(await detectLanguages([inMemory('t.is', 'a'), inMemory('t.en', 'b')])).toEqual({ from: 'is', to: 'en' });
  await expect(detectLanguages([path('f')])).rejects.toThrow('the files name en, nb, de; give --to');
});
