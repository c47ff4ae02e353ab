import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatParts } from '../../src/compounds/gold.js';
import { Joiner } from '../../src/compounds/joiner.js';
import { loadSplitterWeights, WEIGHT_COUNT } from '../../src/compounds/learned/network.js';
import { loadCompoundProfile } from '../../src/compounds/profile.js';
import { reducedTags, TAG_HEAD, TAG_MODIFIER, TAG_OTHER } from '../../src/compounds/reduced-tags.js';
import { applyJoint, jointCount, undoJoint } from '../../src/compounds/spelling.js';
import { splitText, splitWord } from '../../src/compounds/split-text.js';
import { Splitter } from '../../src/compounds/splitter.js';
import { SPLITTER_NAMES, trainCompoundModel, type CompoundModel } from '../../src/compounds/train.js';
import { packLink, textOf } from '../../src/core/corpus.js';
import { joinPieces, pack, unpack } from '../../src/core/pack.js';
import { allWords, wordId } from '../../src/core/vocabulary.js';
import { asModifier, INNER_HYPHEN, symbol, withoutMark } from '../../src/text/marks.js';
import { de, modelOf, nb, NORWEGIAN, sv } from './sample-models.js';

/** SECOS needs a model that was trained for it, so it has tests of its own. */
const SHARING_A_MODEL = SPLITTER_NAMES.filter((name) => name !== 'secos');
const cut = (model, word, method?) => formatParts(new Splitter(model, method).split(word));
const LANGUAGES = ['nb', 'sv', 'da', 'de', 'is'];

describe('profiles', () => {
  it('are found by any code of the language, and are neutral for others', () => {
    expect([...LANGUAGES, 'no', 'de_AT'].every((code) => loadCompoundProfile(code).compounds)).toBe(true);
    expect(['en', 'xx', '../nb'].some((code) => loadCompoundProfile(code).compounds)).toBe(false);
  });

  it('have joints that can be undone', () => {
    const words = fc.stringMatching(/^[abeiklmnorsuö]{3,8}$/);
    fc.assert(
      fc.property(fc.constantFrom(...LANGUAGES.map(loadCompoundProfile)), words, (profile, word) => {
        for (let joint = 0; joint < jointCount(profile); joint++) {
          const form = applyJoint(profile, joint, word);
          if (form !== undefined) expect(undoJoint(profile, joint, form)).toBe(word);
        }
      }),
    );
  });
});

