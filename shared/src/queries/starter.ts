// A first template for a table: a struct of its columns, its rows, and a lookup and an enum by the column that names them.
import type { Analysis } from "../analysis/analyze";
import { baseName, counted, loosely } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { spellHeader } from "../syntax/spell";
import { isRefusal } from "../table/note";
import { spellOptions, type TableOptions } from "../table/options";
import type { Table } from "../table/table";
import { keyOf, makesVariants, MAX_ARMS, type Member, membersOf, numberOptions, TEXT } from "./starter-members";
import { bare, enumName, identifier, tableNames, type TableNames } from "./starter-names";
import { settledReading } from "./starter-reading";

export { moduleNameOf } from "./starter-names";

/** Beyond this, rustc takes minutes. */
const MAX_CELLS = 200_000;
const LINE_WIDTH = 100;

/** A call that finds and decodes the table at `path`, and takes any text for its lines. */
export function probeFor(path: string): string {
  return `csv_template!(${stringLiteral(path)}, options(header = ["line"], rest = true, quote = false), #each {});`;
}

/** `probe` is the analysis of that call. Nothing for a table without cells; throws with the reason if no options read it. */
export function starterOf(probe: Analysis): string | undefined {
  const { call, scope } = probe.calls[0]!;
  if (!scope) return undefined;
  const path = call.path!.value;
  const reading = settledReading(scope.relation.table.decoded);
  if (isRefusal(reading)) throw new Error(`${stringLiteral(path)} ${reading.refusal.message}`);
  const options = { ...reading.options, ...numberOptions(reading.table) };
  if (options.inline_comment) delete options.comment;
  const members = membersOf(reading.table, options);
  return members.length > 0 ? new Starter(path, reading.table, members).text(options) : undefined;
}

class Starter {
  private readonly names: TableNames;
  /** The static that holds the rows. */
  private readonly rows: string;
  /** The computed column that holds the place of each row in it. */
  private readonly place: string;
  private readonly key?: Member;
  /** The name of each row's constant. A new row shifts places but no names, so only names let two branches merge. */
  private readonly constant?: string;

  constructor(
    private readonly path: string,
    private readonly table: Table,
    private readonly members: readonly Member[],
  ) {
    this.names = tableNames(path);
    this.rows = identifier("CONST", this.names.many);
    let place = "row";
    while (table.headers.some((header) => loosely(header) === loosely(place))) place += "_index";
    this.place = place;
    const key = (this.key = keyOf(members));
    if (key && key.cells.length === table.rowCount && makesVariants(key))
      this.constant = `#CONST({${this.value(key, "substitution")}})`;
  }

  text(options: TableOptions): string {
    const { key } = this;
    const room = Math.max(2, Math.floor(MAX_CELLS / this.table.rowCount));
    const others = this.members.filter((member) => member !== key).slice(0, key ? room - 1 : room);
    const members = this.members.filter((member) => member === key || others.includes(member));
    const leftOut = this.members.length - members.length;
    const head = [
      stringLiteral(this.path),
      Object.keys(options).length > 0 && `options(${spellOptions(options)})`,
      key && !this.constant && `compute(${this.place} = index())`,
    ].filter(Boolean);
    const items = [
      this.struct(members, leftOut),
      this.allRows(members),
      key && this.lookup(key),
      key && makesVariants(key) && this.enum(key),
    ];
    const body = `{\n${indented(items.filter(Boolean).join("\n\n"))}\n}`;
    const opening = `csv_template!(${head.join(", ")}, `;
    const call =
      opening.length < LINE_WIDTH
        ? `${opening}${body});`
        : `csv_template!(\n${indented([...head, body].join(",\n"))}\n);`;
    return `// Remove this once what you do not use is gone.
#![allow(dead_code)]

${call}
`;
  }

