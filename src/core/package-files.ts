import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module runs from src/core/ under test and from dist/ or dist/chunks/ once built.
function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

const root = findRoot();

/** The absolute path of a file that ships with the package, such as `data/languages/nb.json`. */
export function packageFile(...path: string[]): string {
  return join(root, ...path);
}
