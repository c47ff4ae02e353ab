import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linkSource, linkTarget, packLink, textOf } from '../../src/core/corpus.js';
import { joinPieces, pack, unpack } from '../../src/core/pack.js';
import { COPIED, copiedKind } from '../../src/text/token.js';
import { trainTransferModel, type TransferModel } from '../../src/transfer/model.js';
import { parseRules } from '../../src/transfer/rules.js';
import { Transfer } from '../../src/transfer/transfer.js';
import type { Join } from '../../src/transfer/writer.js';

/** An entry is `source=target`, then perhaps `=UPOS` and `=gender`. */
function transferOf(
  from: string,
  to: string,
  entries: string[],
  extra: { text?: string; rules?: object; join?: Join } = {},
) {
  const model = trainTransferModel({
    from,
    to,
    entries: entries.map((entry) => {
      const [source, target, tag, gender] = entry.split('=');
      return { source, target, sourceTag: tag, targetTag: tag, sourceFeatures: gender && `Gender=${gender}` };
    }),
    targetText: textOf([(extra.text ?? '').split(' ')]),
    patterns: extra.rules && parseRules(JSON.stringify(extra.rules), 'rules.json', { from, to }),
  });
  return new Transfer(unpack<TransferModel>(joinPieces(pack(model))), extra.join);
}

function wholeSpan(transfer: Transfer, sentence: string) {
  const words = sentence.split(' ');
  return transfer.options(words).filter(({ start, end }) => start === 0 && end === words.length);
}
const translations = (transfer: Transfer, sentence: string) =>
  wholeSpan(transfer, sentence).map(({ target }) => target.join(' '));

describe('Icelandic to English', () => {
  const nouns = [
    'hestur=horse=NOUN=Masc',
    'bók=book=NOUN=Fem',
    'nafn=name=NOUN=Neut',
    'borg=city=NOUN=Fem',
    'kort=map=NOUN=Neut',
  ];
  const compounds = ['greiðsla=hairstyle=NOUN=Fem', 'greiðslukort=payment card=NOUN=Neut'];
  const others = [
    'lesa=read=VERB',
    'opna=open=VERB',
    'ljúka upp=open up=VERB',
    'gulur=yellow=ADJ',
    'virkur=active=ADJ',
    'nú=now=ADV',
  ];
  const transfer = transferOf('is', 'en', [...nouns, ...compounds, ...others], {
    text: `inactive map ${'payment payments '.repeat(30)}`,
  });

  it.each([
    ['the suffixed article', 'hestarnir', 'the horses'],
    ['a changed stem', 'bækur', 'books'],
    ['the genitive', 'nafn borgarinnar', 'the name of the city'],
    ['a possessive after the noun', 'hesturinn minn', 'my horse'],
    ['the article before an adjective', 'guli hesturinn', 'the yellow horse'],
    ['verb second', 'nú lesum við', 'now we read'],
    ['do-support', 'opnar ekki', 'does not open'],
    ['an inflected multiword entry', 'lýkur upp', 'opens up'],
    ['an unknown compound', 'hestanöfnin', 'the horse names'],
    ['a compound of three', 'borgarkortabók', 'city map book'],
    ['a derived word', 'óvirkir', 'inactive'],
    ['a sense that only a compound shows', 'greiðslur', 'payments'],
  ])('translates %s', (_, source, target) => {
    expect(translations(transfer, source)[0]).toBe(target);
  });

  it('links each word to its translation, and leaves the articles unlinked', () => {
    expect(wholeSpan(transfer, 'nafn borgarinnar')[0]).toMatchObject({
      links: [packLink(0, 1), packLink(1, 4)],
      origin: 'pattern',
    });
    expect(wholeSpan(transfer, 'hestur')[0]).toMatchObject({ links: [packLink(0, 0)], origin: 'dictionary' });
  });

  it('offers nothing for an unknown word, a symbol or a huge token', () => {
    expect(transfer.options(['xyzzy', COPIED.number, 'hest'.repeat(5000)])).toEqual([]);
    expect(transfer.options([])).toEqual([]);
  });

  it('passes symbols through one to one, with sound links and scores', () => {
    const words = fc.constantFrom(
      'hesturinn',
      'borgarinnar',
      'minn',
      'opna',
      'að',
      'ekki',
      'þá',
      ',',
      'xyzzy',
      COPIED.placeholder,
      COPIED.number,
    );
    fc.assert(
      fc.property(fc.array(words, { maxLength: 6 }), (sentence) => {
        for (const { start, end, target, links, logProb } of transfer.options(sentence)) {
          expect(target.filter(copiedKind)).toEqual(sentence.slice(start, end).filter(copiedKind));
          expect(links.every((link) => linkSource(link) < end - start && linkTarget(link) < target.length)).toBe(true);
          expect(logProb <= 0 && Number.isFinite(logProb)).toBe(true);
        }
      }),
    );
  });
});

describe('other pairs and own rules', () => {
  it('inflects the translation from a dictionary with no parts of speech', () => {
    const transfer = transferOf('en', 'nb', ['key=nøkkel', 'hard disk=harddisk'], {
      text: 'nøkkelen nøkler harddisken harddisker',
    });
    expect(translations(transfer, 'keys')[0]).toBe('nøkler');
    expect(translations(transfer, 'hard disks')[0]).toBe('harddisker');
  });

  it('translates listed forms between languages with no profile', () => {
    expect(translations(transferOf('fi', 'es', ['Talo=casa']), 'talo')).toEqual(['casa']);
  });

  it('makes an adjective agree with the translation of its noun', () => {
    const rules = { phrases: [{ match: ['ADJ', 'NOUN'], write: '1[Degree=Pos|Gender=@2|Number=@2] 2[Definite=Ind]' }] };
    const entries = ['yellow=gul=ADJ', 'house=hus=NOUN', 'car=bil=NOUN'];
    const transfer = transferOf('en', 'nb', entries, { rules, text: 'gul gult gule hus huset husene bil bilen biler' });
    expect(['yellow house', 'yellow car', 'yellow cars'].map((source) => translations(transfer, source)[0])).toEqual([
      'gult hus',
      'gul bil',
      'gule biler',
    ]);
  });

  it('leaves closed compounds to the join that it is given', () => {
    const rules = { phrases: [{ match: ['NOUN', 'NOUN'], write: '12[Definite=Ind]' }] };
    const join: Join = (modifier, head) => [{ words: [`${modifier}s${head}`], probability: 1 }];
    const transfer = transferOf('en', 'nb', ['work=arbeid=NOUN', 'day=dag=NOUN'], { rules, join, text: 'dagen dager' });
    expect(translations(transfer, 'work days')[0]).toBe('arbeidsdager');
  });

  it('never drops a symbol, whatever a rule says', () => {
    const rules = { phrases: [{ match: ['NOUN', '*'], write: '1' }] };
    expect(translations(transferOf('en', 'nb', ['day=dag=NOUN'], { rules }), `day ${COPIED.number}`)).toEqual([]);
  });
});
