import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContext, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import type { ServerOptions, TranslationServer } from '../../src/server/server.js';
import { start } from '../server/support.js';
import { findProgram } from '../support/needs.js';

export const PHONE = { width: 360, height: 740 };
/** It only catches a hang. */
export const PATIENT = { timeout: 20_001, interval: 50 };
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** A browser for the suite. Each test gets a phone's window with empty storage, and fails on a fault in any page. */
export function useBrowser() {
  let browser: Browser;
  const faults: string[] = [];
  const tab = {
    context: undefined as unknown as BrowserContext,
    page: undefined as unknown as Page,

    textOf: (selector: string, page?: Page) =>
      expect.poll(async () => (await (page ?? tab.page).locator(selector).allTextContents()).join('|'), PATIENT),
    valueOf: (selector: string) => expect.poll(() => tab.page.locator(selector).inputValue(), PATIENT),
    press: async (...keys: string[]) => {
      for (const key of keys) await tab.page.keyboard.press(key);
    },
    show: (name: string) => tab.page.getByRole('link', { name }).press('Enter'),
    button: (name: string | RegExp) => tab.page.getByRole('button', { name, exact: true }),

    /** Replaces the text of the field that has the focus. */
    async type(text: string) {
      await tab.press('ControlOrMeta+a');
      await tab.page.keyboard.insertText(text);
    },

    choose: (name: string, content: string | Uint8Array) =>
      tab.page
        .locator('main > :not([hidden]) input[type=file]')
        .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) }),

    async download(action: () => Promise<unknown>) {
      const [file] = await Promise.all([tab.page.waitForEvent('download'), action()]);
      const bytes = readFileSync(await file.path());
      return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
    },

    /** The page as it stands passes axe-core, and nothing is wider than the window. */
    async expectUsable() {
      const { page } = tab;
      if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
    },

    async expectOnScreen(selector: string) {
      const { y, height } = (await tab.page.locator(selector).boundingBox())!;
      expect([y >= 0, y + height <= tab.page.viewportSize()!.height]).toEqual([true, true]);
    },
  };
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
  });
  beforeEach(async () => {
    tab.context = await browser.newContext({ viewport: PHONE });
    tab.context.setDefaultTimeout(PATIENT.timeout);
    tab.context.on('weberror', (fault) => faults.push(String(fault.error())));
    tab.context.on('console', (message) => {
      // Tests send bad input and stop the server.
      if (message.type() === 'error' && !message.text().startsWith('Failed to load')) faults.push(message.text());
    });
    tab.context.on('request', (request) => {
      if (!/^(file:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(request.url());
    });
    tab.page = await tab.context.newPage();
  });
  afterEach(async () => {
    await tab.context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return tab;
}

/** A server for the suite, which a test may stop for a while. */
export function useServer(train: () => Promise<string[]>, options: Partial<ServerOptions> = {}) {
  let server: TranslationServer;
  const served = {
    url: '',
    models: [] as string[],
    async whileStopped(work: () => Promise<void>) {
      await server.close();
      try {
        await work();
      } finally {
        server = await start(served.models, { ...options, port: Number(new URL(served.url).port) });
      }
    },
  };
  beforeAll(async () => {
    served.models = await train();
    server = await start(served.models, options);
    served.url = server.url;
  });
  afterAll(() => server?.close());
  return served;
}

/**
 * Presses Enter in `count` rows, having typed over those that `typed` has a text for, by their label. It runs in the
 * page, since thousands of keys from outside would take minutes.
 */
export const reviewRows = (page: Page, count: number, typed: Record<string, string>) =>
  page.evaluate<[string, string][]>(`(async (count, typed) => {
    const seen = [];
    const rendered = () => new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
    let last;
    while (seen.length < count) {
      const field = document.activeElement;
      if (field === last || !field.matches('.active .field') || field.value === '') {
        await new Promise(requestAnimationFrame);
        continue;
      }
      const label = field.closest('li').querySelector('label').textContent;
      if (label in typed) {
        field.value = typed[label];
        field.dispatchEvent(new Event('input', { bubbles: true }));
        await rendered();
      }
      seen.push([label, field.value]);
      field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true, cancelable: true }));
      last = field;
      await rendered();
    }
    return seen;
  })(${count}, ${JSON.stringify(typed)})`);
