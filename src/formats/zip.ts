import type { Entry, ZipFile } from 'yauzl';
import { DataError, messageOf } from '../core/errors.js';
import { asBuffer, MAX_WHOLE_FILE_BYTES } from './bytes.js';

const MAX_ENTRIES = 10_000;
const MAX_RATIO = 200;
/** Below this size nothing counts as a bomb. */
const HARMLESS_BYTES = 16 << 20;
/** A fixed date, so that the same parts give the same bytes. */
const ENTRY_DATE = new Date(2000, 0, 1);

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9 && bytes[3] < 9;
}

async function listEntries(archive: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    archive.on('entry', (entry: Entry) => {
      entries.push(entry);
      archive.readEntry();
    });
    archive.on('end', () => resolve(entries)).on('error', reject);
    archive.readEntry();
  });
}

/** yauzl fails the stream as soon as an entry outgrows its declared size, so a false size cannot pass the limits. */
async function unpack(archive: ZipFile, entry: Entry): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    archive.openReadStream(entry, (error, stream) => {
      if (error) return reject(error);
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk));
      stream.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
    });
  });
}

/** The files of a zip archive by name, in the archive's order. Nothing is written to disk. */
export async function readZip(
  bytes: Uint8Array,
  file: string,
  wanted: (name: string) => boolean = () => true,
): Promise<Map<string, Buffer>> {
  const { fromBuffer } = (await import('yauzl')).default;
  try {
    const archive = await new Promise<ZipFile>((resolve, reject) =>
      fromBuffer(asBuffer(bytes), { lazyEntries: true }, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    if (archive.entryCount > MAX_ENTRIES) throw new DataError(`an archive of over ${MAX_ENTRIES} files`, { file });
    const entries = (await listEntries(archive)).filter(({ fileName }) => !fileName.endsWith('/') && wanted(fileName));
    const size = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    if (size > MAX_WHOLE_FILE_BYTES || (size > HARMLESS_BYTES && size > MAX_RATIO * bytes.length)) {
      const limits = `${MAX_WHOLE_FILE_BYTES >> 20} MB, and ${MAX_RATIO} times the archive's size`;
      throw new DataError(`would unpack to ${Math.ceil(size / 2 ** 20)} MB; the limits are ${limits}`, { file });
    }
    const parts = new Map<string, Buffer>();
    for (const entry of entries) parts.set(entry.fileName, await unpack(archive, entry));
    return parts;
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new DataError(`not a readable zip archive (${messageOf(error)})`, { file });
  }
}

export async function writeZip(parts: ReadonlyMap<string, Uint8Array | string>): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const files = [...parts].map(([name, part]) => [name, typeof part === 'string' ? Buffer.from(part) : part] as const);
  return zipSync(Object.fromEntries(files), { mtime: ENTRY_DATE });
}
