// Word lattices in Moses's PLF: a tuple of nodes, each a tuple of edges ('word', probability, nodes to go forward).
import { DataError, type Place } from '../core/errors.js';

export interface Edge {
  /** Empty for an edge with no word. */
  readonly word: string;
  readonly probability: number;
  readonly distance: number;
}

/** The edges out of each node. The node after the last is the end. */
export type WordLattice = readonly (readonly Edge[])[];

const NO_WORD = '*EPS*';
const EDGE = /\(\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\s*,\s*([\d.eE+-]+)\s*,\s*(\d+)\s*,?\s*\)/y;
const EXAMPLE = "((('datei',0.4,1),('dateiname',0.6,2),),(('name',1,1),),)";

export function parsePlf(line: string, place: Place): WordLattice {
  const nodes: Edge[][] = [];
  let at = 0;
  const skip = (): void => {
    while (/[\s,]/.test(line.charAt(at))) at++;
  };
  const fail = (): never => {
    throw new DataError(`expected a lattice such as ${EXAMPLE}; it goes wrong at column ${at + 1}`, place);
  };
  const tuple = (readItem: () => void): void => {
    if (line[at] !== '(') fail();
    for (at++, skip(); line[at] !== ')'; skip()) readItem();
    at++;
  };
  const edge = (): Edge => {
    EDGE.lastIndex = at;
    const [whole, single, double, chance, distance] = EDGE.exec(line) ?? fail();
    if (!(Number(chance) > 0 && Number(chance) <= 1))
      throw new DataError(`a probability lies above 0 and at most at 1, unlike ${chance}`, place);
    at += whole.length;
    const word = (single ?? double).replace(/\\(.)/g, '$1');
    return { word: word === NO_WORD ? '' : word, probability: Number(chance), distance: Number(distance) };
  };
  skip();
  if (at === line.length) return nodes;
  tuple(() => {
    const edges: Edge[] = [];
    tuple(() => edges.push(edge()));
    nodes.push(edges);
  });
  skip();
  if (at < line.length) fail();
  const stray = nodes.findIndex(
    (edges, node) => edges.length === 0 || edges.some(({ distance }) => distance < 1 || node + distance > nodes.length),
  );
  if (stray >= 0) throw new DataError(`node ${stray + 1} needs edges that lead to later nodes`, place);
  return nodes;
}

/** A lattice with a stretch for each item, in which its readings are equally likely. */
export function formatPlf(items: readonly (readonly (readonly string[])[])[]): string {
  const edge = (word: string, probability: number, distance: number): string =>
    `('${word.replace(/['\\]/g, '\\$&')}',${Number(probability.toFixed(4))},${distance}),`;
  const nodes = items.flatMap((readings) => {
    const size = readings.reduce((sum, words) => sum + words.length - 1, 1);
    const stretch = [''];
    for (const words of readings) {
      let from = 0;
      words.forEach((word, at) => {
        const to = at + 1 < words.length ? stretch.push('') - 1 : size;
        stretch[from] += edge(word, at === 0 ? 1 / readings.length : 1, to - from);
        from = to;
      });
    }
    return stretch;
  });
  return `(${nodes.map((edges) => `(${edges}),`).join('')})`;
}
