import { type Problem, type Related, replacing } from "../diagnostics/problem";
import type { CellStyle, Dialect } from "../dialect/dialect";
import { STANDALONE } from "../dialect/standalone";
import type { Scope } from "../evaluate/plan";
import { type Field, Relation } from "../evaluate/relation";
import { spellColumn } from "../syntax/spell";
import type { Call, ColumnRef, Pivot } from "../syntax/tree";
import { HEADER_ROW, type Table } from "../table/table";
import { counted, listed, nearest, ticked } from "../text/wording";

const OFFERED_COLUMNS = 5;

/** Finds the column behind each name in a call. */
export function resolveColumns(call: Call, dialect: Dialect, table: Table): { scope: Scope; problems: Problem[] } {
  const { headers } = table;
  const { pivot, options } = call;
  const problems: Problem[] = [];
  const fields = new Map<ColumnRef, Field>();
  const columnFields = headers.map((name, index): Field => ({
    role: "column",
    index,
    name: name || `column ${index}`,
  }));
  const pivotFields: Field[] = pivot
    ? [
        { role: "key", name: pivot.key.name },
        { role: "value", name: pivot.value.name },
      ]
    : [];

  for (const column of call.columns) {
    const mayBePivotName = column.site !== "bound" && column.form !== "index" && !headers.includes(column.name);
    const pivotField = mayBePivotName ? pivotFields.find(({ name }) => name === column.name) : undefined;
    const found = pivotField ? [] : dialect.findHeaders(column, headers);
    const field = pivotField ?? (found.length === 1 ? columnFields[found[0]!] : undefined);
    if (field) fields.set(column, field);
    else
      problems.push(found.length > 1 ? ambiguous(column, found, table) : unknown(column, dialect, table, pivotFields));
  }
  if (dialect.name === "crate") problems.push(...duplicates(fields, table));

  const pivoted = pivot && pivotedColumns(pivot, fields, table, dialect, problems);
  const style: CellStyle = {
    decimal: options.decimal,
    thousands: options.thousands,
    impliesDecimalComma: table.grid.syntax.delimiter === ";",
    splitsDigits: options.split_digits ?? true,
  };
  return { scope: { call, dialect, relation: new Relation(table, pivoted), fields, style }, problems };
}

function unknown(column: ColumnRef, dialect: Dialect, table: Table, pivotFields: readonly Field[]): Problem {
  const { span, name, site } = column;
  const code = site === "bound" ? "pivot-range" : "unknown-column";
  const related = [{ ...table.rowPlace(HEADER_ROW), message: "the table's header", isContext: true }];
  if (column.form === "index") {
    const message = `There is no column ${name}: the table has ${counted(table.headers.length, "column")}, counted from 0. To name a header that is a number, put it in quotes.`;
    return { code, span, message, related };
  }
  const names = [...table.headers, ...(site === "bound" ? [] : pivotFields.map((field) => field.name))].filter(
    (header) => header !== "",
  );
  const loose = STANDALONE.findHeaders(column, names)[0];
  const meant = loose === undefined ? nearest(name, names) : names[loose];
  const fixes = (meant ? [meant] : names).flatMap((header) => {
    const spelled = spellColumn(header, site, dialect.name);
    return spelled ? [replacing(span, spelled, `Change to ${ticked(header)}`)] : [];
  });
  let advice = names.length > 0 ? `The columns are ${listed(names.map(ticked), 8)}.` : "The table is empty.";
  if (meant)
    advice =
      fixes.length > 0
        ? `Did you mean ${ticked(meant)}?`
        : `The nearest is ${ticked(meant)}, which only a .csvt template can name.`;
  const effect =
    dialect.name === "crate" && site === "bare" ? " The crate would silently take this comparison as false." : "";
  return {
    code,
    span,
    message: `There is no column ${ticked(name)}. ${advice}${effect}`,
    related,
    fixes: fixes.slice(0, OFFERED_COLUMNS),
  };
}

function headerLinks(indices: readonly number[], table: Table): Related[] {
  return indices.map((index) => ({
    ...table.cellPlace(HEADER_ROW, index),
    message: `one of the columns that this name could mean: column ${index}`,
  }));
}

function ambiguous({ span, name, site }: ColumnRef, found: readonly number[], table: Table): Problem {
  const headers = found.map((index) => table.headers[index]!);
  const isRepeated = new Set(headers).size < headers.length;
  const message = isRepeated
    ? `The header ${ticked(headers[0]!)} stands more than once on line ${table.lineOf(HEADER_ROW)}. Rename one, or name it by index: ${found.map((index) => `\`{${index}}\``).join(" or ")}.`
    : `${ticked(name)} could mean ${headers.map(ticked).join(" or ")}. Write the header exactly.`;
  const fixes = found.map((index) => {
    const byIndex = site === "bare" ? `{${index}}` : String(index);
    const exact = isRepeated ? undefined : spellColumn(table.headers[index]!, site, "standalone");
    return replacing(span, exact ?? byIndex, `Use column ${index}, ${ticked(table.headers[index]!)}`);
  });
  return { code: "ambiguous-column", span, message, related: headerLinks(found, table), fixes };
}

function duplicates(fields: ReadonlyMap<ColumnRef, Field>, table: Table): Problem[] {
  const seen = new Set<Field>();
  return [...fields].flatMap(([column, field]): Problem[] => {
    const equal =
      column.site === "bound" || field.role !== "column" ? [] : STANDALONE.findHeaders(column, table.headers);
    if (equal.length < 2 || seen.has(field)) return [];
    seen.add(field);
    const message = `The header ${ticked(column.name)} stands ${equal.length} times, and the crate silently reads the last. Rename the others.`;
    return [{ code: "duplicate-header", span: column.span, message, related: headerLinks(equal, table) }];
  });
}

function pivotedColumns(
  pivot: Pivot,
  fields: ReadonlyMap<ColumnRef, Field>,
  table: Table,
  dialect: Dialect,
  problems: Problem[],
): number[] {
  const indexOf = (bound: ColumnRef | undefined, open: number): number | undefined => {
    const field = bound && fields.get(bound);
    return !bound ? open : field?.role === "column" ? field.index : undefined;
  };
  const from = indexOf(pivot.from, 0);
  const to = indexOf(pivot.to, table.headers.length - 1);
  if (from === undefined || to === undefined) return [];
  const last = pivot.to && !pivot.includesEnd ? to - 1 : to;
  if (last < from) {
    const cause = to < from ? "its end stands before its start in the table" : "`..` leaves its end out, unlike `..=`";
    const isTolerated = dialect.name === "crate" && last >= 0;
    const effect = isTolerated
      ? " The crate silently prints nothing for the blocks that use the pivot's names."
      : dialect.name === "crate"
        ? " The crate panics on it."
        : "";
    problems.push({
      code: isTolerated ? "pivot-empty" : "pivot-range",
      span: pivot.range,
      message: `This range has no column: ${cause}.${effect}`,
    });
  }
  return Array.from({ length: Math.max(0, last - from + 1) }, (_, offset) => from + offset);
}
