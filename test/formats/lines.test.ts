import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeBytes, encodeText } from '../../src/formats/encoding.js';
import { readAllLines, readParallelLines } from '../../src/formats/lines.js';
import { inMemory, listener } from './support.js';

const lines = (content, options?) => readAllLines(inMemory('a.txt', content), options);

it('keeps empty lines, with or without a final newline', async () => {
  expect(await lines('a\n\nb')).toEqual(['a', '', 'b']);
  expect(await lines('a\n\nb\n')).toEqual(['a', '', 'b']);
  expect(await lines('')).toEqual([]);
});

it('names both files and both counts', async () => {
  const reading = readParallelLines([inMemory('x', 'a\nb\nc\n'), inMemory('y', 'a\nb\n')]);
  await expect(reading).rejects.toThrow('x has 3 lines and y has 2 lines');
});

it('a lone CR is a space, unless the file has only CR line ends', async () => {
  expect(await lines('one\rtwo\r\n')).toEqual(['one two']);
  expect(await lines('one\rtwo')).toEqual(['one two']);
  expect(await lines('one\rtwo\r')).toEqual(['one', 'two']);
});

it('Unicode line breaks do not end a line', async () => {
  expect(await lines('a\u2028b\u0085c\n')).toEqual(['a\u2028b\u0085c']);
});

it.each([
  ['windows-1252', 'Blåbær på «fjellet» – søtt\nÅpne fila'],
  ['windows-1252', 'Größe ändern\nÜber'],
  ['windows-1252', 'Þetta er ekki góð skrá\nÍsland'],
  ['macintosh', 'Blåbærsyltetøy på brødskiva\nSøk'],
  ['cp850', 'Blåbærsyltetøy på brødskiva\nSøk'],
  ['windows-1251', 'Не удалось открыть файл, потому что он занят\nСохранить все изменения'],
  ['utf-16be', 'Blåbær\nsøt'],
])('detects %s', async (encoding, text) => {
  expect(await lines(iconv.encode(text, encoding))).toEqual(text.split('\n'));
});

it('finds a code page whose first byte comes late, and says so', async () => {
  const { warnings, reporter } = listener();
  expect((await lines(Buffer.from(`${'abc\n'.repeat(40_000)}blå`, 'latin1'), { reporter })).at(-1)).toBe('blå');
  expect(warnings).toEqual([expect.stringContaining('read as windows-1252')]);
});

it('obeys a named encoding, and refuses an unknown one', async () => {
  expect(await lines([0xa4], { encoding: 'iso-8859-15' })).toEqual(['€']);
  await expect(lines('a', { encoding: 'klingon' })).rejects.toThrow('unknown encoding "klingon"');
});

it('gives the same lines in any Unicode encoding, gzipped or not, across chunk ends', async () => {
  const line = fc.stringMatching(/^[a-zåø €😀]{0,12}$/u).map((text) => `line ${text}`);
  const encoding = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 1 }),
    encoding,
    fc.boolean(),
    fc.boolean(),
    async (some, name, addBOM, zip) => {
      const text = Array(Math.ceil(9000 / some.length))
        .fill(some.join('\n'))
        .join('\n');
      const bytes = iconv.encode(text.replaceAll('\n', '\r\n'), name, { addBOM });
      expect((await lines(zip ? gzipSync(bytes) : bytes)).join('\n') === text).toBe(true);
    },
  );
  await fc.assert(property, { numRuns: 20 });
});

it('writes text back as it was encoded, or says that it cannot', () => {
  const bytes = iconv.encode('blå', 'utf-16be', { addBOM: true });
  const { text, encoding } = decodeBytes(bytes, 'a');
  expect(encodeText(text, encoding)).toEqual(bytes);
  expect(encodeText('ł', { name: 'windows-1252', bom: false })).toBeUndefined();
});

it('refuses damaged gzip and gzip bombs', async () => {
  await expect(lines(gzipSync('abc\n'.repeat(99)).subarray(0, 20))).rejects.toThrow('a.txt: damaged gzip data');
  const member = gzipSync(`${'a'.repeat(1 << 20)}\n`);
  await expect(lines(Buffer.concat(Array(2000).fill(member)))).rejects.toThrow('unpacks to over 400 times');
});
