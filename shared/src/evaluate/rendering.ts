import { FAILED } from "../cells/lists";
import { type Flawed, type Renderer, textOf } from "../cells/renderer";
import type { Column } from "../table/column";

/** The value itself says why. */
const NO_VALUE: Flawed = { text: "", code: "bad-value", reason: "" };

/** What a substitution gives for each distinct cell, computed when first needed. */
export class Rendering {
  /** By code. */
  readonly flaws = new Map<number, Flawed>();
  private readonly texts: (string | undefined)[];

  constructor(
    /** Has one value for each combination of the cells of `columns`. */
    readonly variants: Column,
    private readonly columns: readonly Column[],
    private readonly render: Renderer,
  ) {
    this.texts = new Array<string | undefined>(variants.values.length).fill(undefined);
  }

  cellsAt(unit: number): string[] {
    return this.columns.map((column) => column.cell(unit));
  }

  /** At least 1, so that printing nothing still counts towards the limit. */
  lengthAt(unit: number): number {
    return this.textAt(unit).length || 1;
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
