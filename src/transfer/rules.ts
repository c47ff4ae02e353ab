// Files of transfer rules: those in the two languages' profiles, and users' own.
import { DataError, messageOf } from '../core/errors.js';
import { readAllLines } from '../formats/lines.js';
import { sameLanguage } from '../language/codes.js';
import { languagesOf, type Languages } from '../language/language.js';
import { isUpos, type Features } from '../morphology/tags.js';
import {
  parseChunkStep,
  parseCondition,
  parseFeatures,
  parseTemplate,
  type ChunkRule,
  type Condition,
  type Pattern,
} from './pattern.js';

/** A word or phrase of grammar. It is matched and written as it stands, and outweighs the dictionary. */
export interface FunctionWord {
  readonly source: string;
  readonly upos?: string;
  readonly target: string;
  readonly weight: number;
}

/** The features that the translation of a word takes. */
export interface FormRule {
  readonly match: Condition;
  readonly write: readonly { readonly features: Features; readonly weight: number }[];
}

/** Translates a word that the dictionary lacks through the word that it is derived from, which is slot 1. */
export interface Derivation extends Pattern {
  /** What the derived word is; `match` is for its base. */
  readonly word: Condition;
  /** A regular expression and its replacement, which turn the derived lemma into the base. */
  readonly base: readonly [string, string];
}

export interface TransferRules {
  readonly words: readonly FunctionWord[];
  readonly forms: readonly FormRule[];
  readonly derivations: readonly Derivation[];
  /** For the two parts of a source compound. */
  readonly compounds: readonly Pattern[];
  /** Models of format 1 have none. */
  readonly chunks?: readonly ChunkRule[];
  /** For words and chunks in a row. */
  readonly phrases: readonly Pattern[];
}

export interface LanguagePair {
  /** In place of the profiles that come with the package. */
  readonly languages?: Languages;
  readonly from: string;
  readonly to: string;
}

type Fields = Readonly<Record<string, unknown>>;

const SECTIONS = ['from', 'to', 'words', 'forms', 'derivations', 'compounds', 'chunks', 'phrases'];
const MAX_SLOTS = 9;

function fieldsOf(value: unknown, what: string): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw new SyntaxError(`${what} must be an object`);
}

function stringsOf(value: unknown, what: string): string[] {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  if (list.length > 0 && list.every((item) => typeof item === 'string')) return list;
  throw new SyntaxError(`${what} must be a string or a list of strings`);
}

/** Reads `"a"`, `["a", "b"]` or `{ "a": 0.7, "b": 0.3 }`. */
function choicesOf(value: unknown, what: string): [string, number][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return stringsOf(value, what).map((text, _, all) => [text, 1 / all.length]);
  }
  return Object.entries(value).map(([text, weight]: [string, unknown]) => {
    if (typeof weight === 'number' && weight > 0 && Number.isFinite(weight)) return [text, weight];
    throw new SyntaxError(`the weight of "${text}" must be a number above 0`);
  });
}

function patternOf(rule: Fields, requiredSlots?: number): Pattern {
  const conditions = stringsOf(rule.match, '"match"');
  const slots = conditions.length;
  if (slots !== (requiredSlots ?? Math.min(slots, MAX_SLOTS))) {
    throw new SyntaxError(`"match" has ${slots} conditions; expected ${requiredSlots ?? `at most ${MAX_SLOTS}`}`);
  }
  return {
    name: typeof rule.name === 'string' ? rule.name : conditions.join(' '),
    match: conditions.map((condition) => parseCondition(condition, slots)),
    write: choicesOf(rule.write, '"write"').map(([text, weight]) => parseTemplate(text, weight, slots)),
  };
}

function formRuleOf(rule: Fields): FormRule {
  const write = choicesOf(rule.write, '"write"').map(([text, weight]) => ({
    features: parseFeatures(text, 0),
    weight,
  }));
  return { match: parseCondition(stringsOf(rule.match, '"match"')[0], 0), write };
}

function derivationOf(rule: Fields): Derivation {
  const [pattern, replacement = ''] = stringsOf(rule.base, '"base"');
  const word = parseCondition(stringsOf(rule.word, '"word"')[0], 0);
  return { ...patternOf(rule, 1), word, base: [new RegExp(pattern).source, replacement] };
}

