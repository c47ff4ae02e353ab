// Remembering results. A cache starts afresh when it is full, so memory does not grow with the input.

const MAX_ENTRIES = 30_000;
/** A limit for results that are large, and that several stages ask for while they work on one sentence. */
export const RECENT = 400;

/** For a result that takes more than its key to compute. */
export function remember<Key, Value>(
  cache: Map<Key, Value>,
  key: Key,
  compute: (key: Key) => Value,
  limit: number = MAX_ENTRIES,
): Value {
  let value = cache.get(key);
  if (value !== undefined) return value;
  value = compute(key);
  if (cache.size >= limit) cache.clear();
  cache.set(key, value);
  return value;
}

/** Remembers a function of words. */
export class Memo<Value> {
  private readonly values: Map<string, Value> = new Map();

  constructor(
    private readonly compute: (word: string) => Value,
    private readonly limit?: number,
  ) {}

  get(word: string): Value {
    return remember(this.values, word, this.compute, this.limit);
  }
}
