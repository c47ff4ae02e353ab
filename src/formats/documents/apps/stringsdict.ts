// Apple's .stringsdict: a property list of format strings, whose variables vary by plural category, width or device.
import { childElements, firstChild, textOf, type XmlElement } from '../../xml.js';
import type { DocumentJob } from '../job.js';
import { CATEGORIES } from '../plurals.js';
import type { Reading } from '../reading.js';
import { type PlacedMessage, type PluralGroup, readResource, xmlComment } from '../resource.js';
import { escapeText, openXml } from '../xml-source.js';
import { APPLE_RULES } from './apple-strings.js';

const FORMAT_KEY = 'NSStringLocalizedFormatKey';

interface Member {
  readonly name: string;
  readonly label: XmlElement;
  readonly value: XmlElement;
}

function membersOf(dictionary: XmlElement, job: DocumentJob): Member[] {
  const children = childElements(dictionary);
  return children.flatMap((label, index) => {
    if (index % 2 === 1) return [];
    const value = children[index + 1] as XmlElement | undefined;
    if (label.name !== 'key' || !value || value.name === 'key')
      throw job.refusal('expected a <key> and its value', label.line);
    return [{ name: textOf(label), label, value }];
  });
}

export function readStringsdict(bytes: Uint8Array, job: DocumentJob): Reading {
  const { xml, encode } = openXml(bytes, job, 'plist');
  const messageOf = ({ label, value }: Member, key: string): PlacedMessage => ({
    ...xml.placeOf(value),
    entryStart: xml.start(label),
    key,
    pieces: [textOf(value)],
    rules: APPLE_RULES,
    write: escapeText,
  });
  const entriesOf = (dictionary: XmlElement, key: string): (PlacedMessage | PluralGroup)[] => {
    const members = membersOf(dictionary, job);
    if (members.some(({ value }) => value.name === 'string' && textOf(value) === 'NSStringPluralRuleType')) {
      const items = members
        .filter(({ name }) => CATEGORIES.includes(name))
        .map((member) => ({
          label: member.name,
          labelStart: member.label.contentStart,
          start: xml.start(member.label),
          end: member.value.end,
          message: messageOf(member, key),
        }));
      return [{ key, items }];
    }
    return members.flatMap((member) => {
      const path = member.name === FORMAT_KEY ? key : key === '' ? member.name : `${key}.${member.name}`;
      if (member.value.name === 'dict') return entriesOf(member.value, path);
      return member.value.name === 'string' && !member.name.startsWith('NSStringFormat')
        ? [messageOf(member, path)]
        : [];
    });
  };
  const top = firstChild(xml.root, 'dict');
  if (!top) throw job.refusal('expected <dict> in <plist>', xml.root.line);
  return readResource({ text: xml.text, entries: entriesOf(top, ''), comment: xmlComment, encode }, job);
}
