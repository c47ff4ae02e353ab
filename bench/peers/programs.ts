import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

export interface PeerOptions {
  /** The folder that holds the peers' checkouts. */
  readonly peers: string;
  readonly threads: number;
  /** The median of this many runs counts. */
  readonly runs: number;
}

const PROGRAMS = {
  moses: 'mosesdecoder/bin/moses',
  moses2: 'mosesdecoder/bin/moses2',
  CreateProbingPT: 'mosesdecoder/bin/CreateProbingPT',
  lmplz: 'mosesdecoder/bin/lmplz',
  build_binary: 'mosesdecoder/bin/build_binary',
  kbmira: 'mosesdecoder/bin/kbmira',
  mosesScripts: 'mosesdecoder/scripts',
  fast_align: 'fast_align/build/fast_align',
  atools: 'fast_align/build/atools',
  eflomal: 'eflomal/src/eflomal',
  mgiza: 'mgiza/mgizapp/bin/mgiza',
  mkcls: 'mgiza/mgizapp/bin/mkcls',
  snt2cooc: 'mgiza/mgizapp/bin/snt2cooc',
  'merge_alignment.py': 'mgiza/mgizapp/scripts/merge_alignment.py',
} as const;

type Program = keyof typeof PROGRAMS;

export function hasPeer(peers: string, name: Program): boolean {
  return existsSync(resolve(peers, PROGRAMS[name]));
}

export function peerPath(peers: string, name: Program): string {
  const path = resolve(peers, PROGRAMS[name]);
  if (!existsSync(path)) throw new Error(`${path} is missing; bench/peers.ts lists what --peers must hold`);
  return path;
}
