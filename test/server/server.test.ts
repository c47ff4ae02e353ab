import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { translate as clientTranslate } from 'libretranslate';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { packageFile } from '../../src/core/package-files.js';
import { silentReporter } from '../../src/core/reporter.js';
import { parseFields } from '../../src/server/body.js';
import type { ServerOptions, TranslationServer } from '../../src/server/server.js';
import { explanation, termResult } from '../../src/server/shapes.js';
import { CLI } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';
import { ask, formOf, start, statusWith, trainToy } from './support.js';

const scratch = scratchFolder();
const pair = { source: 'en', target: 'nb' };
const PATIENT = { timeout: 60_000, interval: 20 };
const many = (count: number) => toyPairs(count, 7).map(([source], index) => `${source} ${index}`);
let server: TranslationServer;
let nb: string;

const call = (path: string, body?: object, init?: RequestInit) => ask(server.url + path, body, init);
const translated = async (q: unknown, more = {}, { url } = server) =>
  (await ask(`${url}/translate`, { q, ...pair, ...more })).json.translatedText;
const queued = async ({ url } = server) => (await ask(`${url}/health`)).json.queued;
async function another(options: Partial<ServerOptions>, folder = nb) {
  const own = await start([folder], options);
  onTestFinished(() => own.close());
  return own;
}

beforeAll(async () => {
  nb = await trainToy(scratch, 'nb');
  const da = await trainToy(scratch, 'da', toyTsv(60).replace('nb', 'da').replaceAll('Åpne', 'Åbn'), 'da');
  server = await start([nb, da], { allowOrigin: ['https://cat.example'] });
});
afterAll(() => server.close());

describe('the LibreTranslate protocol', () => {
  it('serves a third-party client', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(await clientTranslate({ query: 'Open a file', target: 'nb', apiurl: server.url })).toBe('Åpne en fil');
  });

  it('gives each of many short requests its own answer', async () => {
    const numbers = Array.from({ length: 60 }, (_, index) => index + 2);
    const answers = await Promise.all(numbers.map((n) => translated([`Open a menu ${n}`, `Close a menu ${n}`])));
    expect(answers).toEqual(numbers.map((n) => [`Åpne en meny ${n}`, `Lukk en meny ${n}`]));
  });

  it('takes lists, forms, regional codes and several models', async () => {
    expect(await translated(['Open a file', '', 'Show a list\r\n\nOpen a menu'])).toEqual([
      'Åpne en fil',
      '',
      'Vis en liste\r\n\nÅpne en meny',
    ]);
    const fields = { q: 'Open a file\r\nShow a list', source: 'en_GB', target: 'no', api_key: '' };
    for (const body of [new URLSearchParams(fields), formOf(fields)])
      expect((await call('/translate/', body)).json).toEqual({ translatedText: 'Åpne en fil\nVis en liste' });
    expect(await translated('Open a file', { target: 'da' })).toMatch(/^Åbn en/);
    expect((await call('/languages')).json).toMatchObject([
      { code: 'en', targets: ['nb', 'da'] },
      { code: 'nb', targets: [] },
      { code: 'da' },
    ]);
  });

  it("answers Weblate's probe, and keeps its masks in order", async () => {
    expect(await translated(['test'], { target: 'de', api_key: null })).toEqual(['test']);
    expect((await call('/translate', { q: 'file', source: 'en', target: 'de' })).status).toBe(400);
    expect(await translated('[X0X]Delete a file[X16X] or [X24X]')).toBe('[X0X]Slett en fil[X16X] eller [X24X]');
  });

  it('translates HTML, lists alternatives and detects languages', async () => {
    const html = (text: string) => `<meta charset="latin1"><p title="">${text}</p><script>file</script>`;
    expect(await translated(html('Open a <b>file</b>'), { format: 'html' })).toBe(html('Åpne en <b>fil</b>'));
    const long = `<!--${'x'.repeat(30_000)}-->`;
    expect(await translated(`${long}Open a file`, { format: 'html' })).toBe(`${long}Åpne en fil`);
    const { json } = await call('/translate', {
      q: ['every printer list'],
      source: 'auto',
      target: 'nb',
      alternatives: 1,
    });
    expect(new Set([...json.translatedText, ...json.alternatives[0]]).size).toBe(2);
    expect(json.detectedLanguage).toEqual([{ language: 'en', confidence: 100 }]);
    expect((await call('/detect', { q: 'Åpne en ny mappe' })).json[0].language).toBe('nb');
  });

  it('translates files, and serves them only as downloads', async () => {
    for (const [name, content, expected] of [
      ['på.html', '<meta charset="utf-8"><p>Open a file</p>', '<p>Åpne en fil</p>'],
      ['a.txt', Buffer.from('\ufeffOpen a file\n', 'utf16le'), 'Åpne en fil\n'],
    ] as const) {
      const { json } = await call('/translate_file', formOf({ ...pair, file: new File([content], name) }));
      const response = await fetch(json.translatedFileUrl);
      expect(response.headers.get('content-disposition')).toMatch(/^attachment.*\.nb\./);
      expect(await response.text()).toContain(expected);
    }
    const broken = await call('/translate_file', formOf({ ...pair, file: new File(['{"a": '], 'a.json') }));
    expect([broken.status, broken.json.error]).toEqual([400, expect.stringMatching(/^a\.json/)]);
  });

  it('passes brackets through, and outlives bad requests', async () => {
    for (const body of [
      { ...pair, q: '' },
      { ...pair, q: [] },
      { ...pair, q: [1] },
      { q: 'a' },
      { ...pair, q: 'a', format: 'pdf' },
      [],
    ])
      expect(await call('/translate', body)).toMatchObject({ status: 400, json: { error: expect.any(String) } });
    for (const type of ['application/json', 'multipart/form-data; boundary=x', 'multipart/form-data'])
      expect((await call('/translate', {}, { body: '{"q', headers: { 'content-type': type } })).status).toBe(400);
    expect((await call('/translate')).status).toBe(405);
    expect((await call('/package.json')).status).toBe(404);
    expect(await translated('x [] y ((( z')).toBe('x [] y ((( z');
  });

  it('reads any form as it was written', () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: 'grapheme' }), async (q) => {
        expect(await parseFields('', Buffer.from(String(new URLSearchParams({ q }))))).toEqual({ q });
      }),
    ));
});

