import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Checker } from '../../src/checks/checker.js';
import { TermCheck } from '../../src/checks/terms.js';
import { languagesOf } from '../../src/language/language.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const { write } = scratchFolder();
const checkers = Object.fromEntries(['nb', 'sv', 'de'].map((to) => [to, new Checker(languagesOf({ from: 'en', to }))]));
const kinds = (source: string, target: string, to = 'nb') =>
  checkers[to].checkTexts(source, target).map(({ kind }) => kind);

describe('the checks, with no model', () => {
  it.each([
    ['polarity', "You won't lose your files.", 'Du vil miste filene dine.'],
    ['polarity', 'You WON’T lose your files.', 'Du vil miste filene dine.'],
    ['polarity', 'Save without a backup', 'Lagre med en sikkerhetskopi'],
    ['polarity', 'The file was found.', 'Filen ble ikke funnet.'],
    ['number', 'Wait 30 seconds', 'Vent 20 sekunder'],
    ['number', 'It starts at 7 PM.', 'Det starter kl. 7.'],
    ['number', 'You have two hundred messages.', 'Du har to tusen meldinger.'],
    ['unit', 'It is 10 miles away.', 'Det er 10 mil unna.'],
    ['placeholder', 'Welcome back, :name!', 'Velkommen tilbake, :navn!'],
    ['placeholder', 'Copy %s to %d', 'Kopier %d til %s'],
    ['tag', 'Save <b>now</b>', 'Lagre <b>nå'],
    ['literal', 'Run `make install` now', 'Kjør `lag installer` nå'],
    ['name', 'Send it to Mark Brown today.', 'Send den til marker brun i dag.'],
    ['layout', 'File|View', 'Fil Vis'],
    ['untranslated', 'Open the window and close the door', 'Open the window and close the door'],
    ['language', 'Denne filen er for stor, og vi kan ikke lagre den her.', 'Denne filen er stor.'],
  ])('find a fault of %s in "%s" → "%s"', (kind, source, target) => {
    expect(kinds(source, target)).toContain(kind);
  });

  it.each([
    ['nb', 'The name is not valid.', 'Navnet er ugyldig.'],
    ['nb', 'Neither the file nor the folder exists.', 'Verken filen eller mappen finnes.'],
    ['nb', 'It starts at 7 PM.', 'Det starter kl. 19.'],
    ['nb', 'Copied 2,500 files of 1.5 MB', 'Kopierte 2 500 filer på 1,5 MB'],
    ['nb', 'Copy %s to %d', 'Kopier til %2$d fra %1$s'],
    ['sv', 'Created on June 3rd, 2021', 'Skapad den 3 juni 2021'],
    ['de', "You can't have two hundred files.", 'Sie können keine 200 Dateien haben.'],
  ])('accept a sound translation into %s: "%s"', (to, source, target) => {
    expect(kinds(source, target, to)).toEqual([]);
  });

  it('find every changed number, and no fault in one that is kept', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 999 }), fc.integer({ min: 2, max: 999 }), (given, found) => {
        expect(kinds(`Delete ${given} files`, `Slett ${found} filer`)).toEqual(given === found ? [] : ['number']);
      }),
    );
  });

  it('take any two texts', () => {
    const text = fc.string({
      unit: fc.constantFrom('not ', 'ikke ', '1', ',', '.', '%s', '<b>', '</b>', 'May ', ' ', '|', 'PM'),
    });
    fc.assert(fc.property(text, text, (source, target) => void expect(kinds(source, target)).toBeInstanceOf(Array)));
  });

  it("accept a glossary's term in any form, and miss it where it is not used", () => {
    const languages = languagesOf({ from: 'en', to: 'nb' });
    const terms = new TermCheck([{ source: 'printer', target: 'skriver' }], languages.source);
    const checker = new Checker(languages, undefined, terms);
    expect(checker.checkTexts('Restart the printers', 'Start skriverne på nytt')).toEqual([]);
    expect(checker.checkTexts('Restart the printers', 'Start printerne på nytt')).toMatchObject([{ kind: 'term' }]);
  });
});

describe('fuge check', () => {
  const po = (target: string) =>
    `msgid ""\nmsgstr "Language: nb\\n"\n\nmsgid "Open"\nmsgstr "Åpne"\n\nmsgid "Do not save"\nmsgstr "${target}"\n`;
  const check = (file: string, ...flags: string[]) => fuge(['check', file, '--from', 'en', '--to', 'nb', ...flags]);

  it('is silent, with status 0, on a sound file', () => {
    expect(check(write('sound.po', po('Ikke lagre')))).toMatchObject({ status: 0, stdout: '' });
  });

  it('names the file, the line and the fault, with status 1', () => {
    const file = write('faulty.po', po('Lagre'));
    expect(check(file)).toMatchObject({ status: 1, stdout: expect.stringContaining('faulty.po:7: polarity:') });
    expect(JSON.parse(check(file, '--json').stdout)).toMatchObject({ file, key: 'Do not save', kind: 'polarity' });
    expect(check(file, '--ignore', 'polarity').status).toBe(0);
  });
});
