/** A small cache that forgets what was used least recently, so that typing cannot grow it. */
export class Memo {
  private readonly entries = new Map<string, unknown>();

  constructor(private readonly capacity: number) {}

  /** Callers keep their keys apart by a prefix, so one key always has one type. */
  get<Value>(key: string, compute: () => Value): Value {
    const value = this.entries.has(key) ? (this.entries.get(key) as Value) : compute();
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value!);
    return value;
  }
}
