import { describe, expect, it } from 'vitest';
import { textOf } from '../../src/core/corpus.js';
import { joinPieces, pack, unpack } from '../../src/core/pack.js';
import { wordId } from '../../src/core/vocabulary.js';
import { readTreebank, type Treebank } from '../../src/morphology/conllu.js';
import { taggerOf, trainMorphology, type Morphology } from '../../src/morphology/morphology.js';
import { tagVocabulary } from '../../src/morphology/tag-vocabulary.js';
import { UPOS, uposOf, type Upos } from '../../src/morphology/tags.js';
import { COPIED, OPEN_QUOTE } from '../../src/text/token.js';
import { describeWithShared, sharedFile } from '../support/needs.js';

const treebank: Treebank = [
  'the/DET file/NOUN is/AUX new/ADJ',
  'we/PRON file/VERB the/DET reports/NOUN',
  'they/PRON open/VERB the/DET doors/NOUN',
  'the/DET door/NOUN is/AUX open/ADJ',
].flatMap((line) => {
  const words = line.split(' ').map((item) => {
    const [form, upos] = item.split('/') as [string, Upos];
    const features = upos !== 'NOUN' ? '' : form.endsWith('s') ? 'Number=Plur' : 'Number=Sing';
    return { form, lemma: form, upos, features };
  });
  return [words, words, words];
});

function tagsOf(lines: string[], language: string, morphology?: Morphology) {
  const text = textOf(lines.map((line) => line.split(' ')));
  const { tagNames, tags, upos, shares } = tagVocabulary(text, { language, morphology });
  return (word: string) => {
    const id = wordId(text.vocabulary, word);
    return { tag: tagNames[tags[id]], upos: UPOS[upos[id]], noun: shares.NOUN[id], verb: shares.VERB[id] };
  };
}

describe('the tagger', () => {
  const morphology = trainMorphology({ language: 'en', treebank });

  it('tags by context, after a trip through bytes', () => {
    const tagger = taggerOf(unpack<Morphology>(joinPieces(pack(morphology))))!;
    expect(tagger.tag('They file the letters'.split(' '))).toEqual(['PRON', 'VERB', 'DET', 'NOUN|Number=Plur']);
    expect(tagger.tag('the file is open'.split(' '))).toEqual(['DET', 'NOUN|Number=Sing', 'AUX', 'ADJ']);
  });

  it('gives symbols their own tags, and an empty sentence none', () => {
    const tagger = taggerOf(morphology)!;
    expect(tagger.tag([OPEN_QUOTE, COPIED.number, COPIED.placeholder])).toEqual(['PUNCT', 'NUM', 'SYM']);
    expect(tagger.tag([])).toEqual([]);
  });

  it('trains to the same bytes twice', () => {
    expect(
      Buffer.concat(pack(trainMorphology({ language: 'en', treebank }))).equals(Buffer.concat(pack(morphology))),
    ).toBe(true);
  });

  it('tags a vocabulary by majority', () => {
    const of = tagsOf(['the file is new', 'the file is open', 'we file the reports'], 'en', morphology);
    expect(of('file')).toMatchObject({ upos: 'NOUN', tag: 'NOUN|Number=Sing' });
    expect(of('file').verb).toBeCloseTo(1 / 3);
  });
});

describe('induced tags', () => {
  it.each([
    ['en', 'you can frob the glorpable widget', 'frob', 'glorpable', 'widget'],
    ['nb', 'du kan frobbe en glorpelig dings', 'frobbe', 'glorpelig', 'dings'],
    ['sv', 'du kan frobba en glorplig pryl', 'frobba', 'glorplig', 'pryl'],
    ['da', 'du kan frobbe en glorpelig dims', 'frobbe', 'glorpelig', 'dims'],
    ['de', 'um die glorpliche frobbung zu speichern', 'speichern', 'glorpliche', 'frobbung'],
    ['is', 'til að frobba glorplega stillingu í glorplegri skipun', 'frobba', 'glorplegri', 'stillingu'],
  ])('%s: finds the verb, the adjective and the noun', (language, line, ...words) => {
    const of = tagsOf([line], language);
    expect(words.map((word) => of(word).upos)).toEqual(['VERB', 'ADJ', 'NOUN']);
  });

  it('reads gender off the other forms of a noun', () => {
    const of = tagsOf(['et glorp i glorpet', 'en frob på froben'], 'nb');
    expect([of('glorp').tag, of('frob').tag]).toEqual([
      expect.stringContaining('Neut'),
      expect.stringContaining('Masc'),
    ]);
  });

  it('takes the most varied classes for nouns in a language with no profile', () => {
    const of = tagsOf(
      Array.from({ length: 300 }, (_, index) => `la w${index % 100}x es ${COPIED.number}`),
      'es',
    );
    expect(['la', 'w7x', COPIED.number].map((word) => of(word).upos)).toEqual(['X', 'NOUN', 'NUM']);
  });

  it.each(['nb', 'es'])('%s: accepts an empty corpus', (language) => {
    expect([...tagVocabulary(textOf([[]]), { language }).tags]).toEqual([0, 1, 2]);
  });
});

describeWithShared('the Norwegian treebank', () => {
  it('is tagged with at least 93% accuracy', { timeout: 60_000 }, async () => {
    const part = (name: string) => readTreebank([sharedFile(`data/pos/nb/no_bokmaal-ud-${name}.conllu.gz`)]);
    const tagger = taggerOf(trainMorphology({ language: 'nb', treebank: await part('dev') }))!;
    const hits = (await part('test')).flatMap((words) =>
      tagger.tag(words.map(({ form }) => form)).map((tag, at) => uposOf(tag) === words[at].upos),
    );
    expect(hits.filter(Boolean).length / hits.length).toBeGreaterThan(0.93);
  });
});
