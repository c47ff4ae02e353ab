const MAX_ENTRIES = 50_000;

/** Remembers a function of words. It starts afresh when it is full, so memory does not grow with the input. */
export class Memo<Value extends object> {
  private readonly values: Map<string, Value> = new Map();

  constructor(private readonly compute: (word: string) => Value) {}

  get(word: string): Value {
    let value = this.values.get(word);
    if (value !== undefined) return value;
    if (this.values.size >= MAX_ENTRIES) this.values.clear();
    this.values.set(word, (value = this.compute(word)));
    return value;
  }
}
