// The public library. All that this file exports must keep working, so it exports little.
// Its types refer to no other file, since the build makes the declarations from this one alone.
import {
  analyzeTemplate,
  DEFAULT_SETTINGS,
  type Expansion,
  type FindTable,
  MEGABYTE,
  overLimit,
  refuse,
  type Settings,
  type Surroundings,
  TableSource,
} from "./engine";
import { finish } from "./toolkit";

export interface ExpandOptions {
  /** Gets a path as the call spells it, once. Bytes are decoded as a file would be. Throwing means that there is no such table. */
  readTable(path: string): Uint8Array | string | undefined;
  /** For `glob("…")`: gets the pattern, and gives the paths that match it, in any order, as `readTable` will get them. */
  listTables?(pattern: string): readonly string[];
  /** `"standalone"` is that of `.csvt` files and the default; `"crate"` is what csv-codegen does in `.rs` files. */
  dialect?: "standalone" | "crate";
  /** The name by which diagnostics call the source. */
  file?: string;
  /** As in `csv-template.json`. */
  limits?: { tableMegabytes?: number; outputMegabytes?: number };
}

export interface ExpandResult {
  /** The source with its calls replaced. Absent if a diagnostic is an error. */
  text?: string;
  diagnostics: Diagnostic[];
  /** In the order of `text`. Made when first read. */
  readonly sourceMap: Mapping[];
}

/** As `check --format json` gives it. Lines and columns count from 1, columns in UTF-16 units. */
export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: "error" | "warning" | "info" | "hint";
  code: string;
  message: string;
  related: { file: string; line: number; column: number; message: string }[];
}

/** Offsets count UTF-16 units from 0, and `end` is excluded. */
export interface Mapping {
  output: { start: number; end: number };
  template: { start: number; end: number };
  /** The cell behind a substitution, or the first row of the group behind other repeated text. Counted from 1. */
  table?: { file: string; line: number; column: number };
}

/** Expands the `csv_template!` calls in `source`. Mistakes in template and tables give diagnostics, not exceptions. */
export function expand(source: string, options: ExpandOptions): ExpandResult {
  if (typeof source !== "string" || typeof options?.readTable !== "function") {
    throw new TypeError("expand(source, options) takes a string, and options with a readTable function");
  }
  const { dialect = "standalone", file = "template" } = options;
  if (dialect !== "standalone" && dialect !== "crate")
    throw new TypeError('options.dialect must be "standalone" or "crate"');
  const {
    tableMegabytes = DEFAULT_SETTINGS.limits.tableMegabytes,
    outputMegabytes = DEFAULT_SETTINGS.limits.outputMegabytes,
  } = options.limits ?? {};
  const settings: Settings = { severity: {}, limits: { tableMegabytes, outputMegabytes } };
  const surroundings = {
    findTable: tableFinder(options, settings),
    listTables: tableLister(options),
    config: { settings, problems: [] },
    willExpand: true,
  };
  const template = finish(analyzeTemplate({ file, text: source, dialect }, surroundings));
  const diagnostics = template.reports();
  if (template.error) return { diagnostics, sourceMap: [] };
  let mappings: Mapping[] | undefined;
  return {
    text: template.expand().text,
    diagnostics,
    get sourceMap() {
      return (mappings ??= plainMappings(template.expand({ mapsSource: true })));
    },
  };
}

function tableFinder(options: ExpandOptions, settings: Settings): FindTable {
  const found = new Map<string, ReturnType<FindTable>>();
  const read = (path: string): ReturnType<FindTable> => {
    let content: ReturnType<ExpandOptions["readTable"]>;
    try {
      content = options.readTable(path);
    } catch (error) {
      return refuse("table-missing", `cannot be read: ${messageOf(error)}.`);
    }
    if (content === undefined) return refuse("table-missing", "does not exist.");
    if (typeof content !== "string" && !ArrayBuffer.isView(content))
      throw new TypeError("readTable must return a string, bytes or undefined, and not a promise");
    const isTooLarge = content.length > settings.limits.tableMegabytes * MEGABYTE;
    return isTooLarge
      ? refuse("limit", overLimit("is larger than", "tableMegabytes", settings))
      : { source: new TableSource(path, content) };
  };
  return ({ path }) => {
    if (!found.has(path)) found.set(path, read(path));
    return found.get(path)!;
  };
}

function tableLister(options: ExpandOptions): Surroundings["listTables"] {
  if (!options.listTables) return undefined;
  return ({ path }) => {
    let paths: unknown;
    try {
      paths = options.listTables!(path);
    } catch (error) {
      return refuse("table-missing", `cannot be listed: ${messageOf(error)}.`);
    }
    if (Array.isArray(paths) && paths.every((one) => typeof one === "string")) return paths;
    throw new TypeError("listTables must return an array of strings, and not a promise");
  };
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function plainMappings({ sourceMap }: Expansion): Mapping[] {
  return Array.from(sourceMap.mappings(), ({ output, template: { start, end }, table }) => {
    const mapping: Mapping = { output, template: { start, end } };
    if (!table) return mapping;
    const { line, character } = table.lines.positionAt(table.span.start);
    return { ...mapping, table: { file: table.file, line: line + 1, column: character + 1 } };
  });
}
