import type { Command } from 'commander';
import { readModel } from '../../api/model-files.js';
import { Checker } from '../../checks/checker.js';
import { TermCheck } from '../../checks/terms.js';
import { counted } from '../../core/counted.js';
import { describePlace, UsageError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import type { Warning } from '../../core/warning.js';
import { withoutMnemonics } from '../../corpus/cleaning-rules.js';
import { detectLanguages, readPairs, type Pair } from '../../formats/pairs.js';
import { readTermbases } from '../../formats/termbase/read-termbase.js';
import type { LanguagePair } from '../../formats/units.js';
import { sameLanguage } from '../../language/codes.js';
import { languagesOf } from '../../language/language.js';
import { CorrectionStore } from '../../memory/store.js';
import type { ModelData } from '../../pipeline/components.js';
import type { InputOptions } from '../input-options.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

/** Pairing the words and numbers of two texts takes time by the square of their length. */
const MAX_CHARACTERS = 20_000;

interface Flags extends InputOptions, ComputeOptions {
  readonly model?: string;
  readonly glossary?: string[];
  readonly ignore?: string[];
  readonly json?: boolean;
}

async function languagesFor(files: string[], flags: Flags, model: ModelData | undefined): Promise<LanguagePair> {
  if (!model) return detectLanguages(files, flags);
  const { from = model.from, to = model.to } = flags;
  if (sameLanguage(from, model.from) && sameLanguage(to, model.to)) return { from, to };
  throw new UsageError(`the model translates ${model.from} → ${model.to}, not ${from} → ${to}`);
}

async function checkerFor(
  pair: LanguagePair,
  flags: Flags,
  model: ModelData | undefined,
  reporter: Reporter,
): Promise<Checker> {
  const languages = model?.parts.languages ?? languagesOf(pair);
  const learned = flags.model === undefined ? [] : await new CorrectionStore(flags.model).entries();
  const given = await readTermbases(flags.glossary ?? [], { ...pair, reporter });
  const terms = [model?.parts.glossary ?? [], learned.filter(({ kind }) => kind === 'term'), given];
  return new Checker(languages, model, new TermCheck(terms.flat(), languages.source));
}

function warningsFor({ source, target, mayHaveMnemonics }: Pair, checker: Checker): Warning[] {
  if (source === '' && target === '') return [];
  if (target === '') return [{ kind: 'omission', message: 'The translation is empty' }];
  if (Math.max(source.length, target.length) > MAX_CHARACTERS)
    return [{ kind: 'unchecked', message: `Not checked: it is longer than ${MAX_CHARACTERS} characters` }];
  const [given, found] = mayHaveMnemonics ? withoutMnemonics(source, target) : [source, target];
  return checker.checkTexts(given, found);
}

function show({ file, line, key, source, target }: Pair, warnings: readonly Warning[], json?: boolean): string {
  if (json)
    return warnings
      .map((warning) => `${JSON.stringify({ file, key: key ?? String(line), ...warning, line, source, target })}\n`)
      .join('');
  const lines = warnings.map(({ kind, message }) => `${describePlace({ file, line })}: ${kind}: ${message}\n`);
  return `${lines.join('')}  ${source}\n  ${target}\n`;
}

async function check(files: string[], flags: Flags): Promise<void> {
  const reporter = createReporter(flags);
  const model = flags.model === undefined ? undefined : await readModel(flags.model);
  const languages = await languagesFor(files, flags, model);
  const checker = await checkerFor(languages, flags, model, reporter);
  let [checked, warned] = [0, 0];
  async function* report(): AsyncGenerator<string> {
    for await (const pairs of readPairs(files, { ...flags, ...languages, reporter })) {
      for (const pair of pairs) {
        const warnings = warningsFor(pair, checker).filter(({ kind }) => !flags.ignore?.includes(kind));
        checked++;
        if (warnings.length === 0) continue;
        warned++;
        yield show(pair, warnings, flags.json);
      }
    }
  }
  await writeOutput(report());
  reporter.note(`Checked ${counted(checked, 'pair')}: ${warned} with warnings`);
  if (warned > 0) process.exitCode = 1;
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('<file...>', 'bilingual files or folders; - is standard input')
    .option('--model <dir>', 'a model, whose words and terms let the checks see more')
    .option('--glossary <file...>', 'terms that must be obeyed')
    .option('--ignore <kind...>', 'leave out warnings of these kinds')
    .option('--from <language>', "source language (default: the model's, or as the files say)")
    .option('--to <language>', "target language (default: the model's, or as the files say)")
    .option('--encoding <name>', 'encoding of files that have no byte-order mark (default: detected)')
    .option('--skip-broken', 'warn of a file that cannot be read, and go on')
    .option('--json', 'a JSON object for each warning')
    .action(check);
}
