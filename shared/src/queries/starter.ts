// A first template for a table: a struct of its columns, its rows, and an enum and a lookup by the column that names them.
import type { Analysis } from "../analysis/analyze";
import type { Casing } from "../cells/casing";
import { standaloneIdentifier } from "../cells/identifiers";
import { misfit, type NumberType, PLAIN_STYLE, tidyNumber } from "../cells/numbers";
import { type CellStyle, textOf } from "../cells/renderer";
import { counted } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { spellHeader } from "../syntax/spell";
import type { Table } from "../table/table";

/** Beyond these, rustc takes minutes. */
const MAX_VARIANTS = 2000;
const MAX_CELLS = 200_000;
const INFERRED_TYPES: NumberType[] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f64"];
/** Names that the template itself uses, or that every module has in scope. */
const TAKEN_TYPES = /^(?:Row|Option|Some|None|Self_|Result|String|Vec|Box|Clone|Copy|Debug|Eq|Hash|Iterator|none)$/;

interface Member {
  index: number;
  name: string;
  /** Distinct, without the blank ones. */
  cells: string[];
  type: NumberType | "bool" | "&'static str";
  /** The condition that leaves out blank cells, if there are any. */
  isFilled?: string;
}

/** A call that reads the table at `path` just as its starter will. */
export function probeFor(path: string): string {
  return `csv_template!(${stringLiteral(path)}, #each {});`;
}

/** `probe` is the analysis of that call. Nothing for a table that cannot be read, or has no cells. */
export function starterOf(probe: Analysis): string | undefined {
  const { call, scope } = probe.calls[0]!;
  return scope && starterTemplate(scope.relation.table, call.path!.value);
}

