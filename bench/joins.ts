// The joins in real output, against model-labelled verdicts on the first sentences of the en-nb test set.
//   npx tsx bench/joins.ts MODEL [--show]
// The verdicts hold for one output only. When it changes, read it with --show and label it anew.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { joinScores } from '../src/compounds/merge/score.js';
import type { Translation } from '../src/engine/translation.js';
import { readAllLines } from '../src/formats/lines.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

interface Verdicts {
  readonly sentences: number;
  readonly sha256: string;
  /** Joins that Norwegian spelling would leave open, and spaces that it would close. All else was judged right. */
  readonly wrong: readonly string[];
  readonly missed: readonly string[];
}

const { values, positionals } = parseArgs({ options: { show: { type: 'boolean' } }, allowPositionals: true });
const verdicts = JSON.parse(readFileSync(join(import.meta.dirname, 'join-verdicts.json'), 'utf8')) as Verdicts;
const folder = scratchFolder();
const [stdin, stdout] = [join(folder, 'input'), join(folder, 'output')];
const sources = (await readAllLines(sharedFile('data/software/en-nb/test.en'))).slice(0, verdicts.sentences);
writeFileSync(stdin, sources.join('\n'));
runStep({ command: fugeCommand('translate', '--model', positionals[0], '--json'), stdin, stdout });
const translations = (await readAllLines(stdout)).map((line) => JSON.parse(line) as Translation);

function withJoinsShown({ text, compounds }: Translation): string {
  return compounds.reduce((shown, { text: whole, parts }) => shown.replace(whole, () => parts.join('+')), text);
}

const shown = translations.map(withJoinsShown).join('\n');
const sha256 = createHash('sha256').update(shown).digest('hex');
if (values.show) console.log(`${shown}\n\n${sha256}`);
else {
  if (sha256 !== verdicts.sha256) throw new Error('the output is not the one that was labelled');
  const made = translations.flatMap(({ compounds }) => compounds).reduce((sum, { parts }) => sum + parts.length - 1, 0);
  const right = made - verdicts.wrong.length;
  const scores = joinScores({ made, right, wanted: right + verdicts.missed.length });
  const row = [
    made,
    verdicts.wrong.length,
    verdicts.missed.length,
    ...Object.values(scores).map((score) => score.toFixed(3)),
  ];
  console.log(markdownTable(['Joins', 'Wrong', 'Missed', ...Object.keys(scores)], [row]));
}
