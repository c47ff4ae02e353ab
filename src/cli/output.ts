import { once } from 'node:events';
import { writeFileAtomically } from '../core/atomic-file.js';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Streams a result to `file`, whole or not at all, or to standard output when there is no file or it is `-`. */
export async function writeOutput(chunks: Chunks, file?: string): Promise<void> {
  if (file !== undefined && file !== '-') return writeFileAtomically(file, chunks);
  for await (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}
