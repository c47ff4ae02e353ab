// Joins trained networks side by side, which averages their scores, and rounds them to 8 bits.
import { allocateShared, sharedFloat32, toShared } from '../core/arrays.js';
import type { TrainedVectors } from './gradient-descent.js';
import { BEFORE_LAST_GATE, LAST_GATE, NO_ROW, type ContextNetwork, type WordRows } from './network.js';

/** A table's largest few values are clipped, so that the rest keep more of their digits. */
const CLIPPED_AT_DEVIATIONS = 8;
const LARGEST = 127;

function sideBySide(tables: readonly Float32Array[], part: number): Float32Array {
  const rowCount = tables[0].length / part;
  const joined = new Float32Array(tables[0].length * tables.length);
  tables.forEach((table, index) => {
    for (let row = 0; row < rowCount; row++)
      joined.set(table.subarray(row * part, (row + 1) * part), (row * tables.length + index) * part);
  });
  return joined;
}

function withEndings(table: Float32Array, { own, ending }: WordRows, width: number): Float32Array {
  own.forEach((row, word) => {
    if (row !== NO_ROW) for (let k = 0; k < width; k++) table[row * width + k] += table[ending[word] * width + k];
  });
  return table;
}

/** The value of one step when the tables are rounded. */
function stepOf(...tables: Float32Array[]): number {
  let [squares, count, largest] = [0, 0, 0];
  for (const table of tables) {
    for (let at = 0; at < table.length; at++) {
      squares += table[at] ** 2;
      largest = Math.max(largest, Math.abs(table[at]));
    }
    count += table.length;
  }
  return Math.min(largest, CLIPPED_AT_DEVIATIONS * Math.sqrt(squares / count)) / LARGEST || 1;
}

function rounded(table: Float32Array, step: number): Int8Array {
  const bytes = allocateShared<Int8Array>(Int8Array, table.length);
  for (let at = 0; at < table.length; at++)
    bytes[at] = Math.max(-LARGEST, Math.min(LARGEST, Math.round(table[at] / step)));
  return bytes;
}

export function quantize(
  networks: readonly TrainedVectors[],
  sourceRows: WordRows,
  targetRows: WordRows,
): ContextNetwork {
  const part = networks[0].output.length / targetRows.rowCount;
  const width = part * networks.length;
  const join = (name: keyof TrainedVectors): Float32Array =>
    sideBySide(
      networks.map((network) => network[name]),
      part,
    );
  const gates = join('gates');
  const source = withEndings(join('source'), sourceRows, width);
  const history = withEndings(join('history'), targetRows, width);
  const output = withEndings(join('output'), targetRows, width);
  const gated = (gate: number): Float32Array => {
    const table = new Float32Array(history.length);
    for (let row = 0; row < table.length; row += width)
      for (let k = 0; k < width; k++) table[row + k] = history[row + k] * gates[gate * width + k];
    return table;
  };
  const [last, beforeLast] = [gated(LAST_GATE), gated(BEFORE_LAST_GATE)];
  const [sourceStep, hiddenStep, outputStep] = [stepOf(source), stepOf(last, beforeLast), stepOf(output)];
  const biases = sharedFloat32(targetRows.rowCount);
  for (const network of networks) network.biases.forEach((bias, row) => (biases[row] += bias / networks.length));
  const rowsOf = ({ own, ending }: WordRows): Int32Array => toShared(own.map((row, word) => row || ending[word]));
  return {
    width,
    sourceRows: rowsOf(sourceRows),
    targetRows: rowsOf(targetRows),
    source: rounded(source, sourceStep),
    gates: toShared(gates.map((gate) => (gate * sourceStep) / hiddenStep)),
    last: rounded(last, hiddenStep),
    beforeLast: rounded(beforeLast, hiddenStep),
    output: rounded(output, outputStep),
    biases: withEndings(biases, targetRows, 1),
    scale: (hiddenStep * outputStep) / networks.length,
  };
}
