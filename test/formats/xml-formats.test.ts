import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { escapeXml } from '../../src/formats/xml.js';
import { inMemory, read, tmx, tu, tuv } from './support.js';

const readTmx = (content, options?) => read(inMemory('a.tmx', content), options);

describe('TMX', () => {
  it.each([
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['iso-8859-15', false],
  ])('reads %s (mark: %s)', async (encoding, addBOM) => {
    const text = `<?xml version="1.0" encoding="${encoding}"?>${tmx(tu('5 €', '5 € på'))}`;
    expect((await readTmx(iconv.encode(text, encoding, { addBOM }))).texts).toEqual(['5 €|5 € på']);
  });

  it('passes over a DTD, and refuses declared entities', async () => {
    expect((await readTmx(`<!DOCTYPE tmx SYSTEM "tmx11.dtd">${tmx(tu('a', 'b'))}`)).texts).toEqual(['a|b']);
    for (const entity of ['"aaaa"', 'SYSTEM "other.txt"']) {
      await expect(readTmx(`<!DOCTYPE tmx [<!ENTITY e ${entity}>]>${tmx(tu('&e;', 'b'))}`)).rejects.toThrow(
        'declares entities',
      );
    }
  });

  const FAULTS = ['a&#x2;b', 'a\vb', 'R & D', 'a < b', 'a</b>', '<hi>a', 'a&nbsp;b', '<ph x="1>a', '<!-- a'];
  const BROKEN = [...FAULTS.map((seg) => tu(seg, 'x')), tu('a', 'x').replace('</tu>', ''), '<tu></x></tu>'];

  it.each(BROKEN)('skips %j with its line, and goes on', async (unit) => {
    const { pairs, texts, warnings } = await readTmx(tmx(tu('a', 'b'), unit, tu('c', 'd')));
    expect(texts).toEqual(['a|b', 'c|d']);
    expect(pairs[1].line).toBe(4);
    expect(warnings).toEqual([expect.stringMatching(/^a\.tmx:3: unit skipped/)]);
  });

  it('loses only the broken units, wherever chunks end', async () => {
    const faults = fc.array(fc.tuple(fc.nat(1499), fc.constantFrom(...BROKEN)), { maxLength: 60 });
    const property = fc.asyncProperty(faults, async (placed) => {
      const broken = new Map(placed);
      const units = Array.from({ length: 1500 }, (_, i) => broken.get(i) ?? tu(`${i + 2}`, 'tekst'));
      const { pairs } = await readTmx(tmx(...units, tu('1502', 'slutt')).replaceAll('\n', '\r\n'));
      expect(pairs.length).toBe(1501 - broken.size);
      expect(pairs.filter(({ source, line }) => Number(source) !== line)).toEqual([]);
    });
    await fc.assert(property, { numRuns: 12 });
  });

  it('keeps direction marks and joiners', async () => {
    expect(escapeXml('a\u200Fb\u200D\x02\uD800😀<')).toBe('a\u200Fb\u200D😀&lt;');
    expect((await readTmx(tmx(tu('abc\u200Fdef', 'x')))).texts).toEqual(['abc\u200Fdef|x']);
  });

  it('matches exactly, then by language, or lists the codes', async () => {
    const memory = tmx(
      `<tu>${tuv('EN-gb', 'colour')}${tuv('de_AT', 'Jänner')}${tuv('de', 'Januar')}${tuv('en-US', 'color')}</tu>`,
    );
    expect((await readTmx(memory, { to: 'de' })).texts).toEqual(['colour|Januar']);
    expect((await readTmx(memory, { from: 'en-us', to: 'de-AT' })).texts).toEqual(['color|Jänner']);
    expect((await readTmx(memory, { from: 'en', to: 'en-GB' })).texts).toEqual(['color|colour']);
    await expect(readTmx(memory)).rejects.toThrow('has no text in nb; its languages are en-GB, de-AT, de, en-US');
  });

  it('chooses by language, not position', async () => {
    const memory = tmx(`<tu>${tuv('NO', 'hei')}${tuv('en', 'hi')}</tu>`).replace('"en"', '"*all*"');
    expect((await readTmx(memory)).texts).toEqual(['hi|hei']);
  });

  it('says where a file ends and what was expected', async () => {
    const cut = `<tmx><body>\n${tu('a', 'b')}\n<tu><tuv xml:lang="en"><seg>Hel`;
    await expect(readTmx(cut)).rejects.toThrow('a.tmx:3: the file ends inside <seg>; expected </seg>');
  });

  it('turns native codes into tags that match across the pair', async () => {
    const wrap = (i, tag, text) => `<bpt i="${i}">&lt;${tag}&gt;</bpt>${text}<ept i="${i}">&lt;/${tag}&gt;</ept>`;
    const source = `${wrap(1, 'b', 'black')} ${wrap(2, 'i', 'cat')}<ph>&lt;img alt="<sub>Go</sub>"&gt;</ph>`;
    const target = `<ph>&lt;img&gt;</ph>${wrap(1, 'i', 'katt')} ${wrap(2, 'b', 'svart')}<bpt i="9">{\\b</bpt>`;
    expect((await readTmx(tmx(tu(source, target)))).texts[0]).toMatch(
      /^<g1>black<\/g1> <g2>cat<\/g2><x3\/>\|<x3\/><g2>katt<\/g2> <g1>svart<\/g1><x4\/>$/,
    );
  });

  it('refuses extreme nesting and endless units', async () => {
    await expect(readTmx(tmx(tu('<hi>'.repeat(100_000), 'x')))).rejects.toThrow('nested more than 200 deep');
    await expect(readTmx(tmx(tu('a'.repeat(9 << 20), 'x')))).rejects.toThrow('longer than 8 million');
  });
});

