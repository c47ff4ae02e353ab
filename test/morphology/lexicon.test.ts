import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { readTreebank } from '../../src/morphology/conllu.js';
import { isHunspell, readLexicon } from '../../src/morphology/lexicon.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';

const { path, write } = scratchFolder();
const row = (id: string, form: string, lemma: string, upos: string, features = '_') =>
  [id, form, lemma, upos, '_', features, '0', 'root', '_', '_'].join('\t');
const TREEBANK = [
  '# text = Båter zum',
  row('1', 'Båter', 'båt', 'NOUN', 'Number=Plur'),
  row('2-3', 'zum', '_', '_'),
  row('2', 'zu', '_', 'ADP'),
  row('3', 'dem', 'der', 'DET', 'Case=Dat'),
  row('3.1', 'gap', 'gap', 'VERB'),
  '',
  row('1', 'båter', 'båt', 'NOUN'),
  row('2', 'Oslo', 'Oslo', 'PROPN'),
  '',
].join('\n');
const formsOf = async (file: string) => [...new Set((await readLexicon([file])).map(({ form }) => form))].sort();

describe('CoNLL-U', () => {
  it('reads words as they are written, and leaves out empty nodes', async () => {
    const [first, second] = await readTreebank([write('a.conllu', TREEBANK)]);
    expect(first).toEqual([
      { form: 'Båter', lemma: 'båt', upos: 'NOUN', features: 'Number=Plur' },
      { form: 'zum', lemma: 'zu', upos: 'ADP', features: 'Case=Dat' },
    ]);
    expect(second).toHaveLength(2);
  });

  it('parts a multiword token only where the tokeniser does', async () => {
    const rows = [
      ...[row('1-2', "Bob's", '_', '_'), row('1', 'Bob', 'Bob', 'PROPN'), row('2', "'s", "'s", 'PART')],
      ...[row('3-4', 'cannot', '_', '_'), row('3', 'can', 'can', 'AUX'), row('4', 'not', 'not', 'PART')],
      row('5', 'go', 'go', 'VERB'),
    ];
    const [words] = await readTreebank([write('m.conllu', rows.join('\n'))]);
    expect(words.map(({ form, upos }) => `${form}/${upos}`)).toEqual(['Bob/PROPN', "'s/PART", 'cannot/AUX', 'go/VERB']);
  });

  it.each([
    ['gzip', gzipSync(TREEBANK)],
    ['CRLF and a byte-order mark', `\uFEFF${TREEBANK.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${TREEBANK}`, 'utf16le')],
    ['decomposed letters', TREEBANK.normalize('NFD')],
    ['stray blank lines', TREEBANK.replaceAll('\n', '\n\n')],
  ])('reads the same with %s', async (_, content) => {
    expect(await readTreebank([write('b.conllu', content)])).toEqual(await readTreebank([write('a.conllu', TREEBANK)]));
  });

  it('names the line and the cause of a fault', async () => {
    await expect(readTreebank([write('c.conllu', `#\n${row('1', 'a', 'a', 'NN')}`)])).rejects.toThrow(
      /c\.conllu:2: .*"NN"/,
    );
    await expect(readTreebank([write('d.conllu', 'plain text')])).rejects.toThrow(
      /d\.conllu:1: expected a CoNLL-U word/,
    );
    await expect(readTreebank([write('e.conllu', '# only this')])).rejects.toThrow(/no sentences/);
  });
});

describe('readLexicon', () => {
  it('counts the words of a treebank, whatever its name', async () => {
    const lexicon = await readLexicon([write('treebank.txt', TREEBANK)]);
    expect(lexicon).toContainEqual({ form: 'båter', lemma: 'båt', upos: 'NOUN', count: 2, capitalised: false });
    expect(lexicon).toContainEqual({ form: 'oslo', lemma: 'oslo', upos: 'PROPN', count: 1, capitalised: true });
  });

  it.each(['hus\t12', 'hus;12', '   12 hus', '"hus",12'])('reads the word list line %j', async (line) => {
    expect(await readLexicon([write('list.txt', `\n${line}\n`)])).toMatchObject([{ form: 'hus', count: 12 }]);
  });

  it.each(['hus\t1,200', 'hus;1.200', 'hus,"1,200"', 'hus\t1 200', 'hus\t1200.0', 'hus\t1.2e3'])(
    'reads the count in %j',
    async (line) => {
      expect(await readLexicon([write('list.txt', `Word counts\t\n${line}`)])).toEqual([
        { form: 'hus', count: 1200, capitalised: false },
      ]);
    },
  );

  it('reads a lemma and a part of speech beside a word', async () => {
    expect(await readLexicon([write('full.txt', 'husene\thus\tNOUN')])).toMatchObject([{ lemma: 'hus', upos: 'NOUN' }]);
  });

  it('refuses an empty or missing file', async () => {
    await expect(readLexicon([write('empty.txt', '\n')])).rejects.toThrow(/empty\.txt: no words/);
    await expect(readLexicon([path('absent.txt')])).rejects.toThrow(/absent\.txt: no such file/);
    await expect(readLexicon([write('alone.dic', '1\nhus')])).rejects.toThrow(/alone\.aff: no such file/);
  });
});

