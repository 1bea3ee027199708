// Names for a starter, as a person would choose them from a file's name and its headers.
import type { Casing } from "../cells/casing";
import { standaloneIdentifier } from "../cells/identifiers";
import { textOf } from "../cells/renderer";
import { baseName } from "../diagnostics/wording";

export interface TableNames {
  /** The type of one row: `Currency` for `currency-codes.csv`. */
  row: string;
  /** In snake case, for one row and for several. */
  one: string;
  many: string;
  /** What the file's name says that it lists of them, such as `code`. */
  aspect?: string;
}

/** Last words that say what of a thing is listed, and words that say nothing of it. */
const ASPECT = /^(?:code|number|name|id)s?$/;
const FILLER = /^(?:list|table|data|info|export|sheet\d*|book\d*|all|final|copy|v?\d+|none)$/;
/** What every module has in scope. */
const PRELUDE =
  /^(?:Option|Some|None|Self_|Result|Ok|Err|String|Vec|Box|Clone|Copy|Debug|Default|Eq|Hash|Iterator|From|Into|Send|Sync|Drop)$/;
const SIGNS: Record<string, string> = { "#": "number", "%": "percent" };

export function identifier(casing: Casing, text: string, splitsDigits = false): string {
  return textOf(standaloneIdentifier(casing, ["", ""], [text], splitsDigits));
}

/** Without what only makes it an identifier, to be part of another. */
export function bare(name: string): string {
  return name.replace(/^r#|^_|_$/g, "");
}

/** A name for the module of a table, which no keyword and no crate root has. */
export function moduleNameOf(tableStem: string): string {
  return identifier("ident", tableStem).replace(/^(?:r#|(?=(?:main|lib|build)$))(.*)/, "$1_table");
}

export function fieldName(header: string, index: number): string {
  // `IPv6`, `URLs` and `kHz` are one word each.
  const words = header
    .replace(/\b(?:[A-Z]{2,}(?:v\d+|s)|[a-z][A-Z]+[a-z]?)\b/g, (word) => word.toLowerCase())
    .replace(/^\s*#\s*$|%/g, (sign) => ` ${SIGNS[sign.trim()]} `);
  return identifier("ident", /[\p{L}\p{N}]/u.test(words) ? words : `column ${index}`);
}

export function tableNames(path: string): TableNames {
  const stem = baseName(path).replace(/(?<=.)\.[^.]*$/, "");
  const words = bare(fieldName(stem, 0))
    .split("_")
    .filter((word) => word !== "" && !FILLER.test(word));
  const aspect = words.length > 1 && ASPECT.test(words.at(-1)!) ? singular(words.pop()!) : undefined;
  if (words.join("").length < 2) words.splice(0, 1, "record");
  words.push(singular(words.pop()!));
  if (PRELUDE.test(identifier("Type", words.join(" ")))) words.push("entry");
  const one = words.join("_");
  return { row: identifier("Type", one), one, many: plural(one), aspect };
}

/** The enum of the column `key`: `PlanetName`. */
export function enumName({ one, aspect }: TableNames, key: string): string {
  const last = bare(key).split("_").at(-1)!;
  const isTelling = !/^\d/.test(last) && !one.split("_").includes(last);
  return identifier("Type", `${one} ${isTelling ? last : (aspect ?? "key")}`);
}

function singular(word: string): string {
  if (/^(?:species|series|news)$|(?:ss|us|is|as)$|^.?.s$/.test(word) && !/^(?:area|schema|id)s$/.test(word))
    return word;
  if (/(?:ss|x|sh|[^a]ch|[eo]ach|status|bus|alias)es$/.test(word)) return word.slice(0, -2);
  return /^(?:movie|cookie|.ie)s$/.test(word) ? word.slice(0, -1) : word.replace(/ies$/, "y").replace(/s$/, "");
}

function plural(word: string): string {
  if (/(?:species|series|news|people|children)$/.test(word)) return word;
  return /(?:s|x|sh|ch)$/.test(word) ? `${word}es` : `${word.replace(/(?<![aeiou])y$/, "ie")}s`;
}
