import { MAX_RELATED } from "../diagnostics/problem";
import { counted } from "../diagnostics/wording";
import { sliceOf } from "../text/span";
import type { Steps } from "../text/steps";
import type { Decoded } from "./decode";
import { foreignText } from "./foreign";
import { textFormat } from "./formats";
import { guessFormat } from "./guess";
import { delimiterName, isRefusal, type Refusal, refuse } from "./note";
import type { TableSource } from "./source";
import { Table } from "./table";

const WAY_OUT = "or use a .csvt template, which reads it as it is";

/** Reads a table as the crate does: UTF-8, commas, and all rows of one width. */
export function* readAsCrate(source: TableSource, wanted: readonly string[]): Steps<Table | Refusal> {
  const decoded = source.decoded();
  if (isRefusal(decoded)) {
    const strictly = source.decoded("utf-8");
    const { code, related } = (isRefusal(strictly) ? strictly : decoded).refusal;
    return code === "table-encoding"
      ? refuse(code, "is not valid UTF-8, which is all that the crate reads. Save it as UTF-8.", { related })
      : decoded;
  }
  if (decoded.encoding !== "utf-8") {
    return refuse(
      "table-encoding",
      `is encoded in ${decoded.encoding}, but the crate reads only UTF-8. Save it as UTF-8, ${WAY_OUT}.`,
    );
  }
  const table = yield* source.table("crate", () => readRecords(source, decoded));
  const lacksColumn = isRefusal(table) || wanted.some((name) => !table.headers.includes(name));
  return (lacksColumn && realCause(decoded, wanted, isRefusal(table) ? undefined : table)) || table;
}

function* readRecords(source: TableSource, decoded: Decoded): Steps<Table | Refusal> {
  const grid = yield* source.grid(decoded, { delimiter: ",", isPadded: false }, 0);
  const width = grid.recordCount > 0 ? grid.width(0) : 0;
  const records = new Int32Array(Math.max(0, grid.recordCount - 1)).map((_, row) => row + 1);
  const table = new Table(decoded, grid, { width, records, keepsOddQuotes: false });
  const uneven = records.filter((record) => grid.width(record) !== width);
  const first = uneven[0];
  if (first === undefined) return table;

  const unclosed = grid.layout.oddCells.find(
    (cell) => cell.record === first && /[\r\n]/.test(sliceOf(grid.text, cell)),
  );
  const line = table.lineOf(first - 1);
  const cause = unclosed
    ? `has a quote on line ${line} that is not closed, so the row swallows what follows. Close it.`
    : `has ${counted(grid.width(first), "cell")} on line ${line}, but ${width} in its header, and the crate needs the same number in every row. Add the missing commas, or quote cells that hold one.`;
  const related = Array.from(uneven.subarray(0, MAX_RELATED), (record) => ({
    ...table.rowPlace(record - 1),
    message: `this row has ${counted(grid.width(record), "cell")}, not ${width}`,
  }));
  return refuse("table-format", cause, { related });
}

/** Uneven rows and missing columns are often only the effects of how the table was saved. */
function realCause(decoded: Decoded, wanted: readonly string[], table?: Table): Refusal | undefined {
  const foreign = foreignText(decoded) ?? textFormat(decoded.file, decoded.lines.text);
  if (foreign) return foreign;
  const format = guessFormat(decoded, {}, wanted);
  if (isRefusal(format)) return undefined;
  const line = decoded.lines.positionAt(format.start).line;
  const related = [
    {
      file: decoded.file,
      lines: decoded.lines,
      span: decoded.lines.lineSpan(line),
      message: "the crate does not read this header as it is meant",
    },
  ];
  const because = (cause: string, mend: string): Refusal =>
    refuse("table-format", `${cause}. ${mend}, ${WAY_OUT}.`, { related });
  if (format.syntax.delimiter !== ",") {
    return because(
      `is separated by ${delimiterName(format.syntax.delimiter)}, but the crate reads only commas`,
      "Save it with commas",
    );
  }
  if (decoded.lines.text.slice(0, format.start).trim() !== "") {
    return because(
      `has its header on line ${line + 1}, but the crate takes the first line for it`,
      "Remove the lines above",
    );
  }
  if (table?.headers[0]?.startsWith("\ufeff") && wanted.includes(table.headers[0].slice(1))) {
    const cause = "starts with two byte order marks, and the crate takes the second for part of the first header";
    return refuse("table-format", `${cause}. Remove one.`, { related });
  }
  const isPaddingAtFault = table?.headers.some((header) => header !== header.trim() && wanted.includes(header.trim()));
  return isPaddingAtFault
    ? because("has spaces around its headers, and the crate trims nothing", "Remove the spaces")
    : undefined;
}
