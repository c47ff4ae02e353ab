// A part's bytes on disk: "FUGZ", then blocks that are deflated one by one, so that many can be inflated at once.
// Each is its size before and after (two uint32, little-endian), and the raw deflate stream. Joined, they are a packed
// value (core/pack.ts). Format 1 stored that as it is.
import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';
import { pack, unpack } from '../core/pack.js';

const MAGIC = 'FUGZ';
const SIZES_BYTES = 8;
const BLOCK_BYTES = 2 ** 21;

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];

function* blocksOf(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  let waiting: Uint8Array[] = [];
  let room = BLOCK_BYTES;
  for (let piece of pieces) {
    while (piece.length >= room) {
      yield Buffer.concat([...waiting, piece.subarray(0, room)]);
      [piece, waiting, room] = [piece.subarray(room), [], BLOCK_BYTES];
    }
    waiting.push(piece);
    room -= piece.length;
  }
  if (room < BLOCK_BYTES) yield Buffer.concat(waiting);
}

/** So many blocks are worked on at a time, which bounds the memory that their copies take. */
const AT_ONCE = 4;

async function forEachBlock<Block>(
  blocks: Iterator<Block> & Iterable<Block>,
  work: (block: Block) => Promise<void>,
): Promise<void> {
  const worker = async (): Promise<void> => {
    for (const block of blocks) await work(block);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
}

/** The file, as pieces to write one after another. */
export async function encodePart(part: unknown): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [Buffer.from(MAGIC)];
  await forEachBlock(blocksOf(pack(part)), async (block) => {
    const sizes = Buffer.alloc(SIZES_BYTES);
    const place = pieces.push(sizes, sizes) - 1;
    pieces[place] = await deflate(block, { level: constants.Z_BEST_SPEED, chunkSize: BLOCK_BYTES / 8 });
    sizes.writeUInt32LE(block.length, 0);
    sizes.writeUInt32LE(pieces[place].length, 4);
  });
  return pieces;
}

/** Its arrays lie in shared memory. */
export async function decodePart(content: Uint8Array): Promise<unknown> {
  const file = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (file.toString('latin1', 0, MAGIC.length) !== MAGIC) return unpack(content.buffer);
  const blocks: { start: number; size: number; deflated: Uint8Array }[] = [];
  let total = 0;
  for (let at = MAGIC.length; at < file.length;) {
    const [size, end] = [file.readUInt32LE(at), at + SIZES_BYTES + file.readUInt32LE(at + 4)];
    blocks.push({ start: total, size, deflated: file.subarray(at + SIZES_BYTES, end) });
    [total, at] = [total + size, end];
  }
  const packed = new Uint8Array(new SharedArrayBuffer(total));
  await forEachBlock(blocks.values(), async ({ start, size, deflated }) => {
    // With room to spare, the block comes back in one piece.
    packed.set(await inflate(deflated, { chunkSize: size + constants.Z_MIN_CHUNK, maxOutputLength: size }), start);
  });
  return unpack(packed.buffer);
}
