// Any format that can be translated can be trained on: one bilingual file, or a document with its translation.
import { languagesOf } from '../../language/language.js';
import { sentencePairsOf } from '../../text/align-texts.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { Document } from '../documents/document.js';
import { FORMATS, type DocumentFormat } from '../documents/format-list.js';
import { alignedParagraphs, pairsOfMessage, translatedMessages } from '../documents/translated.js';
import { parseNeutralTags } from '../inline-codes.js';
import type { LanguagePair, ReadContext, Unit } from '../units.js';

const UNKNOWN_LANGUAGE = 'und';

async function open(
  input: Input,
  format: DocumentFormat,
  languages: LanguagePair,
  context: ReadContext,
): Promise<Document> {
  const { encoding, reporter } = context;
  return Document.open(await readBytes(input), { ...languages, format, fileName: nameOf(input), encoding, reporter });
}

const unitOf = (texts: readonly string[], line: number = 1, languages: readonly (string | undefined)[] = []): Unit => ({
  line,
  variants: texts.map((text, side) => ({
    content: parseNeutralTags(text),
    language: languages[side],
    original: side === 0,
  })),
});

function unitsOfMessages(
  source: Document,
  translation: Document | undefined,
  named?: readonly (string | undefined)[],
): Unit[] {
  return translatedMessages(source, translation).flatMap((translated) => {
    const { message, target } = translated;
    const pairs = pairsOfMessage(translated, source.job);
    return (pairs.length > 0 ? pairs : [{ source: '', target: '' }]).map((pair) => ({
      ...unitOf([pair.source, pair.target], message.line, named),
      key: message.key,
      unfinished: target?.finished === false,
    }));
  });
}

/** The file says which languages it has. One that may have many, as a string catalogue does, is read in those asked for. */
async function readBilingual(input: Input, format: DocumentFormat, context: ReadContext): Promise<Unit[]> {
  const [from = UNKNOWN_LANGUAGE, to = UNKNOWN_LANGUAGE] = context.expected;
  const quiet = { ...context, reporter: undefined };
  const first = await open(input, format, { from, to }, quiet);
  const own = first.languages;
  if (own.to === undefined) return unitsOfMessages(first, undefined, to === UNKNOWN_LANGUAGE ? [own.from] : [from, to]);
  const languages = { from: own.from ?? 'en', to: own.to };
  return unitsOfMessages(await open(input, format, languages, quiet), undefined, [languages.from, languages.to]);
}

/** `sides` are as a `Source` has them. */
export async function* readDocuments(
  format: DocumentFormat,
  sides: readonly (readonly Input[])[],
  context: ReadContext,
): AsyncGenerator<Unit[]> {
  if (sides.length === 1) return yield await readBilingual(sides[0][0], format, context);
  const [from, to] = context.expected;
  const source = await open(sides[0].at(-1)!, format, { from, to }, context);
  const translation = await open(sides[1].at(-1)!, format, { from: to, to }, context);
  if (FORMATS[format].kind === 'resource') return yield unitsOfMessages(source, translation);
  const languages = languagesOf({ from, to });
  yield alignedParagraphs(source, translation).flatMap((paragraph) => {
    const sentences = sentencePairsOf(paragraph, languages);
    return (sentences.length > 0 ? sentences : [paragraph]).map((pair) =>
      unitOf([pair.source, pair.target], paragraph.line),
    );
  });
}
