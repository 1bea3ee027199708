import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import {
  type AnalyzedTemplate,
  analyzeTemplate,
  type Config,
  CONFIG_NAME,
  DEFAULT_SETTINGS,
  type FindTable,
  overLimit,
  parseConfig,
  refuse,
  type Settings,
  type TableRequest,
  tableRequestsOf,
  unreadableConfig,
} from "../../../../shared/src/engine";
import { nearest, type Steps } from "../../../../shared/src/toolkit";
import { canonical, dialectOf, findUp, hasTableExtension, withSlashes } from "./paths";
import { codeOf, FileError, readText, reasonOf, stampOf } from "./read";
import { TableStore } from "./table-store";

const MAX_TEMPLATE_MEGABYTES = 16;

/** A template, analysed with the files around it. */
export interface Checked {
  template: AnalyzedTemplate;
  /** The tables and settings that it depends on, found or not, with their stamps at the time. */
  inputs: Map<string, string>;
}

export interface CheckOptions {
  /** The text of a table that is modified in the editor. */
  unsavedText?(file: string): string | undefined;
  /** Called before a table is read, so that a change to it can interrupt the check. */
  onTable?(file: string): void;
}

/** Connects the engine to the disk. The CLI and the language server both go through it, so they cannot disagree. */
export class Project {
  readonly tables = new TableStore();

  constructor(readonly mayRead: (file: string) => boolean = () => true) {}

  /** Throws if the template cannot be read. */
  readTemplate(file: string): string {
    this.requireReadable(file);
    return readText(file, MAX_TEMPLATE_MEGABYTES);
  }

  *check(file: string, text: string, options: CheckOptions = {}): Steps<Checked> {
    const inputs = new Map<string, string>();
    const configFile = text.includes("csv_template") ? this.configOf(file) : undefined;
    if (configFile) inputs.set(configFile, stampOf(configFile));
    const config = configFile ? readConfig(configFile) : { settings: DEFAULT_SETTINGS, problems: [] };

    const findTable: FindTable = (request) => {
      const table = tablePathOf(file, request);
      options.onTable?.(table);
      if (!inputs.has(table)) inputs.set(table, stampOf(table));
      return { file: table, ...this.findTable(file, table, request, config.settings, options) };
    };
    return {
      template: yield* analyzeTemplate({ file, text, dialect: dialectOf(file) }, { findTable, config }),
      inputs,
    };
  }

  private configOf(file: string): string | undefined {
    const config = findUp(path.dirname(file), CONFIG_NAME);
    return config !== undefined && this.mayRead(config) ? config : undefined;
  }

  private findTable(
    template: string,
    table: string,
    request: TableRequest,
    settings: Settings,
    options: CheckOptions,
  ): ReturnType<FindTable> {
    try {
      this.requireReadable(table);
      const { tableMegabytes } = settings.limits;
      const unsaved = options.unsavedText?.(table);
      const source =
        unsaved === undefined
          ? this.tables.saved(table, tableMegabytes)
          : this.tables.unsaved(table, unsaved, tableMegabytes);
      const isRebased = request.base === "manifest" && !path.isAbsolute(request.path);
      return {
        source,
        pathFromTemplate: isRebased ? withSlashes(path.relative(path.dirname(template), table)) : undefined,
      };
    } catch (error) {
      if (codeOf(error) === "TOO_LARGE")
        return refuse("limit", overLimit("is larger than", "tableMegabytes", settings));
      if (codeOf(error) !== "ENOENT") return refuse("table-missing", `cannot be read: ${reasonOf(error)}.`);
      const base = request.base === "manifest" ? "the folder of Cargo.toml" : "the folder of this file";
      return refuse("table-missing", `does not exist. The path starts from ${base}.`, {
        meantPath: meantPath(template, table, request),
      });
    }
  }

  private requireReadable(file: string): void {
    if (!this.mayRead(file)) throw new FileError("it is outside this workspace, which is not trusted", "FORBIDDEN");
  }
}

export function isCurrent({ inputs }: Checked): boolean {
  return [...inputs].every(([file, stamp]) => stampOf(file) === stamp);
}

export function tablePathsOf(file: string, text: string): string[] {
  return tableRequestsOf(text, dialectOf(file)).map((request) => tablePathOf(file, request));
}

function readConfig(file: string): Config {
  try {
    return parseConfig(file, readText(file, 1));
  } catch (error) {
    return unreadableConfig(reasonOf(error));
  }
}

function tablePathOf(template: string, request: TableRequest): string {
  const manifest = request.base === "manifest" ? findUp(path.dirname(template), "Cargo.toml") : undefined;
  return canonical(path.resolve(path.dirname(manifest ?? template), request.path));
}

/** The usual slips: a path from the crate's root, or a misspelt name. */
function meantPath(template: string, table: string, request: TableRequest): string | undefined {
  const fromManifest = tablePathOf(template, { ...request, base: "manifest" });
  if (existsSync(fromManifest)) return withSlashes(path.relative(path.dirname(template), fromManifest));
  try {
    const siblings = readdirSync(path.dirname(table)).filter(hasTableExtension);
    const stemOf = (name: string): string => path.parse(name).name;
    const stem = nearest(stemOf(table), siblings.map(stemOf));
    return stem && request.path.slice(0, -path.basename(table).length) + siblings.find((name) => stemOf(name) === stem);
  } catch {
    return undefined;
  }
}
