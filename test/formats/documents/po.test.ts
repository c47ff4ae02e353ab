import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { parsePo } from '../../../src/formats/po.js';
import { describeWithProgram } from '../../support/needs.js';
import { identity, pseudo, run, shout, translated, vandal } from './support.js';

const header = (charset = 'UTF-8', more = '') =>
  `msgid ""\nmsgstr ""\n"Language: nb\\n"\n"Content-Type: text/plain; charset=${charset}\\n"\n${more}\n`;
const plural = (one: string) => `#, c-format\nmsgid "${one}"\nmsgid_plural "%d cats"\nmsgstr[0] ""\nmsgstr[1] ""\n`;
const slots = (text: string) => parsePo(text, 'out').at(-1)?.translations;

describe('PO', () => {
  it('fills empty entries, marks them fuzzy and keeps all else', async () => {
    const kept =
      'msgid "done"\nmsgstr ""\n"ferdig"\n\n#, fuzzy\nmsgid "draft"\nmsgstr "utkast"\n\n#~ msgid "old"\n#~ msgstr ""\n';
    const source = `${header()}#: a.c:1\n#| msgid "x"\nmsgctxt "menu"\nmsgid "_open"\nmsgstr ""\n\n#, c-format\nmsgid "a %s\\nb\\n"\nmsgstr ""\n\n${kept}`;
    const expected = `${header()}#: a.c:1\n#, fuzzy\n#| msgid "x"\nmsgctxt "menu"\nmsgid "_open"\nmsgstr "_OPEN"\n\n#, fuzzy, c-format\nmsgid "a %s\\nb\\n"\nmsgstr ""\n"A %s\\n"\n"B\\n"\n\n${kept}`;
    expect(await translated('po', source, shout)).toBe(expected);
    expect(await translated('po', source.replaceAll('\n', '\r\n'), shout)).toBe(expected.replaceAll('\n', '\r\n'));
    expect(await translated('po', expected, pseudo)).toBe(expected);
  });

  it('writes a slot for each form of the header’s rule', async () => {
    const rule = '"Plural-Forms: nplurals=3; plural=n==0 ? 0 : n==1 ? 1 : 2;\\n"\n';
    expect(slots(await translated('po', header('UTF-8', rule) + plural('%d cat'), shout))).toEqual([
      '%d CATS',
      '%d CAT',
      '%d CATS',
    ]);
  });

  it('gives a template the rule of the target language', async () => {
    expect(slots(await translated('po', plural('one cat'), shout))).toEqual(['ONE CAT', '%d CATS']);
    expect(slots(await translated('po', plural('one cat'), shout, { to: 'ja' }))).toEqual(['%d CATS']);
    expect(slots(await translated('po', plural('one cat'), shout, { to: 'ru' }))).toEqual([
      '%d CATS',
      '%d CATS',
      '%d CATS',
    ]);
  });

  it('keeps the declared charset, or declares UTF-8 if the translation needs it', async () => {
    const source = Buffer.from(`${header('ISO-8859-15')}msgid "thé tea"\nmsgstr ""\n`, 'latin1');
    expect((await run('po', source, shout)).bytes.toString('latin1')).toMatch(/ISO-8859-15[^]*"THÉ TEA"/);
    const { text, warnings } = await run('po', source, pseudo);
    expect(text).toMatch(/charset=UTF-8[^]*"thé təå"/);
    expect(warnings).toHaveLength(1);
    expect(await translated('po', `${header('CHARSET')}msgid "a"\nmsgstr ""`, pseudo)).toMatch(/charset=UTF-8[^]*"å"/);
  });

  it.each(['utf8', 'utf16le'] as const)(
    'writes %s with a byte-order mark so that gettext can read it',
    async (name) => {
      const source = `${header()}msgid "a"\nmsgstr ""\n`;
      expect(await translated('po', Buffer.from(`\uFEFF${source}`, name), pseudo)).toBe(
        await translated('po', source, pseudo),
      );
    },
  );

  it('names the line of a broken entry', () =>
    expect(run('po', 'msgid "a"\nmsgstr "b\n', shout)).rejects.toThrow('in:2:'));
});

describeWithProgram('msgfmt', 'PO under msgfmt --check', () => {
  const entries = [
    ['c', '\\n%s has % d of %<PRIu64> at 5%% and %-5.2f\\n'],
    ['c', 'no directive'],
    ['python', '%(name)s took %(n)d'],
    ['python-brace', 'a {{ b }} {0.name!r:>{width}} c'],
    ['java', "can''t open {0,choice,0#none|1<{0} files} in '{'{1}"],
    ['lisp', 'found ~D file~:P in ~A~%'],
    ['qt', 'page %L1 of %2'],
    ['sh', 'copy $from to ${to}'],
    ['ruby', 'hello %<name>s and %{other}'],
  ].map(([kind, id]) => `#, ${kind}-format\nmsgid "${id}"\nmsgstr ""\n\n`);
  const template = `${header('CHARSET', '"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\\n"\n')}${entries.join('')}${plural('one cat')}`;
  const percent = (segment: string) => `${segment} 5 % {`;

  it.each(
    [identity, pseudo, vandal, percent].flatMap((engine, n) => ['nb', 'ru'].map((to) => [n, to, engine] as const)),
  )('passes with engine %i into %s', async (_, to, engine) => {
    const { bytes } = await run('po', template, engine, { to });
    const { status, stderr } = spawnSync('msgfmt', ['--check', '--use-fuzzy', '--statistics', '-o', '/dev/null', '-'], {
      input: bytes,
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toContain('untranslated');
  });
});