describe('XLIFF', () => {
  const old = (units) =>
    inMemory(
      'a.xlf',
      `<xliff version="1.2"><file source-language="en" target-language="nb-NO"><body>${units}</body></file></xliff>`,
    );

  it('pairs segments by id, without deleted text', async () => {
    const mark = (id, text) => `<mrk mtype="seg" mid="${id}">${text}</mrk>`;
    const target = `${mark(2, 'To<mrk mtype="x-sdl-deleted"> feil</mrk>.')} ${mark(1, '<g id="7">En</g>.')}`;
    const unit = `<trans-unit><source/><seg-source>${mark(1, '<g id="7">One</g>.')} ${mark(2, 'Two.')}</seg-source><target>${target}</target></trans-unit>`;
    expect((await read(old(unit))).texts).toEqual(['<g1>One</g1>.|<g1>En</g1>.', 'Two.|To.']);
  });

  it('leaves out suggestions and what is not to be translated', async () => {
    const units = [
      '<trans-unit><source>a</source><alt-trans><target>x</target></alt-trans></trans-unit>',
      '<group translate="no"><trans-unit><source>b</source><target>x</target></trans-unit></group>',
      '<trans-unit><source>c</source><target state="needs-review-translation" state-qualifier="mt-suggestion">x</target></trans-unit>',
      '<trans-unit><source>Hi <x id="1"/></source><target>Hei <x id="1"/></target></trans-unit>',
    ];
    expect((await read(old(units.join('')), { from: 'nb', to: 'en' })).texts).toEqual(['Hei <x1/>|Hi <x1/>']);
  });

  it('reads version 2', async () => {
    const segment =
      '<source><sc id="a"/>Go<ec startRef="a"/> <ph id="b"/></source><target><ph id="b"/> <pc id="a">Gå</pc></target>';
    const file = `<xliff version="2.0" srcLang="en" trgLang="nb"><file><unit><segment>${segment}</segment></unit></file></xliff>`;
    expect((await read(inMemory('export', file))).texts).toEqual(['<g1>Go</g1> <x2/>|<x2/> <g1>Gå</g1>']);
  });
});

it('TBX gives every synonym but rejected ones, preferred first', async () => {
  const term = (text, status = '') =>
    `<termSec><term>${text}</term><termNote type="administrativeStatus">${status}</termNote></termSec>`;
  const norwegian =
    term('minnepinne') + term('stikk', 'deprecatedTerm-admn-sts') + term('minnepenn', 'preferredTerm-admn-sts');
  const entry = `<conceptEntry><langSec xml:lang="en">${term('flash drive')}</langSec><langSec xml:lang="nb">${norwegian}</langSec></conceptEntry>`;
  const { texts } = await read(inMemory('a.tbx', `<tbx><text><body>${entry}</body></text></tbx>`));
  expect(texts).toEqual(['flash drive|minnepenn', 'flash drive|minnepinne']);
});
