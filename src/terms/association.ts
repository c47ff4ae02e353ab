/** How many numbers two ascending lists share. */
export function sentencesInBoth(first: readonly number[], second: readonly number[]): number {
  const [few, many] = first.length < second.length ? [first, second] : [second, first];
  let [count, low] = [0, 0];
  for (const sentence of few) {
    for (let step = 1; low < many.length && many[low] < sentence;) {
      if (many[low + step] < sentence) [low, step] = [low + step, step * 2];
      else if (step > 1) step = 1;
      else low++;
    }
    if (many[low] === sentence) count++;
  }
  return count;
}
