// Remembering results. A cache starts afresh when it is full, so memory does not grow with the input.

const MAX_ENTRIES = 30_000;

/** For a result that takes more than its key to compute. */
export function remember<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = cache.get(key);
  if (value !== undefined) return value;
  value = compute(key);
  if (cache.size >= MAX_ENTRIES) cache.clear();
  cache.set(key, value);
  return value;
}

/** Remembers a function of words. */
export class Memo<Value> {
  private readonly values: Map<string, Value> = new Map();

  constructor(private readonly compute: (word: string) => Value) {}

  get(word: string): Value {
    return remember(this.values, word, this.compute);
  }
}
