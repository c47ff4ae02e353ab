// The server on loopback: latency when idle, throughput against the command line, memory, and fairness.
// Usage: npx tsx bench/server.ts [--model DIR] [--seconds 60] [--clients 50] [--threads 2]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { readAllLines } from '../src/formats/lines.js';
import { readManifest } from '../src/model/manifest.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

const WEBLATE_BATCH = 20;
const HUGE_SEGMENTS = 50_000;
const PROBES = 100;

const text = (value: string): { type: 'string'; default: string } => ({ type: 'string', default: value });
const { values } = parseArgs({
  options: { model: text(''), seconds: text('60'), clients: text('50'), threads: text('2') },
});
const [seconds, clients] = [Number(values.seconds), Number(values.clients)];
const scratch = scratchFolder();
const data = (name: string): string => sharedFile('data', 'software', 'en-nb', name);
const model = values.model || join(scratch, 'model');
if (!values.model)
  runStep({
    command: fugeCommand(
      'train',
      data('train.en.gz'),
      data('train.nb.gz'),
      '--from',
      'en',
      '--to',
      'nb',
      '--out',
      model,
    ),
  });
const { from: source, to: target } = readManifest(model);
const sentences = await readAllLines(data('test.en'));
const flags = ['--model', model, '--threads', values.threads, '--quiet'];
const slice = (start: number, length: number): string[] =>
  Array.from({ length }, (_, index) => sentences[(start + index) % sentences.length]);

/** Sentences a second, with start-up taken off. */
function commandLineRate(count: number): number {
  const [empty, full] = [1, count].map((length) => {
    writeFileSync(join(scratch, 'input.txt'), slice(0, length).join('\n'));
    return runStep({ command: fugeCommand('translate', join(scratch, 'input.txt'), ...flags) }).seconds;
  });
  return count / (full - empty);
}

const [program, ...args] = fugeCommand('serve', ...flags, '--port', '0');
const server = spawn(program, args, {
  stdio: ['ignore', 'pipe', 'inherit'],
  env: { ...process.env, FUGE_API_KEY: '' },
});
process.once('exit', () => server.kill('SIGKILL'));
const url = `${String((await once(server.stdout, 'data'))[0]).trim()}/translate`;
const agent = new Agent({ keepAlive: true });

function translate(q: string[], signal?: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    request(url, { method: 'POST', agent, signal, headers: { 'content-type': 'application/json' } }, (response) =>
      json(response).then(
        (answer) => resolve((answer as { translatedText?: string[] }).translatedText?.length === q.length),
        () => resolve(false),
      ),
    )
      .on('error', () => resolve(false))
      .end(JSON.stringify({ q, source, target }));
  });
}

const megabytes = (): number => Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024);

async function load(batch: number): Promise<{ rate: number; errors: number; memory: string }> {
  const started = performance.now();
  let [sent, errors] = [0, 0];
  const client = async (): Promise<void> => {
    while (performance.now() - started < seconds * 1000) {
      const q = slice(sent, batch);
      sent += batch;
      if (!(await translate(q))) errors++;
    }
  };
  const samples = [1, 2, 3, 4].map((quarter) => sleep(quarter * seconds * 250).then(megabytes));
  await Promise.all(Array.from({ length: clients }, client));
  const rate = ((sent - errors * batch) * 1000) / (performance.now() - started);
  return { rate, errors, memory: (await Promise.all(samples)).join(', ') };
}

async function latency(): Promise<string[]> {
  const times: number[] = [];
  for (const sentence of sentences.filter(({ length }) => length >= 25 && length <= 60).slice(0, PROBES)) {
    const started = performance.now();
    if (!(await translate([sentence]))) throw new Error(`no translation of "${sentence}"`);
    times.push(performance.now() - started);
  }
  times.sort((a, b) => a - b);
  return [0.5, 0.95].map((share) => times[Math.floor(share * times.length)].toFixed(1));
}

const fresh = await latency();
const [single, batched] = [await load(1), await load(WEBLATE_BATCH)];
const idle = await latency();
const leave = new AbortController();
let hugeEnded = false;
void translate(slice(0, HUGE_SEGMENTS), leave.signal).then(() => (hugeEnded = true));
await sleep(300);
const busy = await latency();
if (hugeEnded) throw new Error('the huge request ended before the others were timed');
leave.abort();
agent.destroy();
server.kill();
await once(server, 'exit');
// As much work as the server did, so that both are equally warm.
const baseline = commandLineRate(Math.round(batched.rate * seconds));

const row = (name: string, { rate, errors, memory }: typeof single): (string | number)[] => [
  `${clients} clients, ${name}`,
  Math.round(rate),
  `${Math.round((100 * rate) / baseline)}%`,
  errors,
  memory,
];
console.log(
  markdownTable(
    [`${seconds} s, ${values.threads} threads`, 'Sentences/s', 'Of the command line', 'Errors', 'MB at each quarter'],
    [
      ['fuge translate', Math.round(baseline)],
      row('1 sentence a request', single),
      row(`${WEBLATE_BATCH} a request`, batched),
    ],
  ),
);
console.log(
  `\n${markdownTable(
    ['A sentence of 25 to 60 characters', 'Median ms', '95th percentile ms'],
    [
      ['Just started', ...fresh],
      ['Idle', ...idle],
      [`During a request of ${HUGE_SEGMENTS.toLocaleString('en')} sentences`, ...busy],
    ],
  )}`,
);
