import { expect, it } from 'vitest';
import { CorpusCleaner } from '../../src/corpus/cleaning.js';
import { tokenize } from '../../src/text/tokenizer.js';
import { listener } from '../formats/support.js';

function clean(pairs) {
  const { warnings, reporter } = listener();
  const cleaner = new CorpusCleaner({ from: 'en', to: 'nb', reporter, keepDropped: true });
  const reasons = pairs.map(([source, target], i) =>
    cleaner.judge({ source, target, file: 'a', line: i + 1 }, tokenize(source).length, tokenize(target).length),
  );
  return { reasons, warnings, report: cleaner.report };
}

it.each([
  ['length ratio', 'Yes', 'Er du helt sikker på at du vil flytte alle de valgte filene?'],
  ['untranslated', 'The file could not be opened.', 'The file could not be opened.'],
  [
    'untranslated',
    'For more on this, you can see the list in Section 3 of the book.',
    'For more on this, you can see the list in Seksjon 3 of the book.',
  ],
  ['wrong language', 'The file could not be opened.', 'Die Datei konnte nicht geöffnet werden.'],
  ['wrong language', 'The file cannot be opened.', 'Det går inte att öppna filen och spara.'],
  ['wrong language', 'The file cannot be opened.', 'Не удалось открыть файл.'],
  ['wrong language', 'Fila kan ikke åpnes.', 'The file cannot be opened.'],
  ['spaced-out letters', 'Open the file', 'Å p n e f i l a'],
  ['misaligned', 'Chapter 12', 'Side 47'],
  ['misaligned', 'Copy %s to %s', 'Lukk vinduet'],
  [undefined, 'Portable Network Graphics', 'Portable Network Graphics'],
  [undefined, 'cannot fork', 'klarte ikke å starte en ny prosess'],
  [undefined, 'Play The Lord of the Rings', 'Spill The Lord of the Rings'],
  [undefined, 'Keys: a b c d e f', 'Taster: a b c d e f'],
  [undefined, '1,000 files at 3 pm', '1000 filer kl. 15'],
  [undefined, '%d file', 'Én fil'],
])('%s: %s | %s', (reason, source, target) => {
  expect(clean([[source, target]]).reasons).toEqual([reason]);
});

it('counts and lists empty, long and repeated pairs', () => {
  const long = 'word '.repeat(2000);
  const { report } = clean([
    ['a', 'x'],
    ['', 'y'],
    ['a', 'x'],
    ['a', 'z'],
    [long, long],
  ]);
  expect(report.lines()).toEqual(['a: 5 pairs read, 2 kept; dropped: 1 empty, 1 duplicate, 1 too long']);
  expect(report.droppedTable()).toContain('empty\ta\t2\t\ty\nduplicate\ta\t3\ta\tx\n');
});

it('warns once of a corpus that was escaped, and keeps it', () => {
  expect(clean([['R&D [1]', 'FoU [1]']]).warnings).toEqual([]);
  const { reasons, warnings } = clean([
    ['see &#91; 1', 'se &#91; 1'],
    ['a &#124; b', 'c &#124; d'],
  ]);
  expect([reasons, warnings]).toEqual([
    [undefined, undefined],
    [expect.stringMatching(/^a:1: holds the escape &#91;/)],
  ]);
});

it('warns when one side has slipped by a line', () => {
  const text = (i) => 'ord '.repeat(1 + (Math.imul(i * i, 2654435761) >>> 28));
  const corpus = (shift) => Array.from({ length: 600 }, (_, i) => [text(i), text(i < 300 ? i : i + shift)]);
  expect(clean(corpus(0)).warnings).toEqual([]);
  expect(clean(corpus(1)).warnings).toEqual([expect.stringMatching(/lines 301 to 330 .* 1 above/)]);
});

it.each([
  ['_File|_Fil', 'File|Fil'],
  ['E&xit|A&vslutt', 'Exit|Avslutt'],
  ['~Save as…|Lagre s~om …', 'Save as…|Lagre som …'],
  ['_Open|開く(_O)', 'Open|開く'],
  ['Set user_name|Angi user_name', 'Set user_name|Angi user_name'],
  ['R&D &amp; more|F&U &amp; mer', 'R&D &amp; more|F&U &amp; mer'],
])('removes mnemonics, and only those, from %s', (before, after) => {
  const [source, target] = before.split('|');
  const cleaner = new CorpusCleaner({ from: 'en', to: 'nb' });
  const pair = cleaner.prepare({ source, target, file: 'a', line: 1, mayHaveMnemonics: true });
  expect(`${pair.source}|${pair.target}`).toBe(after);
  expect(cleaner.prepare({ source, target, file: 'a', line: 1 }).source).toBe(source);
});
