import { MAX_RELATED, type Problem, type Related } from "../diagnostics/problem";
import { counted, quoted } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import { delimiterName, isRefusal, type Refusal } from "../table/note";
import { HEADER_ROW, type Table } from "../table/table";
import { sliceOf } from "../text/span";

/** How the crate's reading of a table differs from the `expected` one, if it does. */
export function readingDifference({ relation: { table }, call }: Plan, expected: Table | Refusal): Problem | undefined {
  const found = differenceOf(table, expected);
  if (!found) return undefined;
  return {
    code: "table-reading",
    span: call.path!.span,
    message: `${quoted(call.path!.value)} ${found.message}`,
    related: found.related,
  };
}

function differenceOf(table: Table, expected: Table | Refusal): { message: string; related?: Related[] } | undefined {
  const { file, lines } = table.decoded;
  const misquoted = table.grid.layout.oddCells[0];
  const quoting = misquoted && {
    message:
      misquoted.kind === "unclosed"
        ? `has a quote on line ${lines.positionAt(misquoted.start).line + 1} that is not closed, so the crate takes the rest of the file for one cell. Close it.`
        : `has text after a closing quote on line ${lines.positionAt(misquoted.start).line + 1}. The crate drops the quotes and reads ${quoted(table.grid.values([sliceOf(lines.text, misquoted)], false)[0]!)}. Quote the whole cell.`,
    related: [
      {
        file,
        lines,
        span: { start: misquoted.start, end: misquoted.start + 1 },
        message: "this quote is not closed at the end of its cell",
      },
    ],
  };
  if (isRefusal(expected)) {
    return (
      quoting ?? {
        message: `${expected.refusal.message.split(/[.:] /, 1)[0]}. The crate reads it all the same, by commas.`,
        related: expected.refusal.related,
      }
    );
  }
  const header = [{ ...expected.rowPlace(HEADER_ROW), message: "the crate does not read this header as it is meant" }];
  const { delimiter } = expected.grid.syntax;
  if (delimiter !== ",")
    return {
      message: `seems separated by ${delimiterName(delimiter)}, but the crate reads only commas. Save it with commas.`,
      related: header,
    };
  if (expected.lineOf(HEADER_ROW) !== table.lineOf(HEADER_ROW)) {
    return {
      message: `seems to have its header on line ${expected.lineOf(HEADER_ROW)}, but the crate takes the first line for it. Remove the lines above.`,
      related: header,
    };
  }
  if (expected.grid.syntax.isPadded)
    return { message: "is aligned with spaces, and the crate keeps them in the cells. Remove them.", related: header };
  if (quoting) return quoting;
  if (expected.rowCount !== table.rowCount) {
    const kept = new Set(expected.shape.records);
    const empty = [...table.shape.records.keys()].filter((row) => !kept.has(table.shape.records[row]!));
    const related = empty
      .slice(0, MAX_RELATED)
      .map((row) => ({ ...table.rowPlace(row), message: "the crate takes this for a row" }));
    return {
      message: `has ${counted(empty.length, "row")} of empty cells, first on line ${table.lineOf(empty[0]!)}, which the crate does not skip. Remove such rows.`,
      related,
    };
  }
  if (expected.headers.length !== table.headers.length) {
    return {
      message: "ends in columns without name or cells, which the crate does not skip. Remove the trailing commas.",
      related: header,
    };
  }
  return expected.grid.text === table.grid.text && expected.grid.layout.from <= table.grid.recordSpan(0).start
    ? undefined
    : { message: "begins or ends with a control character, which the crate keeps in a cell. Remove it." };
}
