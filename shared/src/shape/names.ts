import { type Problem, type Related, replacing } from "../diagnostics/problem";
import { counted, listed, nearest, ticked } from "../diagnostics/wording";
import type { Dialect } from "../dialect/dialect";
import { STANDALONE } from "../dialect/standalone";
import { spellColumn } from "../syntax/spell";
import type { ColumnRef } from "../syntax/tree";
import { HEADER_ROW, type Table } from "../table/table";
import type { Field, Relation } from "./relation";

const OFFERED_COLUMNS = 5;

/** Finds the column behind each name in a call. */
export class Names {
  readonly fields = new Map<ColumnRef, Field>();
  readonly problems: Problem[] = [];
  private readonly asked = new Set<ColumnRef>();

  constructor(readonly dialect: Dialect) {}

  /** A name means what it does where it is first asked for: a step sees only the columns before it. */
  resolve(column: ColumnRef, relation: Relation): Field | undefined {
    if (this.asked.has(column)) return this.fields.get(column);
    this.asked.add(column);
    const found = fieldsNamed(column, relation, this.dialect);
    if (found.length === 1) this.fields.set(column, found[0]!);
    else if (found.length === 0)
      this.problems.push(unknown(column, this.dialect, relation.table, declaredIn(relation)));
    else
      this.problems.push(
        ambiguous(
          column,
          found.map(({ headers }) => headers[0]!.column),
          relation.table,
        ),
      );
    return this.fields.get(column);
  }
}

/** More than one is an error. */
export function fieldsNamed(column: ColumnRef, relation: Relation, dialect: Dialect): Field[] {
  const { headers } = relation.table;
  const mayBeDeclared = column.site !== "bound" && column.form !== "index" && !headers.includes(column.name);
  const declared = mayBeDeclared ? declaredIn(relation).find(({ name }) => name === column.name) : undefined;
  const { fields } = relation;
  return declared ? [declared] : dialect.findHeaders(column, headers).map((index) => fields[index]!);
}

function declaredIn(relation: Relation): Field[] {
  return relation.fields.filter(({ declaredAt }) => declaredAt);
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

/** Of two equal headers, the crate reads the last. */
export function duplicateHeaders(fields: ReadonlyMap<ColumnRef, Field>, table: Table): Problem[] {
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
