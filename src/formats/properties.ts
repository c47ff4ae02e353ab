// Java .properties, as java.util.Properties reads them.

const NAMED_ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', f: '\f' };
const BLANKS = ' \t\f';

export interface Property {
  readonly key: string;
  readonly value: string;
  readonly line: number;
  readonly start: number;
  /** Where the value stands in the text, escapes and continued lines included. */
  readonly valueStart: number;
  readonly valueEnd: number;
}

function unescape(raw: string): string {
  return raw.replace(/\\(?:u([\da-fA-F]{4})|(?:\r\n?|\n)[ \t\f]*|(.)|$)/gs, (_, code?: string, letter: string = '') =>
    code === undefined ? (NAMED_ESCAPES[letter] ?? letter) : String.fromCharCode(parseInt(code, 16)),
  );
}

export function parseProperties(text: string): Property[] {
  const properties: Property[] = [];
  let at = 0;
  let line = 1;
  const skipBlanks = (): void => {
    while (at < text.length && BLANKS.includes(text[at])) at++;
  };
  const skipLineEnd = (): void => {
    at += text.startsWith('\r\n', at) ? 2 : 1;
    line++;
  };
  const atLineEnd = (): boolean => at >= text.length || text[at] === '\n' || text[at] === '\r';
  const readUntil = (stops: string): string => {
    const start = at;
    while (!atLineEnd() && !stops.includes(text[at])) {
      if (text[at++] !== '\\' || at === text.length) continue;
      if (atLineEnd()) {
        skipLineEnd();
        skipBlanks();
      } else at++;
    }
    return unescape(text.slice(start, at));
  };
  for (; at < text.length; skipLineEnd()) {
    skipBlanks();
    if (text[at] === '#' || text[at] === '!') while (!atLineEnd()) at++;
    if (atLineEnd()) continue;
    const [firstLine, start] = [line, at];
    const key = readUntil(`=:${BLANKS}`);
    skipBlanks();
    if (text[at] === '=' || text[at] === ':') at++;
    skipBlanks();
    const valueStart = at;
    const value = readUntil('');
    properties.push({ key, value, line: firstLine, start, valueStart, valueEnd: at });
  }
  return properties;
}
