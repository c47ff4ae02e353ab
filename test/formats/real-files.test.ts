import { expect, it } from 'vitest';
import { readDictionary } from '../../src/formats/dictionaries.js';
import { linesOf } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';
import { read } from './support.js';

/** Files that do not give one pair for each unit of the index. */
const PAIR_COUNTS = {
  // One unit has no Spanish.
  'tmx/omegat-multiple-tuv.tmx': 2,
  // Only segments with text on both sides, and a pair for each segment.
  'xliff/swordfish-1.2.xlf': 90,
  'xliff/rainbow-1.1.xlf': 2,
  'xliff/alt-trans-1.2.xlf': 2,
  'xliff/segmented-1.2.xlf': 3,
  'xliff/trados2009.sdlxliff': 1,
  'xliff/mrk-note.sdlxliff': 2,
  'xliff/omegat-2.0.xlf': 1,
  'xliff/oasis-21-everything-core.xlf': 2,
  'xliff/oasis-22-everything-core.xlf': 2,
  'xliff/oasis-21-reordered-codes.xlf': 2,
  // The translated messages, and one more for each plural.
  'po/pootle-af.po': 292,
  'po/omegat-be.po': 885,
  'po/okapi-all-cases.po': 6,
  'po/okapi-cp1252.po': 2,
  'po/drupal-ru-cp1251.po': 11,
  'po/okapi-latin1.po': 1,
  'po/django-es.po': 751,
  // A pair for each two synonyms.
  'tbx/ibm.tbx': 6,
  'tbx/medtronic.tbx': 12,
};
const REFUSALS = [
  [/passolo|memoq|trados-html\.sdl|fuzzy-ctx/, 'has both a source and a finished translation'],
  [/\.srt$/, 'holds one language and has no partner'],
  [/\.txml$/, 'export the memory as TMX'],
] as const;

describeWithShared('files from translation tools', () => {
  const [, ...rows] = linesOf(sharedFile('data/formats/INDEX.tsv')).map((line) => line.split('\t'));
  it.each(rows)('%s', async (file, _origin, _features, languages, units) => {
    const codes = languages.split(',').filter((code) => code !== 'undeclared');
    const [from, to = 'fr'] =
      codes.length > 1
        ? [codes[0], codes.find((code) => code[0] + code[1] !== codes[0].slice(0, 2))]
        : ['en', ...codes.filter((code) => code !== 'en')];
    const reading = read(sharedFile('data/formats', file), { from, to });
    const refusal = REFUSALS.find(([names]) => names.test(file));
    if (refusal) return expect(reading).rejects.toThrow(refusal[1]);
    const { texts, warnings } = await reading;
    expect(warnings).toEqual([]);
    expect(texts.length).toBe(PAIR_COUNTS[file] ?? Number(units));
    expect(texts.filter((text) => /\uFFFD|Ã[\x80-\xBF]|\{\\[a-z]/.test(text))).toEqual([]);
  });

  it('reads the Icelandic dictionary', async () => {
    const entries = await readDictionary(sharedFile('data/dictionaries/isl-eng.dix.gz'), { from: 'is', to: 'en' });
    expect(entries.length).toBeGreaterThan(19_000);
    expect(entries.find(({ source }) => source === 'hestur')).toMatchObject({
      target: 'horse',
      sourceFeatures: 'Gender=Masc',
    });
  });
});