describe('the learned splitter', () => {
  it('has a weight for every feature', () => {
    const { first, later } = loadSplitterWeights(true);
    expect([first.length, later.length]).toEqual([WEIGHT_COUNT, WEIGHT_COUNT]);
  });

  it.each([
    ['arbeidsdag', 'arbeid(s)+dag'],
    ['barnehage', 'barn(e)+hage'],
    ['busstasjon', 'buss+stasjon'],
    ['klesskap', 'klær+skap'],
    ['utdanningssystemet', 'utdanning(s)+systemet'],
    ['grafikkbiblioteknavn', 'grafikk+bibliotek+navn'],
    ['VVS-arbeid', 'VVS+arbeid'],
    ['64-biters', '64+biters'],
    ['USB-filsystem', 'USB+fil+system'],
    ['oversettelses-', 'oversettelse(s)-'],
    ['Arbeidstid', 'Arbeid(s)+tid'],
    ['ARBEIDSTID', 'ARBEID(S)+TID'],
  ])('cuts %s', (word, expected) => expect(cut(nb, word)).toBe(expected));

  it.each(['format', 'morsommere', 'FilSystem', '--fil-navn', '-', '', 'fil_navn'])('keeps "%s" whole', (word) => {
    expect(cut(nb, word)).toBe(word);
  });

  it('restores a dropped vowel, and German capitals', () => {
    expect(cut(sv, 'flickskola')).toBe('flicka+skola');
    expect(cut(de, 'Dateiname')).toBe('Datei+Name');
    expect(cut(de, 'Seitenliste')).toBe('Seite(n)+Liste');
  });

  it('keeps a name whole', () => {
    const named = modelOf('nb', NORWEGIAN, { lexicon: [{ form: 'skolehage', capitalised: true }] });
    expect([cut(nb, 'Skolehage'), cut(named, 'Skolehage')]).toEqual(['Skole+hage', 'Skolehage']);
  });

  it('keeps whole a dictionary form of a simple word', () => {
    const entry = (form, lemma = form) => ({ form, lemma, capitalised: false });
    const filler = Array.from({ length: 20_000 }, (_, i) =>
      entry(`q${i.toString(10).replace(/\d/g, (d) => 'bcdfghjklm'[d])}`),
    );
    const listed = (...more) => modelOf('nb', NORWEGIAN, { lexicon: [...filler, ...more] });
    expect(cut(listed(), 'skolefiler')).toBe('skole+filer');
    expect(cut(listed(entry('skolefi'), entry('skolefiler', 'skolefi')), 'skolefiler')).toBe('skolefiler');
  });

  it('leaves a huge token whole, and ends on a word that can be cut anywhere', () => {
    const repetitive = modelOf('nb', ['aba', 'bab', 'abab', 'baba', 'ababa']);
    for (const method of SHARING_A_MODEL) {
      const splitter = new Splitter(repetitive, method);
      for (const word of ['ab:'.repeat(50_000), 'ab'.repeat(50_000), 'ab-'.repeat(50_000)]) {
        expect([splitter.split(word).length, splitter.splitForTranslation(word).length]).toEqual([1, 1]);
      }
      const forms = splitter.split('ab'.repeat(32)).map(({ form }) => form);
      expect(forms.join('')).toBe('ab'.repeat(32));
    }
  });

  it('keeps for translation a compound that the other language has one word for', () => {
    const pairs = [
      ...NORWEGIAN.map((line) => ['x', line]),
      ...[
        ['kindergarten', 'barnehage'],
        ['file name', 'filnavn'],
        ['file', 'fil'],
        ['name', 'navn'],
      ].flatMap((pair) => Array(20).fill(pair)),
    ];
    const [other, text] = [0, 1].map((side) => textOf(pairs.map((pair) => pair[side].split(' '))));
    const links = pairs.map(([source]) => source.split(' ').map((_, i) => packLink(i, 0)));
    const starts = new Int32Array(links.length + 1);
    links.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length));
    const alignment = { links: Int32Array.from(links.flat()), starts };
    const splitter = new Splitter(trainCompoundModel({ language: 'nb', text, parallel: { other, alignment } }));
    expect(formatParts(splitter.split('barnehage'))).toBe('barn(e)+hage');
    expect(formatParts(splitter.splitForTranslation('barnehage'))).toBe('barnehage');
    expect(formatParts(splitter.splitForTranslation('filnavn'))).toBe('fil+navn');
  });

  it('is plain data, the same on every run, and can be trained on nothing', () => {
    const bytes = Buffer.concat(pack(nb));
    expect(bytes.equals(Buffer.concat(pack(modelOf('nb', NORWEGIAN))))).toBe(true);
    expect(cut(unpack<CompoundModel>(joinPieces([bytes])), 'arbeidsdag')).toBe('arbeid(s)+dag');
    expect(cut(modelOf('xx', []), 'arbeidsdag')).toBe('arbeidsdag');
  });
});

