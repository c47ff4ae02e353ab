import { CLOSE_QUOTE, isLexical, OPEN_QUOTE, type Token } from './token.js';

export const QUOTE_MARKS = '"\'`´«»‹›‘’‚“”„';

const SINGLE = new Set(["'", '`', '´', '‘', '’', '‚', '‹', '›']);
const DOUBLE = new Set(['"', '«', '»', '“', '”', '„', '``', "''"]);

/** Turns quotation marks that pair up into the opening and closing symbols. The rest stay ordinary punctuation. */
export function pairQuotes(tokens: Token[]): void {
  let openSingle: Token | undefined;
  let openDouble: Token | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.text.length > 2) continue;
    const single = SINGLE.has(token.text);
    if (!single && !DOUBLE.has(token.text)) continue;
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
