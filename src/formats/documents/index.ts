// Documents come back in their own format with only the text changed. Their code is loaded when it is first used.
import type { Document, OpenOptions, Translate } from './document.js';

export type { Document, OpenOptions, Segment, Translate, WriteOptions } from './document.js';
export { detectDocumentFormat, DOCUMENT_EXTENSIONS, DOCUMENT_FORMATS, type DocumentFormat } from './format-list.js';
export type { Provenance, SegmentOrigin, SegmentTranslation } from './provenance.js';

export interface DocumentOptions extends OpenOptions {
  readonly translate: Translate;
}

export async function openDocument(bytes: Uint8Array, options: OpenOptions): Promise<Document> {
  return (await import('./document.js')).Document.open(bytes, options);
}

export async function translateDocument(bytes: Uint8Array, options: DocumentOptions): Promise<Uint8Array> {
  const { translateSlots } = await import('./document.js');
  const document = await openDocument(bytes, options);
  return document.write(await translateSlots(document.slots, options.translate));
}
