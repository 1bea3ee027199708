import type { Place } from "../diagnostics/problem";
import { placeOfCell } from "../shape/sheet";
import { NO_UNIT } from "./evaluate";
import type { Plan } from "./plan";

/** Where one printing of a node comes from in the tables. */
export interface TableOrigin {
  /** Those behind the values of a substitution. */
  cells: Place[];
  /** The first row of its group, unless it stands outside any block. */
  row?: Place;
}

export function tableOriginOf({ owners, substitutions }: Plan, nodeId: number, unit: number): TableOrigin {
  const owner = owners[nodeId];
  if (!owner || unit === NO_UNIT || owner.relation.sheet.rowCount === 0) return { cells: [] };
  const { relation } = owner;
  const fields = substitutions.find(({ node }) => node.id === nodeId)?.fields ?? [];
  const cells = fields.flatMap((field) => relation.cellsOf(field, unit)).map(placeOfCell);
  return owner.node.directive === "bare" && cells.length === 0 ? { cells } : { cells, row: relation.rowPlace(unit) };
}
