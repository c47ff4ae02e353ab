import { appendFileSync, existsSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { bleu } from '../../src/metrics/bleu.js';
import { fuge } from '../support/cli.js';
import { linesOf, scratchFolder } from '../support/files.js';
import { readJson, readText, writeCountingPlugin, writeExperiment } from './support.js';

const scratch = scratchFolder();
const ODD_NAME = '=<i>a_b</i> & 5%|../x';
const file = writeExperiment(scratch, 'toy', {
  seeds: 2,
  systems: {
    baseline: { compounds: 'off' },
    boost: { punish: false, tuner: 'mira', weights: { boost: [0.1], lm: [-0.1] } },
    pattern: {
      punish: false,
      tuner: 'mira',
      boost: false,
      features: { boost: { pattern: 'N-p N-p|N' } },
      weights: { lm: [-0.1] },
    },
    [ODD_NAME]: { plugin: 'count.mjs', tune: false },
  },
  curve: { shares: [0.2], systems: 'baseline' },
});
const out = (...names) => scratch.path('out', ...names);
const run = () => fuge(['experiment', file, '--out', out(), '--threads', '1']);
const cached = (stage) => readdirSync(out('cache')).filter((name) => name.startsWith(`${stage}.`));
let first;

beforeAll(() => {
  writeCountingPlugin(scratch, 'toy', 'en');
  first = run();
  expect(first.status, first.stderr).toBe(0);
});

it('writes a result and the translations for each system and seed', () => {
  const results = readJson(out('results.json'));
  expect(results.map(({ system, seed }) => [system, seed])).toEqual(
    ['baseline', 'boost', 'pattern', ODD_NAME].flatMap((name) => [1, 2].map((seed) => [name, seed])),
  );
  for (const result of results) {
    expect(result.output).toMatch(/^outputs\/[\w.-]+$/);
    expect(result.bleu).toBeCloseTo(bleu(linesOf(out(result.output)), linesOf(scratch.path('toy/test.nb'))), 9);
  }
  expect(Math.min(...results.map((result) => result.bleu))).toBeGreaterThan(70);
  expect(results[2].weights).not.toEqual(results[3].weights);
  expect(readText(out('report.html')).match(/<figure>/g)).toHaveLength(3);
});

it('shares preparation, and runs a system once if the seed cannot change it', () => {
  expect(first.stderr).toContain('Runs: 7 to do');
  expect(cached('preparation')).toHaveLength(3);
  expect(cached('data')).toHaveLength(1);
});

it('tunes and translates alike with boost built in and written as a pattern', () => {
  const [builtIn, pattern] = ['boost', 'pattern'].map((name) =>
    readJson(out('results.json')).find(({ system }) => system === name),
  );
  expect(pattern.weights['user.boost']).toEqual([expect.closeTo(builtIn.weights.boost[0], 6)]);
  expect(readText(out(pattern.output))).toBe(readText(out(builtIn.output)));
});

it("keeps a system's name as text in every format", () => {
  expect(readText(out('report.html'))).not.toContain('<i>');
  expect(readText(out('report.md'))).toContain('=\\<i\\>a\\_b\\</i\\> \\& 5%\\|../x');
  expect(readText(out('report.tex'))).toContain('a\\_b\\textless{}/i\\textgreater{} \\& 5\\%\\textbar{}');
  expect(readText(out('report.csv'))).toContain(`Scores,'${ODD_NAME},BLEU,`);
});

it('resumes from what is left of the cache, to the same report', () => {
  const report = readText(out('report.html'));
  rmSync(out('cache', cached('run')[0]));
  truncateSync(out('cache', cached('run')[0]), 100);
  rmSync(out('cache', cached('analysis')[0]));
  expect(run().stderr).toContain('Runs: 2 to do, 5 in the cache');
  expect(readText(out('report.html'))).toBe(report);
});

it('runs again what depends on a changed module or data file, and no more', () => {
  writeCountingPlugin(scratch, 'toy', 'ny');
  expect(run().stderr).toContain('Runs: 1 to do, 6 in the cache');
  const small = writeExperiment(scratch, 'small', { systems: { only: { compounds: 'off', tune: false } } });
  const runSmall = () => fuge(['experiment', small, '--out', scratch.path('small/out'), '--threads', '1']);
  expect(runSmall().status).toBe(0);
  appendFileSync(scratch.path('small/train.tsv'), 'Not ready\tAldri ferdig\n');
  expect(runSmall().stderr).toContain('Runs: 1 to do, 0 in the cache');
});

it('reports a missing file of the last system before any work', () => {
  const faulty = writeExperiment(scratch, 'faulty', { systems: { good: {}, bad: { mono: 'absent.txt' } } });
  const { status, stderr } = fuge(['experiment', faulty, '--out', scratch.path('faulty/out')]);
  expect([status, stderr]).toEqual([1, `fuge: ${scratch.path('faulty/absent.txt')}: no such file or folder\n`]);
  expect(existsSync(scratch.path('faulty/out'))).toBe(false);
});
