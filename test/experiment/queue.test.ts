import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CLI, fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { describeWithProgram } from '../support/needs.js';
import { readText, writeCountingPlugin, writeExperiment } from './support.js';

const scratch = scratchFolder();
const children = [];

function start(program, args) {
  const child = spawn(program, args, { env: { ...process.env, TMPDIR: scratch.path() } });
  children.push(child);
  let output = '';
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status, output }));
  const says = (text) =>
    new Promise((resolve, reject) => {
      for (const stream of streams) stream.on('data', () => output.includes(text) && resolve(undefined));
      void ended.then(() => reject(new Error(`it ended without saying "${text}": ${output}`)));
    });
  return { child, ended, says };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await new Promise((resolve) => server.close(resolve));
  return port;
}

describeWithProgram('redis-server', 'an experiment on a queue', () => {
  let address;
  let redis;
  const command = (...args) => start(process.execPath, [CLI, ...args, '--queue', address, '--threads', '1']);

  beforeAll(async () => {
    const port = await freePort();
    mkdirSync(scratch.path('redis'));
    const flags = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', scratch.path('redis')];
    redis = start('redis-server', flags);
    await redis.says('Ready to accept');
    address = `redis://127.0.0.1:${port}`;
  });
  afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

  it('gives the report of a local run, though a worker is killed in mid-job', async () => {
    const systems = { baseline: { compounds: 'off' }, module: { plugin: 'count.mjs', tuner: 'mira' } };
    const file = writeExperiment(scratch, 'toy', { seeds: 2, systems });
    writeCountingPlugin(scratch, 'toy', 'en');
    const flags = ['--allow-plugins', '--lock-seconds', '4'];
    const doomed = command('worker', ...flags);
    const experiment = command('experiment', file, '--out', scratch.path('queued'));
    await doomed.says('Started: ');
    doomed.child.kill('SIGKILL');
    expect((await doomed.ended).output).not.toContain('Finished');

    const worker = command('worker', ...flags);
    expect(await experiment.ended).toMatchObject({ status: 0 });
    worker.child.kill('SIGTERM');
    const { status, output } = await worker.ended;
    expect([status, output.match(/Finished: /g).length]).toEqual([0, 3]);

    expect(fuge(['experiment', file, '--out', scratch.path('local'), '--threads', '2']).status).toBe(0);
    for (const name of ['results.json', 'report.html', 'report.md', 'report.tex', 'report.csv', 'rating.html'])
      expect(readText(scratch.path('queued', name))).toBe(readText(scratch.path('local', name)));
  });

  it('runs no module from the queue unless the worker allows it', async () => {
    const file = writeExperiment(scratch, 'barred', { systems: { module: { plugin: 'count.mjs' } } });
    writeCountingPlugin(scratch, 'barred', 'ny');
    const worker = command('worker');
    const { status, output } = await command('experiment', file, '--out', scratch.path('barred/out')).ended;
    expect([status, output]).toEqual([1, expect.stringMatching(/fuge: module: on a worker: .*--allow-plugins/)]);
    worker.child.kill('SIGTERM');
    await worker.ended;
  });

  it('says so when the server is gone, and keeps the password to itself', async () => {
    redis.child.kill('SIGKILL');
    await redis.ended;
    const { status, stderr } = fuge(['worker', '--queue', address.replace('//', '//:secret@')]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^fuge: cannot reach Redis at 127.0.0.1:\d+: .*\n$/)]);
    expect(stderr).not.toContain('secret');
  });
});
