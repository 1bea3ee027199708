// What the engine is told of the world around a template, since it reads nothing by itself.
import type { Config } from "../diagnostics/read-settings";
import type { Call } from "../syntax/tree";
import type { Refusal } from "../table/note";
import type { TableSource } from "../table/source";
import type { Span } from "../text/span";

export interface Surroundings {
  findTable: FindTable;
  config: Config;
}

export interface TableRequest {
  path: string;
  /** What a relative path starts from: the template's folder or, in version 0.1, that of `Cargo.toml`. */
  base: "template" | "manifest";
  /** The string in the template. */
  span: Span;
}

export interface FoundTable {
  source: TableSource;
  /** For a request with another base, the same table as the template's folder sees it. */
  pathFromTemplate?: string;
}

export interface MissingTable extends Refusal {
  /** Where it was looked for. */
  file?: string;
  meantPath?: string;
}

export type FindTable = (request: TableRequest) => FoundTable | MissingTable;

export function tableRequestOf({ path, root }: Call): TableRequest | undefined {
  return path && { path: path.value, span: path.span, base: root?.isLegacy ? "manifest" : "template" };
}
