/** So that no table can be made to collide. The result does not depend on it. */
const SEED = Math.floor(Math.random() * 2 ** 30);

/** Numbers the distinct stretches of one text. It is quicker than a map, since only a new value becomes a string. */
export class Interner {
  readonly values = noStrings();
  private readonly hashes: Int32Array;
  private readonly shift: number;
  /** One more than a code, or 0. At most half are taken. */
  private readonly slots: Int32Array;

  constructor(
    private readonly text: string,
    capacity: number,
  ) {
    this.hashes = new Int32Array(capacity);
    this.shift = Math.clz32(2 * capacity + 1);
    this.slots = new Int32Array(2 ** (32 - this.shift));
  }

  codeOf(start: number, end: number): number {
    const { text, slots, hashes, values } = this;
    let hash = SEED;
    for (let index = start; index < end; index++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(index), 0x2c1b3c6d);
    const mask = slots.length - 1;
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & mask) {
      const code = slots[slot]! - 1;
      if (code < 0) {
        hashes[values.length] = hash;
        return (slots[slot] = values.push(text.slice(start, end))) - 1;
      }
      if (hashes[code] === hash && isAt(values[code]!, text, start, end)) return code;
    }
  }
}

/** V8 takes `[]` for an array of integers, and drops optimised code when the first string comes. */
function noStrings(): string[] {
  return [""].slice(1);
}

function isAt(value: string, text: string, start: number, end: number): boolean {
  if (value.length !== end - start) return false;
  for (let index = start; index < end; index++)
    if (value.charCodeAt(index - start) !== text.charCodeAt(index)) return false;
  return true;
}
