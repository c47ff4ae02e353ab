// npm run bench -- [SECTION...] [--peers DIR] [--build DIR]... [--models DIR] [--runs N]
// Prints the main tables of docs/benchmarks.md. The other scripts in this folder are run by themselves.
import { parseArgs } from 'node:util';
import { messageOf } from '../src/core/errors.js';
import { search, translating } from './decoding.js';
import { quality } from './quality.js';
import { scale } from './scale.js';
import { sideBySide } from './side-by-side.js';
import { scratchFolder } from './support/data.js';
import type { BenchSettings } from './support/settings.js';
import { aligning, mosesTraining, training } from './training.js';

type Section = (settings: BenchSettings) => string | Promise<string>;

const USUAL: Readonly<Record<string, Section>> = { training, translating, search, aligning };
const SECTIONS: Readonly<Record<string, Section | undefined>> = {
  ...USUAL,
  quality,
  scale,
  'side-by-side': sideBySide,
  'moses-training': mosesTraining,
};

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      peers: { type: 'string' },
      build: { type: 'string', multiple: true, default: [] },
      models: { type: 'string' },
      runs: { type: 'string', default: '3' },
    },
  });
  const settings = {
    peers: values.peers,
    builds: values.build,
    models: values.models ?? scratchFolder(),
    runs: Number(values.runs),
  };
  for (const name of positionals.length > 0 ? positionals : Object.keys(USUAL)) {
    const section = SECTIONS[name];
    if (!section) throw new Error(`no section "${name}"; there are ${Object.keys(SECTIONS).join(', ')}`);
    console.log(`${await section(settings)}\n`);
  }
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 1;
}
