// Builds dist/: the library, the command and the worker as ES modules with shared chunks, the web page, the
// WebAssembly kernels and the engine for browsers. Bundling keeps start-up short, since few files have to be resolved and read.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleBrowser } from './bundle-browser.js';
import { inlineConstants } from './inline-constants.js';

async function bundleEngine(): Promise<void> {
  rmSync('dist/chunks', { recursive: true, force: true });
  await build({
    entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'workers/engine.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [inlineConstants],
    inject: ['scripts/start-up-path.ts'],
    logLevel: 'warning',
  });
}

const licenceOf = (name: string, file: string): string =>
  `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`;

async function bundleWebPage(): Promise<void> {
  await build({
    entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'style.css', 'pages/rating.tsx', 'pages/review-sheet.tsx'].map(
      (name) => `web/${name}`,
    ),
    outdir: 'dist/web',
    loader: { '.html': 'copy', '.svg': 'copy' },
    // The pages carry copies of these libraries, so they carry their licences.
    footer: { js: licenceOf('preact', 'LICENSE') + licenceOf('idb-keyval', 'LICENCE') },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome110', 'firefox115', 'safari16'],
    logLevel: 'warning',
  });
}

async function compileKernels(): Promise<void> {
  mkdirSync('dist/kernels', { recursive: true });
  const sources = existsSync('kernels') ? readdirSync('kernels').filter((name) => name.endsWith('.ts')) : [];
  for (const name of sources) {
    const source = `kernels/${name}`;
    const output = `dist/kernels/${name.replace(/\.ts$/, '.wasm')}`;
    if (existsSync(output) && statSync(output).mtimeMs > statSync(source).mtimeMs) continue;
    const { main: compile } = await import('assemblyscript/asc');
    const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory'];
    const { error, stderr } = await compile([source, '--outFile', output, ...flags]);
    if (error) throw new Error(`${source}: ${stderr.toString()}`);
  }
}

await bundleEngine();
await bundleWebPage();
await compileKernels();
await bundleBrowser();
