import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allWords, VocabularyBuilder } from '../../src/core/vocabulary.js';
import { FeatureSet } from '../../src/decoder/feature-set.js';
import { PhraseStore } from '../../src/decoder/phrase-store.js';
import { pluginsComponent } from '../../src/plugins/component.js';
import { DefinedFeature } from '../../src/plugins/defined-feature.js';
import { TargetWords } from '../../src/plugins/target-words.js';
import { asModifier } from '../../src/text/marks.js';

/** A letter for each word: other, singular noun, modifier, plural noun. */
const WORDS = { x: 'og', n: 'fil', m: asModifier('farge'), p: 'filer' };
const builder = new VocabularyBuilder();
Object.values(WORDS).forEach((word) => builder.add(word));
const vocabulary = builder.freeze();
const names = ['', '', '', 'CCONJ', 'NOUN|Number=Sing', 'NOUN-p', 'NOUN|Number=Plur'];
const extended = { names, ofWord: Int32Array.from(allWords(vocabulary).keys()) };
const parts = { tags: { extended, reduced: Int32Array.of(0, 1, 2, 3, 4, 5, 4) } } as never;

/** The feature's value for a sentence of these phrases, through the hooks in the order of the search. */
function valueOf(spec, phrases: string[]) {
  const store = new PhraseStore({ scoreCount: 0, usualReordering: [] } as never, vocabulary);
  const features = new FeatureSet([spec], store);
  features.tally.weights.fill(1);
  features.beginSentence({ words: phrases } as never);
  const states = new Int32Array(phrases.length + 1);
  features.start(states, 0);
  return phrases.reduce((sum, letters, at) => {
    const words = [...letters].map((letter) => WORDS[letter]);
    const phrase = store.addExtra({ words, links: words.map(() => 0), origin: 'table' }, Int32Array.of(0));
    const own = features.scorePhrase(phrase);
    features.estimate(phrase);
    const placed = features.scoreOption(phrase, at, at + 1);
    features.extend(states, at, at + 1, { phrase } as never, at + 1 === phrases.length);
    return sum + own + placed + features.tally.score;
  }, 0);
}

const specOf = async (feature) =>
  (await pluginsComponent.open({ settings: { features: { feature } }, parts } as never, [])).features[0];
const definedSpec = (definition) => ({
  defaultWeights: [1],
  create: (offset, store) => new DefinedFeature(offset, store, definition, new TargetWords(parts), {} as never),
});
const sentences = fc.array(fc.stringMatching(/^[xnmp]{1,4}$/), { minLength: 1, maxLength: 6 });
const count = (phrases, expression) => [...phrases.join('').matchAll(new RegExp(`(?=${expression})`, 'g'))].length;

it.each([
  [{ pattern: 'N-p N' }, ['m[np]']],
  [{ pattern: 'N-p X|</s>' }, ['m(x|$)']],
  [{ pattern: 'N-p N-p * N' }, ['mm.[np]']],
  [{ pattern: ['<s> !N', 'NOUN[Number=Plur]', 'CCONJ N-p|N </s>'] }, ['^[xm]', 'p', 'x[mnp]$']],
  [{ formula: 'rightIsHead and parts >= 3' }, ['mm[np]']],
])('counts %j however the sentence is cut into phrases', async (feature, expressions) => {
  const spec = await specOf(feature);
  fc.assert(
    fc.property(sentences, (phrases) => {
      expect(valueOf(spec, phrases)).toBe(expressions.reduce((sum, each) => sum + count(phrases, each), 0));
    }),
  );
});

it("carries a module's state across phrases, even if the module changes it in place", () => {
  const spec = definedSpec({
    name: 'nouns',
    start: [],
    word: ({ text, tag }, seen) => (tag === 'N' && !seen.includes(text) && seen.push(text), { state: seen }),
    end: (seen) => seen.length,
    phrase: (source, target) => (source[0].length === target.length ? 10 : 0),
  });
  fc.assert(
    fc.property(sentences, (phrases) => {
      expect(valueOf(spec, phrases)).toBe(new Set(phrases.join('').match(/[np]/g)).size + 10 * phrases.length);
    }),
  );
});

it('names a feature that gives no number', () => {
  expect(() => valueOf(definedSpec({ name: 'odd', word: () => NaN }), ['x'])).toThrow(
    'the feature "odd" failed: it gave NaN',
  );
});
