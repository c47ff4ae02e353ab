// The few functions of Node that translation calls, for a browser. The bundler puts this file in place of every `node:`
// module, so the engine's code is the same in both. What only training calls is left undefined.
import { inflateSync } from 'fflate';
import * as heap from 'heap-js';

/** The package's data files and kernels in base 64, by path. The bundler writes them in. */
declare const PACKAGE_FILES: Readonly<Record<string, string>>;

export const fileURLToPath = (): string => '';
export const dirname = (): string => '';
export const join = (...names: string[]): string => names.filter(Boolean).join('/');

export const existsSync = (path: string): boolean => Object.hasOwn(PACKAGE_FILES, path);

export const readdirSync = (folder: string): string[] =>
  Object.keys(PACKAGE_FILES).flatMap((path) => (path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : []));

export function readFileSync(path: string, encoding?: 'utf8'): Buffer | string {
  const bytes = Buffer.from(PACKAGE_FILES[path], 'base64');
  return encoding ? bytes.toString(encoding) : bytes;
}

export const createRequire = () => (name: string) => (name === 'heap-js' ? heap : undefined);

export const setImmediate = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The stand-ins that it is given return promises already. */
export const promisify = <Call>(call: Call): Call => call;

export const inflateRaw = async (deflated: Uint8Array): Promise<Uint8Array> => inflateSync(deflated);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

export function crc32(bytes: Uint8Array, start: number = 0): number {
  let sum = ~start;
  for (let at = 0; at < bytes.length; at++) sum = CRC_TABLE[(sum ^ bytes[at]) & 255] ^ (sum >>> 8);
  return ~sum >>> 0;
}
