import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { silentReporter } from '../../src/core/reporter.js';
import { readRatings } from '../../src/experiment/rating/answers.js';
import { writeSurvey } from '../../src/experiment/rating/survey.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { useBrowser } from '../web/support.js';
import { readJson, readText } from './support.js';

const scratch = scratchFolder();
const out = scratch.path('out');
const OUTPUTS = { alpha: ['</script><b>a', '</script><b>a'], omega: ['b', 'b'], twin: ['b', 'b'] };
let key;

beforeAll(async () => {
  const systems = Object.keys(OUTPUTS).map((name) => ({ name }));
  const experiment = { from: 'en', to: 'nb', firstSeed: 1, systems, rating: { sentences: 1, systems: [0, 1, 2] } };
  const runs = Object.values(OUTPUTS).map((texts, system) => ({
    system,
    spec: { share: 1 },
    result: { translations: texts.map((text) => ({ text })) },
  }));
  await writeSurvey(out, experiment as never, { sources: ['one', 'two'], references: ['en', 'to'] }, runs as never);
  key = readJson(scratch.path('out/rating-keys', readdirSync(scratch.path('out/rating-keys'))[0]));
});

const itemOf = (system) => key.items.findIndex(({ systems }) => systems[0] === system);
const writeAnswers = (name, content) =>
  scratch.write(
    name,
    JSON.stringify({ format: 'fuge-ratings', version: 1, survey: key.survey, rater: name, ...content }),
  );

it('shows equal outputs once, adds a control, and names no system on the page', () => {
  expect(key.items.map(({ systems }) => systems.join()).sort()).toEqual(['', 'alpha', 'omega,twin']);
  expect(readText(scratch.path('out/rating.html'))).not.toMatch(/alpha|omega|twin|control/);
});

it('sums up the answers by system, and counts a rater once', () => {
  const answer = (system, value) => ({ item: itemOf(system), familiarity: 3, naturalness: value, meaning: 5 });
  const files = [
    writeAnswers('a', { answers: [answer('alpha', 1), answer('omega', 5), answer(undefined, 4)] }),
    writeAnswers('early', { rater: 'a', answers: [answer('alpha', 5)] }),
    writeAnswers('b', {
      answers: [answer('alpha', 1), answer('omega', 4), { item: itemOf(undefined), familiarity: 1 }],
    }),
  ];
  const { stdout, stderr } = fuge(['ratings', out, ...files, '--json']);
  const { raters, systems, controls, agreement } = JSON.parse(stdout);
  expect([raters, stderr]).toEqual([2, expect.stringContaining('same rater')]);
  expect(systems.map(({ naturalness }) => [naturalness.mean, naturalness.good])).toEqual([
    [1, 0],
    [4.5, 100],
    [4.5, 100],
  ]);
  expect(controls).toMatchObject({ ratings: 1, skipped: 1 });
  // Half of the pairs agree, and 3/8 would by chance. The mid-ranks 1, 1, 2.5, 3.5 vary by 1.5, and by 0.25 within items.
  expect(agreement[1].kappa).toBeCloseTo(0.2);
  expect(agreement[1].alpha).toBeCloseTo(1 - 0.25 / 1.5);
});

it.each([
  [{ version: 2, answers: [] }, /format version 2, and this Fuge reads version 1/],
  [{ format: 'other' }, /"format": "fuge-ratings"/],
  [{ survey: 'abc', answers: [] }, /whose key is not in/],
  [{ answers: [{ item: 3, familiarity: 3 }] }, /no item 3/],
  [{ answers: [{ item: 0, familiarity: 3, meaning: 6 }] }, /answers.0.meaning/],
])('refuses bad answers %#', async (content, message) => {
  await expect(readRatings(out, [writeAnswers('bad', content)], silentReporter)).rejects.toThrow(message);
});

it("counts a rater's newest file, even if it is shorter or given first", async () => {
  const answer = (item) => ({ item, familiarity: 1 });
  const files = [
    writeAnswers('new', { rater: 'a', savedAt: '2024-05-02T08:00:00Z', answers: [answer(2)] }),
    writeAnswers('old', { rater: 'a', savedAt: '2024-05-01T08:00:00Z', answers: [answer(0), answer(1)] }),
  ];
  expect((await readRatings(out, files, silentReporter)).raters).toEqual([[answer(2)]]);
});

describeWithProgram('chromium', 'the rating page', () => {
  const tab = useBrowser();

  it('hides a translation until its source is understood, and saves the answers of all tabs', async () => {
    const pages = [tab.page, await tab.context.newPage()];
    for (const page of pages) await page.goto(pathToFileURL(scratch.path('out/rating.html')).href);
    const shown = [];
    for (let item = 0; item < key.items.length; item++) {
      const page = pages[item % 2];
      await tab.textOf('#count', page).toBe(`${item} of 3 answered`);
      if (item === 2) await page.click('#next');
      expect(await page.isVisible('#translation')).toBe(false);
      await page.getByLabel('Yes', { exact: true }).press('Space');
      shown.push(await page.innerText('#translation'));
      await page.getByLabel(shown.at(-1) === 'b' ? 'Perfect' : 'Incomprehensible').press('Space');
      await page.getByLabel('Most').press('Space');
      await page.keyboard.press('Enter');
      if (item === 0) await page.reload();
    }
    expect(shown).toContain(OUTPUTS.alpha[0]);
    await tab.button('Back').press('Enter');
    await tab.expectUsable();
    const { bytes } = await tab.download(() => tab.button('Save answers').press('Enter'));
    const { stdout } = fuge(['ratings', out, scratch.write('saved.json', bytes)]);
    expect(stdout).toMatch(/alpha +\| 1 +\| 0 +\| 1.00 +\| 0.0 +\| 4.00/);
    expect(stdout).toMatch(/omega +\| 1 +\| 0 +\| 5.00 +\| 100.0 +\| 4.00/);
  });
});
