import { readFileSync } from 'node:fs';
import { DataError } from './errors.js';
import { packageFile } from './package-files.js';

const PAGE_BYTES = 65536;
/** All that 32-bit addresses reach, less the page that is added. */
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
const ALIGNMENT = 16;

export interface KernelMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The part of the WebAssembly global that we use; Node's own types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => KernelMemory;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** Hands out the regions of a kernel's memory, one after another. */
export class Addresses {
  size: number = 0;

  take(bytes: number): number {
    const address = this.size;
    this.size += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  }
}

const compiled = new Map<string, object>();

/** An instance of kernels/NAME.ts with a memory of its own, which the caller lays out. */
export function loadKernel<Exports>(name: string, bytes: number): { exports: Exports; memory: KernelMemory } {
  const module =
    compiled.get(name) ?? new WebAssembly.Module(readFileSync(packageFile('dist/kernels', `${name}.wasm`)));
  compiled.set(name, module);
  if (bytes >= MAX_BYTES)
    throw new DataError(`the corpus is too large: a step of training (${name}) would need over 4 GB`);
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) + 1 });
  return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports as Exports, memory };
}
