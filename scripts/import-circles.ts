// Fails if any files import each other in a circle. Imports of types and lazy imports count: a reader has to follow them too.
// Usage: tsx scripts/import-circles.ts [FOLDER...]
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const FOLDERS = ['src', 'web', 'workers', 'bench', 'scripts'];
const withoutExtension = (path: string): string => path.replace(/\.[jt]sx?$/, '');

/** For each file, the files that it imports. */
function importGraph(folders: readonly string[]): Map<string, string[]> {
  const files = folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter((file) => /\.tsx?$/.test(file));
  const byModule = new Map(files.map((file) => [withoutExtension(file), file]));
  const importsOf = (file: string): string[] =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .flatMap(({ fileName }) => byModule.get(withoutExtension(join(dirname(file), fileName))) ?? []);
  return new Map(files.map((file) => [file, [...new Set(importsOf(file))]]));
}

/** Depth first: an import of a file that is still on the path closes a circle. */
function circlesOf(graph: ReadonlyMap<string, readonly string[]>): string[][] {
  const circles: string[][] = [];
  const seen = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    if (seen.has(file)) return;
    seen.add(file);
    for (const imported of graph.get(file) ?? []) visit(imported, [...path, file]);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

const circles = circlesOf(importGraph(process.argv.length > 2 ? process.argv.slice(2) : FOLDERS));
for (const circle of circles) console.error(`import circle: ${circle.join(' -> ')}`);
process.exitCode = circles.length > 0 ? 1 : 0;