function chunkRuleOf({ kind, match: steps, head }: Fields): ChunkRule {
  if (typeof kind !== 'string' || !/^[a-z]+$/.test(kind))
    throw new SyntaxError('"kind" must be small letters, as in "np"');
  const match = stringsOf(steps, '"match"').map(parseChunkStep);
  if (match.length > MAX_SLOTS)
    throw new SyntaxError(`"match" has ${match.length} conditions; expected at most ${MAX_SLOTS}`);
  const place = head === undefined ? match.findLastIndex(({ optional }) => !optional) : Number(head) - 1;
  if (match[place]?.optional !== false)
    throw new SyntaxError('"head" must be the number of a condition that cannot be left out');
  return { kind, match, head: place };
}

function sectionOf<T>(file: Fields, section: string, read: (rule: Fields) => T): T[] {
  const rules = file[section] ?? [];
  if (!Array.isArray(rules)) throw new SyntaxError(`"${section}" must be a list`);
  return rules.map((rule: unknown, index) => {
    try {
      return read(fieldsOf(rule, 'a rule'));
    } catch (error) {
      throw new SyntaxError(`"${section}", rule ${index + 1}: ${messageOf(error)}`, { cause: error });
    }
  });
}

/** The rules in `json`, or undefined if its `from` or `to` names other languages. */
export function parseRules(json: string, file: string, pair: LanguagePair): TransferRules | undefined {
  try {
    const fields = fieldsOf(JSON.parse(json.normalize('NFC')), 'the file');
    const unknown = Object.keys(fields).find((key) => !SECTIONS.includes(key));
    if (unknown !== undefined) throw new SyntaxError(`unknown section "${unknown}"; expected ${SECTIONS.join(', ')}`);
    const applies = (side: 'from' | 'to'): boolean =>
      stringsOf(fields[side] ?? pair[side], `"${side}"`).some((language) => sameLanguage(language, pair[side]));
    if (!applies('from') || !applies('to')) return undefined;
    const words = Object.entries(fieldsOf(fields.words ?? {}, '"words"')).flatMap(([key, targets]) => {
      const [source, upos] = key.split('|');
      if (upos !== undefined && !isUpos(upos))
        throw new SyntaxError(`"${key}": expected a part of speech, found "${upos}"`);
      return choicesOf(targets, `"${key}"`).map(([target, weight]) => ({ source, upos, target, weight }));
    });
    return {
      words,
      forms: sectionOf(fields, 'forms', formRuleOf),
      derivations: sectionOf(fields, 'derivations', derivationOf),
      compounds: sectionOf(fields, 'compounds', (rule) => patternOf(rule, 2)),
      chunks: sectionOf(fields, 'chunks', chunkRuleOf),
      phrases: sectionOf(fields, 'phrases', (rule) => patternOf(rule)),
    };
  } catch (error) {
    throw new DataError(messageOf(error), { file });
  }
}

/** Where the first rule that matches wins, earlier sets come first. */
export function mergeRules(sets: readonly TransferRules[]): TransferRules {
  return {
    words: sets.flatMap((rules) => rules.words),
    forms: sets.flatMap((rules) => rules.forms),
    derivations: sets.flatMap((rules) => rules.derivations),
    compounds: sets.flatMap((rules) => rules.compounds),
    chunks: sets.flatMap((rules) => rules.chunks ?? []),
    phrases: sets.flatMap((rules) => rules.phrases),
  };
}

/** The rules that the source and target profiles have for this pair. */
export function profileRules(pair: LanguagePair): TransferRules {
  const { source, target } = pair.languages ?? languagesOf(pair);
  const sets = (source.code === target.code ? [source] : [source, target]).flatMap(({ code, transfer = [] }) =>
    transfer.flatMap((rules) => parseRules(JSON.stringify(rules), `the profile of ${code}`, pair) ?? []),
  );
  return mergeRules(sets);
}

/** A user's own rules. */
export async function readRules(files: readonly string[], pair: LanguagePair): Promise<TransferRules> {
  const sets: TransferRules[] = [];
  for (const file of files) {
    const rules = parseRules((await readAllLines(file)).join('\n'), file, pair);
    if (!rules) throw new DataError(`its "from" and "to" rule out ${pair.from} to ${pair.to}`, { file });
    sets.push(rules);
  }
  return mergeRules(sets);
}