describe('our own routes', () => {
  it('uses a suggestion at once, and forgets it', async () => {
    const q = 'Close a zorble';
    expect((await call('/suggest', { ...pair, q, s: 'Steng en sorbel' })).json).toEqual({ success: true });
    expect(await translated(q)).toBe('Steng en sorbel');
    const { json: entries } = await call('/api/corrections');
    expect((await call('/api/corrections', { entries }, { method: 'DELETE' })).json).toEqual({ removed: 1 });
    expect(await translated(q)).toBe('Lukk en zorble');
  });

  it('explains and ranks terms in the shapes that OpenAPI gives', async () => {
    const [line] = (await call('/api/explain', { q: 'Show a zorble' })).json;
    expect(explanation.parse(line).unknown).toEqual(['zorble']);
    expect((await call('/api/explain', { q: 'a', weights: { nonesuch: [1] } })).status).toBe(400);
    const [term] = (await call('/api/terms', { terms: ['colour table'] })).json;
    expect(termResult.parse(term).candidates[0].text).toBe('fargetabell');
    const { paths } = (await call('/openapi.json')).json;
    expect(Object.keys(paths['/api/corrections'])).toEqual(['get', 'post', 'delete', 'patch']);
    expect(paths['/api/term-sheet'].post.requestBody.content['multipart/form-data'].schema.properties.file.format).toBe(
      'binary',
    );
  });
});

