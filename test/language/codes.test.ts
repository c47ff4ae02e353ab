import { expect, it } from 'vitest';
import {
  baseLanguage,
  languageOfArgument,
  languageOfHeading,
  languageOfPath,
  sameLanguage,
} from '../../src/language/codes.js';

it('takes no, nb, nob and nb-NO for one language, and Nynorsk for another', () => {
  expect(['no', 'NB', 'nob', 'nor', 'nb-NO', 'no_NO.UTF-8'].map(baseLanguage)).toEqual(Array(6).fill('nb'));
  expect(['nn', 'nno', 'no-NY'].map((code) => sameLanguage(code, 'nb'))).toEqual([false, false, false]);
});

it.each([
  ['data/train.en.gz', 'en'],
  ['data/news.en-nb.nb', 'nb'],
  ['data/messages_pt_BR.properties', 'pt-BR'],
  ['sv/LC_MESSAGES/app.po', 'sv'],
  ['data/en-nb/memory.en-nb.txt', undefined],
  ['data/how-to.src', undefined],
])('finds the language of %s', (path, language) => {
  expect(languageOfPath(path, ['en', 'nb'])?.language).toBe(language);
});

it('finds the language of an argument', () => {
  const named = (argument) => languageOfArgument(argument, ['en', 'nb']);
  expect(named('en:notes.txt')).toEqual({ file: 'notes.txt', language: 'en' });
  expect(named('data/no_bokmaal-ud-dev.conllu.gz').language).toBe('nb');
  expect(named('data/notes.txt').language).toBeUndefined();
});

it('finds the language of a heading', () => {
  const headings = ['Engelsk', 'Norwegian (Nynorsk)', 'Source (en-GB)', 'term_de', 'English (United States)', 'Note'];
  expect(headings.map((heading) => languageOfHeading(heading))).toEqual(['en', 'nn', 'en-GB', 'de', 'en', undefined]);
});
