// Legacy encodings. The libraries load on first use, so UTF-8 input never pays for them.
import { createRequire } from 'node:module';
import type IconvLite from 'iconv-lite';

const require = createRequire(import.meta.url);

export const WESTERN = 'windows-1252';
/** What spreadsheets offer as "CSV (Macintosh)" and "CSV (MS-DOS)" beside the Windows page. */
const WESTERN_PAGES = [WESTERN, 'macintosh', 'cp850'];
const SAMPLE_BYTES = 1 << 16;
/** The statistical detector is only trusted with this many bytes above ASCII, unless the script is not Latin. */
const MIN_EVIDENCE = 100;

export function iconv(): typeof IconvLite {
  return require('iconv-lite') as typeof IconvLite;
}

/** How many characters stand where no western text would put them. */
function oddities(text: string): number {
  const unheardOf = /[\uFFFD\u2500-\u25FFŒŸƒ†‡ˆ‰˜¯¸¨¦¤ÂÊÎÔÛËÏÌÒÙ]/g;
  const insideWord = /(?<=\p{L})[^\p{L}\p{ASCII}\s’´–—…·\u00AD](?=\p{L})|(?<=\p{Ll})(?!\p{ASCII})\p{Lu}/gu;
  return (text.match(unheardOf)?.length ?? 0) + (text.match(insideWord)?.length ?? 0);
}

/** The likeliest code page of bytes that are not UTF-8. Windows-1252 wins unless the text speaks against it. */
export function guessCodePage(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 256);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  let high = 0;
  let inRuns = 0;
  for (let i = 0; i < sample.length; i++) {
    if (sample[i] < 0x80) continue;
    high++;
    if (sample[i - 1] >= 0x80 && sample[i - 2] >= 0x80) inRuns++;
  }
  const scores = WESTERN_PAGES.map((page) => oddities(iconv().decode(sample, page)));
  const fewest = Math.min(...scores);
  const otherScript = inRuns >= 4 && inRuns * 3 > high;
  if (otherScript || (high >= MIN_EVIDENCE && fewest * 20 > high)) {
    const { analyse } = require('chardet') as typeof import('chardet');
    const usable = ({ name }: { name: string }): boolean =>
      iconv().encodingExists(name) &&
      !/^(utf|ascii)/i.test(name) &&
      !(otherScript && /8859-[129]$|125[024]/.test(name));
    const best = analyse(sample).find(usable)?.name.toLowerCase();
    if (best !== undefined && best !== 'iso-8859-1') return best;
  }
  return scores[0] * 10 <= high ? WESTERN : WESTERN_PAGES[scores.indexOf(fewest)];
}
