import { describe, expect, it } from 'vitest';
import { identity, run, shout, table, translated } from './support.js';

const one = (units: string, language = ' target-language="nb"') =>
  `<xliff version="1.2"><file source-language="en"${language}><body>${units}</body></file></xliff>`;
const two = (segments: string, language = ' trgLang="nb"') =>
  `<xliff version="2.0" srcLang="en"${language}><file id="f"><unit id="u">${segments}</unit></file></xliff>`;
const unit = (content: string, attributes = '') => `<trans-unit id="1"${attributes}>${content}</trans-unit>`;
const target = (content: string) =>
  `<target state="needs-review-translation" state-qualifier="mt-suggestion">${content}</target>`;
const seg = (mid: number, content: string) => `<mrk mtype="seg" mid="${mid}">${content}</mrk>`;

describe('XLIFF 1', () => {
  it('adds a marked target after the source, and the target language', async () => {
    const source = '\r\n  <source>&amp;save <![CDATA[a<b]]></source>';
    expect(await translated('xliff', one(unit(`${source}<note>n</note>`), ''), shout)).toBe(
      one(unit(`${source}\r\n  ${target('&amp;SAVE A&lt;B')}<note>n</note>`)),
    );
  });

  it.each(['<target/>', '<target state="new">a</target>', '<target> </target>'])('fills %s', async (old) => {
    expect(await translated('xliff', one(unit(`<source>a</source>${old}`)), shout)).toBe(
      one(unit(`<source>a</source>${target('A')}`)),
    );
  });

  it.each([
    unit('<source>a</source><target>b</target>'),
    unit('<source>a</source><target state="needs-translation">draft</target>'),
    unit('<source>a</source><target state="final"/>'),
    unit('<source>a</source>', ' translate="no"'),
    `<group translate="no">${unit('<source>a</source>')}</group>`,
  ])('keeps %s', async (kept) => expect(await translated('xliff', one(kept), shout)).toBe(one(kept)));

  it('sends inline codes as tags, never as words', async () => {
    const [b, e, ph] = ['<bpt id="1">&lt;b></bpt>', '<ept id="1">&lt;/b></ept>', '<ph id="2">code</ph>'];
    const source = `<source>${b}Go${e} to ${ph} <g id="3">now</g></source>`;
    const engine = table({ '<g1>Go</g1> to <x2/> <g3>now</g3>': '<g3>Nå</g3> <g1>gå</g1> til <x2/>' });
    expect(await translated('xliff', one(unit(source)), engine)).toBe(
      one(unit(source + target(`<g id="3">Nå</g> ${b}gå${e} til ${ph}`))),
    );
  });

  it('translates an ICU message that holds codes', async () => {
    const icu = (word: string) => `{N, plural, =1 {${word}} other {<x id="n"/> ${word}}}`;
    expect(await translated('xliff', one(unit(`<source>${icu('cat')}</source>`)), shout)).toContain(target(icu('CAT')));
  });

  it('follows the segmentation', async () => {
    const sources = `<source>a b</source><seg-source>${seg(1, 'a')} ${seg(2, 'b')}</seg-source>`;
    expect(await translated('xliff', one(unit(sources)), shout)).toBe(
      one(unit(sources + target(`${seg(1, 'A')} ${seg(2, 'B')}`))),
    );
  });

  it('marks Trados segments as drafts, and keeps finished and locked ones', async () => {
    const file = (second: string, status: string) =>
      one(
        unit(
          `<source>abc</source><seg-source>${seg(1, 'a')}${seg(2, 'b')}${seg(3, 'c')}</seg-source><target>${seg(1, 'x')}${second}${seg(3, '')}</target>` +
            `<sdl:seg-defs><sdl:seg id="1" conf="Translated"/><sdl:seg id="2"${status} /><sdl:seg id="3" locked="true"/></sdl:seg-defs>`,
        ),
      );
    expect(await translated('xliff', file('<mrk mtype="seg" mid="2" />', ''), shout)).toBe(
      file(seg(2, 'B'), ' conf="Draft" origin="mt" origin-system="Fuge"'),
    );
  });

  it('warns of a file in other languages', async () => {
    const { warnings } = await run('xliff', one(unit('<source>a</source>'), ' target-language="fr"'), identity);
    expect(warnings).toEqual(['in: it is from en into fr, but the model translates en into nb']);
  });
});

describe('XLIFF 2', () => {
  it('writes targets, states and the target language', async () => {
    const content = (a: string) =>
      `${a} <pc id="1">${a}</pc> <sm id="m" translate="no"/>kept<em startRef="m"/> <mrk id="k" translate="no">kept</mrk>`;
    const kept =
      '<ignorable><source> </source></ignorable><segment state="final"><source>b</source><target>c</target></segment>';
    expect(
      await translated(
        'xliff',
        two(`<segment><source xml:space="preserve">${content('a')}</source></segment>${kept}`, ''),
        shout,
      ),
    ).toBe(
      two(
        `<segment state="translated" subState="fuge:needs-review"><source xml:space="preserve">${content('a')}</source><target xml:space="preserve">${content('A')}</target></segment>${kept}`,
      ),
    );
  });

  it('keeps the order of codes that may not move', async () => {
    const codes = (word: string) => `<ph id="1" canReorder="firstNo"/> ${word} <ph id="2" canReorder="no"/>`;
    const engine = table({ '<x1/> of <x2/>': '<x2/> sin <x1/>', of: 'av' });
    expect(await translated('xliff', two(`<segment><source>${codes('of')}</source></segment>`), engine)).toContain(
      `<target>${codes('av')}</target>`,
    );
  });
});

it.each([
  ['<!DOCTYPE x [<!ENTITY a "aa">]><xliff>&a;</xliff>', 'declares entities'],
  [one('<group>'.repeat(10_000)), 'nested more than 200 deep'],
  ['<xliff>\n<file>', 'in:2: the file ends inside <file>'],
  ['<tmx/>', 'expected <xliff>'],
])('refuses bad XLIFF %#', (source, cause) => expect(run('xliff', source, shout)).rejects.toThrow(cause));
