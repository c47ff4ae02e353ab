// A document beside its translation, as pairs of segments: by key where there are keys, and else by alignment.
import type { SegmentPair } from '../../core/corpus.js';
import { alignUnits } from '../../text/align-texts.js';
import type { LanguagePair } from '../units.js';
import type { Document } from './document.js';
import { MessageTranslator } from './messages.js';
import type { Message, Target } from './reading.js';
import type { Slot } from './segments.js';
import { NUMBERED_TAG } from './tagged-segment.js';

export interface TranslatedMessage {
  readonly message: Message;
  readonly target: Target | undefined;
}

export const keyOf = ({ context = '', key }: Message): string => `${context}\u0004${key}`;

export function slotsOf(message: Message, languages: LanguagePair): Slot[] {
  const walk = new MessageTranslator(languages);
  walk.message(message);
  return walk.slots;
}

/** The translation's text, with each tag under the number that the same markup has in the source. */
function withTagsOf(source: Slot, target: Slot): string {
  const free = (source.source.match(NUMBERED_TAG) ?? []).filter((tag) => !tag.startsWith('</'));
  const numbers = new Map<string, string>();
  return target.source.replace(NUMBERED_TAG, (tag, number: string) => {
    if (!tag.startsWith('</')) {
      const alike = free.filter((own) => own[1] === tag[1]);
      const twin = alike.find((own) => source.tagged.markupOf(own) === target.tagged.markupOf(tag)) ?? alike[0];
      if (twin) free.splice(free.indexOf(twin), 1);
      numbers.set(number, twin?.replace(/\D/g, '') ?? `${Number(number) + source.source.length}`);
    }
    return tag.replace(number, numbers.get(number) ?? number);
  });
}

/** Branch by branch. Where a translator broke the lines otherwise, a branch is one pair. */
export function pairsOfMessage({ message, target }: TranslatedMessage, { from, to }: LanguagePair): SegmentPair[] {
  if (!target) return [];
  const sources = slotsOf(message, { from, to });
  const targets = slotsOf({ ...message, ...target }, { from: to, to });
  return [...new Set(sources.map(({ branch }) => branch))].flatMap((branch) => {
    const [own, other] = [sources, targets].map((slots) => slots.filter((slot) => slot.branch === branch));
    if (own.length === other.length)
      return own.map((slot, at) => ({ source: slot.source, target: withTagsOf(slot, other[at]) }));
    const [source, text] = [own, other].map((slots) => slots.map((slot) => slot.source).join(' '));
    return other.length > 0 ? [{ source, target: text }] : [];
  });
}

/** The messages of a bilingual file, or those of a resource file with the `translation`'s of the same keys. */
export function translatedMessages(source: Document, translation?: Document): TranslatedMessage[] {
  const byKey = new Map(translation?.messages.map((message) => [keyOf(message), message]));
  return source.messages.map((message) => {
    const other = byKey.get(keyOf(message));
    return { message, target: other ? { pieces: other.pieces, spelt: other.spelt, finished: true } : message.target };
  });
}

/** The paragraphs of running text. */
export function alignedParagraphs(source: Document, translation: Document): (SegmentPair & { line?: number })[] {
  const [sources, targets] = [source, translation].map(({ segments }) => segments.map((segment) => segment.source));
  const slotOf = new Map(translation.slots.map((slot) => [slot.source, slot]));
  return alignUnits(sources, targets).map(({ first, source: text, target }) => {
    const other = text === sources[first] ? slotOf.get(target) : undefined;
    return {
      source: text,
      target: other ? withTagsOf(source.slots[first], other) : target,
      line: source.segments[first].line,
    };
  });
}
