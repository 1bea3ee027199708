// Names that mean no column, or several.
import { formatOf } from "../cells/formats";
import { type Problem, type Related, replacing } from "../diagnostics/problem";
import { baseName, counted, listed, loosely, nearest, ticked } from "../diagnostics/wording";
import type { Dialect } from "../dialect/dialect";
import { STANDALONE } from "../dialect/standalone";
import { stringLiteral } from "../rust/strings";
import { FORMAT_ADVICE } from "../syntax/parse-format";
import { spellColumn } from "../syntax/spell";
import type { ColumnRef } from "../syntax/tree";
import { HEADER_ROW, type Table } from "../table/table";
import type { Span } from "../text/span";
import { type Field, headersOf, ownName, type Relation } from "./relation";
import { placeOfCell, type Sheet } from "./sheet";

const OFFERED_COLUMNS = 5;

/** What a name could mean where it stands: the columns of one source, and those that the call has added. */
export function candidatesFor(
  { qualifier, site, form }: Pick<ColumnRef, "qualifier" | "site" | "form">,
  { fields }: Relation,
): { columns: Field[]; declared: Field[] } {
  const own = fields.filter(({ alias }) => alias === qualifier?.name);
  const mayBeDeclared = site !== "bound" && form !== "index";
  return {
    columns: own.filter(({ origin }) => origin),
    declared: mayBeDeclared ? own.filter(({ origin }) => !origin) : [],
  };
}

export function unknownColumn(column: ColumnRef, relation: Relation, dialect: Dialect): Problem {
  const { span, name, site, qualifier } = column;
  const { columns, declared } = candidatesFor(column, relation);
  const sheet = columns[0]?.origin!.sheet ?? relation.sheet;
  const code = site === "bound" ? "pivot-range" : "unknown-column";
  const related = headerLinks(sheet.tables.slice(0, 1), "the table's header").map((link) => ({
    ...link,
    isContext: true,
  }));
  if (column.form === "index") {
    const message = `There is no column ${name}: the table has ${counted(sheet.headers.length, "column")}, counted from 0. To name a header that is a number, put it in quotes.`;
    return { code, span, message, related };
  }
  if (/string$/.test(site) && /\w\(.*\)$|\w ?(?:[+*]|<<|>>|==) ?\w/.test(name) && dialect.hasExpressions)
    return {
      code,
      span,
      message: `A string holds only the names of columns. Put a value behind it: \`#("{}", ${name})\`.`,
    };
  if (/string$/.test(site) && /^\w*:/.test(name) && dialect.hasExpressions) {
    const advice =
      name.startsWith(":") && formatOf(name.slice(1))
        ? "Name a column before the colon, or give a value after the string"
        : FORMAT_ADVICE;
    return { code, span, message: `There is no column ${ticked(name)}. ${advice}.`, related };
  }
  const names = [...sheet.headers, ...declared.map(ownName)].filter((header) => header !== "");
  const loose = STANDALONE.findHeaders(column, names)[0];
  const joined = qualifier || loose !== undefined ? undefined : joinedSpelling(column, relation);
  if (joined)
    return {
      code,
      span,
      message: `There is no column ${ticked(name)}. Did you mean ${ticked(joined)}?`,
      fixes: [replacing(span, joined, `Change to ${ticked(joined)}`)],
    };
  const meant = loose === undefined ? nearest(name, names) : names[loose];
  const quoting = column.mayBeText ? [replacing(span, stringLiteral(name), "Put it in quotes")] : [];
  if (column.mayBeText && !meant)
    return {
      code: "syntax",
      span,
      message: `There is no column ${ticked(name)}. For the text, write \`"${name}"\`.`,
      fixes: quoting,
    };

  const fixes = (meant ? [meant] : names).flatMap((header) => {
    const spelled = dialect.spellColumn(header, site);
    return spelled ? [replacing(span, spelled, `Change to ${ticked(header)}`)] : [];
  });
  let advice = names.length > 0 ? `The columns are ${listed(names.map(ticked), 8)}.` : "The table is empty.";
  if (names.length === 0 && sheet.headers.length > 0)
    advice = "Name columns by index, or give them names with `header = […]`.";
  if (meant)
    advice =
      fixes.length > 0
        ? `Did you mean ${ticked(meant)}?`
        : `The nearest is ${ticked(meant)}, which only a .csvt template can name.`;
  const effect =
    site === "bare"
      ? dialect.say({ crate: " The crate would silently take this comparison as false.", standalone: "" })
      : "";
  const message = `There is no column ${ticked(name)}${qualifier ? ` in ${ticked(qualifier.name)}` : ""}. ${advice}${effect}`;
  return { code, span, message, related, fixes: [...fixes.slice(0, OFFERED_COLUMNS), ...quoting] };
}