  private struct(members: readonly Member[], leftOut: number): string {
    const lines = members.flatMap((member) => [
      ...(member.remark ? [`// ${member.remark}`] : []),
      `pub ${member.name}: ${this.hasBlanks(member) ? `Option<${member.type}>` : member.type},`,
    ]);
    if (leftOut > 0)
      lines.push(`// To keep builds quick, this leaves out ${counted(leftOut, "column")}. Add those that you need.`);
    return `/// A row of \`${baseName(this.path).replace(/[`{}\p{C}]/gu, "")}\`.
#[derive(Clone, Copy, Debug, PartialEq${members.some(({ type }) => type === "f64") ? "" : ", Eq"})]
pub struct ${this.names.row} {
${indented(lines.join("\n"))}
}`;
  }

  private allRows(members: readonly Member[]): string {
    const { row } = this.names;
    const fields = members.map(
      (member) => `${member.name}: ${this.hasBlanks(member) ? "#option" : "#"}(${this.literal(member)}),`,
    );
    const allowance = members.some(({ type }) => type === "f64")
      ? "#[allow(clippy::approx_constant, clippy::excessive_precision)]\n"
      : "";
    const valueOf = (type: string): string => `${type} {\n${indented(fields.join("\n"))}\n}`;
    // An array's length would be wrong after merging two branches that each add a row.
    const sliceOf = (element: string): string => `pub static ${this.rows}: &[${row}] = &[
    #rows {
${indented(element, 2)},
    }
];`;
    if (!this.constant) return allowance + sliceOf(valueOf(row));
    return `${allowance}impl ${row} {
    #rows {
${indented(`pub const ${this.constant}: Self = ${valueOf("Self")};`, 2)}
    }
}

${sliceOf(`${row}::${this.constant}`)}`;
  }

  /** A reference to the current row, in an `impl` that calls its struct `type`. */
  private reference(type: string): string {
    return this.constant ? `&${type}::${this.constant}` : `&${this.rows}[#({${this.place}})]`;
  }

  private lookup(key: Member): string {
    const result = isUnique(key) ? "Option<&'static Self>" : "impl Iterator<Item = &'static Self>";
    const body = key.cells.length > MAX_ARMS ? this.searchOfIndex(key) : this.matchOf(key);
    return `impl ${this.names.row} {
    pub fn by_${bare(key.name)}(${key.name}: ${key.type.replace("'static ", "")}) -> ${result} {
${indented(body, 2)}
    }
}`;
  }

  private matchOf(key: Member): string {
    const arms = (value: string, otherwise: string): string => {
      const isWhole = /^[iu]8$/.test(key.type) && key.cells.length === 256;
      return `match ${key.name} {
    ${this.block(key)} {
        #(${this.literal(key)}) => ${value},
    }${isWhole ? "" : `\n    _ => ${otherwise},`}
}`;
    };
    const place = `#({${this.place}})`;
    return isUnique(key)
      ? arms(`Some(${this.reference("Self")})`, "None")
      : `let rows: &[usize] = ${arms(`&[#rows { ${place}, }]`, "&[]")};\nrows.iter().map(|&row| &${this.rows}[row])`;
  }

  private searchOfIndex(key: Member): string {
    const [row, sorted] = [key.name === "row" ? "index" : "row", "SORTED_ROWS"];
    const wanted = this.hasBlanks(key) ? `Some(${key.name})` : key.name;
    const keyAt = `${this.rows}[${row}].${key.name}`;
    const index = `static ${sorted}: &[usize] = &[#rows${this.filter(key)} order_by(${this.value(key)}) { #({${this.place}}), }];`;
    return isUnique(key)
      ? `${index}
let found = ${sorted}
    .binary_search_by_key(&${wanted}, |&${row}| ${keyAt})
    .ok()?;
Some(&${this.rows}[${sorted}[found]])`
      : `${index}
let found = ${sorted}.partition_point(|&${row}| ${keyAt} < ${wanted})
    ..${sorted}.partition_point(|&${row}| ${keyAt} <= ${wanted});
${sorted}[found].iter().map(|&${row}| &${this.rows}[${row}])`;
  }

  private enum(key: Member): string {
    const { row, one, many } = this.names;
    const type = enumName(this.names, key.name);
    const block = this.block(key);
    const variant = `#Type({${this.value(key, "substitution")}})`;
    const text = `#(${this.literal(key)})`;
    const about = isUnique(key) ? this.description(key) : undefined;
    const rows = isUnique(key)
      ? `pub fn ${identifier("ident", one)}(self) -> &'static ${row} {
        match self {
            ${block} {
                Self::${variant} => ${this.reference(row)},
            }
        }`
      : `pub fn ${identifier("ident", many)}(self) -> impl Iterator<Item = &'static ${row}> {
        ${row}::by_${bare(key.name)}(self.as_str())`;
    return `#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
${sharesWord(key, type) ? "#[allow(clippy::enum_variant_names)]\n" : ""}pub enum ${type} {
    ${block} {
        ${about ? `#doc(${this.literal(about)})\n        ` : ""}${variant},
    }
}

