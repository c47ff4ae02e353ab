// A small file of each format with keys, around any text. `bench/documents.ts` grows the same ones.
import type { DocumentFormat } from '../../../src/formats/documents/index.js';

const xml = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const json = (text: string) => JSON.stringify(text);
const each = (texts: string[], write: (text: string, key: string) => string, between = '') =>
  texts.map((text, at) => write(text, `key${at}`)).join(between);

export const RESOURCES = {
  android: (texts) =>
    `<?xml version="1.0" encoding="utf-8"?>\n<resources>\n${each(texts, (text, key) => `  <!-- note -->\n  <string name="${key}">${xml(text).replace(/["'\\]/g, '\\$&')}</string>\n`)}</resources>\n`,
  strings: (texts) => each(texts, (text, key) => `/* note */\n"${key}" = ${json(text)};\n`),
  stringsdict: (texts) =>
    `<plist version="1.0"><dict>\n${each(texts, (text, key) => `<key>${key}</key><dict><key>NSStringLocalizedFormatKey</key><string>${xml(text)}</string></dict>\n`)}</dict></plist>\n`,
  yaml: (texts) => `# note\nmenu:\n${each(texts, (text, key) => `  ${key}: ${json(text)}\n`)}`,
  resx: (texts) =>
    `<root>\n${each(texts, (text, key) => `  <data name="${key}" xml:space="preserve"><value>${xml(text)}</value></data>\n`)}</root>\n`,
  fluent: (texts) => each(texts, (text, key) => `# note\n${key} = Say ${text.replace(/[{}]/g, '{ "$&" }')}\n`),
  json: (texts) => `{\n${each(texts, (text, key) => `  "${key}": ${json(text)}`, ',\n')}\n}\n`,
  properties: (texts) => each(texts, (text, key) => `# note\n${key} = ${text.replaceAll('\\', '\\\\')}\n`),
} satisfies Partial<Record<DocumentFormat, (texts: string[]) => string>>;

/** With `done`, each text is its own translation. */
export const BILINGUAL = {
  qt: (texts, done = false) =>
    `<TS version="2.1" language="nb">\n<context>\n  <name>Main</name>\n${each(texts, (text) => `  <message>\n    <source>${xml(text)}</source>\n    <translation${done ? `>${xml(text)}` : ' type="unfinished">'}</translation>\n  </message>\n`)}</context>\n</TS>\n`,
  xcstrings: (texts, done = false) => {
    const unit = (value: string) => ({ stringUnit: { state: 'translated', value } });
    const entryOf = (text: string) => ({ localizations: { en: unit(text), ...(done && { nb: unit(text) }) } });
    const strings = Object.fromEntries(texts.map((text, at) => [`key${at}`, entryOf(text)]));
    return JSON.stringify({ sourceLanguage: 'en', strings, version: '1.0' }, undefined, 2);
  },
} satisfies Partial<Record<DocumentFormat, (texts: string[], done?: boolean) => string>>;

export const PROSE = {
  text: (texts) => each(texts, (text) => `${text}\n`),
  html: (texts) => `<!doctype html>\n<body>\n${each(texts, (text) => `<p>${xml(text)}</p>\n`)}</body>\n`,
  markdown: (texts) => each(texts, (text) => `Say ${text}\n\n`),
  srt: (texts) => texts.map((text, at) => `${at + 1}\n00:00:01,000 --> 00:00:02,000\nSay ${text}\n\n`).join(''),
} satisfies Partial<Record<DocumentFormat, (texts: string[]) => string>>;
