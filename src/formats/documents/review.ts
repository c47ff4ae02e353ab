// The review loop: a document's segments as XLIFF, which any translation tool opens, and the way back.
import { basename } from 'node:path';
import { DataError, type Place } from '../../core/errors.js';
import { languageTag } from '../../language/codes.js';
import { nameOf, type Input } from '../bytes.js';
import { withNeutralTags, type Content, type InlineCode } from '../inline-codes.js';
import { readXliff } from '../readers/xliff.js';
import { tidyText, type Unit } from '../units.js';
import { inlineXml } from '../writers/pair-writers.js';
import { escapeXml, XML_DECLARATION } from '../xml.js';
import type { Document } from './document.js';
import type { SegmentTranslation } from './provenance.js';

const inlineElement = ({ kind, id }: InlineCode): string =>
  kind === 'alone' ? `<x id="${id}"/>` : kind === 'open' ? `<g id="${id}">` : '</g>';

/** XLIFF 1.2, with a unit for each segment, numbered from 1, and no targets. */
export function extractXliff({ segments, job }: Document): Uint8Array {
  const units = segments.map(({ key, context, note, source }, index) => {
    const notes = [context, note].flatMap((text) =>
      text ? `        <note from="developer">${escapeXml(text)}</note>\n` : [],
    );
    return (
      `      <trans-unit id="${index + 1}" resname="${escapeXml(tidyText(key))}">\n` +
      `        <source>${inlineXml(source, inlineElement)}</source>\n${notes.join('')}      </trans-unit>\n`
    );
  });
  const languages = `source-language="${languageTag(job.from)}" target-language="${languageTag(job.to)}"`;
  return Buffer.from(
    `${XML_DECLARATION}<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n` +
      `  <file original="${escapeXml(basename(job.file))}" datatype="plaintext" ${languages}>\n    <body>\n` +
      `${units.join('')}    </body>\n  </file>\n</xliff>\n`,
  );
}

/** A tool may have cut a unit into sentences. */
function contentOf(units: readonly Unit[], isSource: boolean): Content {
  return units.flatMap(({ variants }, at) => [
    ...(at > 0 ? [' '] : []),
    ...(variants.find(({ original, alias }) => original === isSource && !alias)?.content ?? []),
  ]);
}

async function unitsById(xliff: Input): Promise<Map<string | undefined, Unit[]>> {
  const onBroken = (cause: string, place: Place): never => {
    throw new DataError(cause, place);
  };
  const byId = new Map<string | undefined, Unit[]>();
  for await (const units of readXliff(xliff, { expected: [], found: false, onBroken }))
    for (const unit of units) byId.set(unit.key, [...(byId.get(unit.key) ?? []), unit]);
  return byId;
}

/** For each segment of the document, what the XLIFF has for it. It must have been extracted from this very document. */
export async function reviewedTranslations(
  xliff: Input,
  document: Document,
): Promise<(SegmentTranslation | undefined)[]> {
  const byId = await unitsById(xliff);
  const translations = new Array<SegmentTranslation | undefined>(document.segments.length).fill(undefined);
  const unspaced = (text: string): string => tidyText(text).replaceAll(' ', '');
  for (const [id, units] of byId) {
    const [index, place] = [Number(id) - 1, { file: nameOf(xliff), line: units[0].line }];
    const [source, text] = withNeutralTags(contentOf(units, true), contentOf(units, false)).map(tidyText);
    if (unspaced(source) !== unspaced(document.segments[index]?.source ?? ''))
      throw new DataError(
        `unit ${id} is not that segment of ${document.job.file}; give the file that it was extracted from, as it was then`,
        place,
      );
    if (units.some((unit) => contentOf([unit], false).length === 0)) continue;
    const fault = document.faultOf(index, text);
    if (fault) throw new DataError(`the translation of unit ${id} cannot be used: ${fault}`, place);
    translations[index] = { text, origin: units.some(({ unfinished }) => unfinished) ? 'machine' : 'reviewed' };
  }
  return translations;
}
