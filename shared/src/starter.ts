// A first template for a table: an enum of its rows, a lookup, and a getter for the other columns.
import { type CellStyle, textOf } from "./dialect/dialect";
import { standaloneIdentifier } from "./dialect/identifiers";
import { misfit, type NumberType, PLAIN_STYLE, tidyNumber } from "./dialect/numbers";
import { stringLiteral } from "./rust/strings";
import { spellColumn } from "./syntax/spell";
import type { Casing, ColumnRef } from "./syntax/tree";
import type { Column } from "./table/column";
import type { Table } from "./table/table";

const MAX_GETTERS = 12;
const INFERRED_TYPES: NumberType[] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f64"];
/** Names that the template itself uses, or that every module has in scope. */
const TAKEN_TYPES = /^(?:Option|Some|None|Self_|Result|String|Vec|Box|Clone|Copy|Debug|Eq|Hash|none)$/;

/** Nothing if no column has cells that make distinct names. */
export function starterTemplate(table: Table, fileName: string): string | undefined {
  const style = { ...PLAIN_STYLE, impliesDecimalComma: table.grid.syntax.delimiter === ";" };
  const key = keyColumn(table, style);
  if (key === undefined) return undefined;
  const named = (index: number, site: ColumnRef["site"]): string => {
    const header = table.headers[index]!;
    const isAmbiguous = header === "" || table.headers.indexOf(header) !== table.headers.lastIndexOf(header);
    return isAmbiguous ? (site === "bare" ? `{${index}}` : String(index)) : spellColumn(header, site, "standalone")!;
  };
  const stem = identifier("Type", fileName.replace(/\.[^.]*$/, ""));
  const type = TAKEN_TYPES.test(stem) ? "Entry" : stem;
  const variant = `#Type({${named(key, "substitution")}})`;
  const string = (index: number): string => `#("{${named(index, "string")}}")`;
  const each = `#each${table.column(key).values.includes("") ? `(${named(key, "bare")} != "")` : ""} in_file_order`;
  const arms = (arm: string): string => `${each} {\n                    ${arm},\n                }`;

  const lookup = `from_${identifier("ident", table.headers[key] || "name").replace(/^r#|^_/, "")}`;
  const methods = new Set([lookup]);
  const getters = [key, ...table.headers.keys()].flatMap((index, place) => {
    const method = identifier("ident", table.headers[index] || `column ${index}`);
    if (
      methods.size > MAX_GETTERS ||
      methods.has(method) ||
      (place > 0 && index === key) ||
      !follows(table.column(index), table.column(key))
    )
      return [];
    methods.add(method);
    const cells = table.column(index).values;
    const number = index === key ? undefined : numberType(cells, style);
    const value = number ? `#({${named(index, "substitution")}}_${number})` : string(index);
    const isOptional = index !== key && cells.includes("");
    const plain = number ?? "&'static str";
    return `
        pub const fn ${method}(self) -> ${isOptional ? `Option<${plain}>` : plain} {
            match self {
                ${arms(`Self::${variant} => ${isOptional ? `#find(${named(index, "bare")} != "") { Some(${value}) } #else { None }` : value}`)}
            }
        }
`;
  });

  return `csv_template!(${stringLiteral(fileName)}, {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum ${type} {
        ${each} {
            ${variant},
        }
    }

    impl ${type} {
        pub fn ${lookup}(text: &str) -> Option<Self> {
            match text {
                ${arms(`${string(key)} => Some(Self::${variant})`)}
                _ => None,
            }
        }
${getters.join("")}    }
});
`;
}

function identifier(casing: Casing, text: string): string {
  return textOf(standaloneIdentifier(casing, ["", ""], [text], true));
}

/** The column that tells most rows apart, text counting double; of equals, the leftmost. */
function keyColumn(table: Table, style: CellStyle): number | undefined {
  const candidates = table.headers.map((_, index) => {
    const cells = table.column(index).values.filter((cell) => cell !== "");
    return { index, cells, isText: cells.some((cell) => tidyNumber(cell, style) === undefined) };
  });
  const makesNames = (cells: readonly string[]): boolean => {
    const names = new Set(cells.map((cell) => identifier("Type", cell)));
    return cells.length > 0 && names.size === cells.length && !names.has("none");
  };
  const weight = ({ cells, isText }: (typeof candidates)[number]): number => cells.length * (isText ? 2 : 1);
  return candidates.sort((a, b) => weight(b) - weight(a)).find(({ cells }) => makesNames(cells))?.index;
}

/** Whether rows with one key agree on `column`, so that a getter has one answer. */
function follows(column: Column, key: Column): boolean {
  const seen = new Int32Array(key.values.length).fill(-1);
  const agrees = (code: number, row: number): boolean => {
    if (seen[code] === -1) seen[code] = column.codes[row]!;
    return seen[code] === column.codes[row] || key.values[code] === "";
  };
  return column.values.some((cell) => cell !== "") && key.codes.every(agrees);
}

function numberType(cells: readonly string[], style: CellStyle): NumberType | undefined {
  const filled = cells.filter((cell) => cell !== "");
  return INFERRED_TYPES.find((type) =>
    filled.every((cell) => {
      const tidy = tidyNumber(cell, style, type);
      // A float would round a long code, and beside decimal commas a point may separate thousands.
      const isDoubtful =
        type === "f64" && (/^-?\d{16,}$/.test(cell) || (style.impliesDecimalComma && /^-?\d{1,3}\.\d{3}$/.test(cell)));
      return tidy !== undefined && misfit(tidy, type) === undefined && !isDoubtful;
    }),
  );
}
