// What is copied must be there as often as in the source: placeholders, tags, addresses and code, names, walls.
import type { Finding } from '../core/warning.js';
import { KEY_CHORD } from '../text/protected-spans.js';
import { COPIED, keepsItsOrder, type Token } from '../text/token.js';
import { quoted, unpaired, type Side } from './side.js';

const POSITION = /^%\d+\$/;
const TAG_NAME = /^[<[]\/?[^\s/>=\]]+/;
/** Lower-case words in angle brackets, as in `copy <file>`, are as often text to translate. */
const MAY_BE_TEXT = /^<(?!(?:br|hr|p|li|wbr)>)\p{L}[^/=]*>$/u;
/** Words with stops or underscores in them may be abbreviations or the names of arguments. */
const IS_SURELY_CODE = /^[-@#\x60:]|[/\\@]|\(\)$|^www\./;
const IS_CHORD = new RegExp(`^(?:${KEY_CHORD})$`, 'u');

function report(kind: string, noun: string, lost: readonly string[], added: readonly string[]): Finding[] {
  const faults = [lost.length > 0 && `lacks ${quoted(lost)}`, added.length > 0 && `adds ${quoted(added)}`].filter(
    Boolean,
  );
  return faults.length > 0 ? [{ kind, message: `The ${noun} differ: the translation ${faults.join(' and ')}` }] : [];
}

const textsOf = (tokens: readonly Token[]): string[] => tokens.map(({ text }) => text);

function checkPlaceholders(source: Side, target: Side): Finding[] {
  const [given, found] = [source, target].map(({ tokens }) =>
    tokens.filter(({ word, text }) => (word === COPIED.placeholder || word === COPIED.count) && text !== '%%'),
  );
  if (given.length + found.length === 0) return [];
  // A translator may number the arguments in order to move them.
  const numbered = (tokens: readonly Token[]): string[] => {
    let position = 0;
    return tokens.map((token) =>
      keepsItsOrder(token) && token.text[0] === '%' ? `%${++position}$${token.text.slice(1)}` : token.text,
    );
  };
  const isSame = (own: string, other: string): boolean => own === other;
  const bare = (tokens: readonly Token[]): string[] => tokens.map(({ text }) => text.replace(POSITION, '%'));
  const [lost, added] = unpaired(bare(given), bare(found), isSame);
  // An ending may hide one from the tokeniser, or make one: "%sen".
  const isIn = (side: Side, other: Side) => (text: string) =>
    side.text.split(text).length >= other.text.split(text).length;
  if (
    lost.length > 0 &&
    lost.every(isIn(target, source)) &&
    added.every((text) => lost.some((own) => text.startsWith(own)))
  )
    return [];
  if (lost.length + added.length > 0) return report('placeholder', 'placeholders', lost, added);
  if (unpaired(numbered(given), numbered(found), isSame)[0].length === 0) return [];
  const order = (tokens: readonly Token[]): string => textsOf(tokens).join(' ');
  return [
    { kind: 'placeholder', message: `The placeholders have changed places: ${order(given)} became ${order(found)}` },
  ];
}

function checkTags(source: Side, target: Side): Finding[] {
  const [given, found] = [source, target].map(({ tagged }) =>
    textsOf(tagged.filter(({ word }) => word === COPIED.tag)),
  );
  if (given.length + found.length === 0) return [];
  const nameOf = (tag: string): string | undefined => TAG_NAME.exec(tag)?.[0].toLowerCase();
  const isText = (tags: readonly string[]) => (tag: string) =>
    MAY_BE_TEXT.test(tag) && ![...given, ...tags].some((other) => nameOf(other) === nameOf(tag)?.replace('<', '</'));
  const [lost, added] = unpaired(given, found, (own, other) => nameOf(own) === nameOf(other));
  const [lostText, addedText] = [lost.filter(isText(given)), added.filter(isText(found))];
  const brackets = ({ text }: Side): number => text.split('<').length;
  const isTranslated =
    lostText.length === lost.length && addedText.length === added.length && brackets(source) === brackets(target);
  if (lost.length + added.length > 0) return isTranslated ? [] : report('tag', 'tags', lost, added);
  // Tags that pair up are lifted out of the tokens.
  const isBroken = target.tagged.length - target.tokens.length < source.tagged.length - source.tokens.length;
  return isBroken ? [{ kind: 'tag', message: `The tags are empty or badly nested: ${found.join(' ')}` }] : [];
}

function checkLiterals({ tokens }: Side, target: Side): Finding[] {
  const lost = tokens.filter(
    ({ word, text }) =>
      (word === COPIED.literal || word === COPIED.option) &&
      IS_SURELY_CODE.test(text) &&
      !IS_CHORD.test(text) &&
      !target.text.includes(text.replace(/^\x60+|\x60+$/g, '')),
  );
  return lost.length > 0
    ? [{ kind: 'literal', message: `An address or code is missing or has changed: ${quoted(textsOf(lost))}` }]
    : [];
}

function checkNames(source: Side, target: Side): Finding[] {
  const lost = source.reading.names.find(source.tokens).filter(({ start, end, kind }) => {
    const words = source.words.slice(start, kind === 'product' ? start + 1 : end);
    return words.some((word) => word.length > 1 && !target.words.some((own) => own.startsWith(word)));
  });
  if (lost.length === 0) return [];
  return [
    { kind: 'name', message: `A name is missing or has changed: ${quoted(lost.map((name) => source.textOf(name)))}` },
  ];
}

function checkWalls(source: Side, target: Side): Finding[] {
  const [given, found] = [source, target].map(({ text }) => text.match(/\|/g)?.length ?? 0);
  return given === found
    ? []
    : [{ kind: 'layout', message: `The number of bars (|) has changed from ${given} to ${found}` }];
}

export const checkCopies = (source: Side, target: Side): Finding[] =>
  [checkPlaceholders, checkTags, checkLiterals, checkNames, checkWalls].flatMap((check) => check(source, target));
