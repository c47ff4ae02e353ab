import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { identity, pseudo, run, shout, table, translated } from './support.js';

describe('HTML', () => {
  it.each([
    ['<p class=a>one <B>two</B><br/>three<li>four', '<p class=a>ONE <B>TWO</B><br/>THREE<li>FOUR'],
    ['<td>cell</td><td>a &amp; b&nbsp;c &copy;</td>', '<td>CELL</td><td>A &amp; B&nbsp;C &copy;</td>'],
    [`<img alt=cat src="cat.png" title='a cat'> sat`, `<img alt="CAT" src="cat.png" title='A CAT'> SAT`],
    [
      '<input type=submit value="go"><input value="go" placeholder="name">',
      '<input type=submit value="GO"><input value="go" placeholder="NAME">',
    ],
    [
      '<script>a<b</script><style>a{}</style><pre>a <b>b</b></pre>run <code>ls</code>',
      '<script>a<b</script><style>a{}</style><pre>a <b>b</b></pre>RUN <code>ls</code>',
    ],
    [
      '<p translate=no title=a>a <i translate=yes>b</i><p>c <b class="x notranslate">d</b> <i lang=fr>e</i>',
      '<p translate=no title=a>a <i translate=yes>B</i><p>C <b class="x notranslate">d</b> <i lang=fr>e</i>',
    ],
    ['<b>a<p>b</b>c</p>d</span>e<table>f<tr><td>g</table>', '<b>A<p>B</b>C</p>D</span>E<table>F<tr><td>G</table>'],
    [
      '<p>\n  one\n  two <!-- note --> {{ a > b }} {% if x %}six\n</p>',
      '<p>\n  ONE\n  TWO <!-- note --> {{ a > b }} {% if x %}SIX\n</p>',
    ],
    ['type &lt;g1&gt; or &lt;b&gt;', 'TYPE &lt;g1&gt; OR &lt;b&gt;'],
    [
      '<html lang="en-GB"><title>a &lt; b</title><meta name=description content="c"><meta name=robots content="all">',
      '<html lang="nb"><title>A &lt; B</title><meta name=description content="C"><meta name=robots content="all">',
    ],
  ])('translates %j', async (source, expected) => expect(await translated('html', source, shout)).toBe(expected));

  it('keeps enclosing tags outside, and lets inner pairs swap', async () => {
    const engine = table({ 'Press <g1>F2</g1> in <g2>Tools</g2>': 'I <g2>Verktøy</g2>, trykk <g1>F2</g1>' });
    expect(await translated('html', '<em>Press <b>F2</b> in <a href="#">Tools</a></em>', engine)).toBe(
      '<em>I <a href="#">Verktøy</a>, trykk <b>F2</b></em>',
    );
  });

  it.each([
    '<g1>x <g2>y</g1></g2>',
    'x y',
    '<g1>x</g1><g1>x</g1><g2>y</g2>',
    '<g1>x</g1><g2></g2>',
    '<g1>x<g2>y</g2></g1>',
    '<g1>x</g1><g2>y</g2><x3/>',
  ])('mends the answer %j', async (answer) => {
    const engine = table({ '<g1>one</g1> and <g2>two</g2>': answer, one: 'en', and: 'og', two: 'to' });
    expect(await translated('html', '<b>one</b> and <a href=x>two</a>', engine)).toBe('<b>en</b> og <a href=x>to</a>');
  });

  it('translates the links of a menu one by one', async () => {
    expect((await run('html', '<a href=a>Home</a> | <a href=b>Help</a>', identity)).segments).toEqual(['Home', 'Help']);
  });

  it('never lets an answer become markup', async () => {
    expect(await translated('html', '<p title="a">b', () => '"><script>')).toBe(
      '<p title="&quot;>&lt;script>">"&gt;&lt;script&gt;',
    );
  });

  it('keeps the declared encoding, with references for what it lacks', async () => {
    const { bytes } = await run('html', Buffer.from('<meta charset=iso-8859-1>thé tea', 'latin1'), pseudo);
    expect(bytes.toString('latin1')).toBe('<meta charset=iso-8859-1>thé t&#601;å');
    expect(await translated('html', '<body>a', pseudo)).toBe('<body>&#229;');
    expect(await translated('html', 'a', pseudo)).toBe('å');
  });

  it('changes nothing but the letters of any tag soup', async () => {
    const tags = ['b', 'a', 'p', 'table', 'td', 'code', 'select', 'svg', 'template', 'pre', 'body', 'title'].flatMap(
      (name) => [`<${name}>`, `</${name}>`],
    );
    const part = fc.constantFrom(
      ...tags,
      'x',
      'y z',
      ' ',
      '\r\n',
      '&amp;',
      '&nbsp;',
      '😀',
      '<br>',
      '<i title="t">',
      '<!--c-->',
    );
    const flat = (html: string) =>
      html
        .toLowerCase()
        .replace(/\s+/g, ' ')
        .replaceAll('&#128512;', '😀')
        .replaceAll('&lt;', '<')
        .replaceAll('&gt;', '>');
    await fc.assert(
      fc.asyncProperty(fc.array(part, { maxLength: 25, size: 'max' }), async (parts) => {
        const source = parts.join('');
        expect(await translated('html', source, identity)).toBe(source);
        expect(flat(await translated('html', source, shout))).toBe(flat(source));
      }),
      { numRuns: 300 },
    );
  });

  it.each(['<div>', '<b>'])('refuses extreme nesting of %s', async (tag) => {
    await expect(run('html', tag.repeat(100_000), shout)).rejects.toThrow('in:1: markup is nested more than 200 deep');
  });
});
