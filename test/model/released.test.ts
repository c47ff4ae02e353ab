// Each fixture was written by the first release of its format and must never be made again: users have models like it.
// They learned from `toyTsv(3600)`, a dictionary (window), a glossary (server) and further text, and were then corrected.
// The second is a few more pairs on top of such a model.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadModel, type Model } from '../../src/api/model.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();

describe.each(['v1', 'v2'])('a model and store of format %s', (version) => {
  let model: Model;
  beforeAll(async () => {
    const files = unzipSync(readFileSync(new URL(`../fixtures/model-${version}.zip`, import.meta.url)));
    for (const [name, bytes] of Object.entries(files)) write(`${version}/${name}`, bytes);
    model = await loadModel(path(version), { threads: 1 });
  });
  afterAll(() => model.close());

  it.each([
    ['its tables', 'If a new folder is not ready, show a table.', 'Hvis en ny mappe ikke er klar, vis en tabell.'],
    ['its compounds', 'Open a printer list', 'Åpne en skriverliste'],
    ['its quotation marks', 'Delete "%s"', 'Slett «%s»'],
    ['its dictionary', 'Close every window', 'Lukk hver vindu'],
    ['its glossary', 'Close a server', 'Lukk en vert'],
    ['a learned term', 'Close a button', 'Lukk en tast'],
    ['a correction', 'Show a menu', 'Vis menyen, takk'],
  ])('translates by %s', async (_, source, expected) => {
    expect((await model.translate(source)).text).toBe(expected);
  });

  it('keeps its memory, its network and its confidence', async () => {
    expect((await model.translate('Open a file')).match).toBe('exact');
    const { features, confidence } = await model.translate('Open a printer list');
    expect(Math.abs(features.context[0])).toBeGreaterThan(0);
    expect(confidence).toBeGreaterThan(0.5);
  });

  it('translates terms, splits, merges and lists its lessons', async () => {
    expect((await model.translateTerms(['printer list']))[0].candidates[0].text).toBe('skriverliste');
    const run = (command: string[], input = '') => fuge([...command, '--model', path(version)], input).stdout;
    expect(run(['split'], 'innstillingsmeny\n')).toBe('innstillingsmeny\tinnstilling(s)+meny\n');
    expect(run(['merge'], 'en fil liste\n')).toBe('en filliste\n');
    expect(run(['learn', '--list'])).toBe('Show a menu\tVis menyen, takk\tcorrection\nbutton\ttast\tterm\n');
  });
});
