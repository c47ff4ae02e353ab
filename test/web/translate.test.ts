import { cpSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { ask, trainToy } from '../server/support.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { PATIENT, useBrowser, useServer } from './support.js';

const scratch = scratchFolder();

describeWithProgram('chromium', 'the workbench', () => {
  const server = useServer(
    async () => {
      cpSync(await trainToy(scratch, 'toy'), scratch.path('twin'), { recursive: true });
      return [scratch.path('toy'), scratch.path('twin')];
    },
    { apiKey: 'sesame' },
  );
  const tab = useBrowser();
  const { textOf, valueOf, press, show, button } = tab;
  const translate = (text: string) => tab.page.getByLabel('Text to translate').fill(text);
  const phrase = (text: string) => tab.page.locator('.target:not([aria-busy=true]) .phrase', { hasText: text });
  const learned = async (body?: object) =>
    (await ask(`${server.url}/api/corrections?api_key=sesame&model=twin`, body)).json;

  beforeEach(async () => {
    await tab.page.goto(server.url);
    await tab.page.getByLabel('API key').fill('sesame');
    await press('Enter');
  });

  it('explains a phrase on screen, keeps text as text, and shows warnings', async () => {
    const { page } = tab;
    await translate('<img src=x onerror=alert(1)>');
    await textOf('.target').toContain('<img');
    expect(await page.locator('main img').count()).toBe(0);
    await translate(`Show a zorble\nOpen a printer list${'\nOpen a file'.repeat(40)}`);
    await textOf('.target .coined').toBe('skriver|liste');
    await textOf('.target .unknown').toBe('zorble');
    await phrase('zorble').focus();
    await textOf('.source mark').toBe('zorble');
    await press('Home');
    await textOf('.source mark').toMatch(/^Show/);
    await textOf('.inspector .examples').toContain('Vis');
    await textOf('.inspector .figures').toContain('Language model');
    await tab.expectOnScreen('.inspector h2');
    await tab.expectOnScreen('.phrase:focus');
    await tab.expectUsable();
  });

  it('keeps the text, the model and the sample apart, through a reload', async () => {
    const { page } = tab;
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.getByLabel('Model in use').selectOption('twin');
    await translate('Open a file');
    await show('Model');
    await textOf('.tiles').toMatch(/Training pairs\d+/);
    await page.getByLabel('Sample text').fill('a graphics menu');
    await textOf('.outcome[aria-live=polite]').toBe('en grafikkmeny');
    await page.getByRole('slider', { name: 'Tag LM' }).press('Home');
    await textOf('.outcome').toMatch(/^en grafikkmeny\|(?!en grafikkmeny).+/);
    await tab.expectUsable();
    await page.reload();
    await valueOf('#sample').toBe('a graphics menu');
    await valueOf('header select').toBe('twin');
    await show('Translate');
    await valueOf('.source textarea').toBe('Open a file');
  });

  it('keeps an unsaved correction, and a saved one outlives changes to its paragraph', async () => {
    const { page } = tab;
    await page.setViewportSize({ width: 1200, height: 800 });
    await translate('Show a menu. Close a blorp.');
    await phrase('blorp').click();
    await phrase('Vis').hover();
    await button('Correct sentence 2').click();
    await tab.type('Steng en blorp.');
    await phrase('Vis').click();
    await page.locator('.alternatives button').first().click();
    await page.reload();
    await textOf('.correction .hint, button.chip').toMatch(/Close a blorp/);
    if (await button('Close a blorp.').isVisible()) await button('Close a blorp.').click();
    await valueOf('.correction textarea').toBe('Steng en blorp.');
    await page.getByLabel('Corrected translation').press('Enter');
    await textOf('.notices .note').toContain('Correction saved');
    await translate('Delete a folder. Close a blorp.');
    await textOf('.target').toBe('Slett en mappe. Steng en blorp.');
    await tab.expectUsable();
    await show('Model');
    await textOf('.notices p').toBe('');
  });

  it('marks a translation as old while the server is away, and copies the new one on plain HTTP', async () => {
    const { page } = tab;
    await translate('Open a file');
    await textOf('.target').toBe('Åpne en fil');
    await server.whileStopped(async () => {
      await translate('Close a menu');
      await textOf('.notices .error').toContain('does not answer');
      await tab.expectOnScreen('.notices .error');
      await textOf('.estimate').toContain('Out of date');
      expect(await button('Copy').isDisabled()).toBe(true);
    });
    await textOf('.target').toBe('Lukk en meny');
    await textOf('.notices p').toBe('');
    await page.evaluate(`Object.defineProperty(navigator, 'clipboard', { value: undefined })`);
    await button('Copy').click();
    await textOf('.notices .note span').toBe('Copied.');
    await translate('');
    await press('ControlOrMeta+v');
    await valueOf('.source textarea').toBe('Lukk en meny');
    await translate('a'.repeat(10_001));
    await textOf('.estimate .error').toContain('limit');
    expect(await button('Copy').isDisabled()).toBe(true);
  });

  it('pages through, searches, edits, forgets, restores and exports what was learned', async () => {
    const { page } = tab;
    const entries = Array.from({ length: 120 }, (_, n) => ({
      kind: 'correction',
      source: `Line ${n}`,
      target: `Linje ${n}`,
    }));
    await learned({ entries });
    await page.getByLabel('Model in use').selectOption('twin');
    await show('Learned');
    await button('Forget Line 119').dblclick();
    await textOf('.forgotten .source').toBe('Line 119');
    expect(await learned()).toHaveLength(119);
    await press('Alt+z');
    await textOf('.forgotten').toBe('');
    await button('Last page').press('Enter');
    await textOf('.lessons li:last-child .source').toBe('Line 0');
    await page.getByRole('searchbox').fill('linje 77');
    await button('Edit Line 77').press('Enter');
    await tab.type('Rad 77');
    await page.reload();
    await valueOf('.lessons textarea.first').toBe('Rad 77');
    await tab.expectUsable();
    await page.getByLabel('Translation', { exact: true }).last().press('Enter');
    await expect.poll(async () => (await learned()).at(-1).target, PATIENT).toBe('Rad 77');
    await page.getByLabel('Export format').selectOption('tsv');
    const { text } = await tab.download(() => button('Export').press('Enter'));
    expect(
      text
        .split('\n')
        .filter((line) => line.startsWith('Line'))
        .sort(),
    ).toEqual(entries.map(({ source, target }) => `${source}\t${target.replace('Linje 77', 'Rad 77')}`).sort());
  });
});
