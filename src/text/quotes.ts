import { CLOSE_QUOTE, COPIED, isLexical, OPEN_QUOTE, type Token } from './token.js';

export const QUOTE_MARKS = '"\'`´«»‹›‘’‚“”„';

const SINGLE = new Set(["'", '`', '´', '‘', '’', '‚', '‹', '›']);
const DOUBLE = new Set(['"', '«', '»', '“', '”', '„', '``', "''"]);

const ENTITY = /^&(?:quot|[lrb]dquo|[lr]aquo|#34|#x22);$/;

/** A quotation mark that is written as an entity, and must stay one. */
export const isEscapedQuote = (text: string): boolean => text[0] === '&' && ENTITY.test(text);

/** Whether a mark could stand for inches, as in `27"`. */
export function followsNumber(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.word;
  return tokens[index].space === '' && (before === COPIED.number || before === COPIED.one);
}

/**
 * Turns quotation marks that pair up into the opening and closing symbols. The rest stay ordinary punctuation.
 * Version 1 knew neither entities nor inches.
 */
export function pairQuotes(tokens: Token[], asVersion1: boolean = false): void {
  let openSingle: Token | undefined;
  let openDouble: Token | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.text.length > 2 && token.text[0] !== '&') continue;
    const single = SINGLE.has(token.text);
    if (!single && !DOUBLE.has(token.text) && (asVersion1 || !isEscapedQuote(token.text))) continue;
    if (!single && !openDouble && !asVersion1 && followsNumber(tokens, index)) continue;
    const next = tokens[index + 1] as Token | undefined;
    let open = single ? openSingle : openDouble;
    const touchesNext = next !== undefined && next.space === '';
    const looksOpening = token.space !== '' && touchesNext && isLexical(next.word);
    if (open && !looksOpening) {
      Object.assign(open, { word: OPEN_QUOTE, partner: token.text });
      Object.assign(token, { word: CLOSE_QUOTE, partner: open.text });
      open = undefined;
    } else if (!single || (touchesNext && (index === 0 || token.space !== '' || !isLexical(tokens[index - 1].word)))) {
      open = token;
    }
    if (single) openSingle = open;
    else openDouble = open;
  }
}
