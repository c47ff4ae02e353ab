import type { PhraseStore } from '../../decoder/phrase-store.js';
import type { Sentence } from '../../decoder/sentence.js';
import type { SourceSentence } from './source-sentence.js';

export type Offer = Pick<Sentence, 'extras' | 'admits'>;

/** Something that adds translation options to the phrase table's, or rules some out. */
export interface OptionSource {
  /** `earlier` holds what the sources before this one added. */
  offer(source: SourceSentence, store: PhraseStore, earlier: NonNullable<Offer['extras']>): Offer;
}

export function gatherOffers(sources: readonly OptionSource[], source: SourceSentence, store: PhraseStore): Offer {
  let extras: NonNullable<Offer['extras']> = [];
  const filters: NonNullable<Offer['admits']>[] = [];
  for (const optionSource of sources) {
    const offer = optionSource.offer(source, store, extras);
    if (offer.extras?.length) extras = extras.concat(offer.extras);
    if (offer.admits) filters.push(offer.admits);
  }
  if (filters.length <= 1) return { extras, admits: filters[0] };
  return { extras, admits: (phrase, start, end) => filters.every((admits) => admits(phrase, start, end)) };
}
