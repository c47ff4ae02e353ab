// Digests of what results depend on besides their settings: the program, the data files and the user's modules.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { DataError, fileError } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { isRegularFile } from '../formats/input-files.js';
import { splitLanguagePrefix } from '../language/codes.js';
import { digest } from './cache.js';

/** The entry points name their chunks by content, so they stand for all of the code. */
const PROGRAM_FILES = ['dist/cli.js', 'dist/worker.js', 'dist/kernels', 'data/languages'];
const RELATIVE_PATH = /(?<=['"`])\.\.?\/[^'"`\n]+(?=['"`])/g;

async function digestOfPath(path: string, visited: Set<string> = new Set()): Promise<string> {
  const kind = await stat(path);
  if (kind.isDirectory()) {
    const real = await realpath(path);
    if (visited.has(real)) return '';
    visited.add(real);
    const members: string[] = [];
    for (const name of (await readdir(path)).filter((name) => !name.startsWith('.')).sort())
      members.push(name, await digestOfPath(join(path, name), visited).catch(() => 'unreadable'));
    return digest(members);
  }
  if (!kind.isFile()) throw new DataError('an experiment needs files that can be read twice', { file: path });
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

export async function programFingerprint(): Promise<string> {
  const tables = (await readdir(packageFile('data'))).filter((name) => name.endsWith('.json')).sort();
  const paths = [...PROGRAM_FILES, ...tables.map((name) => `data/${name}`)];
  return digest(await Promise.all(paths.map((path) => digestOfPath(packageFile(path)))));
}

export class FileDigests {
  private readonly known: Map<string, string> = new Map();

  /** The paths count too, since they can say what language a file is in. */
  async of(paths: readonly string[] = []): Promise<string[]> {
    const digests: string[] = [];
    for (const path of paths) {
      const { file } = splitLanguagePrefix(path, []);
      const hunspellPartner = file.replace(/\.(dic|aff)$/i, (ending) => (/dic/i.test(ending) ? '.aff' : '.dic'));
      digests.push(path, await this.ofFile(file));
      if (hunspellPartner !== file && existsSync(hunspellPartner)) digests.push(await this.ofFile(hunspellPartner));
    }
    return digests;
  }

  private async ofFile(file: string): Promise<string> {
    const found =
      this.known.get(file) ??
      (await digestOfPath(file).catch((error: unknown): never => {
        throw fileError(error, file);
      }));
    this.known.set(file, found);
    return found;
  }
}

/** Files that can be written out elsewhere. Paths are relative to a folder that holds them all, with `/` in them. */
export interface FileBundle {
  readonly entries: readonly string[];
  readonly files: readonly { readonly path: string; readonly bytes: Uint8Array }[];
}

/** The files, and every file that a script among them names by a path that starts with `./` or `../`. */
export async function bundleFiles(entries: readonly string[] = []): Promise<FileBundle> {
  const contents = new Map<string, Uint8Array>();
  const add = async (file: string): Promise<void> => {
    if (contents.has(file)) return;
    const content = await readFile(file).catch((error: unknown) => Promise.reject(fileError(error, file)));
    contents.set(file, new Uint8Array(content));
    for (const [named] of /\.[cm]?[jt]s$/.test(file) ? content.toString().matchAll(RELATIVE_PATH) : []) {
      const path = resolve(dirname(file), named);
      if (await isRegularFile(path)) await add(path);
    }
  };
  for (const entry of entries) await add(entry);
  let root = dirname(entries[0] ?? '');
  for (const file of contents.keys()) while (relative(root, file).startsWith(`..${sep}`)) root = dirname(root);
  const within = (file: string): string => relative(root, file).replaceAll(sep, '/');
  return {
    entries: entries.map(within),
    files: Array.from(contents, ([file, bytes]) => ({ path: within(file), bytes })),
  };
}
