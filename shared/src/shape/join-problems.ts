// Rows that find no partner in a join.
import { isBlank } from "../cells/blanks";
import { MAX_RELATED, type Problem, replacing } from "../diagnostics/problem";
import { counted, nearest, quoted, ticked } from "../diagnostics/wording";
import type { Join } from "../syntax/tree";
import { at } from "../text/span";
import { lineLabel, reportCells } from "./cell-links";
import type { Keys } from "./pairing";

const MAX_SUGGESTION_CANDIDATES = 2000;

export function noMatch({ alias, condition, span }: Join, left: Keys, right: Keys, units: readonly number[]): Problem {
  const { relation } = left;
  const [field] = left.fields;
  const lack = `has no match in ${ticked(alias.name)}`;
  const fixes = [replacing(at(span.start), "left_", "Change to `left_join`, which keeps such rows")];
  const advice = "Mend it, or use `left_join` to keep such rows with blanks";
  if (!field) {
    const related = units
      .slice(0, MAX_RELATED)
      .map((unit) => ({ ...relation.rowPlace(unit), message: `this row ${lack}` }));
    const line = lineLabel(relation, relation.sheet.rowAt(relation.rowOf(units[0]!)));
    const others = units.length > 1 ? ` This concerns ${counted(units.length, "row")}.` : "";
    return {
      code: "join-no-match",
      span: condition!.span,
      message: `The row on ${line} ${lack}. ${advice}.${others}`,
      related,
      fixes,
    };
  }
  const column = relation.columnOf(field);
  const { subject, others, related } = reportCells(
    relation,
    field,
    units,
    (unit) => `${quoted(column.cell(unit))} ${lack}`,
  );
  const typed = column.cell(units[0]!);
  const { values } = right.relation.columnOf(right.fields[0]!);
  const isComparable = /\p{L}/u.test(typed) && !values.includes(typed);
  const meant = isComparable ? nearest(typed, values.slice(0, MAX_SUGGESTION_CANDIDATES)) : undefined;
  const message = `${subject} ${lack}${meant === undefined ? "" : `, where the nearest is ${quoted(meant)}`}. ${advice}.${others}`;
  return { code: "join-no-match", span: condition!.span, message, related, fixes };
}

/** A left join would turn a slip into blanks without a word. */
export function doubtsOfLeftJoin(
  { alias, condition }: Join,
  left: Keys,
  right: Keys,
  units: readonly number[],
): Problem[] {
  const { span } = condition!;
  const { relation } = left;
  if (left.fields.length === 1) {
    const column = relation.columnOf(left.fields[0]!);
    const { values } = right.relation.columnOf(right.fields[0]!);
    const [exact, trimmed] = [new Set(values), new Set(values.map((key) => key.trim()))];
    const near = units.filter(
      (unit) => !exact.has(column.cell(unit)) && !isBlank(column.cell(unit)) && trimmed.has(column.cell(unit).trim()),
    );
    if (near.length > 0) {
      const { subject, others, related } = reportCells(
        relation,
        left.fields[0]!,
        near,
        () => "only spaces keep this from its match",
      );
      const message = `${subject} has no match in ${ticked(alias.name)}, but only because of spaces. Remove them, or compare with \`.trim()\`.${others}`;
      return [{ code: "stray-spaces", span, message, related }];
    }
  }
  if (units.length < relation.size || right.relation.size === 0) return [];
  return [
    {
      code: "never-matches",
      span,
      message: `No row has a match in ${ticked(alias.name)}, so all its columns are blank.`,
    },
  ];
}
