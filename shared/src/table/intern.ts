import type { Span } from "../text/span";
import { Column } from "./column";

/** So that no table can be made to collide. The result does not depend on it. */
const SEED = Math.floor(Math.random() * 2 ** 31);

/** As `Column.of` for stretches of one text, a third faster: only a new value becomes a string. */
export function columnOfSpans(text: string, rowCount: number, spanOf: (row: number) => Span): Column {
  const values: string[] = [];
  const codes = new Int32Array(rowCount);
  const hashes = new Int32Array(rowCount);
  const shift = Math.clz32(2 * rowCount + 1);
  /** One more than a code, or 0. At most half are taken. */
  const slots = new Int32Array(2 ** (32 - shift));
  for (let row = 0; row < rowCount; row++) {
    const { start, end } = spanOf(row);
    let hash = SEED;
    for (let index = start; index < end; index++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(index), 0x2c1b3c6d);
    let slot = hash >>> shift;
    let code = slots[slot]! - 1;
    while (code >= 0 && !(hashes[code] === hash && isAt(values[code]!, text, start, end))) {
      slot = (slot + 1) & (slots.length - 1);
      code = slots[slot]! - 1;
    }
    if (code < 0) {
      code = (slots[slot] = values.push(text.slice(start, end))) - 1;
      hashes[code] = hash;
    }
    codes[row] = code;
  }
  return new Column(values, codes);
}

function isAt(value: string, text: string, start: number, end: number): boolean {
  if (value.length !== end - start) return false;
  for (let index = start; index < end; index++)
    if (value.charCodeAt(index - start) !== text.charCodeAt(index)) return false;
  return true;
}
