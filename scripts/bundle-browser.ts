// Builds dist/browser/: the entry point for pages, and a worker that holds the engine and the package's data.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { inlineConstants } from './inline-constants.js';

/** Translation needs these. Any other package serves training or files, and is left out. */
const PACKAGES = ['buffer', 'base64-js', 'ieee754', 'fflate', 'heap-js'];
const DATA_FOLDERS = ['data', 'data/languages', 'dist/kernels'];

const STAND_INS = resolve('src/browser/node-stand-ins.ts');

/** The modules are CommonJS, so that a name which they lack is undefined and not an error. */
const standIns: Plugin = {
  name: 'stand-ins',
  setup(build) {
    build.onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
      kind === 'entry-point' || PACKAGES.includes(path)
        ? undefined
        : { path: path.startsWith('node:') ? 'node' : 'package', namespace: 'stand-in' },
    );
    build.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: `module.exports = ${path === 'node' ? `{ ...require(${JSON.stringify(STAND_INS)}) }` : '{}'};`,
      resolveDir: '.',
    }));
  },
};

function packageFiles(): Record<string, string> {
  const files = DATA_FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  return Object.fromEntries(
    files.filter((file) => /\.(json|wasm)$/.test(file)).map((file) => [file, readFileSync(file, 'base64')]),
  );
}

/** The kernels must have been compiled. */
export async function bundleBrowser(): Promise<void> {
  const common: BuildOptions = {
    outdir: 'dist/browser',
    bundle: true,
    format: 'esm',
    target: ['chrome110', 'firefox115', 'safari16.4'],
    logLevel: 'warning',
  };
  const licences = PACKAGES.map((name) => `/*! ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/`);
  await build({ ...common, entryPoints: ['src/browser/index.ts'] });
  await build({
    ...common,
    entryPoints: ['src/browser/worker.ts'],
    plugins: [standIns, inlineConstants],
    inject: ['src/browser/globals.ts'],
    // One thread needs no shared memory, which a page has only if its server sends special headers.
    define: { SharedArrayBuffer: 'ArrayBuffer', PACKAGE_FILES: JSON.stringify(packageFiles()) },
    minify: true,
    footer: { js: licences.join('\n') },
  });
}
