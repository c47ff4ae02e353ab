import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { formatPlf, parsePlf } from '../../src/formats/plf.js';
import { train } from '../../src/index.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const translate = (model: string, input: string, ...flags: string[]) =>
  fuge(['translate', '--model', path(model), ...flags], input);
const objects = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

beforeAll(async () => {
  const settings = { files: [write('toy.tsv', toyTsv(1500))], tune: false, memory: false, threads: 1 };
  await train({ ...settings, from: 'en', to: 'nb', out: path('nb') });
  await train({ ...settings, from: 'nb', to: 'en', out: path('en') });
});

it("writes n-best lists in Moses's format", () => {
  const [best] = objects(translate('nb', 'Open a file\n', '--json').stdout);
  const lines = translate('nb', 'Open a file\nClose\n', '--nbest', '2', '--nbest-format', 'moses').stdout.split('\n');
  const [id, text, features, score] = lines[0].split(' ||| ');
  expect([id, text, Number(score), lines[2][0]]).toEqual(['0', 'Åpne en fil', expect.closeTo(best.score, 3), '1']);
  expect(Number(/ lm= (\S+)/.exec(features)?.[1])).toBeCloseTo(best.features.lm[0], 3);
});

describe('forced decoding', () => {
  const force = (source: string, ...references: string[]) =>
    objects(
      translate('nb', `${source}\n`.repeat(references.length), '--force', write('ref', references.join('\n'))).stdout,
    );

  it("gives the search's own score for its own output, and a lower one for another", () => {
    const [free] = objects(translate('nb', 'Open a new printer list\n', '--json').stdout);
    const [same, other] = force('Open a new printer list', free.text, 'En ny skriverliste åpne');
    expect(same).toMatchObject({ reached: true, score: expect.closeTo(free.score, 3) });
    expect(other.reached).toBe(true);
    expect(other.score).toBeLessThan(same.score);
    expect(other.phrases.at(-1)).toEqual({ source: 'open', target: 'åpne', origin: 'table' });
  });

  it('says why a reference cannot be reached', () => {
    expect(force('Open a file', 'Åpne en hest', 'Åpne en', 'Åpne en fil fil').map(({ reason }) => reason)).toEqual([
      'no phrase that fits the reference gives "hest"',
      'no translation of "file" is in the reference',
      expect.stringContaining('no sequence of them'),
    ]);
  });
});

describe('lattices', () => {
  it('let the cuts of a source compound compete', () => {
    const lattice = fuge(['split', '--model', path('en'), '--lattice'], 'Åpne en skriverliste.\n').stdout;
    expect(lattice).toContain("(('skriverliste.',0.5,2),('skriver',0.5,1),),(('liste.',1,1),),");
    expect(objects(translate('en', lattice, '--lattice', '--json').stdout)[0]).toMatchObject({
      source: 'Åpne en skriver liste.',
      text: 'Open a printer list.',
      features: { lattice: [Math.log(0.5)] },
    });
  });

  it('find the best reading among more paths than can be tried', () => {
    const items = 'vis en fil eller en meny eller liste'.split(' ').map((word) => [['zorg'], [word]]);
    expect(translate('en', formatPlf(items), '--lattice').stdout).toBe('show a file or a menu or list\n');
  });

  it.each([
    ['vis en fil', 'goes wrong at column 1'],
    ["((('vis',1,1),)", 'goes wrong at column 16'],
    ["((('vis',1,2),),)", 'node 1 needs edges that lead to later nodes'],
    ["((('vis',-2,1),),)", 'unlike -2'],
  ])('refuse %s', (line, cause) => {
    const { status, stderr } = translate('en', `()\n${line}\n`, '--lattice');
    expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`:2: .*${cause}`))]);
  });

  it('keep every word through writing and reading', () => {
    const words = fc.array(fc.string({ minLength: 1 }), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(fc.array(words, { minLength: 1, maxLength: 3 })), (items) => {
        const edges = parsePlf(formatPlf(items), { file: 'made' }).flat();
        expect(edges.map(({ word }) => word).sort()).toEqual(items.flat(2).sort());
      }),
    );
  });
});
