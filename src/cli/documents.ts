// How a command learns what kind of file it was given, and opens it.
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { DataError, fileError } from '../core/errors.js';
import { nameOf, readBytes } from '../formats/bytes.js';
import {
  detectDocumentFormat,
  DOCUMENT_FORMATS,
  formatOfName,
  SNIFF_BYTES,
  unsupportedKind,
  type DocumentFormat,
} from '../formats/documents/format-list.js';
import { openDocument, type Document, type OpenOptions } from '../formats/documents/index.js';

export interface DocumentFlags {
  readonly format?: DocumentFormat;
  readonly encoding?: string;
}

export function withDocumentOptions(command: Command): Command {
  return command
    .addOption(new Option('--format <name>', 'read the input as this (default: detected)').choices(DOCUMENT_FORMATS))
    .option('--encoding <name>', 'encoding of input that has no byte-order mark (default: detected)');
}

/** The first bytes, left in place. A named pipe cannot give them back, and so gives none. */
async function headOf(file: string): Promise<Uint8Array> {
  if (file === '-') {
    await once(process.stdin, 'readable');
    const head = process.stdin.read() as Buffer | null;
    if (head) process.stdin.unshift(head);
    return head ?? new Uint8Array(0);
  }
  try {
    if (!statSync(file).isFile()) return new Uint8Array(0);
    const [head, descriptor] = [new Uint8Array(SNIFF_BYTES), openSync(file, 'r')];
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, length);
  } catch (error) {
    throw fileError(error, file);
  }
}

/** A file with a structure that no format knows is refused, since translating its lines would damage it. */
export async function formatOf(file: string, { format }: DocumentFlags): Promise<DocumentFormat> {
  if (format) return format;
  const head = await headOf(file);
  const found = detectDocumentFormat(file, head);
  const kind = found ? undefined : unsupportedKind(file, head);
  if (kind === undefined) return found ?? 'text';
  const advice = `The formats that work are ${DOCUMENT_FORMATS.join(', ')}; --format text translates its lines all the same`;
  throw new DataError(`this is ${kind}, which cannot be translated without damage. ${advice}`, { file: nameOf(file) });
}

export async function readDocument(file: string, options: Omit<OpenOptions, 'fileName'>): Promise<Document> {
  return openDocument(await readBytes(file), { ...options, fileName: nameOf(file) });
}

export const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** Relative paths, without hidden files and packages. Links to folders are not followed. */
export function filesIn(folder: string, below: string = ''): string[] {
  return readdirSync(join(folder, below), { withFileTypes: true })
    .filter(({ name }) => !/^(?:\.|~\$|node_modules$)/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(below, entry.name);
      if (entry.isDirectory()) return filesIn(folder, path);
      return statSync(join(folder, path), { throwIfNoEntry: false })?.isFile() ? [path] : [];
    });
}

/** In a folder, only a file that is named as a document is one. */
export async function formatInFolder(file: string): Promise<DocumentFormat | undefined> {
  const named = formatOfName(file);
  return named === 'text' ? named : named && detectDocumentFormat(file, await headOf(file));
}

/** The files that are named, and the documents in the folders. */
export async function* documentsAmong(
  paths: readonly string[],
  flags: DocumentFlags,
): AsyncGenerator<[string, DocumentFormat]> {
  for (const path of paths) {
    if (!isFolder(path)) yield [path, await formatOf(path, flags)];
    for (const file of isFolder(path) ? filesIn(path).map((name) => join(path, name)) : []) {
      const format = await formatInFolder(file);
      if (format) yield [file, format];
    }
  }
}
