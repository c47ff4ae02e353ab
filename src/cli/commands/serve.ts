import { Option, type Command } from 'commander';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { createReporter } from '../terminal-reporter.js';

/** LibreTranslate's, which its clients assume. */
const DEFAULT_PORT = 5000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

interface Flags extends ComputeOptions {
  readonly model: string[];
  readonly port: number;
  readonly host: string;
  readonly apiKey?: string;
  readonly allowHost?: string[];
  readonly allowOrigin?: string[];
  readonly readOnly?: boolean;
  readonly glossary?: string[];
  readonly plugin?: string[];
}

/** Only the first signal is caught, so a second ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

async function run({ model, plugin, ...flags }: Flags): Promise<void> {
  const { TranslationServer } = await import('../../server/server.js');
  const reporter = createReporter(flags);
  const server = await TranslationServer.start({ ...flags, models: model, plugins: plugin, reporter });
  const stopped = stopSignal();
  for (const { name, from, to } of server.models) reporter.note(`Serving ${name} (${from} to ${to})`);
  process.stdout.write(`${server.url}\n`);
  await stopped;
  reporter.note('Finishing the requests in flight');
  await server.close();
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .requiredOption('--model <dir...>', 'the model folders')
    .option('--port <n>', 'the port, or 0 for any free one', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on; any but loopback needs a key', '127.0.0.1')
    .addOption(new Option('--api-key <key>', 'the key that clients must send').env('FUGE_API_KEY'))
    .option('--allow-host <name...>', 'names by which the server is reached, as through a proxy')
    .option('--allow-origin <origin...>', 'sites whose pages may call the server')
    .option('--read-only', 'take no corrections or suggestions')
    .option('--glossary <file...>', 'terms that must be obeyed')
    .option('--plugin <file...>', 'modules of your own that the models were trained with')
    .action(run);
}
