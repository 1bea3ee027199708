/** A small cache that forgets what was used least recently, so that typing cannot grow it. */
export class Cache<Value> {
  private readonly entries = new Map<string, { value: Value }>();

  constructor(private readonly capacity: number) {}

  get(key: string, compute: () => Value): Value {
    const entry = this.entries.get(key) ?? { value: compute() };
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value!);
    return entry.value;
  }
}

/** One kind of thing that is computed from objects such as columns, and kept as long as they are. */
export class Derived<Value> {
  private readonly memos = new WeakMap<object, Cache<Value>>();

  /** `capacity` is for each owner. */
  constructor(private readonly capacity: number) {}

  /** `inputs` is plain data, and must say all else that the value depends on. */
  get(owner: object, inputs: unknown, compute: () => Value): Value {
    if (!this.memos.has(owner)) this.memos.set(owner, new Cache(this.capacity));
    return this.memos.get(owner)!.get(typeof inputs === "string" ? inputs : JSON.stringify(inputs), compute);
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
