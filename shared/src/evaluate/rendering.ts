import { type Flawed, type Renderer, textOf } from "../cells/renderer";
import { FAILED } from "../shape/relation";
import type { Column } from "../table/column";

/** The value itself says why. */
const NO_VALUE: Flawed = { text: "", code: "bad-value", reason: "" };

/** What a substitution gives for each distinct cell, computed when first needed. */
export class Rendering {
  /** By code. */
  readonly flaws = new Map<number, Flawed>();
  private readonly texts: (string | undefined)[];
  /** Beside the texts, since fetching each string only for its length would be most of a survey's time. */
  private readonly lengths: Int32Array;

  constructor(
    /** Has one value for each combination of the cells of `columns`. */
    readonly variants: Column,
    private readonly columns: readonly Column[],
    private readonly render: Renderer,
  ) {
    this.texts = new Array<string | undefined>(variants.values.length).fill(undefined);
    this.lengths = new Int32Array(variants.values.length);
  }

  cellsAt(unit: number): string[] {
    const { columns } = this;
    // Not `map`, whose kind of array changes once it is optimised, so that all that reads it is optimised again.
    const cells = new Array<string>(columns.length);
    for (let index = 0; index < columns.length; index++) cells[index] = columns[index]!.cell(unit);
    return cells;
  }

  /** At least 1, so that printing nothing still counts towards the limit. */
  lengthAt(unit: number): number {
    return (this.lengths[this.variants.codes[unit]!] ||= this.textAt(unit).length || 1);
  }

  textAt(unit: number): string {
    const code = this.variants.codes[unit]!;
    return (this.texts[code] ??= this.make(unit, code));
  }

  private make(unit: number, code: number): string {
    const cells = this.cellsAt(unit);
    const rendered = cells.includes(FAILED) ? NO_VALUE : this.render(cells);
    if (typeof rendered !== "string") this.flaws.set(code, rendered);
    return textOf(rendered);
  }
}
