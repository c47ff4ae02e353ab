// From what the user names to a list of files whose formats are known.
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, fileError } from '../core/errors.js';
import { languageOfPath, splitLanguagePrefix, stemOfPath } from '../language/codes.js';
import { nameOf, readBytes, type Input } from './bytes.js';
import { detectFormat, type Format } from './detect-format.js';

/** Hidden files, the lock files of office programs, and what archivers and package managers leave. */
const IGNORED = /^(\.|~\$|__MACOSX$|node_modules$)/;

export interface InputFile {
  readonly input: Input;
  readonly name: string;
  readonly format: Format;
  /** Found in a folder, rather than named. */
  readonly found: boolean;
  /** From the path or a prefix. */
  readonly language?: string;
  readonly inFolderName: boolean;
  /** Shared by the files that translate each other. */
  readonly stem: string;
}

export interface Listing {
  readonly files: InputFile[];
  /** Files in folders that hold nothing we can read, with the reason. */
  readonly passedOver: { name: string; reason: string }[];
  readonly broken: DataError[];
}

const drained = new Map<string, Promise<Input>>();

/** An input that can be read more than once. Standard input and pipes are kept in memory for that. */
async function rereadable(input: Input): Promise<Input> {
  if (typeof input !== 'string') return input;
  const kind = input === '-' ? undefined : await stat(input).catch((error) => Promise.reject(fileError(error, input)));
  if (kind?.isFile() || kind?.isDirectory()) return input;
  const content = drained.get(input) ?? readBytes(input).then((bytes) => ({ name: nameOf(input), bytes }));
  drained.set(input, content);
  return content;
}

async function filesBelow(folder: string, visited: Set<string>): Promise<string[]> {
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const names = await readdir(folder).catch((error) => Promise.reject(fileError(error, folder)));
  let files: string[] = [];
  for (const name of names.filter((name) => !IGNORED.test(name)).sort()) {
    const path = join(folder, name);
    const kind = await stat(path).catch(() => undefined);
    if (kind?.isDirectory()) files = files.concat(await filesBelow(path, visited));
    else if (kind?.isFile()) files.push(path);
  }
  return files;
}

export async function listInputFiles(names: readonly Input[], expected: readonly string[]): Promise<Listing> {
  const listing: Listing = { files: [], passedOver: [], broken: [] };
  const add = async (input: Input, found: boolean, prefix?: string): Promise<void> => {
    const name = nameOf(input);
    try {
      const detected = await detectFormat(input, expected);
      if ('refusal' in detected) {
        if (!found) throw new DataError(detected.refusal, { file: name });
        listing.passedOver.push({ name, reason: detected.refusal });
        return;
      }
      const named = languageOfPath(name, expected);
      const format = prefix !== undefined && detected.format === 'tsv' ? 'lines' : detected.format;
      const stem = named?.stem ?? stemOfPath(name);
      const inFolderName = prefix === undefined && (named?.inFolderName ?? false);
      listing.files.push({ input, name, format, found, language: prefix ?? named?.language, inFolderName, stem });
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      listing.broken.push(error);
    }
  };
  const visited = new Set<string>();
  for (const argument of names) {
    const { file, language } =
      typeof argument === 'string' ? splitLanguagePrefix(argument, expected) : { file: argument };
    const input = await rereadable(file);
    if (typeof input !== 'string' || !(await stat(input)).isDirectory()) await add(input, false, language);
    else for (const path of await filesBelow(input, visited)) await add(path, true, language);
  }
  return listing;
}

export async function isRegularFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}
