import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readDictionary } from '../../src/formats/dictionaries.js';
import { scratchFolder } from '../support/files.js';

const { write } = scratchFolder();
const words = (entries) => entries.map(({ source, target }) => `${source}|${target}`);
const side = (text) => text.replaceAll(' ', '<b/>').replace(/\.(\w+)/g, '<s n="$1"/>');
const pair = (left, right) => `<p><l>${side(left)}</l><r>${side(right)}</r></p>`;

const dix = `<dictionary><pardefs><pardef n="plural"><e>${pair('.sg', '.pl')}</e><e>${pair('.pl', '.pl')}</e></pardef></pardefs><section>
  <e slr="1">${pair('bok.n.f', 'beech.n')}</e>
  <e>${pair('bok.n.f', 'book.n')}</e>
  <e r="LR">${pair('gi<g> opp</g>.vblex', 'give<g> up</g>.vblex')}</e>
  <e r="RL">${pair('bil.n.m', 'motor car.n')}</e>
  <e>${pair('saks.n.f', 'scissors.n')}<par n="plural"/></e>
  <e><re>[0-9]+</re>${pair('te.num', 'th.num')}</e>
</section></dictionary>`;

it('reads Apertium entries in the direction asked for', async () => {
  const file = write('apertium-nob-eng.nob-eng.dix', dix);
  const entries = await readDictionary(file, { from: 'nb', to: 'en' });
  expect(words(entries)).toEqual(['bok|book', 'gi opp|give up', 'saks|scissors', 'bok|beech']);
  expect(entries[1]).toMatchObject({ sourceTag: 'VERB', sourceTail: 'opp', targetTail: 'up' });
  expect(entries[2]).toMatchObject({ sourceFeatures: 'Gender=Fem', targetFeatures: 'Number=Plur' });
  const reversed = ['beech|bok', 'book|bok', 'motor car|bil', 'scissors|saks'];
  expect(words(await readDictionary(file, { from: 'en', to: 'nb' }))).toEqual(reversed);
  expect(words(await readDictionary(`nb:${write('words.dix', dix)}`, { from: 'en', to: 'nb' }))).toEqual(reversed);
  await expect(readDictionary(file, { from: 'en', to: 'sv' })).rejects.toThrow('its name says nb and en');
});

it('refuses paradigms that multiply without end', async () => {
  const level = (i) => `<pardef n="p${i + 1}"><e><par n="p${i}"/><par n="p${i}"/></e></pardef>`;
  const text = `<dictionary><pardef n="p0"><e><i>a</i></e><e><i>b</i></e></pardef>${[0, 1, 2, 3, 4].map(level).join('')}</dictionary>`;
  await expect(readDictionary(write('en-nb.dix', text), { from: 'en', to: 'nb' })).rejects.toThrow('over 5000 forms');
});

it('reads FreeDict translations, not definitions', async () => {
  const articles = [
    'about us\n',
    'bank /bæŋk/ <n>\n1. bank\nkeeps money, gold\n2. bredd, elvebredd (av elv) 2.\nedge\n 3.\nslope\n',
    'give up <v>\ngi opp\nto stop\n',
  ];
  const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  const size = (texts) => [6, 0].map((shift) => digits[(Buffer.byteLength(texts.join('')) >> shift) & 63]).join('');
  const index = ['00databaseinfo', 'bank', 'give up'].map(
    (word, i) => `${word}\t${size(articles.slice(0, i))}\t${size([articles[i]])}\n`,
  );
  const indexFile = write('freedict-eng-nor.index', index.join(''));
  const entries = await readDictionary(write('freedict-eng-nor.dict.dz', gzipSync(articles.join(''))), {
    from: 'en',
    to: 'nb',
  });
  expect(words(entries)).toEqual(['bank|bank', 'give up|gi opp', 'bank|bredd', 'bank|elvebredd']);
  expect((await readDictionary(indexFile, { from: 'nb', to: 'en' }))[1]).toMatchObject({
    source: 'gi opp',
    targetTag: 'VERB',
  });
});

it('reads word classes from a table, with or without a header', async () => {
  for (const text of ['nb\ten\tPOS\nhund\tdog\tnoun\n', 'dog\thund\tNOUN\n']) {
    const entries = await readDictionary(write('words.tsv', text), { from: 'en', to: 'nb' });
    expect(entries).toMatchObject([{ source: 'dog', target: 'hund', sourceTag: 'NOUN' }]);
  }
});