describe('the methods of the papers', () => {
  it.each(SHARING_A_MODEL)('%s cuts a plain case and spares function words', (method) => {
    expect([cut(nb, 'skolebutikk', method), cut(nb, 'format', method)]).toEqual(['skole+butikk', 'format']);
  });

  it('secos cuts a word at the words that share its contexts, and needs its own training', () => {
    const words = 'skole butikk skolebutikk matbutikk skolebuss buss mat'.split(' ');
    const frames = ['vi ser en # her', 'hun har ingen # nå', 'finn hver # straks', 'den nye # står'];
    const lines = words.flatMap((word) => frames.flatMap((frame) => Array(4).fill(frame.replace('#', word))));
    const model = modelOf('nb', [...lines, ...NORWEGIAN], { method: 'secos' });
    expect([cut(model, 'skolebutikk'), cut(model, 'straks')]).toEqual(['skole+butikk', 'straks']);
    expect(() => cut(nb, 'skolebutikk', 'secos')).toThrow('"splitter": "secos"');
  });

  it.each([
    ['fi', ['linja', 'auto'], 'linja-auto'],
    ['fi', ['kirja', 'kauppa'], 'kirjakauppa'],
    ['nl', ['auto', 'ongeluk'], 'auto-ongeluk'],
    ['nl', ['auto', 'band'], 'autoband'],
  ])('in %s, %j is joined as %s', (language, parts, word) => {
    expect(new Joiner(modelOf(language, parts)).join(parts)).toBe(word);
  });

  const counted = (counts) => Object.entries(counts).map(([form, count]) => ({ form, count, capitalised: false }));

  it('differ as the arithmetic and the geometric mean do', () => {
    const model = modelOf('xx', [], { lexicon: counted({ bil: 100, drulle: 1, bild: 20, rulle: 20 }) });
    expect(cut(model, 'bildrulle', 'frequency')).toBe('bil+drulle');
    expect(cut(model, 'bildrulle', 'frequency-geometric')).toBe('bild+rulle');
    expect(cut(model, 'bildrulle', 'fewest-parts')).toBe('bil+drulle');
  });

  it('want the head to have the tag of the whole, if asked', () => {
    const lexicon = counted({ kan: 9, tone: 9, kantone: 1 }).map((entry, i) => ({
      ...entry,
      upos: i < 2 ? 'NOUN' : 'VERB',
    }));
    const model = modelOf('xx', [], { lexicon });
    expect([cut(model, 'kantone', 'frequency'), cut(model, 'kantone', 'frequency-tag')]).toEqual([
      'kan+tone',
      'kantone',
    ]);
  });

  it('take the lowest or the highest sum of 4-grams', () => {
    const model = modelOf('xx', [], { lexicon: counted({ bil: 1, drulle: 1, bild: 1, rulle: 1, bildu: 1, bilda: 1 }) });
    expect(cut(model, 'bildrulle', '4gram-lowest')).toBe('bil+drulle');
    expect(cut(model, 'bildrulle', '4gram-highest')).toBe('bild+rulle');
  });
});

describe('split text', () => {
  const text = textOf([['en', 'arbeidsdag', symbol('filnavn')], [], ['usb', INNER_HYPHEN, 'busstasjon']]);
  const wordsOf = (split) => Array.from(split.tokens, (id: number) => allWords(split.vocabulary)[id]);

  it('marks modifiers for a target, and frees them for a source', () => {
    const marked = splitText(text, () => new Splitter(nb), 'marked-modifiers');
    const rest = [symbol('filnavn'), 'usb', INNER_HYPHEN];
    expect(wordsOf(marked)).toEqual(['en', asModifier('arbeids'), 'dag', ...rest, asModifier('buss'), 'stasjon']);
    expect([...marked.starts]).toEqual([0, 4, 4, 8]);
    expect(wordsOf(splitText(text, () => new Splitter(nb), 'free-forms'))).toEqual([
      'en',
      'arbeid',
      'dag',
      ...rest,
      'buss',
      'stasjon',
    ]);
    const tags = reducedTags(marked, nb);
    const tagOf = (word) => tags[wordId(marked.vocabulary, word)];
    expect(['en', asModifier('arbeids'), 'dag', symbol('filnavn')].map(tagOf)).toEqual([
      TAG_OTHER,
      TAG_MODIFIER,
      TAG_HEAD,
      TAG_OTHER,
    ]);
  });

  it("takes a user's own splitter, but not parts that would lose letters", () => {
    const own = (split) => splitWord('dagbok', { profile: nb.profile, split }, 'marked-modifiers');
    expect(own((word) => [word.slice(0, 3), word.slice(3)])).toEqual([asModifier('dag'), 'bok']);
    expect(() => own(() => ['dag', 'boka'])).toThrow('not its parts');
  });

  it('always joins back into the same word', () => {
    const pieces = fc.constantFrom(
      ...'buss bus stasjon s e arbeid fil liste skol käll kod kles skap schiff fahrt datei n'.split(' '),
    );
    const cases = [
      fc.constantFrom(nb, sv, de),
      fc.constantFrom(...SHARING_A_MODEL),
      fc.array(pieces, { maxLength: 5 }),
    ] as const;
    fc.assert(
      fc.property(...cases, (model, method, parts) => {
        const [word, splitter, joiner] = [parts.join(''), new Splitter(model, method), new Joiner(model)];
        expect(joiner.join(splitWord(word, splitter, 'marked-modifiers').map(withoutMark))).toBe(word);
        expect(joiner.join(splitter.split(word).map(({ form }) => form))).toBe(word);
      }),
      { numRuns: 1500 },
    );
  });
});
