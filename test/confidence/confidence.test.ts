import { expect, test } from 'vitest';
import { confidenceOf, fitConfidence } from '../../src/confidence/component.js';
import type { Translation } from '../../src/engine/translation.js';
import { chrf } from '../../src/metrics/chrf.js';

const REFERENCE = 'lagre alle filer i mappen';
const translation = (text: string, lm: number): Translation => ({
  source: 'save all files in folder',
  text,
  score: lm,
  features: { lm: [lm], neverSeen: [0] },
  phrases: [],
  compounds: [],
  unknown: [],
  match: 'none',
});
const [good, poor] = [translation('lagre alle filer i mappe', -5), translation('spar alle arkiv', -30)];
const dev = Array.from({ length: 600 }, (_, index) => (index % 2 ? good : poor));
const model = fitConfidence(dev, Array(dev.length).fill(REFERENCE))!;

test('confidence is the chrF that translations like this one had', () => {
  for (const candidate of [good, poor])
    expect(confidenceOf(model, candidate, 5, 0)).toBeCloseTo(chrf([candidate.text], [REFERENCE]) / 100, 1);
});

test('a feature that the dev set never showed has no say', () => {
  const taught = { ...good, features: { ...good.features, neverSeen: [9] } };
  expect(confidenceOf(model, taught, 5, 0)).toBe(confidenceOf(model, good, 5, 0));
});

test('a sentence that matched exactly counts by its length', () => {
  expect(confidenceOf(model, poor, 10, 5)).toBeCloseTo((confidenceOf(model, poor, 5, 0) + model.ofExact) / 2, 10);
});

test('a handful of segments gives no model', () => {
  expect(fitConfidence([good, poor], [REFERENCE, REFERENCE])).toBeUndefined();
});
