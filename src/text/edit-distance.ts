// Word-level Levenshtein distance, as translation tools use it for their match percentages.

export interface EditMatch {
  /** One less the distance over the longer length. */
  readonly similarity: number;
  /** For each word of the first sequence, where the second has it, or `CHANGED`. */
  readonly places: Int32Array;
}

export const CHANGED = -1;

let cells = new Int32Array(1024);

export function editMatch<Word>(first: ArrayLike<Word>, second: ArrayLike<Word>): EditMatch {
  const width = second.length + 1;
  if (cells.length < (first.length + 1) * width) cells = new Int32Array(2 * (first.length + 1) * width);
  for (let j = 0; j < width; j++) cells[j] = j;
  for (let i = 1; i <= first.length; i++) {
    cells[i * width] = i;
    for (let j = 1, at = i * width + 1; j < width; j++, at++) {
      const diagonal = cells[at - width - 1] + (first[i - 1] === second[j - 1] ? 0 : 1);
      cells[at] = Math.min(diagonal, cells[at - width] + 1, cells[at - 1] + 1);
    }
  }
  const places = new Int32Array(first.length).fill(CHANGED);
  for (let i = first.length, j = second.length; i > 0 && j > 0;) {
    const at = i * width + j;
    if (first[i - 1] === second[j - 1]) places[--i] = --j;
    else if (cells[at] === cells[at - width] + 1) i--;
    else if (cells[at] === cells[at - 1] + 1) j--;
    else [i, j] = [i - 1, j - 1];
  }
  const distance = cells[first.length * width + second.length];
  return { similarity: 1 - distance / Math.max(1, first.length, second.length), places };
}

/** Only an exact match is 100%. */
export const percentOf = (similarity: number): number => Math.min(99, Math.floor(100 * similarity));
