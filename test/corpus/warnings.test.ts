import { expect, it } from 'vitest';
import { train } from '../../src/api/train.js';
import { CorpusWatch } from '../../src/corpus/warnings.js';
import { languagesOf, missingProfiles } from '../../src/language/language.js';
import { listener } from '../formats/support.js';
import { TRAINING_PAIRS, tsv } from '../memory/support.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();
const SWAPPED = TRAINING_PAIRS.map(([source, target]) => [target, source]);

function warningsOf(files: Record<string, string[][]>) {
  const { warnings, reporter } = listener();
  const watch = new CorpusWatch({ from: 'en', to: 'nb' }, reporter);
  for (const [file, pairs] of Object.entries(files))
    pairs.forEach(([source, target], index) => watch.see({ source, target, file, line: index + 1 }));
  watch.finish({ refuse: true });
  return warnings;
}

it.each([
  ['swapped', SWAPPED],
  ['the same text', TRAINING_PAIRS.map(([source]) => [source, source])],
  ['no words', TRAINING_PAIRS.map((_, index) => [`${index}`, `${index},0`])],
])('refuses a lone file, and warns of one among sound ones: %s', (cause, bad) => {
  expect(() => warningsOf({ bad })).toThrow(cause);
  expect(warningsOf({ good: TRAINING_PAIRS, bad })).toEqual([expect.stringMatching(`^bad: .*${cause}`)]);
});

it.each([
  ['norsk', /write n[bo]$/],
  ['se', /for Swedish, write sv$/],
  ['sw', /--language FILE/],
])('tells what to do about the code %s', (to, advice) => {
  const pair = { from: 'en', to };
  expect(missingProfiles(pair, languagesOf(pair))).toEqual([expect.stringMatching(advice)]);
});

it('compares the dev score with that of copying the source', async () => {
  const { warnings, reporter } = listener();
  const files = [write('pairs.tsv', tsv(TRAINING_PAIRS))];
  const dev = [write('dev.tsv', 'Zebra crossing\tZebrakryssing\nQuartz clock\tKvartsklokke\n')];
  const options = { from: 'en', to: 'nb', out: path('model'), threads: 1, tune: false, neural: false };
  const result = await train({ ...options, files, dev, reporter });
  expect(result.dev?.copying?.chrf).toBeGreaterThan(0);
  expect(warnings).toContainEqual(expect.stringContaining('hardly better than copying'));
}, 60_000);

it('trains in silence with --quiet', () => {
  const file = write('few.tsv', tsv(TRAINING_PAIRS.slice(0, 20)));
  const flags = ['--from', 'en', '--to', 'nb', '--no-tune', '--threads', '1', '--quiet'];
  expect(fuge(['train', file, '--out', path('quiet'), ...flags])).toMatchObject({ status: 0, stdout: '', stderr: '' });
}, 60_000);
