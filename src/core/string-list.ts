import { IntList, toShared, withCapacity } from './arrays.js';
import { DataError } from './errors.js';

/** String `i` is the UTF-8 from `bytes[starts[i]]` up to `bytes[starts[i + 1]]`. It takes no room on the JavaScript heap. */
export interface StringList {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
}

const MAX_BYTES = 2 ** 31 - 1;

export function stringAt({ bytes, starts }: StringList, index: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + starts[index], starts[index + 1] - starts[index]).toString();
}

export class StringListBuilder {
  private bytes: Uint8Array = new Uint8Array(1024);
  private writer: Buffer = Buffer.from(this.bytes.buffer);
  private readonly starts: IntList = new IntList();

  constructor() {
    this.starts.push(0);
  }

  add(text: string): void {
    const used = this.starts.items[this.starts.length - 1];
    const needed = used + text.length * 3;
    if (needed > MAX_BYTES) throw new DataError('there is more than 2 GB of text in one language');
    if (needed > this.bytes.length) {
      this.bytes = withCapacity(this.bytes, needed);
      this.writer = Buffer.from(this.bytes.buffer);
    }
    this.starts.push(used + this.writer.write(text, used, text.length * 3));
  }

  freeze(): StringList {
    const starts = this.starts.freeze();
    return { bytes: toShared(this.bytes, starts[starts.length - 1]), starts };
  }
}
