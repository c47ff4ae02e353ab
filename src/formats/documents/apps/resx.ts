// .NET's .resx and .resw. Entries with a type are sizes, pictures and the like, and `>>` marks the designer's own.
import { childElements, firstChild, textOf } from '../../xml.js';
import type { DocumentJob } from '../job.js';
import type { MessageRules, Reading } from '../reading.js';
import { type PlacedMessage, readResource, xmlComment } from '../resource.js';
import { openXml } from '../xml-source.js';

const RULES: MessageRules = {
  dialect: 'plain',
  mnemonics: true,
  // Doubled, a brace or an ampersand stands for itself.
  syntax: {
    pattern: /\{\d+[^{}]{0,40}\}|\{\{|\}\}|&&/g,
    classify: (raw) => (/^\{\d/.test(raw) ? raw : { raw, role: 'fixed' }),
  },
};

export function readResx(bytes: Uint8Array, job: DocumentJob): Reading {
  const { xml, encode } = openXml(bytes, job, 'root');
  const entries = childElements(xml.root, 'data').flatMap((data): PlacedMessage[] => {
    const { name: key = '', type = 'System.String', mimetype } = data.attributes;
    const [value, note] = [firstChild(data, 'value'), textOf(firstChild(data, 'comment')) || undefined];
    const isText =
      /^System\.String(?:,|$)/.test(type) && mimetype === undefined && !/^>>|\.(?:ImageKey|Mask|FontFamily)$/.test(key);
    if (!value || !isText || note?.includes('{Locked}')) return [];
    return [
      {
        ...xml.placeOf(value),
        entryStart: xml.start(data),
        key,
        note,
        pieces: [textOf(value)],
        rules: RULES,
        write: xml.escapeLines,
      },
    ];
  });
  return readResource({ text: xml.text, entries, comment: xmlComment, encode }, job);
}
