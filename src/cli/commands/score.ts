import type { Command } from 'commander';
import { readParallelLines } from '../../formats/lines.js';
import { bleu } from '../../metrics/bleu.js';
import { chrf } from '../../metrics/chrf.js';
import { writeOutput } from '../output.js';

async function score(files: string[], options: { ref: string[] }): Promise<void> {
  const texts = await readParallelLines([...files, ...options.ref]);
  const references = texts[0].map((_, line) => texts.slice(files.length).map((text) => text[line]));
  const rows = files.map((file, i) => ({ file, bleu: bleu(texts[i], references), chrf: chrf(texts[i], references) }));
  await writeOutput(rows.map((row) => `${row.file}\tBLEU ${row.bleu.toFixed(2)}\tchrF ${row.chrf.toFixed(2)}\n`));
}

export function configure(command: Command): void {
  command
    .argument('<hypothesis...>', 'translations, a segment a line')
    .requiredOption('--ref <file...>', 'reference translations, line for line')
    .action(score);
}