impl ${type} {
    pub fn parse(text: &str) -> Option<Self> {
        match text {
            ${block} {
                ${text} => Some(Self::${variant}),
            }
            _ => None,
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            ${block} {
                Self::${variant} => ${text},
            }
        }
    }

    ${rows}
    }
}`;
  }

  /** The column that says in words what a row is. */
  private description(key: Member): Member | undefined {
    const texts = this.members.filter(
      (member) => member !== key && member.type === TEXT && 2 * member.cells.length > key.cells.length,
    );
    const called = (pattern: RegExp): Member | undefined => texts.find(({ name }) => pattern.test(name));
    return (
      called(/^(?:description|summary|doc|meaning|message|title|label|name)$/) ??
      texts.find(({ name }) => name === this.names.one) ??
      called(/_(?:description|name_en|display_name)$/)
    );
  }

  private hasBlanks({ filledRows }: Member): boolean {
    return filledRows < this.table.rowCount;
  }

  /** Repeats for each value of the key, in the order of the table. */
  private block(key: Member): string {
    return isUnique(key) ? `#rows${this.filter(key)}` : `#each${this.filter(key)} in_file_order`;
  }

  private filter(member: Member): string {
    return this.hasBlanks(member) ? `(${this.value(member)} != "")` : "";
  }

  private value({ index, hasStraySpaces }: Member, site: "bare" | "substitution" = "bare"): string {
    return spellHeader(this.table.headers, index, site) + (hasStraySpaces ? ".trim()" : "");
  }

  /** What stands in the brackets of a substitution. */
  private literal(member: Member): string {
    const { headers } = this.table;
    const { index, type, hasStraySpaces } = member;
    if (type === TEXT)
      return hasStraySpaces ? `"{}", ${this.value(member)}` : `"{${spellHeader(headers, index, "string")}}"`;
    if (type !== "bool") return `{${spellHeader(headers, index, "substitution")}}_${type}`;
    return `{${spellHeader(headers, index, "substitution")}.to_bool()}`;
  }
}

function isUnique({ cells, filledRows }: Member): boolean {
  return cells.length === filledRows;
}

/** Clippy objects to variants that all begin or end alike, or as their enum is called. */
function sharesWord({ cells }: Member, type: string): boolean {
  const names = cells.map((cell) => identifier("Type", cell, true));
  const isShared = (word: RegExp): boolean => new Set(names.map((name) => word.exec(name)?.[0])).size === 1;
  return (
    names.length > 2 &&
    (isShared(/^.[a-z]*/) || isShared(/.[a-z]*$/) || names.some((name) => name.startsWith(type) || name.endsWith(type)))
  );
}

function indented(text: string, levels = 1): string {
  return text.replace(/^(?=.)/gm, "    ".repeat(levels));
}