/** A name for the module of a table, which no keyword and no crate root has. */
export function moduleNameOf(tableStem: string): string {
  return identifier("ident", tableStem).replace(/^(?:r#|(?=(?:main|lib|build)$))(.*)/, "$1_table");
}

function starterTemplate(table: Table, fileName: string): string | undefined {
  const all = membersOf(table);
  const key = keyOf(all);
  if (!key) return undefined;
  const room = Math.max(2, Math.floor(MAX_CELLS / table.rowCount));
  const members = [key, ...all.filter((member) => member !== key)].slice(0, room).sort((a, b) => a.index - b.index);
  const leftOut = all.length - members.length;
  const note =
    leftOut > 0
      ? `// To keep builds quick, this leaves out ${counted(leftOut, "column")}. Add those that you need.\n`
      : "";
  const typeOf = ({ type, isFilled }: Member): string => (isFilled ? `Option<${type}>` : type);
  const isNamed = key.cells.length <= MAX_VARIANTS && makesNames(key.cells);

  return `${note}csv_template!(${stringLiteral(fileName)}, {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Row {
${members.map((member) => `        pub ${member.name}: ${typeOf(member)},`).join("\n")}
    }

    pub static ROWS: &[Row] = &[
        #rows {
            Row {
${members.map((member) => `                ${member.name}: ${cellOf(table, member)},`).join("\n")}
            },
        }
    ];

${isNamed ? enumOf(table, key, fileName) : searchOf(key)}
});
`;
}

function enumOf(table: Table, key: Member, fileName: string): string {
  const stem = identifier("Type", fileName.replace(/\.[^.]*$/, ""));
  const type = TAKEN_TYPES.test(stem) ? "Key" : stem;
  const each = `#each${key.isFilled ? `(${key.isFilled})` : ""} in_file_order`;
  const variant = `#Type({${spellHeader(table.headers, key.index, "substitution")}})`;
  const value = valueOf(table, key);
  const isOwn = `row.${key.name} == ${key.isFilled ? `Some(self.${key.name}())` : `self.${key.name}()`}`;
  const rows = table
    .column(key.index)
    .counts.every((count, code) => count === 1 || isBlank(table.column(key.index).values[code]!))
    ? `pub fn table_row(self) -> &'static Row {\n            ROWS.iter().find(|row| ${isOwn}).unwrap()`
    : `pub fn table_rows(self) -> impl Iterator<Item = &'static Row> {\n            ROWS.iter().filter(move |row| ${isOwn})`;
  return `    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum ${type} {
        ${each} { ${variant}, }
    }

    impl ${type} {
        pub fn from_${bare(key)}(value: ${parameterOf(key)}) -> Option<Self> {
            match value {
                ${each} { ${value} => Some(Self::${variant}), }
                _ => None,
            }
        }

        pub fn ${key.name}(self) -> ${key.type} {
            match self {
                ${each} { Self::${variant} => ${value}, }
            }
        }

        ${rows}
        }
    }`;
}

function searchOf(key: Member): string {
  return `    pub fn by_${bare(key)}(value: ${parameterOf(key)}) -> impl Iterator<Item = &'static Row>${key.type.startsWith("&") ? " + '_" : ""} {
        ROWS.iter().filter(move |row| row.${key.name} == ${key.isFilled ? "Some(value)" : "value"})
    }`;
}

function bare({ name }: Member): string {
  return name.replace(/^r#|^_/, "");
}

function parameterOf({ type }: Member): string {
  return type.replace("'static ", "");
}

function cellOf(table: Table, member: Member): string {
  const value = valueOf(table, member);
  return member.isFilled ? `#find(${member.isFilled}) { Some(${value}) } #else { None }` : value;
}

function valueOf({ headers }: Table, { index, type }: Member): string {
  if (type === "bool") return `#find(${spellHeader(headers, index, "bare")} == true) { true } #else { false }`;
  return type === "&'static str"
    ? `#("{${spellHeader(headers, index, "string")}}")`
    : `#({${spellHeader(headers, index, "substitution")}}_${type})`;
}

function membersOf(table: Table): Member[] {
  const style = { ...PLAIN_STYLE, impliesDecimalComma: table.grid.syntax.delimiter === ";" };
  const names = new Set(["table_row", "table_rows"]);
  return table.headers.flatMap((header, index): Member[] => {
    const { values } = table.column(index);
    const cells = values.filter((cell) => !isBlank(cell));
    if (cells.length === 0) return [];
    let name = identifier("ident", header || `column ${index}`);
    while (names.has(name)) name = `${name.replace(/^r#/, "")}_${index}`;
    names.add(name);
    const column = spellHeader(table.headers, index, "bare");
    const isFilled = values
      .filter(isBlank)
      .map((blank) => `${column} != ${stringLiteral(blank)}`)
      .join(" && ");
    return [{ index, name, cells, type: inferredType(cells, style), isFilled: isFilled || undefined }];
  });
}

/** The column that tells most rows apart. Words make better names than numbers do. */
function keyOf(members: readonly Member[]): Member | undefined {
  const weight = ({ cells, type }: Member): number => {
    if (type === "f64" || type === "bool") return 0;
    const words = cells.filter((cell) => /^\s*\p{L}/u.test(cell)).length;
    return (cells.length + words) * (cells.length > MAX_VARIANTS || makesNames(cells) ? 1 : 0.5);
  };
  const weights = members.map(weight);
  return members[weights.indexOf(Math.max(...weights))];
}

function makesNames(cells: readonly string[]): boolean {
  const names = new Set(cells.map((cell) => identifier("Type", cell)));
  return names.size === cells.length && !names.has("none");
}

function identifier(casing: Casing, text: string): string {
  return textOf(standaloneIdentifier(casing, ["", ""], [text], casing === "Type"));
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

function inferredType(cells: readonly string[], style: CellStyle): Member["type"] {
  if (cells.every((cell) => /^(?:true|false)$/i.test(cell))) return "bool";
  // As a number, a code would lose its leading zero, and a point among semicolons may separate thousands.
  const isText = (cell: string): boolean =>
    /^0\d/.test(cell) || (style.impliesDecimalComma && /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell));
  const fits = (type: NumberType, cell: string): boolean => {
    const tidy = tidyNumber(cell, style, type);
    return tidy !== undefined && misfit(tidy, type) === undefined && !(type === "f64" && /^-?\d{16,}$/.test(cell));
  };
  return (
    (cells.some(isText) ? undefined : INFERRED_TYPES.find((type) => cells.every((cell) => fits(type, cell)))) ??
    "&'static str"
  );
}
