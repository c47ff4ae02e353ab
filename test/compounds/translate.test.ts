import { beforeAll, describe, expect, it } from 'vitest';
import { readModel } from '../../src/api/model-files.js';
import { train } from '../../src/api/train.js';
import { Compounding } from '../../src/compounds/component.js';
import { wordId } from '../../src/core/vocabulary.js';
import { Engine } from '../../src/pipeline/engine.js';
import { TargetWords } from '../../src/plugins/target-words.js';
import { asModifier, displayWord } from '../../src/text/marks.js';
import { tokenize } from '../../src/text/tokenizer.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();

const table = (text) => text.split(', ').map((row) => row.split(' '));
const MODIFIERS = table(
  'file fil, folder mappe, table tabell, text tekst, system system, menu meny, network nettverk nettverks, ' +
    'setting innstilling innstillings, session økt, version versjon versjons, update oppdatering oppdaterings',
);
const HEADS = table('list liste, colour farge, type type, address adresse, size størrelse, key nøkkel, group gruppe');
/** These never stand in a compound. */
const FREE_NOUNS = table('graphics grafikk, signing signering, printer skriver');
const VERBS = table('open åpne, delete slette, edit redigere, choose velge');

function memory() {
  const nouns = [...MODIFIERS, ...HEADS, ...FREE_NOUNS];
  const compounds = MODIFIERS.flatMap(([en, free, form = free], row) =>
    HEADS.filter((_, column) => (row + column) % 3 !== 0).map((head) => [`${en} ${head[0]}`, form + head[1]]),
  );
  const names = ['USB', 'DNS', 'PDF', 'SSH', '%s'].flatMap((name) =>
    HEADS.map(([en, nb]) => [`${name} ${en}`, `${name}-${nb}`]),
  );
  const things = [...nouns, ...compounds, ...names];
  const pairs = things.flatMap(([en, nb]) => [
    [en, nb],
    [`a ${en}`, `en ${nb}`],
    [`no ${en} was found`, `ingen ${nb} ble funnet`],
  ]);
  for (const [verb, verbNb] of VERBS)
    for (const [en, nb] of nouns)
      pairs.push([`${verb} ${en}`, `${verbNb} ${nb}`], [`you can ${verb} a ${en}`, `du kan ${verbNb} en ${nb}`]);
  return write('memory.tsv', `en\tnb\n${pairs.map((pair) => pair.join('\t')).join('\n')}\n`);
}

async function trained(name, settings = {}) {
  await train({
    files: [memory()],
    from: 'en',
    to: 'nb',
    out: path(name),
    tune: false,
    neural: false,
    memory: false,
    threads: 1,
    ...settings,
  });
  return readModel(path(name));
}

let model;
let engine;
beforeAll(async () => {
  model = await trained('model', { dictionary: write('words.tsv', 'en\tnb\nbooking\tbestilling\n') });
  engine = await Engine.open(model);
}, 60_000);

describe('coining', () => {
  it.each([
    ['a noun that was never a modifier', 'graphics list', 'grafikkliste'],
    ['the joint that its ending asks for', 'no signing key was found', 'ingen signeringsnøkkel ble funnet'],
    ['a dictionary’s word', 'a booking list', 'en bestillingsliste'],
    ['a copied word', 'a saslpasswd2 key', 'en saslpasswd2-nøkkel'],
    ['a copied head', 'no graphics ZORG was found', 'ingen grafikk-ZORG ble funnet'],
    ['a placeholder', 'a %s printer', 'en %s-skriver'],
    ['no verb', 'edit address', 'redigere adresse'],
  ])('uses %s', (_, source, text) => expect(engine.translate(source).text).toBe(text));

  it('still copies an unknown word that is no modifier', () => {
    expect(engine.translate('you can open a zorg')).toMatchObject({ text: 'du kan åpne en zorg', unknown: ['zorg'] });
  });

  it('tells new compounds from seen ones', () => {
    const compoundsOf = (source) => engine.translate(source).compounds;
    expect(compoundsOf('a graphics list')).toEqual([
      { text: 'grafikkliste', parts: ['grafikk', 'liste'], status: 'new' },
    ]);
    expect(compoundsOf('you can open a file colour')).toMatchObject([{ text: 'filfarge', status: 'seen' }]);
    expect(compoundsOf('you can open a USB key')).toMatchObject([{ text: 'USB-nøkkel', status: 'seen' }]);
  });
});

