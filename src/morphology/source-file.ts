import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { fileError } from '../core/errors.js';

/** The bytes of a file, gzipped or not. */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    const bytes = await readFile(file);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
  } catch (error) {
    throw fileError(error, file);
  }
}

export async function readText(file: string): Promise<string> {
  return new TextDecoder().decode(await readBytes(file));
}
