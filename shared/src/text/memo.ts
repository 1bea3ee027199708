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

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Lets an object be part of a key without being kept alive by it. */
export function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object)!;
}

/** Computes at the first call, and only then. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}
