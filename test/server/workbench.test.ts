import { readFileSync } from 'node:fs';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import type { TranslationServer } from '../../src/server/server.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram, findProgram } from '../support/needs.js';
import { start, trainToy } from './support.js';

const scratch = scratchFolder();
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

describeWithProgram('chromium', 'the workbench', () => {
  let server: TranslationServer;
  let browser: Browser;
  let page: Page;
  const faults: string[] = [];
  const textOf = (selector: string) =>
    expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'), { timeout: 15_000 });
  const show = (name: string) => page.getByRole('link', { name }).click();

  beforeAll(async () => {
    const launched = chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
    server = await start([await trainToy(scratch, 'toy')], { apiKey: 'sesame' });
    browser = await launched;
    page = await browser.newPage({ viewport: { width: 360, height: 900 } });
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().includes(server.url) || faults.push(request.url()));
    await page.goto(server.url);
    await page.getByLabel('API key').fill('sesame');
    await page.keyboard.press('Enter');
  });
  afterEach(async () => {
    expect(faults.splice(0)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  it('translates, explains a phrase and takes a correction', async () => {
    const source = page.getByLabel('Text to translate');
    await source.fill('<img src=x onerror=alert(1)>');
    await textOf('.target').toContain('<img');
    expect(await page.locator('main img').count()).toBe(0);
    await source.fill('Show a zorble\nOpen a printer list');
    await textOf('.target .coined').toBe('skriver|liste');
    await textOf('.target .unknown').toBe('zorble');
    await page.locator('.phrase', { hasText: 'zorble' }).hover();
    await textOf('.source mark').toBe('zorble');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Home');
    await textOf('.source mark').toMatch(/^Show/);
    await textOf('.inspector .examples').toContain('Vis');
    await textOf('.inspector .figures').toContain('Language model');
    await page.locator('.alternatives button').first().click();
    await page.getByLabel('Corrected translation').fill('Vis en sorbel');
    await page.keyboard.press('Enter');
    await textOf('.target').toContain('Vis en sorbel');
  });

  it('reviews a dropped term list by keyboard, and exports it', async () => {
    await show('Terms');
    const dataTransfer = await page.evaluateHandle(`{
      const data = new DataTransfer();
      data.items.add(new File(['id;term\\n1;file\\n2;blorp\\n3;colour table\\n'], 'list.csv'));
      data }`);
    await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
    await textOf('.term label').toContain('blorp');
    const shares = (await page.locator('.term > span > .confidence').allTextContents()).map((text) =>
      Number(/\d+/.exec(text)),
    );
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(await page.locator('.term.active label').textContent()).toBe('blorp');
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type('=blurp');
    await page.keyboard.press('Enter');
    await textOf('.review .grow p').toMatch(/^1 of 3/);
    const field = page.locator('.term.active input');
    const best = await field.inputValue();
    await field.fill('x');
    await page.keyboard.press('ArrowDown');
    await expect.poll(() => field.inputValue()).toBe(best);
    for (const key of ['Enter', 'Enter']) await page.keyboard.press(key, { delay: 50 });
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    expect(download.suggestedFilename()).toBe('list.nb.csv');
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toEqual([
      'id;term;translation;status',
      '1;file;fil;reviewed',
      "2;blorp;'=blurp;reviewed",
      '3;colour table;fargetabell;reviewed',
    ]);
  });

  it('shows the model, and retranslates as a slider moves', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await show('Model');
    await textOf('.tiles').toMatch(/Training pairs\d+/);
    await page.getByLabel('Sample text').fill('a graphics menu');
    await textOf('.outcome[aria-live=polite]').toBe('en grafikkmeny');
    await page.getByRole('slider', { name: 'Tag LM' }).press('Home');
    await textOf('.outcome').toMatch(/^en grafikkmeny\|(?!en grafikkmeny).+/);
  });
});
