import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadModel, train, UsageError, type Model } from '../../src/index.js';
import { copiedKind } from '../../src/text/token.js';
import { tokenize } from '../../src/text/tokenizer.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
let model: Model;
const text = async (segment: string) => (await model.translate(segment)).text;

beforeAll(async () => {
  await train({
    files: [write('toy.tsv', toyTsv(1200))],
    from: 'en',
    to: 'nb',
    out: path('model'),
    tune: false,
    threads: 1,
  });
  model = await loadModel(path('model'), { threads: 1 });
});
afterAll(() => model.close());

describe('a translation', () => {
  it.each([
    ['reorders', 'If a new folder is not ready, show a server.', 'Hvis en ny mappe ikke er klar, vis en tjener.'],
    ['coins a compound', 'Open a printer list', 'Åpne en skriverliste'],
    ["takes the memory's quotation marks", 'Delete "%s"', 'Slett «%s»'],
    ['keeps space at its ends', '  Close a menu\t', '  Lukk en meny\t'],
    ['treats bars as text', 'Menu | table ||| list', 'Meny | tabell ||| liste'],
    ['treats reserved words as text', '<s>new</s> table <unk>', '<s>ny</s> tabell <unk>'],
    ['passes brackets through', 'q [] z ((( c', 'q [] z ((( c'],
    ['adds no escapes and undoes none', 'R&D [1] &#91;', 'R&D [1] &#91;'],
    ['reads Unicode line breaks as spaces', 'Open\u2028a\u0085new\rfile', 'Åpne en ny fil'],
    ['keeps a no-break space in copied text', 'Show 5\u00a0kg', 'Vis 5\u00a0kg'],
    ['keeps enclosing tags outside', '<b>Close a <i>new</i> menu</b>', '<b>Lukk en <i>ny</i> meny</b>'],
    ['copies printf placeholders', '%1$s or %2$d or 5%% in %s', '%1$s eller %2$d eller 5%% i %s'],
    ['copies names in braces', 'Open {0} or {file} in {{app.table}}', 'Åpne {0} eller {file} i {{app.table}}'],
    ['inserts tags literally', '<a href="$&$1">Open</a> a file', '<a href="$&$1">Åpne</a> en fil'],
    ['keeps capitals', 'DELETE EVERY FILE', 'SLETT HVER FIL'],
    ['does not carry Title Case over', 'Delete Every File', 'Slett hver fil'],
    ['keeps the spelling of copied words', '5 mW or 5 MW in iOS', '5 mW eller 5 MW i iOS'],
    ['leaves look-alikes of marks alone', 'q@@ z', 'q@@ z'],
    ["leaves Weblate's masks touching their words", 'Delete[X6X] file [X17X]?', 'Slett[X6X] fil [X17X]?'],
  ])('%s', async (_, source, expected) => {
    expect(await text(source)).toBe(expected);
  });

  it('loses nothing of 2,000 words with no full stop', async () => {
    const words = Array.from({ length: 500 }, (_, index) => `open ${index + 2} or`);
    expect(await text(words.join(' '))).toBe(
      words
        .join(' ')
        .replaceAll('open', 'åpne')
        .replaceAll('or', 'eller')
        .replace(/^å/, (await text('open'))[0]),
    );
  });

  it('copies one huge token through', async () => {
    expect(await text('ab:'.repeat(50_000))).toBe('ab:'.repeat(50_000));
  });

  it('holds every placeholder and tag of any input once, and no mark of ours', async () => {
    const piece = fc.constantFrom(
      ...'open|printer|list|setting|a|in|zork|%s|%d|{0}|<b>|</b>|<br/>|--all|12|"|(|)|-|.|\u0001|\u0002one'.split('|'),
    );
    const copied = (segment: string) =>
      tokenize(segment)
        .flatMap((token) => (copiedKind(token.word) ? [token.text] : []))
        .sort();
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 14, size: 'max' }), async (pieces) => {
        const source = pieces.join(' ');
        const translation = await text(source);
        expect(translation).not.toMatch(/\p{Cc}/u);
        for (const token of new Set(copied(source)))
          expect(translation.split(token).length, source).toBe(source.split(token).length);
        expect(translation.match(/%[sd]/g)).toEqual(source.match(/%[sd]/g));
      }),
      { numRuns: 400 },
    );
  });
});

describe('the result', () => {
  it('says what came from where', async () => {
    const { text, phrases, compounds, unknown, source } = await model.translate('Show Zork in every printer list');
    expect(text).toBe('Vis Zork i hver skriverliste');
    expect(unknown).toEqual(['Zork']);
    expect(compounds).toMatchObject([{ text: 'skriverliste', parts: ['skriver', 'liste'], status: 'new' }]);
    for (const phrase of phrases) {
      expect([source.slice(...phrase.sourceRange), text.slice(...phrase.targetRange)]).toEqual([
        phrase.source,
        phrase.target,
      ]);
    }
    expect(phrases.map((phrase) => phrase.source).join(' ')).toBe(source);
  });

  it('lists different translations, best first', async () => {
    const { nbest = [], text } = await model.translate('Choose every printer list or graphics', {
      nbest: 4,
      popLimit: 1000,
    });
    expect(nbest[0].text).toBe(text);
    expect(new Set(nbest.map((candidate) => candidate.text)).size).toBe(4);
    expect(nbest.map(({ score }) => score)).toEqual(nbest.map(({ score }) => score).sort((a, b) => b - a));
  });

  it("explains each phrase, in values that add up to the sentence's", async () => {
    const { phrases, features } = await model.translate('Show Zork or table', { explain: true });
    expect(phrases.reduce((sum, phrase) => sum + phrase.features!.lm[0], 0)).toBeCloseTo(features.lm[0], 6);
    expect(phrases.at(-1)!.alternatives!.map(({ text }) => text)).toContain(phrases.at(-1)!.target);
  });

  it('refuses options that make no sense', async () => {
    await expect(model.translate('a', { nbest: 0 })).rejects.toThrow(UsageError);
    await expect(model.translate('a', { weights: { lm: [1, 2] } })).rejects.toThrow(/"lm" does not fit/);
  });
});