describe('merging the decoder’s words', () => {
  /** Each word is a phrase of its own, and a plus marks a modifier. */
  function merged(line, custom = undefined) {
    const draft = line.split(' ').map((text, phrase) => {
      const word = text.endsWith('+') ? asModifier(text.slice(0, -1)) : text;
      return { word, sources: [], copyOf: undefined, phrase, origin: 'table' };
    });
    const result = new Compounding(model, custom).revise(engine.reader.read(tokenize('x')), draft);
    return result.map(({ word }) => displayWord(word)).join(' ');
  }

  it.each([
    ['frees a modifier with no head', 'en innstillings+ ble funnet', 'en innstilling ble funnet'],
    ['frees a modifier at the end', 'en versjons+', 'en versjon'],
    ['joins nothing to a stranded function word', 'en fil+ og+ .', 'en fil og .'],
    ['writes three consonants as two', 'tabell+ liste', 'tabel+ liste'],
    ['drops a hyphen after a verb', 'redigere -+ adresse', 'redigere adresse'],
    ['drops a hyphen with nothing after it', 'usb -+', 'usb'],
    ['closes up ordinary nouns', 'versjon -+ liste', 'versjons+ liste'],
    ['keeps a hyphen after an abbreviation', 'usb -+ liste', 'usb -+ liste'],
    ['suspends coordinated modifiers', 'versjons+ , fil+ og mappe+ liste', 'versjons- , fil- og mappe+ liste'],
  ])('%s', (_, draft, expected) => expect(merged(draft)).toBe(expected));

  it('obeys a user’s merger', () => {
    const seen = [];
    const custom = (words) => (seen.push(...words), [true, false]);
    expect(merged('en versjons+ liste', custom)).toBe('en+ versjon liste');
    expect(seen.map(({ word, tag }) => `${word}/${tag}`)).toEqual(['en/X', 'versjons/N-p', 'liste/N']);
    expect(() => merged('fil+ liste', () => undefined)).toThrow(/true or false for each/);
  });
});

describe('tags', () => {
  it('names the tags of each word', () => {
    const id = wordId(model.parts.words.target, asModifier('fil'));
    expect(new TargetWords(model.parts).describe(asModifier('fil'), id)).toEqual({
      text: 'fil',
      tag: 'N-p',
      fullTag: 'NOUN-p',
    });
  });

  it.each([
    [{ tagset: 'reduced', merger: 'crf-untagged' }, 'grafikkliste'],
    [{ tagset: 'extended', merger: 'tags' }, 'grafikkliste'],
    [{ compounds: 'off' }, 'grafikk liste'],
  ])(
    'trains a tag language model with %j',
    async (settings, text) => {
      const translation = (await Engine.open(await trained('other', { tagLm: true, ...settings }))).translate(
        'graphics list',
      );
      expect(translation.text).toBe(text);
      expect(translation.features.tagLm[0]).toBeLessThan(0);
    },
    60_000,
  );
});

describe('fuge merge', () => {
  const run = (args, input) => fuge(['merge', '--model', path('model'), ...args], input);

  it('gives a line for each line', () => {
    expect(run([], 'Åpne fil liste\n\nen versjon nøkkel\n').stdout).toBe('Åpne filliste\n\nen versjonsnøkkel\n');
  });

  it('scores against the right text, and names a line that is not that', () => {
    const gold = write('gold.txt', 'en filliste\nåpnefil\n');
    const { stdout } = run(['--gold', gold, '--json'], 'en fil liste\nåpne fil\n');
    expect(JSON.parse(stdout)).toMatchObject({ precision: 1, recall: 0.5 });
    const refused = run(['--gold', gold], 'en fil liste\nslette fil\n');
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/gold\.txt.*2/)]);
  });

  it('says what a method needs', () => {
    expect(run(['--method', 'crf-untagged'], 'x\n')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/trained with/),
    });
  });
});