/** `region.name`, if a joined table has the column. */
function joinedSpelling({ name, form, site }: ColumnRef, { fields }: Relation): string | undefined {
  const field = fields.find(
    ({ origin, alias }) =>
      origin && alias !== undefined && loosely(origin.sheet.headers[origin.index]!) === loosely(name),
  );
  return field && form === "word" && site !== "braced" ? `${field.alias}.${name}` : undefined;
}

export function lackingColumn(sheet: Sheet, index: number, span: Span): Problem {
  const tables = sheet.tablesWithout(index);
  const column = ticked(sheet.headers[index] || String(index));
  const which = `${listed(tables.map(({ file }) => baseName(file)))} ${tables.length > 1 ? "have" : "has"}`;
  const isRenamed = tables.every(
    ({ headers }) => index < headers.length && !sheet.tables[0]!.headers.includes(headers[index]!),
  );
  const advice = isRenamed
    ? " To go by place where headers differ, name the columns with `options(header = […])`, and leave the header lines out with a `filter(…)`."
    : "";
  const message = `${which} no column ${column}, and each table of a source needs the columns that are used.${advice}`;
  return { code: "unknown-column", span, message, related: headerLinks(tables, `this table has no column ${column}`) };
}

function headerLinks(tables: readonly Table[], message: string): Related[] {
  return tables.filter(({ hasHeaderRow }) => hasHeaderRow).map((table) => ({ ...table.rowPlace(HEADER_ROW), message }));
}

function rivalLinks(fields: readonly Field[]): Related[] {
  return fields.flatMap(headersOf).map((cell) => ({
    ...placeOfCell(cell),
    message: `one of the columns that this name could mean: column ${cell.column}`,
  }));
}

export function ambiguousColumn({ span, name, site }: ColumnRef, found: readonly Field[]): Problem {
  const { sheet } = found[0]!.origin!;
  const indices = found.map(({ origin }) => origin!.index);
  const headers = indices.map((index) => sheet.headers[index]!);
  const isRepeated = new Set(headers).size < headers.length;
  const message = isRepeated
    ? `The header ${ticked(headers[0]!)} stands more than once on line ${sheet.tables[0]!.lineOf(HEADER_ROW)}. Rename one, or name it by index: ${indices.map((index) => `\`{${index}}\``).join(" or ")}.`
    : `${ticked(name)} could mean ${headers.map(ticked).join(" or ")}. Write the header exactly.`;
  const fixes = indices.map((index) => {
    const byIndex = site === "bare" ? `{${index}}` : String(index);
    const exact = isRepeated ? undefined : spellColumn(sheet.headers[index]!, site);
    return replacing(span, exact ?? byIndex, `Use column ${index}, ${ticked(sheet.headers[index]!)}`);
  });
  return { code: "ambiguous-column", span, message, related: rivalLinks(found), fixes };
}

/** Of two equal headers, the crate reads the last. */
export function duplicateHeaders(fields: ReadonlyMap<ColumnRef, Field>): Problem[] {
  const seen = new Set<Field>();
  return [...fields].flatMap(([column, field]): Problem[] => {
    const equal =
      column.site === "bound" || !field.origin ? [] : STANDALONE.findHeaders(column, field.origin.sheet.headers);
    if (equal.length < 2 || seen.has(field)) return [];
    seen.add(field);
    const message = `The header ${ticked(column.name)} stands ${equal.length} times, and the crate silently reads the last. Rename the others.`;
    return [
      {
        code: "duplicate-header",
        span: column.span,
        message,
        related: rivalLinks(equal.map((index) => field.home.added[index]!)),
      },
    ];
  });
}
