import { Cache } from "../text/memo";
import type { Steps } from "../text/steps";
import { decode, type Decoded } from "./decode";
import { Grid } from "./grid";
import type { Syntax } from "./layout";
import { isRefusal, type Refusal } from "./note";
import type { Table } from "./table";

/** How many ways of reading one file are kept. More than two are seen only while options are typed. */
export const KEPT_READINGS = 4;

/** One version of a table file, and every way in which it has been read. */
export class TableSource {
  private readonly decodings = new Cache<Decoded | Refusal>(KEPT_READINGS);
  private readonly grids = new Map<string, Grid>();
  private readonly tables = new Map<string, Table | Refusal>();
  private readonly readings = new Map<string, Steps<Table | Refusal>>();
  private readonly earlier: Map<string, Table | Refusal>;

  /** The columns that `previous` has read are reused where their cells are still the same. */
  constructor(
    readonly file: string,
    readonly content: Uint8Array | string,
    previous?: TableSource,
  ) {
    this.earlier = new Map([...(previous?.earlier ?? []), ...(previous?.tables ?? [])].slice(-KEPT_READINGS));
  }

  decoded(encoding?: string, isLossy = false): Decoded | Refusal {
    return this.decodings.get(`${encoding} ${isLossy}`, () => decode(this.file, this.content, encoding, isLossy));
  }

  *grid(decoded: Decoded, syntax: Syntax, from: number, to = decoded.lines.text.length): Steps<Grid> {
    const key = JSON.stringify(syntax);
    const text = decoded.lines.text.slice(0, to);
    let grid = this.grids.get(key);
    if (grid?.text !== text || grid.layout.from !== from)
      keep(this.grids, key, (grid = yield* Grid.scan(text, syntax, from)));
    return grid;
  }

  /** All who ask share one reading, so dropping an analysis halfway does not throw the loaded part away. */
  *table(key: string, read: () => Steps<Table | Refusal>): Steps<Table | Refusal> {
    while (!this.tables.has(key)) {
      const reading = this.readings.get(key) ?? read();
      this.readings.delete(key);
      const { done, value: table } = reading.next();
      if (done) {
        const previous = this.earlier.get(key);
        if (previous && !isRefusal(previous) && !isRefusal(table)) table.inherit(previous);
        this.earlier.delete(key);
        keep(this.tables, key, table);
      } else {
        this.readings.set(key, reading);
        yield;
      }
    }
    return this.tables.get(key)!;
  }
}

function keep<Value>(current: Map<string, Value>, key: string, value: Value): void {
  current.set(key, value);
  if (current.size > KEPT_READINGS) current.delete(current.keys().next().value!);
}
