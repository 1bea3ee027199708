import { displayed, FAILED } from "../cells/lists";
import { isFatal } from "../diagnostics/catalogue";
import type { SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { stringLiteral } from "../rust/strings";
import { combine, distinctUnits } from "../shape/distinct";
import type { Field } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Value } from "../syntax/tree";
import { partsOfValue } from "../syntax/walk";

/** What a substitution or a value makes of the distinct cells that reach it. */
export interface Results {
  total: number;
  /** The first few. There is no `text` for an error. */
  pairs: { cells: string[]; text?: string }[];
}

const SHOWN_PAIRS = 10;

/** From the cells that a value is made of, or for a value of a group from the first row of each. */
export function resultsOfValue({ shaping }: Scope, value: Value): Results | undefined {
  const field = shaping.notes.values.get(value);
  if (!field) return undefined;
  const { home } = field;
  const result = field.read();
  const inputs = field.isOfGroup
    ? []
    : [
        ...new Set(
          partsOfValue(value).flatMap((part) => (part.kind === "column" && shaping.notes.values.get(part)) || []),
        ),
      ];
  const columns = inputs.filter((input) => home.has(input)).map((input) => home.columnOf(input));
  const units = distinctUnits(combine([...columns, result])).filter(
    (unit) => !field.isOfGroup || result.cell(unit) !== "",
  );
  const pairs = units.slice(0, SHOWN_PAIRS).map((unit) => ({
    cells: columns.map((column) => displayed(column.cell(unit))),
    text: result.cell(unit) === FAILED ? undefined : shown(result.cell(unit)),
  }));
  return { total: units.length, pairs };
}

export function resultsOf(substitution: SubstitutionPlan, survey: Survey): Results {
  const { rendering } = substitution;
  const printed = survey.printed(substitution);
  const distinct = printed ? distinctUnits(rendering.variants, printed) : [];
  const { owner, fields } = substitution;
  // What has been computed is shown from the cell on.
  const cellsOf = (field: Field, unit: number): string[] => {
    const cells = field.role === "computed" ? owner.relation.cellsOf(field, unit) : [];
    return cells.length > 0
      ? cells.map(({ table, row, column }) => table.cell(row, column))
      : [displayed(owner.relation.columnOf(field).cell(unit))];
  };
  const pairs = distinct.slice(0, SHOWN_PAIRS).map((unit) => {
    const text = rendering.textAt(unit);
    const flaw = rendering.flaws.get(rendering.variants.codes[unit]!);
    return {
      cells: fields.flatMap((field) => cellsOf(field, unit)),
      text: flaw && isFatal(flaw.code) ? undefined : text,
    };
  });
  return { total: distinct.length, pairs };
}

function shown(text: string): string {
  return displayed(text) === text ? stringLiteral(text) : displayed(text);
}
