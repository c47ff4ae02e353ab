import { expect, it } from 'vitest';
import { trainToy } from '../server/support.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { toyPairs } from '../support/toy-corpus.js';
import { reviewRows, useBrowser, useServer } from './support.js';

const scratch = scratchFolder();
const FIELD = '.segment.active .field';

describeWithProgram('chromium', 'reviewing a document', () => {
  const server = useServer(async () => [await trainToy(scratch, 'toy')]);
  const tab = useBrowser();
  const { textOf, valueOf, press, button } = tab;
  const downloaded = () => tab.download(() => button('Download').press('Enter'));

  it('shows what needs a look, learns each confirmed segment, and keeps tags whole', async () => {
    const { page } = tab;
    await page.goto(`${server.url}/#document`);
    await tab.choose('guide.md', '# Open a new walrus\n\nClose a **new** menu\n\nShow a walrus in every list.\n');
    await valueOf(FIELD).toBe('Åpne en ny walrus');
    await textOf('.segment.active .findings').toMatch(/Left in the source language: "walrus"/);
    await tab.expectUsable();
    await page.getByRole('combobox', { name: 'Show', exact: true }).selectOption('With warnings');
    await textOf('.segment .number').toBe('1|3');
    await page.getByRole('combobox', { name: 'Show', exact: true }).selectOption('All segments');

    await page.locator(FIELD).fill('Åpne en ny hvalross');
    await press('Enter');
    await valueOf('#segment-2').toBe('Vis en hvalross i hver liste.');
    await tab.type('Steng en ny meny');
    await press('Enter');
    await textOf('.notices .error').toContain('each of these tags once');
    await tab.type('Steng en <g1>ny</g1> meny');
    await press('Enter');
    expect(await downloaded()).toMatchObject({
      name: 'guide.nb.md',
      text: '# Åpne en ny hvalross\n\nSteng en **ny** meny\n\nVis en hvalross i hver liste.\n',
    });
    await page.getByLabel('With drafts').uncheck();
    expect((await downloaded()).text).toContain('meny\n\nShow a walrus in every list.\n');

    await tab.choose('pom.xml', '<?xml version="1.0"?><project/>');
    await textOf('.notices .error').toContain('XML of another kind');
  });

  it('holds exactly the choices for 500 segments, after a reload and a restart', async () => {
    const { page } = tab;
    const sources = toyPairs(500, 7).map(([source], row) => `${source} (${row})`);
    const typedIn = (...rows: number[]) =>
      Object.fromEntries(rows.map((row) => [sources[row], sources[row].replace(/^\w+/, `Valg${row}`)]));
    await page.goto(`${server.url}/#document`);
    await tab.choose('app.json', JSON.stringify(sources, undefined, 1));
    const seen = await reviewRows(page, 180, typedIn(3, 179));
    await page.reload();
    seen.push(...(await reviewRows(page, 120, typedIn(180))));
    await expect.poll(() => page.locator('progress').count(), { timeout: 60_000 }).toBe(0);
    await server.whileStopped(async () => void seen.push(...(await reviewRows(page, 50, typedIn(320)))));
    seen.push(...(await reviewRows(page, 150, typedIn(499))));
    await textOf('.tally').toBe('500 of 500 segments confirmed');
    const { text } = await tab.download(() => press('Enter'));
    expect(seen.map(([source]) => source)).toEqual(sources);
    expect(JSON.parse(text)).toEqual(seen.map(([, own]) => own));
    for (const row of [3, 179, 180, 320, 499]) expect(JSON.parse(text)[row]).toMatch(`Valg${row}`);
  });
});
