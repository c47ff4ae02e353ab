// Translated files wait in memory, under names that cannot be guessed, until they are old or room is needed.
import { randomUUID } from 'node:crypto';
import type { Limits } from './limits.js';
import { HttpError, Reply } from './reply.js';

export class Downloads {
  /** Oldest first. */
  private readonly files: Map<string, { reply: Reply; timer: NodeJS.Timeout }> = new Map();
  private bytes: number = 0;

  constructor(private readonly limits: Limits) {}

  /** Returns the last part of the file's address, which ends in its name since clients save it by that. */
  add(name: string, bytes: Uint8Array): string {
    this.bytes += bytes.length;
    for (const old of this.files.keys()) {
      if (this.bytes <= this.limits.downloadBytes) break;
      this.remove(old);
    }
    const id = `${randomUUID()}.${name.replace(/[^\w.-]/g, '_')}`;
    const timer = setTimeout(() => this.remove(id), this.limits.downloadMs).unref();
    this.files.set(id, { reply: Reply.download(name, bytes), timer });
    return id;
  }

  get(id: string): Reply {
    const file = this.files.get(id);
    if (!file) throw new HttpError(404, 'no such file; it may have expired');
    return file.reply;
  }

  private remove(id: string): void {
    const file = this.files.get(id);
    clearTimeout(file?.timer);
    this.bytes -= file?.reply.body.length ?? 0;
    this.files.delete(id);
  }
}
