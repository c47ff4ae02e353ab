import { DataError, describePlace, type Place } from '../core/errors.js';
import { languagePairOfPath, sameLanguage, splitLanguagePrefix } from '../language/codes.js';
import { detectFormat } from './detect-format.js';
import { readApertium } from './dictionary/apertium.js';
import { entryOf, type DictionaryEntry } from './dictionary/entry.js';
import { dictdFiles, readFreeDict } from './dictionary/freedict.js';
import { grammarOf } from './dictionary/grammar.js';
import { isRegularFile } from './input-files.js';
import { readPairs, type ReadOptions } from './pairs.js';
import type { ReadContext } from './units.js';

export type { DictionaryEntry };

const MAX_WARNINGS = 20;

/** These formats do not name their languages. The file's name does, or a prefix that names the left one: `is:x.dix`. */
function isReversed(file: string, prefix: string | undefined, { from, to, reporter }: ReadOptions): boolean {
  const named = prefix === undefined ? languagePairOfPath(file, [from, to]) : [prefix];
  if (!named) {
    reporter?.warn(`${file}: read as ${from}–${to}; if it is ${to}–${from}, write ${to}:${file}`);
    return false;
  }
  const fits = (order: readonly string[]): boolean => named.every((code, i) => sameLanguage(code, order[i]));
  if (fits([from, to]) || fits([to, from])) return !fits([from, to]);
  throw new DataError(`is not for ${from} and ${to}; its name says ${named.join(' and ')}`, { file });
}

async function readGlossary(file: string, options: ReadOptions): Promise<DictionaryEntry[]> {
  const entries: DictionaryEntry[] = [];
  for await (const pairs of readPairs([file], options)) {
    for (const { source, target, partOfSpeech = '' } of pairs) {
      const { tag } = grammarOf([partOfSpeech, ...partOfSpeech.split(/[\s,;|]+/)]);
      entries.push(entryOf({ text: source, tag }, { text: target, tag }, false));
    }
  }
  return entries;
}

async function readEntries(argument: string, options: ReadOptions): Promise<DictionaryEntry[]> {
  const { from, to, encoding, reporter } = options;
  const { file, language } = splitLanguagePrefix(argument, [from, to]);
  let broken = 0;
  const onBroken = (cause: string, place: Place): void => {
    if (++broken <= MAX_WARNINGS) reporter?.warn(`${describePlace(place)}: entry skipped: ${cause}`);
  };
  const context: ReadContext = { expected: [from, to], found: false, encoding, reporter, onBroken };
  const dictd = dictdFiles(file);
  if (dictd) return readFreeDict(dictd, isReversed(file, language, options), context);
  const detected = (await isRegularFile(file)) ? await detectFormat(file) : undefined;
  const isApertium = detected && 'format' in detected && detected.format === 'dix';
  return isApertium
    ? readApertium(file, isReversed(file, language, options), context)
    : readGlossary(argument, options);
}

/**
 * The entries of a FreeDict or Apertium dictionary, or of any bilingual file, from `from` to `to` whichever way the file
 * runs. They come in the file's order, once each, with secondary translations last.
 */
export async function readDictionary(file: string, options: ReadOptions): Promise<DictionaryEntry[]> {
  const entries = await readEntries(file, options);
  const seen = new Set<string>();
  const usable = entries
    .sort((a, b) => Number(a.secondary) - Number(b.secondary))
    .filter((entry) => {
      const { source, target, sourceTag, targetTag, sourceFeatures, targetFeatures } = entry;
      const key = [source, target, sourceTag, targetTag, sourceFeatures, targetFeatures].join('\t');
      return source !== '' && target !== '' && !seen.has(key) && seen.add(key);
    });
  if (usable.length === 0) throw new DataError(`holds no ${options.from}–${options.to} entries`, { file });
  return usable;
}
