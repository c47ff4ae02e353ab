// Reads, tokenises and cleans a large TMX file as a stream. Run `npm run bundle` first.
//   npx tsx bench/large-tmx.ts [--megabytes 1024]
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readParallelLines } from '../src/formats/lines.js';
import { escapeXml } from '../src/formats/xml.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

const { values } = parseArgs({ options: { megabytes: { type: 'string', default: '1024' } } });
const megabytes = Number(values.megabytes);

/** A unit as translation tools export it. The round's number keeps repeated text from being a duplicate. */
function unit(source: string, target: string, round: number, hasCodes: boolean): string {
  const tuv = (language: string, text: string): string => {
    const content = `${escapeXml(text)} ${round}`;
    const seg = hasCodes ? `<bpt i="1" x="1">&lt;b&gt;</bpt>${content}<ept i="1">&lt;/b&gt;</ept>` : content;
    return `  <tuv xml:lang="${language}">\n    <seg>${seg}</seg>\n  </tuv>\n`;
  };
  const attributes = 'creationdate="20240101T120000Z" creationid="export" changedate="20240102T120000Z" usagecount="1"';
  const property = '  <prop type="x-Context">0, 0</prop>\n';
  return `<tu ${attributes}>\n${property}${tuv('en-US', source)}${tuv('nb-NO', target)}</tu>\n`;
}

async function writeMemory(file: string): Promise<number> {
  const names = ['train.en.gz', 'train.nb.gz'];
  const [sources, targets] = await readParallelLines(names.map((name) => sharedFile('data/software/en-nb', name)));
  const output = openSync(file, 'w');
  let size = writeSync(output, '<?xml version="1.0"?>\n<tmx version="1.4"><header srclang="en-US"/><body>\n');
  let round = 0;
  for (; size < megabytes * 2 ** 20; round++) {
    size += writeSync(output, sources.map((source, i) => unit(source, targets[i], round, i % 5 === 0)).join(''));
  }
  writeSync(output, '</body></tmx>\n');
  closeSync(output);
  return round * sources.length;
}

const file = join(scratchFolder(), 'large.tmx');
const units = await writeMemory(file);
const { seconds, cpuSeconds, peakMegabytes } = runStep({ command: fugeCommand('convert', file, '--clean', '--quiet') });
const row = [megabytes, units, seconds.toFixed(1), cpuSeconds?.toFixed(1), peakMegabytes];
console.log(markdownTable(['File (MB)', 'Units', 'Seconds', 'CPU seconds', 'Peak memory (MB)'], [row]));
