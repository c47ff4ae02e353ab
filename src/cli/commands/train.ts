import { Option, type Command } from 'commander';
import { train, type TrainResult } from '../../api/train.js';
import { counted } from '../../core/counted.js';
import { UsageError } from '../../core/errors.js';
import type { Scores } from '../../engine/model.js';
import { checkConfig, readConfig, type TrainConfig } from '../../pipeline/config.js';
import { refuseToOverwrite, withInputOptions } from '../input-options.js';
import { wholeNumber, withComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';
import { adviceOnUnknown } from '../unknown-words.js';

const both = ({ bleu, chrf }: Scores): string => `BLEU ${bleu.toFixed(2)}, chrF ${chrf.toFixed(2)}`;
const shellWord = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

function summary({ from, to, data, dev }: TrainResult, out: string, seconds: number): string {
  const own = data.pairs > 0 ? counted(data.pairs, 'pair') : data.basePairs ? 'no new pairs' : 'a dictionary';
  const material = data.basePairs ? `${own} on top of ${counted(data.basePairs, 'pair')}` : own;
  const copying = dev?.copying ? ` (copying the source: ${both(dev.copying)})` : '';
  const scores = dev ? `Dev scores on ${counted(dev.sentences, 'pair')}: ${both(dev)}${copying}\n` : '';
  return `Trained ${from} → ${to} from ${material} in ${seconds.toFixed(1)} s\n${scores}Next: fuge translate --model ${shellWord(out)} FILE\n`;
}

async function run(
  files: string[],
  { config: configFile, ...flags }: TrainConfig & { config?: string },
): Promise<void> {
  // Commander fills in `tune` whether or not --no-tune is given, and that must not outvote the file.
  const given = checkConfig({ ...flags, tune: flags.tune && undefined }, 'flags');
  const config = { ...(configFile === undefined ? {} : await readConfig(configFile)), ...given };
  const { out } = config;
  if (out === undefined) throw new UsageError('say where the model goes, with --out');
  await refuseToOverwrite(config.dropped, [...files, ...(config.dev ?? []), ...(config.background ?? [])]);
  const result = await train({ ...config, files, out, reporter: createReporter(config) });
  const has = { base: result.data.basePairs !== undefined, dictionary: config.dictionary !== undefined };
  const advice = adviceOnUnknown(result.dev?.unknown ?? 0, has).map((line) => `In the dev pairs, ${line}\n`);
  if (!config.quiet) await writeOutput([...advice, summary(result, out, process.uptime())]);
}

export function configure(command: Command): void {
  withComputeOptions(withInputOptions(command))
    .argument('[file...]', 'bilingual files or folders, or a line-parallel pair named by language')
    .option('--out <dir>', 'the model folder to write')
    .option('--base <dir>', 'a general model to put the pairs on top of; it is left as it is')
    .option('--background <file...>', 'pairs that count for less than your own')
    .option('--dev <file...>', 'pairs to tune on (default: held out from the data)')
    .option('--mono <file...>', 'more text in the target language')
    .option('--treebank <file...>', 'CoNLL-U treebank of the compounding language')
    .option('--lexicon <file...>', 'word list or Hunspell dictionary of the compounding language')
    .option('--dictionary <file...>', 'bilingual dictionary: TSV, TBX, FreeDict or Apertium .dix')
    .option('--patterns <file...>', 'your own transfer and term patterns')
    .option('--language <file...>', 'language profiles of your own')
    .option('--plugin <file...>', 'modules with your own features, splitter or merger')
    .option('--splits <file...>', 'your own cuts of compounds, as "fuge split" writes them')
    .option('--alignment <file>', 'your own word links, "0-0 1-2", a line for each pair')
    .option('--factors <file>', 'the target text with your own tags, "word|TAG", line for line')
    .option('--glossary <file...>', 'terms that must be obeyed')
    .addOption(new Option('--compounds <mode>', 'split and merge compounds (default: on)').choices(['on', 'off']))
    .option('--splitter <name>', 'how compounds are split')
    .option('--merger <name>', 'how compounds are merged')
    .option('--lm-order <n>', 'order of the language model (default: 3)', wholeNumber(1))
    .option('--tuner <name>', 'expected-bleu (default), mira or mert')
    .option('--no-tune', 'keep the default weights')
    .option('--fast', 'train and translate faster, at some cost in quality')
    .option('--config <file>', 'JSON file of settings; flags win over it')
    .action(run);
}
