// `translate --force` and `translate --lattice`.
import { readModel } from '../api/model-files.js';
import { UsageError } from '../core/errors.js';
import { nameOf } from '../formats/bytes.js';
import { readAllLines, unequalLinesError } from '../formats/lines.js';
import { parsePlf } from '../formats/plf.js';
import { openForcedDecoder } from '../search-modes/forced.js';
import { openLatticeDecoder } from '../search-modes/lattice.js';
import { writeOutput } from './output.js';

export interface SearchModeFlags {
  readonly model: string;
  readonly force?: string;
  readonly lattice?: boolean;
  readonly latticeWeight?: number;
  readonly plugin?: string[];
  readonly popLimit?: number;
  readonly encoding?: string;
  readonly json?: boolean;
  readonly out?: string;
}

const LATTICE_WEIGHT = 0.1;

export async function translateInMode(file: string, flags: SearchModeFlags): Promise<void> {
  const { force, plugin, popLimit, encoding } = flags;
  if (force === '-' && file === '-') throw new UsageError('the text and --force cannot both be standard input');
  const [model, lines] = [await readModel(flags.model), await readAllLines(file, { encoding })];
  let resultOf: (line: string, at: number) => string;
  if (force !== undefined) {
    const references = await readAllLines(force, { encoding });
    if (references.length !== lines.length) throw unequalLinesError([file, force], [lines.length, references.length]);
    const decode = await openForcedDecoder(model, plugin);
    resultOf = (line, at) => JSON.stringify(decode(line, references[at]));
  } else {
    const decode = await openLatticeDecoder(model, plugin, flags.latticeWeight ?? LATTICE_WEIGHT, { popLimit });
    resultOf = (line, at) => {
      const place = { file: nameOf(file), line: at + 1 };
      const translation = decode(parsePlf(line, place), place);
      return flags.json ? JSON.stringify(translation) : translation.text;
    };
  }
  function* results(): Generator<string> {
    for (const [at, line] of lines.entries()) yield `${resultOf(line, at)}\n`;
  }
  await writeOutput(results(), flags.out);
}
