import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseMarkdown } from '../../../src/formats/documents/markdown-tree.js';
import { identity, run, shout, table, translated } from './support.js';

// What is to be translated stands between ‹ and ›.
const MARKED = `---
title: kept
---
# ‹a title› {#kept}

‹some› *‹soft›* ‹and› **‹bold›** ‹text with› \`code\`, ‹a› [‹link›](http://a.b/c_d "‹tip›") ‹and
an› ![‹image›](a.png) ‹at› <http://a.b> ‹or› www.a.com.[^n]  
‹after a break›, 2 \\* 3 &amp; <kbd>ctrl</kbd> <b title="‹tip›">‹bold›</b> $x_i$.

> [!NOTE]
> ‹quoted
> twice›\\
> *‹over
> lines›*

- [x] ‹done›
  1. ‹inner› [‹text›][ref]

| ‹name› | ‹a \\| b› |
| --- | :-: |
| ~~‹old›~~ | \`kept\` |

\`\`\`js
kept();
\`\`\`

    kept

<div align="center">‹block› <img alt="‹logo›"></div>

<div translate="no">

kept

</div>

‹last›
====

[ref]: http://a.b "‹tip›"
[^n]: ‹a note›
`;

describe('Markdown', () => {
  it.each(['\n', '\r\n'])('translates the text and nothing else, with line end %j', async (lineEnd) => {
    const marked = MARKED.replaceAll('\n', lineEnd);
    const source = marked.replace(/[‹›]/g, '');
    expect(await translated('markdown', source, identity)).toBe(source);
    const expected = marked.replace(/‹([^›]*)›/g, (_, text) => text.toUpperCase()).replace('&amp;', '&');
    expect(await translated('markdown', source, shout)).toBe(expected);
  });

  it('keeps the address of a link that is named by its text', async () => {
    expect(await translated('markdown', 'see [docs]\n\n[docs]: /d', shout)).toBe('SEE [DOCS][docs]\n\n[docs]: /d');
  });

  it.each([
    ['1. <g1>x</g1>', '1\\. _x_'],
    ['<g1>fil</g1>navn', '<em>fil</em>navn'],
    ['a<g1> b </g1>c', 'a _b_ c'],
    ['a <g1></g1>b', 'a b'],
    ['*a* [b](c) <i> <g1>d</g1>', '\\*a\\* \\[b\\](c) &lt;i> _d_'],
  ])('writes the answer %j so that it means the same', async (answer, expected) => {
    expect(await translated('markdown', '_file_ name', table({ '<g1>file</g1> name': answer }))).toBe(expected);
  });

  it('keeps the structure of any document', async () => {
    const part = fc.constantFrom(
      'a',
      'b c',
      ' ',
      '\n',
      '\n\n',
      '*',
      '**',
      '_',
      '`',
      '> ',
      '- ',
      '# ',
      '[',
      '](u)',
      '\\',
      '<b>',
      '</b>',
      '|',
      '1. ',
      '!',
    );
    const shape = (node): string[] => [node.type, ...(node.children ?? []).flatMap(shape)];
    const blocks = (text: string) =>
      shape(parseMarkdown(text)).filter((type) => !/text|html|emphasis|strong/.test(type));
    await fc.assert(
      fc.asyncProperty(fc.array(part, { maxLength: 20, size: 'max' }), async (parts) => {
        const source = parts.join('');
        expect(blocks(await translated('markdown', source, shout))).toEqual(blocks(source));
      }),
      { numRuns: 100 },
    );
  });

  it.each([
    ['>'.repeat(50_000), 'nested more than 200 deep'],
    ['- '.repeat(50_000), 'nested more than 200 deep'],
    ['[a'.repeat(50_000), 'a paragraph has over 2000'],
    ['*a\r\n'.repeat(50_000), 'a paragraph has over 2000'],
  ])('refuses extreme input %#', (source, cause) => expect(run('markdown', source, shout)).rejects.toThrow(cause));
});
