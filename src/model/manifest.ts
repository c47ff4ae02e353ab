// Checked by hand rather than with a schema library, whose import alone would double the time to the first translation.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataError, fileError, messageOf, systemCodeOf } from '../core/errors.js';
import type { ModelDescription } from '../engine/model.js';

export const MANIFEST_FILE = 'manifest.json';
export const FORMAT_NAME = 'fuge-model';
export const FORMAT_VERSION = 2;
export const PART_FILE = /^[A-Za-z]+\.[0-9a-f]{8}\.fuge$/;

export interface PartRecord {
  readonly file: string;
  readonly bytes: number;
  readonly crc32: string;
  /** Of its layout. Format 1 has none, and means 1. */
  readonly version?: number;
}

export interface Manifest extends ModelDescription {
  readonly format: typeof FORMAT_NAME;
  readonly version: number;
  readonly parts: Readonly<Record<string, PartRecord>>;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isNumberList = (value: unknown): boolean => Array.isArray(value) && value.every(Number.isFinite);

function isPartRecord(value: unknown): boolean {
  return (
    isObject(value) &&
    PART_FILE.test(String(value.file)) &&
    Number.isSafeInteger(value.bytes) &&
    typeof value.crc32 === 'string' &&
    Number.isSafeInteger(value.version ?? 1)
  );
}

function faultIn({ from, to, settings, weights, parts }: Record<string, unknown>): string | undefined {
  if (typeof from !== 'string' || typeof to !== 'string') return 'its languages are missing';
  if (!isObject(settings)) return 'its settings are missing';
  const limit = ['popLimit', 'beam', 'distortionLimit', 'optionLimit'].find((name) => !(Number(settings[name]) >= 0));
  if (limit) return `the setting ${limit} must be a number`;
  if (!isObject(weights) || !Object.values(weights).every(isNumberList)) return 'its weights must be lists of numbers';
  if (!isObject(parts) || !Object.values(parts).every(isPartRecord)) return 'its list of parts is malformed';
  const missing = ['words', 'phrases', 'lm'].find((name) => !parts[name]);
  return missing && `the part "${missing}" is not listed`;
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST_FILE);
  let json: string;
  try {
    json = readFileSync(file, 'utf8');
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) throw fileError(error, file);
    const cause = existsSync(folder) ? `not a model folder: it has no ${MANIFEST_FILE}` : 'no such model folder';
    throw new DataError(`${cause}; "fuge train" makes one`, { file: folder });
  }
  return parseManifest(json, file);
}

export function parseManifest(json: string, file: string): Manifest {
  let manifest: unknown;
  try {
    manifest = JSON.parse(json.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new DataError(`the model is damaged: ${messageOf(error)}`, { file });
  }
  if (!isObject(manifest) || manifest.format !== FORMAT_NAME)
    throw new DataError('not the manifest of a Fuge model', { file });
  if (manifest.version !== 1 && manifest.version !== FORMAT_VERSION) {
    const cause = `the model has format version ${String(manifest.version)}, and this Fuge reads up to version ${FORMAT_VERSION}`;
    throw new DataError(Number(manifest.version) > FORMAT_VERSION ? `${cause}; upgrade fuge-mt` : cause, { file });
  }
  const fault = faultIn(manifest);
  if (fault) throw new DataError(`the model is damaged: ${fault}`, { file });
  return manifest as unknown as Manifest;
}
