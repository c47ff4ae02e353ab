import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readZip, writeZip } from '../../../src/formats/zip.js';
import { scratchFolder } from '../../support/files.js';
import { describeWithProgram } from '../../support/needs.js';
import { type Engine, identity, run, shout, table, vandal } from './support.js';

const scratch = scratchFolder();
const OPEN_XML = 'http://schemas.openxmlformats.org';
const part = (root: string, content: string) =>
  `<w:${root} xmlns:w="${OPEN_XML}/wordprocessingml/2006/main">${content}</w:${root}>`;
const override = (name: string, type: string) =>
  `<Override PartName="/word/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${type}+xml"/>`;
const r = (text: string, format = '') =>
  `<w:r>${format && `<w:rPr>${format}</w:rPr>`}<w:t xml:space="preserve">${text}</w:t></w:r>`;
const mark = (type: string) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const field = (instruction: string, result: string) =>
  `${mark('begin')}<w:r><w:instrText>${instruction}</w:instrText></w:r>${mark('separate')}${r(result)}${mark('end')}`;

function docx(paragraph: string) {
  return writeZip(
    new Map([
      [
        '[Content_Types].xml',
        `<Types xmlns="${OPEN_XML}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${override('document', 'document.main')}${override('header1', 'header')}</Types>`,
      ],
      [
        '_rels/.rels',
        `<Relationships xmlns="${OPEN_XML}/package/2006/relationships"><Relationship Id="r1" Type="${OPEN_XML}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>`,
      ],
      [
        'word/document.xml',
        part('document', `<w:body><w:p><w:pPr><w:jc w:val="center"/></w:pPr>${paragraph}</w:p><w:p/></w:body>`),
      ],
      ['word/header1.xml', part('hdr', `<w:p>${r('top')}</w:p>`)],
    ]),
  );
}

async function paragraphAfter(paragraph: string, engine: Engine) {
  const parts = await readZip((await run('docx', await docx(paragraph), engine)).bytes, 'out');
  return /<\/w:pPr>(.*)<\/w:p><w:p\/>/.exec(parts.get('word/document.xml')!.toString())![1];
}

const mixed = (t: (text: string) => string) =>
  `${r(t('page '))}${field('PAGE', 'iv')}${r(t(' of '))}${field('HYPERLINK "http://a.b"', t('the site'))}<w:r><w:tab/></w:r>` +
  `<w:bookmarkStart w:id="1" w:name="b"/><w:hyperlink w:anchor="b">${r(t('link'), '<w:i/>')}</w:hyperlink><w:bookmarkEnd w:id="1"/>${r(t(' and '))}` +
  `<w:del w:id="2" w:author="a"><w:r><w:delText>gone</w:delText></w:r></w:del><w:ins w:id="3" w:author="a">${r(t('new'))}</w:ins>` +
  `<w:sdt><w:sdtPr/><w:sdtContent>${r(t('control'))}</w:sdtContent></w:sdt>`;

describe('DOCX', () => {
  it('joins runs that look alike, and moves formats with their words', async () => {
    const caret = '<w:bookmarkStart w:id="0" w:name="_GoBack"/><w:bookmarkEnd w:id="0"/>';
    const source = `${r('Op')}<w:proofErr w:type="spellStart"/>${caret}${r('en the ', '<w:lang w:val="en-GB"/>')}${r('file', '<w:b/>')}`;
    const engine = table({ 'Open the <g1>file</g1>': '<g1>Fila</g1> åpnes & <lukkes>' });
    expect(await paragraphAfter(source, engine)).toBe(r('Fila', '<w:b/>') + r(' åpnes &amp; &lt;lukkes&gt;') + caret);
  });

  it('keeps fields, links, bookmarks, tracked changes and content controls', async () => {
    expect(await paragraphAfter(mixed(identity), shout)).toBe(mixed((text) => text.toUpperCase()));
  });

  it('translates text boxes', async () => {
    const box = (text: string) => `<w:r><w:pict><w:txbxContent><w:p>${r(text)}</w:p></w:txbxContent></w:pict></w:r>`;
    expect(await paragraphAfter(box('in'), shout)).toBe(box('IN'));
    expect(await paragraphAfter(r('out') + box('in'), shout)).toBe(r('OUT') + box('IN'));
  });

  it('translates headers, and copies the other parts', async () => {
    const source = await docx(r('a'));
    const [before, after] = [
      await readZip(source, 'in'),
      await readZip((await run('docx', source, shout)).bytes, 'out'),
    ];
    expect([...after.keys()]).toEqual([...before.keys()]);
    expect(after.get('_rels/.rels')).toEqual(before.get('_rels/.rels'));
    expect(after.get('word/header1.xml')!.toString()).toContain(r('TOP'));
    expect((await run('docx', source, identity)).bytes).toEqual(Buffer.from(source));
  });

  it('refuses other files, archive bombs and extreme nesting', async () => {
    await expect(run('docx', 'text', shout)).rejects.toThrow('not a DOCX file');
    await expect(run('docx', await writeZip(new Map([['a', 'b']])), shout)).rejects.toThrow('not a Word document');
    await expect(run('docx', await writeZip(new Map([['a', new Uint8Array(17 << 20)]])), shout)).rejects.toThrow(
      'would unpack to 17 MB',
    );
    await expect(run('docx', await docx('<w:ins>'.repeat(300)), shout)).rejects.toThrow(
      'in (word/document.xml):1: elements are nested',
    );
  });
});

describeWithProgram('soffice', 'DOCX in LibreOffice', () => {
  it('opens, even after a careless engine', async () => {
    const source = await docx(mixed(identity));
    const files = [
      scratch.write('good.docx', (await run('docx', source, shout)).bytes),
      scratch.write('bad.docx', (await run('docx', source, vandal)).bytes),
    ];
    spawnSync('soffice', [
      `-env:UserInstallation=file://${scratch.path('profile')}`,
      '--headless',
      '--convert-to',
      'txt:Text',
      '--outdir',
      scratch.path(),
      ...files,
    ]);
    expect(readFileSync(scratch.path('good.txt'), 'utf8')).toMatch(/PAGE \w+ OF THE SITE\tLINK AND .*NEWCONTROL/);
    expect(readFileSync(scratch.path('bad.txt'), 'utf8')).toContain(']]>');
  });
});
