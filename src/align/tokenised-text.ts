import { firstSentences, sentenceCount, TextBuilder, type Text } from '../core/corpus.js';
import { DataError } from '../core/errors.js';
import { nameOf, type Input } from '../formats/bytes.js';
import type { DecodeOptions } from '../formats/encoding.js';
import { readLines, unequalLinesError } from '../formats/lines.js';
import { MAX_SENTENCE_WORDS } from './aligner.js';

const WORDS = /[^\s\p{Cc}]+/gu;

async function readSide(input: Input, options: DecodeOptions): Promise<Text> {
  const builder = new TextBuilder();
  let line = 0;
  for await (const lines of readLines(input, options)) {
    for (const text of lines) {
      const words = text.toLowerCase().normalize('NFC').match(WORDS) ?? [];
      line++;
      if (words.length > MAX_SENTENCE_WORDS) {
        const cause = `a line of ${words.length} words; at most ${MAX_SENTENCE_WORDS} can be aligned`;
        throw new DataError(cause, { file: nameOf(input), line });
      }
      builder.addSentence(words);
    }
  }
  const text = builder.freeze();
  if (text.tokens.length === 0) throw new DataError('has no words to align', { file: nameOf(input) });
  return text;
}

/** Two line-parallel files of words between spaces, in lower case. */
export async function readTokenisedPair(
  source: Input,
  target: Input,
  options: DecodeOptions = {},
): Promise<[Text, Text]> {
  const texts: [Text, Text] = [await readSide(source, options), await readSide(target, options)];
  const counts = texts.map(sentenceCount);
  const pairs = Math.min(...counts);
  // Blank lines after the end of the other file shift nothing.
  if (texts.some(({ starts, tokens }) => starts[pairs] < tokens.length))
    throw unequalLinesError([source, target], counts);
  return [firstSentences(texts[0], pairs), firstSentences(texts[1], pairs)];
}
