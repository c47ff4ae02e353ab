/** How many numbers two ascending lists share. */
export function sentencesInBoth(first: ArrayLike<number>, second: ArrayLike<number>): number {
  const [few, many] = first.length < second.length ? [first, second] : [second, first];
  let [count, low] = [0, 0];
  for (let at = 0; at < few.length; at++) {
    const sentence = few[at];
    for (let step = 1; low < many.length && many[low] < sentence;) {
      if (many[low + step] < sentence) [low, step] = [low + step, step * 2];
      else if (step > 1) step = 1;
      else low++;
    }
    if (many[low] === sentence) count++;
  }
  return count;
}
