import type { CellStyle } from "../cells/renderer";
import type { Problem } from "../diagnostics/problem";
import type { Dialect } from "../dialect/dialect";
import type { Call, ColumnRef, Step } from "../syntax/tree";
import type { Table } from "../table/table";
import { duplicateHeaders, Names } from "./names";
import { applyPivot } from "./pivot";
import { type Field, Relation } from "./relation";

/** A call whose column names have been found in its table. */
export interface Scope {
  call: Call;
  dialect: Dialect;
  relation: Relation;
  fields: Map<ColumnRef, Field>;
  style: CellStyle;
}

type Apply<Kind> = (step: Step & { kind: Kind }, before: Relation, names: Names) => Relation;

const STEPS: { [Kind in Step["kind"]]: Apply<Kind> } = { pivot: applyPivot };

/** Takes the table through the steps of a call, and finds the column behind each name. */
export function shape(call: Call, dialect: Dialect, table: Table): { scope: Scope; problems: Problem[] } {
  const names = new Names(dialect);
  const relation = call.steps.reduce((before, step) => STEPS[step.kind](step, before, names), Relation.of(table));
  for (const column of call.columns) names.resolve(column, relation);
  const { fields, problems } = names;
  if (dialect.name === "crate") problems.push(...duplicateHeaders(fields, table));

  const { options } = call;
  const style: CellStyle = {
    decimal: options.decimal,
    thousands: options.thousands,
    impliesDecimalComma: table.grid.syntax.delimiter === ";",
    splitsDigits: options.split_digits ?? true,
  };
  return { scope: { call, dialect, relation, fields, style }, problems };
}
