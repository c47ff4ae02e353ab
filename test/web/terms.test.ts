import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { readTermbase } from '../../src/formats/termbase/read-termbase.js';
import { writeWorkbook } from '../../src/formats/writers/xlsx.js';
import { ask, trainToy } from '../server/support.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { reviewRows, useBrowser, useServer } from './support.js';

const scratch = scratchFolder();
const NOUNS = ['file', 'table', 'colour', 'printer', 'list', 'menu', 'folder', 'setting', 'button', 'server'];
const FIELD = '.term.active .field';

describeWithProgram('chromium', 'reviewing terms', () => {
  const server = useServer(async () => [await trainToy(scratch, 'toy')]);
  const tab = useBrowser();
  const { textOf, valueOf, press, button } = tab;
  const exported = () => tab.download(() => button('Export').press('Enter'));

  it('exports only the choices, touches no other cell, and goes on from the export', async () => {
    const { page } = tab;
    await page.goto(`${server.url}/#terms`);
    const csv = `term;note;sum\nblorp;'007;=1+1\nfile;a tool;=2+2\nfile;on disk;=3+3\ncolour table;;\n`;
    const dataTransfer = await page.evaluateHandle(`{
      const data = new DataTransfer();
      data.items.add(new File([${JSON.stringify(csv)}], 'list.csv'));
      data }`);
    await page.locator('.drop:visible').dispatchEvent('drop', { dataTransfer });
    await textOf('.term.active label').toBe('blorp');
    await tab.type('=blørp');
    await press('ArrowDown');
    await valueOf(FIELD).toBe('blorp');
    await press('ArrowUp');
    await valueOf(FIELD).toBe('=blørp');
    await page.getByLabel('Gender').selectOption('neuter');
    await tab.expectUsable();
    await page.getByRole('searchbox').fill('a tool');
    await textOf('.term .context').toBe('note: a tool · sum: =2+2');
    await page.locator(FIELD).fill('rasp');
    await page.getByLabel('Status').selectOption('preferred');
    const first = await exported();
    const lines = [
      '\ufeffterm;note;sum;translation;gender;status;review',
      "blorp;'007;=1+1;'=blørp;neuter;;reviewed",
      'file;a tool;=2+2;rasp;;preferred;reviewed',
      'file;on disk;=3+3;;;;',
      'colour table;;;;;;',
      '',
    ];
    expect([first.name, ...first.text.split('\n')]).toEqual(['list.nb.csv', ...lines]);

    await tab.choose(first.name, first.bytes);
    await textOf('.review h2').toContain(first.name);
    await textOf('.tally').toBe('2 of 4 terms reviewed');
    await page.getByRole('checkbox', { name: 'colour table reviewed' }).check();
    expect((await exported()).text.split('\n')).toEqual(lines.with(4, 'colour table;;;fargetabell;;;reviewed'));

    await button('Save reviewed as terms').press('Enter');
    await textOf('.notices .note').toContain('3 terms saved');
    expect((await ask(`${server.url}/api/corrections`)).json[0]).toMatchObject({ target: '=blørp' });
    await press('Alt+z');
    await expect.poll(async () => (await ask(`${server.url}/api/corrections`)).json, { timeout: 120_000 }).toEqual([]);
  });

  it('asks for the column when no heading shows it', async () => {
    const { page } = tab;
    await page.goto(`${server.url}/#terms`);
    const rows = [
      ['Alt', 'Neu'],
      ['file list', 'printer list'],
      ['file menu', 'printer menu'],
    ];
    await tab.choose('odd.xlsx', await writeWorkbook(rows));
    await page.getByRole('radio', { name: 'Neu' }).press('Space');
    await tab.expectUsable();
    await press('Enter');
    await page.getByLabel('Order').selectOption({ index: 1 });
    await textOf('.term label').toBe('printer list|printer menu');
    await tab.choose('broken.xlsx', 'PK\x03\x04');
    await textOf('.notices .error').toMatch(/broken\.xlsx/i);
    await tab.expectOnScreen('.notices .error');
  });

  it('holds exactly the choices for 2,000 rows, after a reload and a restart', async () => {
    const { page } = tab;
    const terms = Array.from({ length: 2000 }, (_, row) => `${NOUNS[row % 10]} ${NOUNS[Math.floor(row / 10) % 10]}`);
    await page.goto(`${server.url}/#terms`);
    await tab.choose('big.csv', `id,term\n${terms.map((term, row) => `${row},${term}\n`).join('')}`);
    await page.getByLabel('Order').selectOption({ index: 1 });
    await page.locator(FIELD).focus();
    const seen = await reviewRows(page, 700, { 'file menu': 'først' });
    await page.reload();
    seen.push(...(await reviewRows(page, 600, { 'file menu': 'så', 'list table': 'listebord' })));
    await textOf('progress').toBe('');
    await server.whileStopped(async () => {
      seen.push(...(await reviewRows(page, 100, { 'file menu': 'uten tjener' })));
    });
    seen.push(...(await reviewRows(page, 600, {})));
    await textOf('.tally').toBe('2,000 of 2,000 terms reviewed');
    const { text } = await tab.download(() => press('Enter'));
    expect(seen.map(([term]) => term)).toEqual(terms);
    expect(text.trim().split('\n').slice(1)).toEqual(seen.map(([term, own], row) => `${row},${term},${own},reviewed`));
    expect(text.match(/først|så|uten tjener/g)).toHaveLength(14);
  });

  it('keeps the choices in a review sheet, and saves just those as a glossary that Fuge reads', async () => {
    const { page } = tab;
    const list = scratch.write('list.csv', 'term,note\nblorp,<script>x</script>\ncolour table,\nfile,\nmenu,\n');
    fuge(['terms', list, '--model', server.models[0], '--threads', '1', '--out', scratch.path('review.html')]);
    await page.goto(pathToFileURL(scratch.path('review.html')).href);
    await textOf('.term.active .context').toBe('note: <script>x</script>');
    await tab.type('27" skjerm; stor');
    await page.getByRole('combobox', { name: 'colour table' }).fill('typed first');
    await page
      .getByRole('option', { name: /^fargetabell\b/ })
      .first()
      .click();
    await page.reload();
    await textOf('.tally').toBe('2 of 4 terms reviewed');
    await tab.expectUsable();
    const { bytes } = await tab.download(() => button('Save choices as TSV').press('Enter'));
    expect(await readTermbase(scratch.write('glossary.tsv', bytes), { from: 'en', to: 'nb' })).toEqual([
      { source: 'blorp', target: '27" skjerm; stor' },
      { source: 'colour table', target: 'fargetabell' },
    ]);
  });
});
