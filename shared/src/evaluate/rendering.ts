import { type Flawed, type Renderer, textOf } from "../dialect/dialect";
import type { Column } from "../table/column";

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

  textAt(unit: number): string {
    const code = this.variants.codes[unit]!;
    let text = this.texts[code];
    if (text === undefined) {
      const rendered = this.render(this.cellsAt(unit));
      if (typeof rendered !== "string") this.flaws.set(code, rendered);
      text = this.texts[code] = textOf(rendered);
    }
    return text;
  }
}