describe('Hunspell', () => {
  const dictionary = (name: string, affixes: string[], words: string[], encoding: BufferEncoding = 'utf8') => {
    write(`${name}/index.aff`, Buffer.from(affixes.join('\n'), encoding));
    write(`${name}/index.dic`, Buffer.from([words.length, ...words].join('\n'), encoding));
    return path(name);
  };

  it('expands conditions, cross products and second suffixes', async () => {
    const affixes = [
      'SET UTF-8',
      'PFX U Y 1',
      'PFX U 0 un .',
      'SFX D Y 2',
      'SFX D y ied [^aeiou]y',
      'SFX D 0 ed [aeiou]y',
    ];
    const folder = dictionary(
      'cross',
      [...affixes, 'SFX R N 1', 'SFX R 0 er/S .', 'SFX S Y 1', 'SFX S 0 s .'],
      ['try/UD', 'play/UR'],
    );
    expect(await formsOf(folder)).toEqual(['play', 'player', 'players', 'tried', 'try', 'unplay', 'untried', 'untry']);
    expect(await readLexicon([path('cross/index.aff')])).toContainEqual({
      form: 'tried',
      lemma: 'try',
      capitalised: false,
    });
    expect([await isHunspell(folder), await isHunspell(write('words.txt', 'a'))]).toEqual([true, false]);
  });

  it('leaves out forbidden words and bound stems', async () => {
    const affixes = ['SET UTF-8', 'FORBIDDENWORD d', 'ONLYINCOMPOUND o', 'NEEDAFFIX h', 'SFX E Y 1', 'SFX E 0 e .'];
    expect(await formsOf(dictionary('bound', affixes, ['wrong/d', 'arbeits/o', 'schul/hE']))).toEqual(['schule']);
  });

  it('obeys circumfixes, full strips, and special flags on affixes', async () => {
    const affixes = [
      ...['SET UTF-8', 'FULLSTRIP', 'CIRCUMFIX X', 'NEEDAFFIX N', 'FORBIDDENWORD F'],
      ...['PFX G Y 1', 'PFX G 0 ge/X .', 'SFX T Y 1', 'SFX T en t/GX en', 'SFX W Y 1', 'SFX W sein war sein'],
      ...['PFX U Y 1', 'PFX U 0 un/N .', 'SFX S Y 1', 'SFX S 0 s .'],
    ];
    const folder = dictionary('special', affixes, ['sagen/T', 'sein/W', 'art/US', 'haus/S', 'hauss/F']);
    expect(await formsOf(folder)).toEqual(['art', 'arts', 'gesagt', 'haus', 'sagen', 'sein', 'unarts', 'war']);
    expect(await readLexicon([folder])).toContainEqual({ form: 'gesagt', lemma: 'sagen', capitalised: false });
  });

  describeWithProgram('hunspell', 'beside the program', () => {
    it('gives the forms that it accepts, for any rules', async () => {
      const random = new Random(1);
      const some = (flags: string, share: number) => [...flags].filter(() => random.next() < share).join('');
      const stems = ['ko', 'kos', 'ro', 'ako'];
      // Prefixes A and B, suffixes S, T and U. A flag continues only with later ones.
      const affixes = { A: 'a', B: 'b', S: 's', T: 't', U: 'u' };
      const tails = ['', 's', 't', 'u'].flatMap((first) => ['', 's', 't', 'u'].map((second) => first + second));
      const words = ['', 'a', 'b'].flatMap((head) =>
        ['', ...stems].flatMap((stem) => tails.map((tail) => head + stem + tail)),
      );
      const candidates = [...new Set(words)].filter(Boolean);
      for (let round = 0; round < 100; round++) {
        const order = round % 2 ? 'ABSTU' : 'SATBU';
        const rules = Object.entries(affixes).flatMap(([flag, add]) => {
          const [kind, flags] = [flag < 'S' ? 'PFX' : 'SFX', some(order.split(flag)[1], 0.4) + some('XNO', 0.2)];
          const strip = flag === 'U' && random.next() < 0.3 ? 'ro' : '0';
          return [
            `${kind} ${flag} ${some('Y', 0.8) || 'N'} 1`,
            `${kind} ${flag} ${strip} ${add}${flags && '/'}${flags} .`,
          ];
        });
        const special = [
          'CIRCUMFIX X',
          'NEEDAFFIX N',
          'ONLYINCOMPOUND O',
          'FORBIDDENWORD F',
          round % 3 ? 'FULLSTRIP' : '',
        ];
        const entries = stems.map((stem) => `${stem}/Z${some('ABSTU', 0.5)}${some('NF', 0.2)}`);
        const folder = dictionary('random', [...special, ...rules], entries);
        const judged = spawnSync('hunspell', ['-G', '-d', `${folder}/index`], { input: candidates.join('\n') });
        const accepted = judged.stdout.toString().split('\n').filter(Boolean).sort();
        expect(await formsOf(folder).catch(() => []), [...rules, ...entries].join('\n')).toEqual(accepted);
      }
    });
  });

  it('reads long flags, aliases and the declared encoding', async () => {
    const affixes = ['SET ISO8859-1', 'FLAG long', 'AF 1', 'AF AaBb', 'SFX Bb Y 1', 'SFX Bb 0 ør .'];
    expect(await formsOf(dictionary('latin', affixes, ['båt/1'], 'latin1'))).toEqual(['båt', 'båtør']);
  });
});
