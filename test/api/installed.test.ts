// The package as users get it. Installing needs the registry and takes a while, so this runs in CI.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const ROOT = join(import.meta.dirname, '../..');
const { path, write } = scratchFolder();
// The settings that `npm test` exports describe this project, not the one being installed into.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd: string, command: string, args: string[], input = '') =>
  execFileSync(command, args, { cwd, env, input, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { bleu, loadModel, type Translation } from 'fuge-mt';
const model = await loadModel('model', { threads: 2 });
const { text }: Translation = await model.translate('Close a printer list');
await model.close();
console.log(text, bleu([text + ' i hver fil'], ['Lukk en skriverliste i hver fil']));
`;

function checkInstalled(name: string, specifier: string) {
  const project = path(name);
  write(`${name}/package.json`, '{"type": "module", "private": true}');
  write(`${name}/toy.tsv`, toyTsv(400));
  write(`${name}/program.ts`, PROGRAM);
  run(project, 'npm', ['install', '--prefer-offline', specifier]);
  const command = join(project, 'node_modules/.bin/fuge');
  run(project, command, ['train', 'toy.tsv', '--from', 'en', '--to', 'nb', '--out', 'model', '--threads', '2']);
  expect(run(project, command, ['translate', '--model', 'model', '--threads', '2'], 'Open a new menu\n')).toBe(
    'Åpne en ny meny\n',
  );
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  run(project, join(ROOT, 'node_modules/.bin/tsc'), [
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    ...types,
    'program.ts',
  ]);
  expect(run(project, process.execPath, ['program.js'])).toBe('Lukk en skriverliste 100\n');
}

describe('installed elsewhere', { timeout: 400_000 }, () => {
  if (!process.env.CI) return void it.skip('skipped: installs packages, so it runs only with CI=true');

  it('works from npm pack', () => {
    // Packing must not rebuild dist/ while other tests run from it, so a copy is packed.
    run(ROOT, 'git', ['clone', '--quiet', ROOT, path('copy')]);
    run(ROOT, 'ln', ['-s', join(ROOT, 'node_modules'), path('copy/node_modules')]);
    const tarball = run(path('copy'), 'npm', ['pack', '--silent']).trim().split('\n').at(-1)!;
    checkInstalled('packed', path('copy', tarball));
  });

  it('works from a git URL', () => {
    checkInstalled('cloned', `git+${pathToFileURL(ROOT).href}#${run(ROOT, 'git', ['rev-parse', 'HEAD']).trim()}`);
  });
});
