import { afterAll, beforeAll, expect, it } from 'vitest';
import { LITTLE_TEXT, streamWithLazyThreads } from '../../src/api/lazy-threads.js';
import { OpenModel } from '../../src/api/open-model.js';
import { train } from '../../src/api/train.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
let model: OpenModel;

beforeAll(async () => {
  await train({
    files: [write('toy.tsv', toyTsv(300))],
    from: 'en',
    to: 'nb',
    out: path('model'),
    tune: false,
    threads: 1,
  });
  model = await OpenModel.open(path('model'), {
    threads: 1,
    glossary: [write('terms.tsv', 'en\tnb\nprinter\tplotter\n')],
  });
});
afterAll(() => model.close());

it('starts threads at the first large batch, with the same glossary, and keeps the order', async () => {
  const many = Array<string>(LITTLE_TEXT / 10).fill('Close a printer');
  const [sizes, texts]: [number[], string[]] = [[], []];
  const stream = streamWithLazyThreads(model, 2, [['Open a printer'], many, ['Show a list']], (open, batches) => {
    sizes.push(open.engines.pool.size);
    return open.streamText(batches);
  });
  for await (const batch of stream) texts.push(...batch.map(({ text }) => text));
  expect(sizes).toEqual([1, 2]);
  expect(texts).toEqual(['Åpne en plotter', ...many.map(() => 'Lukk en plotter'), 'Vis en liste']);
});
