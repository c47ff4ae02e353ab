// What `fuge experiment --queue` and `fuge worker` agree on. A job is a run's settings; its data goes through Redis
// as a parcel, a list of chunks under the digest of its content, which any number of jobs can share.
import type { Redis } from 'ioredis';
import { DataError, messageOf, systemCodeOf, UsageError } from '../../core/errors.js';
import { joinPieces, pack, unpack } from '../../core/pack.js';
import type { TrainingData } from '../../corpus/read.js';
import type { FileBundle } from '../fingerprints.js';
import type { RunSpec } from '../run.js';

export const QUEUE_NAME = 'fuge-runs';
const CHUNK_BYTES = 8 * 2 ** 20;
const PARCEL_SECONDS = 24 * 3600;
const RECONNECT_MS = 1000;

export interface RunJob {
  /** The fingerprint of the program that asks. */
  readonly program: string;
  readonly spec: RunSpec;
  readonly parcel: string;
}

export interface Parcel {
  readonly data: TrainingData;
  readonly sources: readonly string[];
  readonly plugins: FileBundle;
  readonly patterns: FileBundle;
}

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis;
}

/** Fails at once if there is no server; once connected, it waits out any break. Messages leave the password out. */
export async function connect(address: string): Promise<Connection> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['redis:', 'rediss:'].includes(url.protocol) || url.hostname === '')
    throw new UsageError('--queue takes an address such as redis://host:6379');
  const [bullmq, ioredis] = await Promise.all([import('bullmq'), import('ioredis')]).catch((error: unknown) => {
    if (systemCodeOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new UsageError('--queue needs two optional packages: npm install bullmq ioredis');
  });
  let wasReady = false;
  let cause: unknown;
  const retryStrategy = (): number | null => (wasReady ? RECONNECT_MS : null);
  const redis = new ioredis.Redis(address, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    redis.disconnect();
    throw new DataError(`cannot reach Redis at ${url.host}: ${messageOf(cause ?? error)}`);
  }
  wasReady = true;
  return { bullmq, redis };
}

const keyOf = (parcel: string): string => `fuge:parcel:${parcel}`;

/** Puts off the parcel's expiry. False if Redis does not have it. */
export async function keepParcel(redis: Redis, name: string): Promise<boolean> {
  return (await redis.expire(keyOf(name), PARCEL_SECONDS)) === 1;
}

/** In one transaction, so that a worker finds all of the parcel or none. */
export async function sendParcel(redis: Redis, name: string, parcel: Parcel): Promise<void> {
  if (await keepParcel(redis, name)) return;
  const bytes = Buffer.concat(pack(parcel));
  const transaction = redis.multi().del(keyOf(name));
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    transaction.rpush(keyOf(name), bytes.subarray(at, at + CHUNK_BYTES));
  await transaction.expire(keyOf(name), PARCEL_SECONDS).exec();
}

export async function fetchParcel(redis: Redis, name: string): Promise<Parcel> {
  const chunks = await redis.lrangeBuffer(keyOf(name), 0, -1);
  if (chunks.length === 0) throw new DataError('the data of the run is no longer in Redis; start the experiment again');
  return unpack<Parcel>(joinPieces(chunks));
}
