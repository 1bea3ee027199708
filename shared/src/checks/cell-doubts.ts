// Printed cells that are probably not what their author meant: a spreadsheet, git, the reader or a name has changed them.
import { numberTypeOf } from "../cells/cell-tokens";
import { TEXT_FORMULA } from "../cells/numbers";
import { type Code, isFatal } from "../diagnostics/catalogue";
import type { Fix, Problem } from "../diagnostics/problem";
import { loosely, quoted, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { firstSentence, reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import type { Field } from "../shape/relation";
import type { Cell } from "../shape/sheet";
import type { Value } from "../syntax/tree";
import { applying } from "../syntax/value-fixes";
import { isAlignedByChance } from "../table/alignment";
import type { Column } from "../table/column";
import type { TableOptions } from "../table/options";
import { SPREADSHEET_ERROR } from "../table/spreadsheet-errors";
import type { Table } from "../table/table";
import { Derived } from "../text/memo";
import { encloses, sliceOf } from "../text/span";
import { fillingDown, looksMerged } from "./merged-cells";
import { pinning } from "./option-fixes";

/** One value of a substitution. */
interface Site {
  plan: Plan;
  substitution: SubstitutionPlan;
  value: Value;
  field: Field;
  column: Column;
}

/** A cell is doubted if all the tests that are given hold. They run from the cheapest to the dearest. */
interface Doubt {
  code: Code;
  /** Continues a sentence that begins with the cell, and says what to do. */
  reason: string;
  inTable?(table: Table, options: TableOptions): boolean;
  atSite?(site: Site): boolean;
  /** What is printed of the cell, from its start. */
  inValue?: RegExp;
  /** The evidence of the other values. `doubted` are those that `inValue` holds for. */
  amongValues?(site: Site, doubted: readonly string[]): boolean;
  /** Without it, the cell must hold the value: a text that the template itself gives is meant. */
  inCell?(cell: Cell, value: string): boolean;
  /** The method that mends the value. The message ends in it, since the command shows no fixes. */
  remedy?: string;
  pins?: TableOptions[];
  fixes?(site: Site): Fix[];
}

const DOUBTS: Doubt[] = [
  {
    code: "lossy-cell",
    reason: "has U+FFFD in place of bytes that could not be read. Retype it, or name the table's `encoding`",
    inTable: ({ decoded }) => decoded.hasLostBytes === true,
    inCell: printsLostBytes,
  },
  {
    code: "cell-line-ends",
    reason:
      'has a line break as `\\r\\n`, like the lines of its table. Git changes those from one system to the next, so say which is meant with `options(newlines = "lf")`',
    inTable: ({ grid }, { newlines }) =>
      !newlines && grid.hasLineBreakInCell && grid.text.startsWith("\r\n", grid.recordSpan(0).end),
    atSite: printsText,
    inValue: /^[^\r]*\r/,
    inCell: (cell) => textOf(cell).includes("\r\n"),
    pins: [{ newlines: "lf" }, { newlines: "crlf" }],
  },
  {
    code: "stray-spaces",
    reason:
      "has lost the spaces around it, since a header has a space beside it and so the table counts as aligned. Remove that space, or say `options(trim = …)`",
    inTable: (table, { trim }) => trim === undefined && isAlignedByChance(table),
    atSite: (site) => printsText(site) && site.value.kind === "column" && site.field.origin !== undefined,
    inCell: isTrimmed,
    pins: [{ trim: false }, { trim: true }],
  },
  {
    code: "export-artefact",
    reason: "is what a spreadsheet shows for a formula that failed. Mend it there, and export the table again",
    inValue: SPREADSHEET_ERROR,
    // A list of these errors has little else.
    amongValues: ({ column }, errors) => errors.length < 3 || 2 * errors.length <= column.values.length,
  },
  {
    code: "export-artefact",
    reason:
      "is what a spreadsheet shows for a number that is wider than its column. Widen that, and export the table again",
    inValue: /^#{4,}$/,
    amongValues: (site, hashes) => hashes.length === 1 && othersAre(site, hashes, /^[-+]?\d/),
  },
  {
    code: "export-artefact",
    reason: "is a formula that keeps a spreadsheet from changing the text in its quotes. Take that text out of it",
    inValue: TEXT_FORMULA.pattern,
    remedy: TEXT_FORMULA.remedy,
  },
  {
    code: "export-artefact",
    reason: "has an apostrophe in front, which keeps a spreadsheet from changing the digits. Take it off",
    inValue: /^'(?:0\d{2,}|\d{12,})$/,
    remedy: `trim_start_matches("'")`,
  },
  {
    code: "export-artefact",
    reason:
      "is a long number whose last digits a spreadsheet has rounded away. Format the column as text there, and export the table again",
    // Spreadsheets turn to this form at twelve digits. One or two digits, as in `2.5E+12`, are a round number.
    inValue: /^-?[1-9][.,]\d+[1-9]0*E\+(?:1[1-9]|[2-9]\d)$/,
    inCell: (cell, value) => textOf(cell).includes(value) && lacksDigits(value),
    amongValues: (site, rounded) =>
      site.substitution.node.form === "tokens"
        ? /^[iu]/.test(numberTypeOf(site.substitution.node.texts)?.type ?? "")
        : othersAre(site, rounded, /^\d{8,}$/) ||
          (rounded.length === site.column.values.length && rounded.every(isCodeLong)),
  },
  {
    code: "export-artefact",
    reason:
      "is what a spreadsheet makes of a text that it takes for a date, such as `SEPT2` or `1-2`. Format the column as text there, and retype the cell",
    inValue: /^\d\d?-(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)$/,
    amongValues: (site, dates) =>
      2 * dates.length < site.column.values.length &&
      othersAre(site, dates, /^(?:[A-Z]+\d[A-Z\d]*|[A-Z]{3,}|\d+(?:[-/]\d+)?)$/),
  },
  {
    code: "export-artefact",
    reason: 'is how a database writes NULL. With `options(escape = "\\\\")` it is blank',
    inTable: ({ grid }) => grid.syntax.escape === undefined && !grid.syntax.widths,
    inValue: /^\\N$/,
    amongValues: (site, nulls) => !site.column.values.some((value) => value.startsWith("\\") && !nulls.includes(value)),
    pins: [{ escape: "\\" }],
  },
  {
    code: "export-artefact",
    reason:
      "is blank, as the lower rows of a merged cell are in an export. To take the value above it, put `compute(column = fill_down(column))` after the path",
    atSite: ({ substitution, field }) => looksMerged(substitution, field),
    inValue: /^$/,
    fixes: ({ plan, field }) => fillingDown(plan.call, field),
  },
  {
    code: "lost-sign",
    reason: "has a minus sign, which a name leaves out. Spell the sign out",
    atSite: ({ substitution: { node } }) =>
      /^(?:ident|CONST|Type)$/.test(node.form) && !/minus|neg|below/i.test(node.texts.join()),
    inValue: /^[-−–]\.?\d/,
    // Among `-v` and `--all`, `-4` is a flag.
    amongValues: ({ column }) => !column.values.some((value) => /^--?\p{L}/u.test(value)),
    inCell: () => true,
    remedy: 'replace_regex("^[-−–]", "minus ")',
  },
];

const ANY_VALUE = new RegExp(`^(?:${DOUBTS.flatMap(({ inValue }) => inValue?.source ?? []).join("|")})`);

/** A substitution that has an error among those `found` needs no warning beside it. */
export function checkCellDoubts(plan: Plan, survey: Survey, found: readonly Problem[]): Problem[] {
  const problems = plan.substitutions.flatMap((substitution) => {
    const printed = survey.printed(substitution);
    if (!printed || found.some(({ code, span }) => isFatal(code) && encloses(substitution.node.span, span))) return [];
    return substitution.fields.flatMap((field, index) => {
      const column = substitution.owner.relation.columnOf(field);
      const site = { plan, substitution, value: substitution.node.values[index]!, field, column };
      return DOUBTS.flatMap((doubt) => problemOf(doubt, site, printed) ?? []);
    });
  });
  // A cell that is printed twice is one mistake.
  const seen = new Set<string>();
  return problems.filter(({ message }) => seen.size < seen.add(message).size);
}

function problemOf(doubt: Doubt, site: Site, printed: Uint8Array): Problem | undefined {
  const { plan, substitution, field, column } = site;
  const { relation } = substitution.owner;
  const sources = new Map(
    relation.sheets.flatMap(({ tables, source }) =>
      tables.filter((table) => doubt.inTable?.(table, source.options) ?? true).map((table) => [table, source] as const),
    ),
  );
  if (sources.size === 0) return undefined;
  const values = doubtedValues(column).get(doubt) ?? column.values;
  if (values.length === 0 || doubt.atSite?.(site) === false || doubt.amongValues?.(site, values) === false)
    return undefined;

  const isDoubted = new Set(values);
  const holdsAt = (unit: number): boolean => {
    const cell = isDoubted.has(column.cell(unit)) ? relation.cellOf(field, unit) : undefined;
    return (
      cell !== undefined &&
      sources.has(cell.table) &&
      (doubt.inCell?.(cell, column.cell(unit)) ?? textOf(cell).includes(column.cell(unit)))
    );
  };
  const units = unitsWhere(relation.size, holdsAt, printed);
  if (units.length === 0) return undefined;
  const describe = (unit: number): string => `${quoted(column.cell(unit))} ${firstSentence(doubt.reason)}`;
  const { subject, others, related } = reportCells(relation, field, units, describe);
  const source = sources.get(relation.cellOf(field, units[0]!)!.table)!;
  const fixes = [
    ...(doubt.pins ?? []).map((pins) => pinning(source, pins)),
    ...(doubt.remedy ? [applying(doubt.remedy, site.value)] : []),
    ...(doubt.fixes?.(site) ?? []),
  ];
  const offered = plan.dialect.offer(fixes);
  const limit = offered.length < fixes.length ? " Options and methods need a .csvt template." : "";
  const how = doubt.remedy ? ` with ${ticked(`.${doubt.remedy}`)}` : "";
  const message = `${subject} ${doubt.reason}${how}.${limit}${others}`;
  return { code: doubt.code, span: substitution.node.span, message, related, fixes: offered };
}

const DOUBTED = new Derived<Map<Doubt, string[]>>(1);

/** For each doubt that has a pattern, the values that fit it. Most fit none, which one pass shows. */
function doubtedValues(column: Column): Map<Doubt, string[]> {
  return DOUBTED.get(column, "", () => {
    const values = column.values.filter((value) => ANY_VALUE.test(value));
    return new Map(
      DOUBTS.filter(({ inValue }) => inValue).map((doubt) => [
        doubt,
        values.filter((value) => doubt.inValue!.test(value)),
      ]),
    );
  });
}

function textOf({ table, row, column }: Cell): string {
  return row < 0 ? table.cell(row, column) : table.column(column).cell(row);
}

/** The other forms print the same, whatever white space the cell has. */
function printsText({ substitution }: Site): boolean {
  return /char|byte|string/.test(substitution.node.form);
}

/** A method may have cut the damaged word off, or only have dropped U+FFFD from it. */
function printsLostBytes(cell: Cell, value: string): boolean {
  const text = textOf(cell);
  if (!text.includes("\ufffd")) return false;
  const words = text.split(/[^\p{L}\p{N}\ufffd]+/u).filter((word) => word.includes("\ufffd"));
  return value.includes("\ufffd") || words.map(loosely).some((word) => word !== "" && loosely(value).includes(word));
}

function isTrimmed({ table, row, column }: Cell): boolean {
  if (row < 0) return false;
  const record = table.shape.records[row]!;
  const span = table.grid.cellSpans(record)[column];
  const typed = table.grid.typed(record, column);
  return span !== undefined && !typed.startsWith('"') && sliceOf(table.grid.text, span) !== typed;
}

/** Whether the column has other filled values than `doubted`, and all of them fit. */
function othersAre({ column }: Site, doubted: readonly string[], pattern: RegExp): boolean {
  const skipped = new Set(["", ...doubted]);
  const others = column.values.filter((value) => !skipped.has(value));
  return others.length > 0 && others.every((value) => pattern.test(value));
}

/** Whether the exponent reaches beyond the digits that are written. */
function lacksDigits(rounded: string): boolean {
  return Number(rounded.slice(-2)) > /[.,](\d+)/.exec(rounded)![1]!.length;
}

/** As long as a bar code or a card number, which a constant of physics seldom is. */
function isCodeLong(rounded: string): boolean {
  return Number(rounded.slice(-2)) <= 15;
}
