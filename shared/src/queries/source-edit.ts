// What a change in an edited expansion comes to: an edit of a source, or the reason why there is none.
import type { PlacedEdit } from "../diagnostics/problem";
import type { Span } from "../text/span";
import type { EditedTable } from "./cell-writing";

export interface SourceEdit extends PlacedEdit {
  /** The first change in the edited text that calls for it. */
  cause: Span;
  /** For a cell. */
  table?: EditedTable;
}

/** A change in the edited text that has no place in the sources. */
export interface Unmovable {
  span: Span;
  /** A whole sentence. */
  reason: string;
}