describe('safe defaults', () => {
  it('refuses foreign hosts and pages, unless they are named', async () => {
    const url = `${server.url}/api/models`;
    for (const headers of [
      { host: 'other.example' },
      { origin: 'https://other.example' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
    ])
      expect(await statusWith(url, headers)).toBe(403);
    expect(await statusWith(url, { origin: server.url })).toBe(200);
    const { headers } = await ask(url, undefined, { headers: { origin: 'https://cat.example' } });
    expect(headers.get('access-control-allow-origin')).toBe('https://cat.example');
  });

  it('needs a key beyond loopback, checks it, and can be read-only', async () => {
    await expect(start([scratch.path('absent')], { host: '0.0.0.0' })).rejects.toThrow(/needs a key/);
    const { url } = await another({ apiKey: 'sesame', readOnly: true });
    const status = async (path: string, api_key?: string) =>
      (await ask(url + path, { ...pair, q: 'a', s: 'b', api_key })).status;
    expect([
      await status('/translate'),
      await status('/translate', 'no'),
      await status('/translate', 'sesame'),
    ]).toEqual([400, 403, 200]);
    expect(await status('/suggest', 'sesame')).toBe(403);
    expect((await ask(`${url}/languages`)).status).toBe(200);
    expect(await statusWith(`${url}/api/models`, { authorization: 'Bearer sesame' })).toBe(200);
  });

  it('answers 413 past a limit, and lets a burst wait', async () => {
    for (const q of ['a'.repeat(10_001), 'a\n'.repeat(100_001), 'a\n'.repeat(2 ** 21)])
      expect((await call('/translate', { ...pair, q })).status).toBe(413);
    const burst = await Promise.all(Array.from({ length: 100 }, () => translated('Open a file')));
    expect(new Set(burst)).toEqual(new Set(['Åpne en fil']));
  });

  it('serves others during a huge request, answers 429 when full, and drops the work of those who leave', async () => {
    const own = await another({ limits: { queuedRequests: 2 } });
    const jobs = vi.spyOn(own.models[0].open.engines, 'run');
    const leave = new AbortController();
    const huge = () =>
      ask(`${own.url}/translate`, { ...pair, q: many(30_000) }, { signal: leave.signal }).catch(() => 'left');
    const first = huge();
    await vi.waitFor(() => expect(jobs).toHaveBeenCalled(), PATIENT);
    expect(await translated('Open a file', {}, own)).toBe('Åpne en fil');
    const second = huge();
    await vi.waitFor(async () => expect(await queued(own)).toBe(2), PATIENT);
    expect((await ask(`${own.url}/translate`, { ...pair, q: 'a' })).status).toBe(429);
    leave.abort();
    expect(await Promise.all([first, second])).toEqual(['left', 'left']);
    await vi.waitFor(async () => expect(await queued(own)).toBe(0), PATIENT);
    // Either request alone is over 2,000 jobs.
    expect(jobs.mock.calls.length).toBeLessThan(2000);
  });
});

describe('staying up', () => {
  it('picks up a retrained model without dropping a request, and ignores a damaged one', async () => {
    cpSync(nb, scratch.path('live'), { recursive: true });
    const warn = vi.fn();
    const own = await another({ reporter: { ...silentReporter, warn } }, scratch.path('live'));
    const retrained = trainToy(scratch, 'live', toyTsv(100).replaceAll('Åpne', 'Start'));
    const seen = new Set();
    await vi.waitFor(async () => {
      for (const text of await Promise.all([1, 2, 3].map(() => translated('Open a file', {}, own)))) seen.add(text);
      expect(seen.size).toBeGreaterThan(1);
    }, PATIENT);
    await retrained;
    expect([...seen]).toEqual(['Åpne en fil', 'Start en fil']);
    writeFileSync(scratch.path('live', 'manifest.json'), '{');
    await vi.waitFor(() => expect(warn).toHaveBeenCalledWith(expect.stringMatching(/still serving/)), PATIENT);
    expect(await translated('Open a file', {}, own)).toBe('Start en fil');
  });

  it('replaces a dead worker, and fails only the request that kills it', async () => {
    const workerFile = scratch.write(
      'worker.mjs',
      `import { parentPort } from 'node:worker_threads';
       import ${JSON.stringify(pathToFileURL(packageFile('dist', 'worker.js')))};
       parentPort.on('message', ({ input }) => input?.input?.segments?.includes('fatal') && process.exit(1));`,
    );
    const own = await another({ workerFile });
    const answers = await Promise.all(
      ['fatal', 'Open a file', 'Show a list'].map((q) => ask(`${own.url}/translate`, { ...pair, q })),
    );
    expect(answers.map(({ status }) => status)).toEqual([500, 200, 200]);
    expect((await ask(`${own.url}/health`)).json.status).toBe('ok');
  });

  it('finishes requests in flight when the command is stopped', async () => {
    const child = spawn(process.execPath, [CLI, 'serve', '--model', nb, '--port', '0', '--threads', '1']);
    onTestFinished(() => void child.kill('SIGKILL'));
    const exited = once(child, 'exit');
    const own = { url: String((await once(child.stdout, 'data'))[0]).trim() } as TranslationServer;
    const answer = translated(many(300), {}, own);
    await vi.waitFor(async () => expect(await queued(own)).toBe(1), PATIENT);
    child.kill('SIGTERM');
    expect(await answer).toHaveLength(300);
    expect(await exited).toEqual([0, null]);
  });
});
