// Placeholders, numbers and quotation marks are copied, not translated, so their links need no statistics.
import { strideFor, type Lattice } from './lattice.js';
import type { Side } from './side.js';
import type { Bitext } from './soft-links.js';

function positionsOf({ tokens, starts }: Side, sentence: number, word: number): number[] {
  const positions: number[] = [];
  for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
    if (tokens[at] === word) positions.push(at - starts[sentence]);
  }
  return positions;
}

/** Leaves words `i` and `j` no choice but each other. */
function pin({ forward, reverse, rows, columns, source, target }: Lattice, i: number, j: number): void {
  const stride = strideFor(columns);
  for (let row = 0; row < rows; row++) forward[row * stride + j] = reverse[row * stride + j] = 0;
  for (let column = 0; column < columns; column++) forward[i * stride + column] = reverse[i * stride + column] = 0;
  forward[i * stride + j] = reverse[i * stride + j] = 1;
  source.nulls[i] = target.nulls[j] = 0;
}

/** Where both sides have a symbol equally often, changes the emissions so that its copies link in order. */
export function pinSymbols({ source, target, lookalike, likeness }: Bitext, sentence: number, lattice: Lattice): void {
  for (let i = 0, token = source.starts[sentence]; i < lattice.rows; i++, token++) {
    if (!source.symbols[source.tokens[token]] || likeness[token] < 1) continue;
    const rows = positionsOf(source, sentence, source.tokens[token]);
    if (rows[0] !== i) continue;
    const columns = positionsOf(target, sentence, lookalike[token]);
    if (rows.length === columns.length) rows.forEach((row, k) => pin(lattice, row, columns[k]));
  }
}
