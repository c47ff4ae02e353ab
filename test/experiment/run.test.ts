import { expect, it } from 'vitest';
import { sentenceCount, textOf } from '../../src/core/corpus.js';
import { StringListBuilder } from '../../src/core/string-list.js';
import { withHeldOutLast } from '../../src/corpus/large-corpus.js';
import { sampleOf } from '../../src/experiment/run.js';

it('does not give a share of the pairs the held-out places of the whole', () => {
  const lines = Array.from({ length: 900 }, (_, at) => `w${at}`);
  const written = new StringListBuilder();
  for (const line of lines) written.add(line);
  const [text, strings] = [textOf(lines.map((line) => [line])), written.freeze()];
  const whole = withHeldOutLast({ source: text, target: text, written: { sources: strings, targets: strings } });
  expect(whole.heldOut!.dev.at(-1)).toBe(899);
  const half = sampleOf({ ...whole, summary: {} }, 0.5);
  expect(sentenceCount(half.text.source)).toBe(450);
  expect(half.heldOut).toBeUndefined();
});
