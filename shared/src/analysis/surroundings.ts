// What the engine is told of the world around a template, since it reads nothing by itself.
import type { Config } from "../diagnostics/read-settings";
import type { Call, Source } from "../syntax/tree";
import type { Refusal, TableNote } from "../table/note";
import type { TableSource } from "../table/source";
import type { Span } from "../text/span";

export interface Surroundings {
  findTable: FindTable;
  /** The paths that a glob matches, as a call would spell them, in any order. */
  listTables?: (request: TableRequest) => readonly string[] | Refusal;
  config: Config;
  /** The expansion will be asked for, so it is best made while the template is checked. */
  willExpand?: boolean;
}

export interface TableRequest {
  path: string;
  /** What a relative path starts from: the template's folder or, in version 0.1, that of `Cargo.toml`. */
  base: "template" | "manifest";
  /** The path is a pattern, for `listTables`. */
  isGlob?: boolean;
  /** The string in the template. */
  span: Span;
}

export interface FoundTable {
  source: TableSource;
  /** For a request with another base, the same table as the template's folder sees it. */
  pathFromTemplate?: string;
  /** What there is to say about the path. */
  notes?: TableNote[];
}

export interface MissingTable extends Refusal {
  /** Where it was looked for. */
  file?: string;
}

export type FindTable = (request: TableRequest) => FoundTable | MissingTable;

export function requestsOf({ root }: Call, { tables }: Source): TableRequest[] {
  const base = root?.isLegacy ? "manifest" : "template";
  return (tables?.paths ?? []).map(({ value, span, isGlob }) => ({ path: value, span, base, isGlob }));
}
