// The search against brute force, with every feature that the components register.
import { beforeAll, expect, it } from 'vitest';
import { readModel } from '../../src/api/model-files.js';
import { Random } from '../../src/core/random.js';
import { Decoder, type PlacedPhrase } from '../../src/decoder/decoder.js';
import { FeatureSet } from '../../src/decoder/feature-set.js';
import { nameValues } from '../../src/decoder/feature.js';
import type { Sentence } from '../../src/decoder/sentence.js';
import { train } from '../../src/index.js';
import { Engine } from '../../src/pipeline/engine.js';
import { tokenize } from '../../src/text/tokenizer.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const LIMITS = { popLimit: 1_000_000, beam: Infinity, optionLimit: 2, distortionLimit: 3 };
/** Between them, these make every feature fire. */
const INPUTS = [
  'Open a printer list',
  'Show graphics menu',
  'Close tables',
  'Delete zorg "%s"',
  'Show a new horse',
  'Choose (a) widget',
  'not ready, open',
  'No file for menu',
  'Close every button',
  'Please open a menu',
  'Choose a list',
];
/** Words with no counterpart, and a negation that the source lacks. */
const LOOSE_PAIRS = ['file\tfil', 'menu\tmeny', 'list\tliste', 'table\ttabell']
  .map((pair) => pair.split('\t'))
  .map(
    ([en, nb]) =>
      `Please open a ${en}\tÅpne en ${nb}\nShow a ${en}\tVis en ${nb} nå\nChoose a ${en}\tVelg aldri en ${nb}\n`,
  )
  .join('');
/** These see the output alone, so it must not matter how it was cut into phrases. */
const OF_WORDS_ALONE = ['lm', 'wordPenalty', 'user.pair'];
/** The search never scores these. */
const OUTSIDE_THE_SEARCH = ['exactMatch', 'wordOrder'];

const { path, write } = scratchFolder();
let engine: Engine;

beforeAll(async () => {
  await train({
    files: [write('own.tsv', 'en\tnb\nOpen a new list\tÅpne en ny oversikt\nNo file\tIngen fil\n')],
    background: [write('toy.tsv', toyTsv(600) + LOOSE_PAIRS)],
    dictionary: [write('words.tsv', 'en\tnb\nhorse\thest\n')],
    from: 'en',
    to: 'nb',
    out: path('model'),
    tune: false,
    threads: 1,
    features: { pair: { pattern: 'N-p N' }, gap: { formula: '1' } },
  });
  engine = await Engine.open(await readModel(path('model')));
  await engine.teach({
    terms: [{ source: 'widget', target: 'dings' }],
    corrections: [{ source: 'Close every button now', target: 'Steng hver knapp nå' }],
  });
});

/** Every derivation that Moses's distortion rule allows, with the ordered words in order. */
function* derivations(decoder: Decoder, sentence: Sentence, placed: PlacedPhrase[] = []): Generator<PlacedPhrase[]> {
  const { words, ordered } = sentence;
  const isFree = (word: number) => placed.every(({ start, end }) => word < start || word >= end);
  const gap = words.findIndex((_, word) => isFree(word));
  if (gap < 0) return yield placed;
  for (let start = gap; start < words.length; start++) {
    if (Math.abs(start - (placed.at(-1)?.end ?? 0)) > LIMITS.distortionLimit) continue;
    if (words.some((_, word) => word < start && ordered?.[word] && isFree(word))) continue;
    for (let end = start + 1; end <= words.length && isFree(end - 1); end++) {
      if (start > gap && end - gap > LIMITS.distortionLimit) continue;
      for (const { phrase } of decoder.options.ofSpan(start, end))
        yield* derivations(decoder, sentence, [...placed, { phrase, start, end }]);
    }
  }
}

/** Scores one derivation with nothing merged or remembered. Each state starts as noise, to show a slot left unwritten. */
function valuesOf(features: FeatureSet, phrases: readonly PlacedPhrase[], length: number, random: Random) {
  const values = (features.tally.values = Array(features.tally.weights.length).fill(0));
  const width = features.stateWidth;
  const states = Int32Array.from({ length: width * (phrases.length + 1) }, () => random.below(1000));
  const covered = Array(length + 1).fill(false);
  features.start(states, 0);
  phrases.forEach(({ phrase, start, end }, index) => {
    features.tally.values = undefined;
    features.estimate(phrase);
    features.tally.values = values;
    features.scorePhrase(phrase);
    features.scoreOption(phrase, start, end);
    const firstGap = covered.fill(true, start, end).indexOf(false);
    const step = { phrase, start, end, previousEnd: phrases[index - 1]?.end ?? 0, firstGap };
    features.extend(states, index * width, (index + 1) * width, step, firstGap === length);
  });
  return values;
}

it('finds what brute force finds, under random weights', () => {
  const { features: specs } = engine.sentences;
  const { words, copying } = engine.model.parts;
  const { table } = engine.sentences.decoder.store;
  const silent = new Set(specs.map(({ name }) => name));
  const random = new Random(1);
  for (const input of INPUTS) {
    const { source } = engine.sentences.draft(engine.sentences.arrange(engine.reader.read(tokenize(input)))[0], {});
    const weights = Float64Array.from(
      specs.flatMap(({ defaultWeights }) => defaultWeights.map(() => random.between(-0.3, 1))),
    );
    const model = { table, targetVocabulary: words.target, features: specs, copyStandIn: copying?.standIn };
    const decoder = new Decoder(model, weights);
    const sentence = { ...source, admits: undefined };
    const found = decoder.decode(sentence, LIMITS, 3);

    const features = new FeatureSet(specs, decoder.store);
    features.beginSentence(sentence);
    const byText = new Map<string, { score: number; named: Record<string, number[]> }>();
    for (const phrases of derivations(decoder, sentence)) {
      const values = valuesOf(features, phrases, sentence.words.length, random);
      const score = values.reduce((sum, value, index) => sum + value * weights[index], 0);
      const named = nameValues(specs, values);
      for (const name of silent) if (named[name].some((value) => value !== 0)) silent.delete(name);
      const text = phrases.flatMap(({ phrase }) => decoder.store.wordsOf(phrase)).join(' ');
      const other = byText.get(text);
      if (other) for (const name of OF_WORDS_ALONE) expect(named[name][0], name).toBeCloseTo(other.named[name][0], 3);
      if (!other || score > other.score) byText.set(text, { score, named });
    }
    const expected = [...byText.values()].map(({ score }) => score).sort((a, b) => b - a);
    expect(found.length).toBeGreaterThan(0);
    found.forEach(({ score }, rank) => expect(score, input).toBeCloseTo(expected[rank], 3));
  }
  expect([...silent]).toEqual(OUTSIDE_THE_SEARCH);
});
