// Lattice input (Dyer 2009): several readings of a sentence compete under the model's score and their own probability.
// Features here see the whole source sentence, so each path that is tried gets a search of its own.
import { DataError, type Place } from '../core/errors.js';
import type { Component } from '../engine/component.js';
import type { TranslateOptions, Translation } from '../engine/translation.js';
import type { WordLattice } from '../formats/plf.js';
import { COMPONENTS, type ModelData } from '../pipeline/components.js';
import { Engine } from '../pipeline/engine.js';

/** Up to this many paths, all are tried. It also bounds the readings of one stretch. */
const MOST_PATHS = 64;
const MOST_ROUNDS = 3;

interface Path {
  readonly words: readonly string[];
  readonly logProbability: number;
}

const NO_WORDS: Path = { words: [], logProbability: 0 };

const joined = (first: Path, second: Path): Path => ({
  words: [...first.words, ...second.words],
  logProbability: first.logProbability + second.logProbability,
});

/** Cuts the lattice at the nodes that every path visits, and lists the paths through each stretch, likeliest first. */
function stretchesOf(lattice: WordLattice, place: Place): Path[][] {
  const stretches: Path[][] = [];
  const reaching = new Map<number, Path[]>([[0, [NO_WORDS]]]);
  lattice.forEach((edges, node) => {
    for (const { word, probability, distance } of edges) {
      const step = { words: word === '' ? [] : [word], logProbability: Math.log(probability) };
      const paths = (reaching.get(node) ?? []).map((path) => joined(path, step));
      const all = [...(reaching.get(node + distance) ?? []), ...paths];
      if (all.length > MOST_PATHS) throw new DataError(`over ${MOST_PATHS} paths run side by side`, place);
      if (all.length > 0) reaching.set(node + distance, all);
    }
    reaching.delete(node);
    const next = reaching.get(node + 1);
    if (!next || reaching.size > 1) return;
    stretches.push(next.sort((a, b) => b.logProbability - a.logProbability));
    reaching.set(node + 1, [NO_WORDS]);
  });
  return stretches;
}

const highest = (all: readonly Translation[]): Translation => all.reduce((a, b) => (b.score > a.score ? b : a));

/** With too many paths to try, each stretch in turn gets its best reading while the others stay. */
function bestOf(stretches: readonly Path[][], translate: (path: Path) => Translation): Translation {
  const translateAll = (chosen: readonly Path[]): Translation => translate(chosen.reduce(joined, NO_WORDS));
  if (stretches.reduce((product, { length }) => product * length, 1) <= MOST_PATHS) {
    const paths = stretches.reduce(
      (all, own) => all.flatMap((path) => own.map((next) => joined(path, next))),
      [NO_WORDS],
    );
    return highest(paths.map(translate));
  }
  let chosen = stretches.map(([likeliest]) => likeliest);
  let best = translateAll(chosen);
  for (let round = 0, before = -Infinity; round < MOST_ROUNDS && best.score > before; round++) {
    before = best.score;
    for (const [at, paths] of stretches.entries()) {
      for (const path of paths.filter((other) => other !== chosen[at])) {
        const tried = translateAll(chosen.with(at, path));
        if (tried.score > best.score) [chosen, best] = [chosen.with(at, path), tried];
      }
    }
  }
  return best;
}

/** The lattice has done the splitting. */
const wordsAsGiven: Component = { name: 'lattice', open: () => ({ split: (word) => [word] }) };

/** The result's `source` is the path that won, and its feature `lattice` that path's log probability. */
export async function openLatticeDecoder(
  model: ModelData,
  plugins: readonly string[] | undefined,
  weight: number,
  options: TranslateOptions,
): Promise<(lattice: WordLattice, place: Place) => Translation> {
  const engine = await Engine.open(model, plugins, [...COMPONENTS, wordsAsGiven]);
  const translate = ({ words, logProbability }: Path): Translation => {
    const translation = engine.translate(words.join(' '), options);
    const features = { ...translation.features, lattice: [logProbability] };
    return { ...translation, features, score: translation.score + weight * logProbability };
  };
  return (lattice, place) => bestOf(stretchesOf(lattice, place), translate);
}
