import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'vitest';

const SHARED = resolve(process.env.FUGE_SHARED ?? join(import.meta.dirname, '../../../shared'));

/** A path in the evaluation data, which is not part of the repository. */
export const sharedFile = (...names: string[]) => join(SHARED, ...names);

function describeIf(available: boolean, reason: string, name: string, body: () => void) {
  if (available) describe(name, body);
  else describe(name, () => it.skip(`skipped: ${reason}`));
}

export function describeWithShared(name: string, body: () => void) {
  describeIf(existsSync(sharedFile('reference')), 'needs the evaluation data (set FUGE_SHARED)', name, body);
}

export function findProgram(program: string) {
  return spawnSync('which', [program], { encoding: 'utf8' }).stdout?.trim() || undefined;
}

export function describeWithProgram(program: string, name: string, body: () => void) {
  describeIf(findProgram(program) !== undefined, `needs ${program} on the PATH`, name, body);
}
