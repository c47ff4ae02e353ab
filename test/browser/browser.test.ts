// `fuge-mt/browser` in Chromium, with the model on a plain static server.
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { unzipSync } from 'fflate';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { loadModel, train } from '../../src/index.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram, findProgram } from '../support/needs.js';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const SEGMENTS = [
  ...toyPairs(30, 2).map(([source]) => source),
  "If the printer list isn't ready, don't delete <b>2,500.5</b> files on March 3, 2021.",
  'Anna Berg opens the new graphics menus. 😀',
  '',
];

describeWithProgram('chromium', 'the engine in a browser', () => {
  const server = createServer(({ url }, response) => {
    const file = url.startsWith('/dist/') ? `.${url}` : path(url);
    if (!existsSync(file)) return void response.writeHead(404).end();
    const type = { js: 'text/javascript', html: 'text/html' }[url.split('.').at(-1)] ?? 'application/octet-stream';
    response.writeHead(200, { 'content-type': type }).end(readFileSync(file));
  });
  let browser: Browser;
  let page: Page;
  /** `body` sees `loadModel` and `SEGMENTS`. */
  const inPage = (body: string) =>
    page.evaluate(`(async (SEGMENTS) => {
      const { loadModel } = await import('/dist/browser/index.js');
      ${body}
    })(${JSON.stringify(SEGMENTS)}).catch((error) => error.name + ': ' + error.message)`);

  beforeAll(async () => {
    // Large enough for a context network, so that a kernel runs too.
    const files = [write('toy.tsv', toyTsv(3500))];
    await train({ files, from: 'en', to: 'nb', out: path('new'), tune: false, threads: 1 });
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync('test/fixtures/model-v1.zip'))))
      if (/(manifest\.json|\.fuge)$/.test(name)) write(`released/${name.split('/').at(-1)}`, bytes);
    write('index.html', '<!doctype html><title>Fuge</title>');
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
    page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  it.each(['new', 'released'])('gives what Node gives, with a %s model', async (name) => {
    const model = await loadModel(path(name), { threads: 1 });
    const expected = await model.translate(SEGMENTS, { nbest: 3 });
    await model.close();
    const found = await inPage(`return (await loadModel('${name}')).translate(SEGMENTS, { nbest: 3 });`);
    // Engines may differ in the last bit of a logarithm.
    const rounded = (value) =>
      JSON.parse(JSON.stringify(value, (_, item) => (item?.toFixed ? +item.toFixed(5) : item)));
    expect(rounded(found)).toEqual(rounded(expected));
  });

  it('follows terms and corrections', async () => {
    const texts = await inPage(`
      const terms = [{ source: 'widget', target: 'dings' }];
      const model = await loadModel('new/', { terms, corrections: [{ source: 'Hello', target: 'Hei' }] });
      return (await model.translate(['Close a widget', 'Hello'])).map(({ text }) => text);`);
    expect(texts).toEqual(['Lukk en dings', 'Hei']);
  });

  it('names what is wrong', async () => {
    cpSync(path('new'), path('cut'), { recursive: true });
    truncateSync(
      path(
        'cut',
        readdirSync(path('cut')).find((name) => name.startsWith('lm.')),
      ),
      9,
    );
    expect(await inPage(`await loadModel('none');`)).toMatch(/^DataError: .*none\/manifest.json.*404/);
    expect(await inPage(`await loadModel('cut');`)).toMatch(/^DataError: .*cut\/lm\..*damaged/);
    expect(await inPage(`await (await loadModel('new')).translate('a', { nbest: 0 });`)).toMatch(/^UsageError: nbest/);
    const closed = `const model = await loadModel('new'); await model.close(); await model.translate('a');`;
    expect(await inPage(closed)).toBe('UsageError: the model is closed');
  });
});
