import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readBytes } from '../../../src/formats/bytes.js';
import { detectDocumentFormat } from '../../../src/formats/documents/index.js';
import { decodeBytes } from '../../../src/formats/encoding.js';
import { declaredPoCharset, parsePo } from '../../../src/formats/po.js';
import { declaredXmlEncoding, descendants, parseXml, textOf } from '../../../src/formats/xml.js';
import { scratchFolder } from '../../support/files.js';
import { describeWithProgram, describeWithShared, sharedFile } from '../../support/needs.js';
import { identity, pseudo, run, vandal } from './support.js';

const scratch = scratchFolder();
const filesIn = (folder: string) =>
  readdirSync(sharedFile('data/formats', folder)).map((name) => [name, sharedFile('data/formats', folder, name)]);
const entriesOf = (bytes: Uint8Array) =>
  parsePo(decodeBytes(bytes, 'po', { declared: declaredPoCharset }).text, 'po').filter(({ id }) => id !== '');
const xmlOf = (bytes: Uint8Array) => decodeBytes(bytes, 'xliff', { declared: declaredXmlEncoding }).text;

const OWN_NOTES =
  /<notes>(?:<note [^>]*>Fuge: [^<]*<\/note>)+<\/notes>(?:[\r\n]\s*)?|\s*<note [^>]*>Fuge: [^<]*<\/note>/g;

describeWithShared('files from translators’ programs', () => {
  it.each(filesIn('xliff'))('%s gains targets and loses nothing', async (_, path) => {
    const source = await readBytes(path);
    expect(detectDocumentFormat(undefined, source)).toBe('xliff');
    const texts = (bytes: Uint8Array, name: string) => descendants(parseXml(xmlOf(bytes), 'xliff'), name).map(textOf);
    const frame = (bytes: Uint8Array) =>
      xmlOf(bytes)
        .replace(OWN_NOTES, '')
        .replace(
          /\s*<target(?: [^>]*)?(?:\/>|(?<!\/)>[^]*?<\/target>)| (?:state|subState|trgLang|target-language|conf|origin|origin-system|mq:status)="[^"]*"/g,
          '',
        );
    for (const engine of [identity, pseudo, vandal]) {
      const { bytes } = await run('xliff', source, engine);
      expect(frame(bytes)).toBe(frame(source));
      expect(texts(bytes, 'target')).toEqual(
        expect.arrayContaining(texts(source, 'target').filter((text) => text.trim())),
      );
      expect((await run('xliff', bytes, pseudo)).segments).toEqual([]);
    }
  });

  it.each(filesIn('other').filter(([name]) => name.endsWith('.srt')))(
    '%s changes only in its letters',
    async (_, path) => {
      const source = await readBytes(path);
      expect((await run('srt', source, identity)).bytes).toEqual(source);
      const { text } = await run('srt', source, pseudo);
      expect(text).toContain('ə');
      expect(text.replaceAll('å', 'a').replaceAll('ə', 'e')).toBe(source.toString());
    },
  );

  describeWithProgram('msgfmt', 'PO', () => {
    const faults = (input: Uint8Array, ...flags: string[]) => {
      const { status, stderr } = spawnSync('msgfmt', ['--check', ...flags, '-'], {
        cwd: scratch.path(),
        input,
        encoding: 'utf8',
      });
      return status === 0 ? '' : stderr;
    };

    it.each(filesIn('po'))('%s keeps its translations, and passes msgfmt when all are made anew', async (_, path) => {
      const source = await readBytes(path);
      const after = entriesOf((await run('po', source, pseudo)).bytes);
      entriesOf(source).forEach(({ id, translations, flags }, index) => {
        expect(after[index]).toMatchObject(translations.includes('') ? { id } : { id, translations, flags });
        expect(after[index].translations).not.toContain('');
      });
      const { text } = decodeBytes(source, 'po', { declared: declaredPoCharset });
      const emptied = entriesOf(source).reduceRight(
        (rest, { translationsStart, end }) => `${rest.slice(0, translationsStart)}msgstr ""${rest.slice(end)}`,
        text,
      );
      for (const engine of [identity, pseudo, vandal]) {
        const { bytes } = await run('po', emptied, engine);
        expect(faults(bytes, '--use-fuzzy')).toBe('');
        if (engine === identity)
          for (const { id, pluralId, translations } of entriesOf(bytes))
            expect([id, pluralId]).toContain(translations[0]);
      }
    });
  });
});
