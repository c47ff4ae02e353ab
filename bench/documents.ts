// Whether the time to read and write a document grows linearly, with an engine that costs nothing.
//   npx tsx bench/documents.ts
import { translateDocument, type DocumentFormat } from '../src/formats/documents/index.js';
import { BILINGUAL, PROSE, RESOURCES } from '../test/formats/documents/samples.js';
import { markdownTable } from './support/markdown.js';

const SIZES = [2000, 20_000];

async function secondsFor(format: DocumentFormat, file: string): Promise<number> {
  const start = performance.now();
  const translate = async (segments: string[]): Promise<string[]> => segments.map((segment) => `${segment} again`);
  await translateDocument(Buffer.from(file), { format, from: 'en', to: 'nb', translate });
  return (performance.now() - start) / 1000;
}

const rows: string[][] = [];
for (const [format, sample] of Object.entries({ ...RESOURCES, ...BILINGUAL, ...PROSE })) {
  const seconds: number[] = [];
  // The first run only warms the code up.
  for (const size of [SIZES[0], ...SIZES]) {
    const texts = Array.from({ length: size }, (_, at) => `Open the file number ${at} in a new window`);
    seconds.push(await secondsFor(format as DocumentFormat, sample(texts)));
  }
  rows.push([format, ...seconds.slice(1).map((time) => time.toFixed(2)), (seconds[2] / seconds[1]).toFixed(1)]);
}
console.log(markdownTable(['Format', ...SIZES.map((size) => `${size} strings, s`), 'Ratio'], rows));
